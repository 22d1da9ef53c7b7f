// SPDX-License-Identifier: MIT
//
// The three-multiplier complex product, exact, then rounded to P. Combinational.
//
//   shared = b.re (a.re + a.im)
//   p.re   = shared - a.im (b.re + b.im)
//   p.im   = shared + a.re (b.im - b.re)
`default_nettype none

module fdsic_cmul3 #(
    parameter int A = signed_format(16, 12),
    parameter int B = signed_format(16, 12),
    parameter int P = complex_product_of(A, B),
    parameter bit CONJUGATE = 0  // 1 gives a conj(b)
) (
    input  wire [2*width(A)-1:0] a,
    input  wire [2*width(B)-1:0] b,
    output wire [2*width(P)-1:0] p,
    output wire                  overflow  // the rounded value is outside P
);
  localparam int PRODUCT = complex_product_of(A, B);
  localparam int BITS = width(PRODUCT);
  localparam int A_BITS = width(A);
  localparam int B_BITS = width(B);
  if (!(is_signed(A) && is_signed(B))) begin : check_signs
    A_and_B_must_be_signed stop ();
  end

  logic signed [A_BITS-1:0] a_re, a_im;
  logic signed [B_BITS-1:0] b_re, b_im;
  logic signed [A_BITS:0] a_sum;
  logic signed [B_BITS:0] b_sum, b_difference;
  logic signed [BITS-1:0] shared, re, im;
  logic [2*width(PRODUCT)-1:0] product;

  // The conjugate swaps the pre-adders' roles. Nothing is negated, so the most negative b.im
  // needs no further bit.
  always @* begin
    {a_im, a_re} = a;
    {b_im, b_re} = b;
    a_sum = a_re + a_im;
    b_sum = b_re + b_im;
    b_difference = b_im - b_re;
    shared = b_re * a_sum;
    if (CONJUGATE) begin
      re = shared + a_im * b_difference;
      im = shared - a_re * b_sum;
    end else begin
      re = shared - a_im * b_sum;
      im = shared + a_re * b_difference;
    end
    product = {im, re};
  end

  fdsic_requantize #(.IN(PRODUCT), .OUT(P), .PARTS(2)) round (.in(product), .out(p), .overflow);

`include "fdsic_formats.svh"
endmodule

`default_nettype wire
