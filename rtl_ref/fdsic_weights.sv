// A streaming core's weights, and the narrower coefficients that its filter multiplies by.
`default_nettype none
`include "fdsic_slices.svh"

module fdsic_weights #(
    parameter int WEIGHT = `FX_ANY_SIGNED,
    parameter int COEFFICIENT = `FX_ANY_SIGNED,
    parameter int COUNT = 2
) (
    input  wire                                  clk,
    input  wire `FDSIC_BUS                       bus,
    output wire [63:0]                           bus_rdata,
    output wire `FX_WORD(WEIGHT, 2 * COUNT)      weights,
    output wire `FX_WORD(COEFFICIENT, 2 * COUNT) coefficients,
    input  wire                                  write,
    input  wire `FX_WORD(WEIGHT, 2 * COUNT)      next_weights
);
  fdsic_registers #(.FORMAT(WEIGHT), .COUNT(COUNT), .BANK(4))
      registers (.*, .words(weights), .next_words(next_weights));
  for (genvar i = 0; i < COUNT; i++) begin : weight
    fdsic_requantize #(.IN(WEIGHT), .OUT(COEFFICIENT), .PARTS(2))
        round (.in(weights `FX_AT(WEIGHT, i)), .out(coefficients `FX_AT(COEFFICIENT, i)));
  end
endmodule

`default_nettype wire
