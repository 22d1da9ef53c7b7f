// fdsic_cmul3 against four multipliers.
`default_nettype none

module prove_cmul3 #(
    parameter int A = signed_format(16, 12),
    parameter int B = signed_format(16, 12),
    parameter int P = complex_product_of(A, B),
    parameter bit CONJUGATE = 0
) (
    input  wire signed [width(A)-1:0] a_re, a_im,
    input  wire signed [width(B)-1:0] b_re, b_im
);
  localparam int A_BITS = width(A), B_BITS = width(B);
  // A product's size is at most 2^(BITS-3), so two of them fit.
  localparam int BITS = A_BITS + B_BITS + 1;
  localparam int EXACT = exact_format(BITS, frac(A) + frac(B));

  wire [2*width(P)-1:0] p;
  fdsic_cmul3 #(.A(A), .B(B), .P(P), .CONJUGATE(CONJUGATE))
      dut (.a({a_im, a_re}), .b({b_im, b_re}), .p);

  wire signed [BITS-1:0] re_re = a_re * b_re, re_im = a_re * b_im;
  wire signed [BITS-1:0] im_re = a_im * b_re, im_im = a_im * b_im;
  wire signed [BITS-1:0] re = CONJUGATE ? re_re + im_im : re_re - im_im;
  wire signed [BITS-1:0] im = CONJUGATE ? im_re - re_im : im_re + re_im;
  wire [width(P)-1:0] p_re, p_im;
  ideal_requantize #(.IN(EXACT), .OUT(P)) round_re (.in(re), .out(p_re));
  ideal_requantize #(.IN(EXACT), .OUT(P)) round_im (.in(im), .out(p_im));

  claim right_real (1'b1, p[0+:width(P)] == p_re);
  claim right_imaginary (1'b1, p[width(P)+:width(P)] == p_im);

  wire signed [BITS-1:0] ar = a_re, ai = a_im, br = b_re, bi = b_im, bd = bi - br;
  wire signed [BITS-1:0] by_sum = CONJUGATE ? ar : ai, by_difference = CONJUGATE ? ai : ar;
  law commutes_re (br * ar == ar * br);
  law commutes_im (br * ai == ai * br);
  law shared (br * (ar + ai) == br * ar + br * ai);
  law sum (by_sum * (br + bi) == by_sum * br + by_sum * bi);
  law difference (by_difference * (bd + br) == by_difference * bd + by_difference * br);

`include "fdsic_formats.svh"
endmodule
