// A state signal of LINES delay lines, one after another, each with its newest complex word first.
`default_nettype none
`include "fdsic_defs.svh"

module fdsic_lines #(
    parameter int FORMAT = `FX_ANY_SIGNED,
    parameter int LINES = 1,
    parameter int LENGTH = 2,
    parameter int BANK = 0  // the top byte of its addresses
) (
    input  wire                                      clk,
    input  wire `FDSIC_BUS                           bus,
    output wire [63:0]                               bus_rdata,
    input  wire                                      shift,
    input  wire `FX_WORD(FORMAT, 2 * LINES)          heads,
    output wire `FX_WORD(FORMAT, 2 * LINES * LENGTH) words
);
  localparam int BITS = 2 * `FX_WIDTH(FORMAT);

  logic [LINES*LENGTH*BITS-1:0] next_words;
  always @* begin
    next_words = words << BITS;
    for (int i = 0; i < LINES; i++) next_words[i*LENGTH*BITS+:BITS] = heads[i*BITS+:BITS];
  end

  fdsic_registers #(.FORMAT(FORMAT), .COUNT(LINES * LENGTH), .BANK(BANK))
      registers (.*, .write(shift));
endmodule

`default_nettype wire
