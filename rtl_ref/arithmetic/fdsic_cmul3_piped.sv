// SPDX-License-Identifier: MIT
//
// The exact three-multiplier product of fdsic_cmul3, in three clocks. Each sum ahead of a
// multiplier has a register of its own and one user, which is what a DSP block's pre-adder takes.
`default_nettype none

module fdsic_cmul3_piped #(
    parameter int A = signed_format(16, 12),
    parameter int B = signed_format(16, 12),
    parameter bit CONJUGATE = 0,  // 1 gives a conj(b)
    parameter int P = complex_product_of(A, B)  // derived
) (
    input  wire                   clk,
    input  wire  [2*width(A)-1:0] a,
    input  wire  [2*width(B)-1:0] b,
    output wire  [2*width(P)-1:0] p
);
  localparam int BITS = width(P), A_BITS = width(A), B_BITS = width(B);

  wire signed [A_BITS-1:0] a_re = a[0+:A_BITS], a_im = a[A_BITS+:A_BITS];
  wire signed [B_BITS-1:0] b_re = b[0+:B_BITS], b_im = b[B_BITS+:B_BITS];

  // The conjugate swaps the two factors, so nothing is negated.
  logic signed [A_BITS-1:0] for_sum_reg, for_difference_reg;
  logic signed [B_BITS-1:0] b_re_reg;
  logic signed [A_BITS:0] a_sum_reg;
  logic signed [B_BITS:0] b_sum_reg, b_difference_reg;
  logic signed [BITS-1:0] shared_reg, of_sum_reg, of_difference_reg, re_reg, im_reg;
  always_ff @(posedge clk) begin
    {for_sum_reg, for_difference_reg} <= CONJUGATE ? {a_re, a_im} : {a_im, a_re};
    b_re_reg <= b_re;
    a_sum_reg <= a_re + a_im;
    b_sum_reg <= b_re + b_im;
    b_difference_reg <= b_im - b_re;

    shared_reg <= a_sum_reg * b_re_reg;
    of_sum_reg <= b_sum_reg * for_sum_reg;
    of_difference_reg <= b_difference_reg * for_difference_reg;

    re_reg <= CONJUGATE ? shared_reg + of_difference_reg : shared_reg - of_sum_reg;
    im_reg <= CONJUGATE ? shared_reg - of_sum_reg : shared_reg + of_difference_reg;
  end
  assign p = {im_reg, re_reg};

`include "fdsic_formats.svh"
endmodule

`default_nettype wire
