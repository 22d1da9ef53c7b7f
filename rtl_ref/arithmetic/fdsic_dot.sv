// SPDX-License-Identifier: MIT
//
// Re(a conj(b)), exact, then rounded to OUT. With a = b it is |a|^2. Combinational.
`default_nettype none

module fdsic_dot #(
    parameter int A = signed_format(16, 12),
    parameter int B = signed_format(16, 12),
    parameter int OUT = complex_product_of(A, B)
) (
    input  wire [2*width(A)-1:0] a,
    input  wire [2*width(B)-1:0] b,
    output wire [width(OUT)-1:0] out,
    output wire                  overflow  // the rounded value is outside OUT
);
  localparam int DOT = complex_product_of(A, B);
  localparam int A_BITS = width(A);
  localparam int B_BITS = width(B);

  logic signed [width(DOT)-1:0] dot;
  always @* begin
    dot = $signed(a[A_BITS-1:0]) * $signed(b[B_BITS-1:0])
        + $signed(a[2*A_BITS-1:A_BITS]) * $signed(b[2*B_BITS-1:B_BITS]);
  end

  fdsic_requantize #(.IN(DOT), .OUT(OUT)) round (.in(dot), .out, .overflow);

`include "fdsic_formats.svh"
endmodule

`default_nettype wire
