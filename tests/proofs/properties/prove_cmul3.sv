// fdsic_cmul3 against four multipliers.
`default_nettype none
`include "fdsic_defs.svh"

module prove_cmul3 #(
    parameter int A = `FX_ANY_SIGNED,
    parameter int B = `FX_ANY_SIGNED,
    parameter int P = `FX_COMPLEX_PRODUCT(A, B),
    parameter bit CONJUGATE = 0
) (
    input  wire signed `FX_REAL(A) a_re, a_im,
    input  wire signed `FX_REAL(B) b_re, b_im
);
  localparam int A_BITS = `FX_WIDTH(A), B_BITS = `FX_WIDTH(B);
  // A product's size is at most 2^(BITS-3), so two of them fit.
  localparam int BITS = A_BITS + B_BITS + 1;
  localparam int EXACT = `FX_EXACT(BITS, `FX_FRAC(A) + `FX_FRAC(B));

  wire `FX_COMPLEX(P) p;
  fdsic_cmul3 #(.A(A), .B(B), .P(P), .CONJUGATE(CONJUGATE))
      dut (.a({a_im, a_re}), .b({b_im, b_re}), .p);

  wire signed [BITS-1:0] re_re = a_re * b_re, re_im = a_re * b_im;
  wire signed [BITS-1:0] im_re = a_im * b_re, im_im = a_im * b_im;
  wire signed [BITS-1:0] re = CONJUGATE ? re_re + im_im : re_re - im_im;
  wire signed [BITS-1:0] im = CONJUGATE ? im_re - re_im : im_re + re_im;
  wire `FX_REAL(P) p_re, p_im;
  ideal_requantize #(.IN(EXACT), .OUT(P)) round_re (.in(re), .out(p_re));
  ideal_requantize #(.IN(EXACT), .OUT(P)) round_im (.in(im), .out(p_im));

  claim right_real (1'b1, p[0+:`FX_WIDTH(P)] == p_re);
  claim right_imaginary (1'b1, p[`FX_WIDTH(P)+:`FX_WIDTH(P)] == p_im);

  wire signed [BITS-1:0] ar = a_re, ai = a_im, br = b_re, bi = b_im, bd = bi - br;
  wire signed [BITS-1:0] by_sum = CONJUGATE ? ar : ai, by_difference = CONJUGATE ? ai : ar;
  law commutes_re (br * ar == ar * br);
  law commutes_im (br * ai == ai * br);
  law shared (br * (ar + ai) == br * ar + br * ai);
  law sum (by_sum * (br + bi) == by_sum * br + by_sum * bi);
  law difference (by_difference * (bd + br) == by_difference * bd + by_difference * br);
endmodule
