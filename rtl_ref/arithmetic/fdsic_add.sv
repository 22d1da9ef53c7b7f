// SPDX-License-Identifier: MIT
//
// a + b or a - b, exact at any two binary points, then rounded to OUT. Combinational.
`default_nettype none

module fdsic_add #(
    parameter int A = signed_format(16, 12),
    parameter int B = signed_format(16, 12),
    parameter int OUT = sum_of(A, B),
    parameter int PARTS = 1,  // 2 for complex words
    parameter bit SUBTRACT = 0
) (
    input  wire [PARTS*width(A)-1:0]   a,
    input  wire [PARTS*width(B)-1:0]   b,
    output wire [PARTS*width(OUT)-1:0] out,
    output wire                        overflow  // the rounded value is outside OUT
);
  localparam int SUM = sum_of(A, B);
  localparam int BITS = width(SUM);
  localparam int A_BITS = width(A);
  localparam int B_BITS = width(B);
  localparam bit A_SIGNED = is_signed(A);
  localparam bit B_SIGNED = is_signed(B);
  localparam int A_PAD = frac(SUM) - frac(A);
  localparam int B_PAD = frac(SUM) - frac(B);

  function automatic logic [BITS-1:0] combine(
      input logic [A_BITS-1:0] x, input logic [B_BITS-1:0] y
  );
    logic [BITS-1:0] left, right;
    if (A_SIGNED) left = BITS'($signed(x)) << A_PAD;
    else left = BITS'(x) << A_PAD;
    if (B_SIGNED) right = BITS'($signed(y)) << B_PAD;
    else right = BITS'(y) << B_PAD;
    if (SUBTRACT) combine = left - right;
    else combine = left + right;
  endfunction

  logic [PARTS*width(SUM)-1:0] sum;
  if (PARTS == 1) begin : one_part
    always @* sum = combine(a, b);
  end else begin : two_parts
    always @* sum = {
      combine(a[2*A_BITS-1:A_BITS], b[2*B_BITS-1:B_BITS]), combine(a[A_BITS-1:0], b[B_BITS-1:0])
    };
  end

  fdsic_requantize #(.IN(SUM), .OUT(OUT), .PARTS(PARTS)) round (.in(sum), .out, .overflow);

`include "fdsic_formats.svh"
endmodule

`default_nettype wire
