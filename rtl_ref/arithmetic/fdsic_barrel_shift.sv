// SPDX-License-Identifier: MIT
//
// A complex word times 2^(places - BIAS), exact, then rounded to OUT. Combinational.
`default_nettype none

module fdsic_barrel_shift #(
    parameter int IN = signed_format(16, 12),  // signed
    parameter int OUT = signed_format(16, 12),
    parameter int PLACE_BITS = 4,
    parameter int BIAS = 0
) (
    input  wire [2*width(IN)-1:0]  in,
    input  wire [PLACE_BITS-1:0]   places,
    output wire [2*width(OUT)-1:0] out,
    output wire                    overflow  // the rounded value is outside OUT
);
  localparam int IN_BITS = width(IN);
  localparam int BITS = IN_BITS + 2 ** PLACE_BITS - 1;
  localparam int MOVED = exact_format(BITS, frac(IN) + BIAS);

  logic [2*width(MOVED)-1:0] moved;
  always @* moved = {
    BITS'($signed(in[2*IN_BITS-1:IN_BITS])) << places, BITS'($signed(in[IN_BITS-1:0])) << places
  };
  fdsic_requantize #(.IN(MOVED), .OUT(OUT), .PARTS(2)) round (.in(moved), .out, .overflow);

`include "fdsic_formats.svh"
endmodule

`default_nettype wire
