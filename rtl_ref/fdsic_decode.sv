// What the register port asks of one bank that lies in RAM. Combinational.
`default_nettype none
`include "fdsic_defs.svh"

module fdsic_decode #(
    parameter int PARTS = 2,  // 1 for real words
    parameter int COUNT = 2,
    parameter int BANK = 0,   // the top byte of its addresses
    parameter int INDEX_BITS = `FX_MAX($clog2(COUNT), 1)  // derived
) (
    input  wire `FDSIC_BUS       bus,
    output wire                  addressed,
    output wire [INDEX_BITS-1:0] index,
    output wire                  imaginary,
    output wire [PARTS-1:0]      store,  // a strobe for each part
    output wire [63:0]           wdata
);
  wire active, port_write, clear;
  wire [7:0] bank;
  wire [23:0] word;
  assign {active, port_write, clear, bank, word, wdata} = bus;

  // While clearing, the address counts whole words and every bank answers.
  wire [23:0] place = PARTS == 2 && !clear ? word >> 1 : word;
  assign addressed = active && (clear || bank == 8'(BANK)) && place < 24'(COUNT);
  assign index = place[INDEX_BITS-1:0];
  assign imaginary = PARTS == 2 && word[0];
  assign store = !addressed ? '0 : clear ? '1 : PARTS'(port_write) << imaginary;
endmodule

`default_nettype wire
