// SPDX-License-Identifier: MIT
//
// A few words of state in flip-flops, for a stage that needs them all at once. Word 0 is lowest.
`default_nettype none
// verilator lint_off PINCONNECTEMPTY

module fdsic_chain_words #(
    parameter int FORMAT = signed_format(16, 12),
    parameter int PARTS = 1,  // 2 for complex words
    parameter int COUNT = 1,
    parameter int FIRST = 0
) (
    input  wire clk,

    // The register bus; see fdsic_chain_port.
    input  wire        bus_write,
    input  wire        bus_clear,
    input  wire [23:0] bus_word,
    input  wire [63:0] bus_wdata,
    input  wire        select,
    output wire [63:0] rdata,

    output logic [COUNT*PARTS*width(FORMAT)-1:0] words,
    input  wire                                  write,
    input  wire  [COUNT*PARTS*width(FORMAT)-1:0] next_words
);
  localparam int BITS = width(FORMAT), INDEX_BITS = index_bits(COUNT);

  wire [INDEX_BITS-1:0] index_next;
  logic [INDEX_BITS-1:0] index;
  wire [PARTS-1:0] store;
  wire [BITS-1:0] data;
  wire [PARTS*BITS-1:0] word;
  fdsic_chain_port #(.FORMAT(FORMAT), .PARTS(PARTS), .COUNT(COUNT), .FIRST(FIRST)) port (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata, .select, .rdata,
      .index(index_next), .addressed(), .store, .data, .word
  );
  fdsic_select #(.BITS(PARTS * BITS), .COUNT(COUNT)) pick (.words, .index, .word);

  // The core never writes during an access.
  always_ff @(posedge clk) begin
    if (select) index <= index_next;
    if (write) words <= next_words;
    else if (store != '0) begin
      for (int i = 0; i < COUNT * PARTS; i++) begin
        if (store[i%PARTS] && index == INDEX_BITS'(i / PARTS)) words[i*BITS+:BITS] <= data;
      end
    end
  end

`include "fdsic_formats.svh"
endmodule

`default_nettype wire
