// The three-multiplier complex product, exact, then rounded to P. Combinational.
//
//   shared = b.re (a.re + a.im)
//   p.re   = shared - a.im (b.re + b.im)
//   p.im   = shared + a.re (b.im - b.re)
`default_nettype none
`include "fdsic_defs.svh"

module fdsic_cmul3 #(
    parameter int A = `FX_ANY_SIGNED,
    parameter int B = `FX_ANY_SIGNED,
    parameter int P = `FX_COMPLEX_PRODUCT(A, B),
    parameter bit CONJUGATE = 0  // 1 gives a conj(b)
) (
    input  wire `FX_COMPLEX(A) a,
    input  wire `FX_COMPLEX(B) b,
    output wire `FX_COMPLEX(P) p
);
  localparam int PRODUCT = `FX_COMPLEX_PRODUCT(A, B);
  localparam int BITS = `FX_WIDTH(PRODUCT);
  localparam int A_BITS = `FX_WIDTH(A);
  localparam int B_BITS = `FX_WIDTH(B);
  `FDSIC_REQUIRE(check_signs, `FX_SIGN(A) + `FX_SIGN(B) == 2, "fdsic_cmul3: A and B must be signed")

  logic signed [A_BITS-1:0] a_re, a_im;
  logic signed [B_BITS-1:0] b_re, b_im;
  logic signed [A_BITS:0] a_sum;
  logic signed [B_BITS:0] b_sum, b_difference;
  logic signed [BITS-1:0] shared, re, im;
  logic `FX_COMPLEX(PRODUCT) product;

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

  fdsic_requantize #(.IN(PRODUCT), .OUT(P), .PARTS(2)) round (.in(product), .out(p));
endmodule

`default_nettype wire
