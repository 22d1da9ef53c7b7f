// SPDX-License-Identifier: MIT
//
// A state signal of LINES delay lines, one after another, each with its newest complex word first.
`default_nettype none

module fdsic_lines #(
    parameter int FORMAT = signed_format(16, 12),
    parameter int LINES = 1,
    parameter int LENGTH = 2
) (
    input  wire clk,

    // The register bus; see fdsic_switch.
    input  wire        bus_write,
    input  wire        bus_clear,
    input  wire [23:0] bus_word,
    input  wire [63:0] bus_wdata,
    input  wire        select,
    output wire [63:0] rdata,

    input  wire                                    shift,  // move every line on
    input  wire [LINES*2*width(FORMAT)-1:0]        heads,  // the newest word of each
    output wire [LINES*LENGTH*2*width(FORMAT)-1:0] words
);
  localparam int BITS = 2 * width(FORMAT);

  logic [LINES*LENGTH*BITS-1:0] next_words;
  always @* begin
    next_words = words << BITS;
    for (int i = 0; i < LINES; i++) next_words[i*LENGTH*BITS+:BITS] = heads[i*BITS+:BITS];
  end

  fdsic_registers #(.FORMAT(FORMAT), .COUNT(LINES * LENGTH)) registers (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata, .select, .rdata,
      .words, .write(shift), .next_words
  );

`include "fdsic_formats.svh"
endmodule

`default_nettype wire
