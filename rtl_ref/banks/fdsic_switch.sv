// SPDX-License-Identifier: MIT
//
// The register bus's decoder: it selects a bank, and gathers the banks' answers. Combinational.
//
// A shell drives these fields to every bank. A bank acts on them only while its `select` is high.
//
//   bus_write   1 writes bus_wdata to the word; 0 reads it
//   bus_clear   after a reset: every bank is selected, and zeroes the whole word at bus_word
//   bus_word    the address within the bank; a complex word takes two, the real part first
//   bus_wdata   the code to write, in its low bits
//
// A bank's `rdata` is the sign-extended word, and zero unless the access is to one of its words.
`default_nettype none

module fdsic_switch #(
    parameter int BANKS = 2
) (
    input  wire                    active,      // an access is under way
    input  wire                    every_bank,  // select them all, to clear them
    input  wire  [7:0]             bank,        // the top byte of the address
    output wire  [BANKS-1:0]       select,
    input  wire  [BANKS-1:0][63:0] rdata,
    output logic [63:0]            answer
);
  for (genvar i = 0; i < BANKS; i++) begin : decode
    assign select[i] = every_bank || active && bank == 8'(i);
  end

  always @* begin
    answer = '0;
    for (int i = 0; i < BANKS; i++) answer |= rdata[i];
  end
endmodule

`default_nettype wire
