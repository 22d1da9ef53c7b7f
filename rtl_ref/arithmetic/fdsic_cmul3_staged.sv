// SPDX-License-Identifier: MIT
//
// The exact three-multiplier product of fdsic_cmul3, with an optional register after each of its
// steps: the pre-adders, the multipliers, and the adders behind them.
`default_nettype none

module fdsic_cmul3_staged #(
    parameter int A = signed_format(16, 12),
    parameter int B = signed_format(16, 12),
    parameter bit CONJUGATE = 0,  // 1 gives a conj(b)
    // Clocks after each step.
    parameter int CUT_OPERANDS = 1,
    parameter int CUT_PRODUCTS = 1,
    parameter int CUT_RESULT = 1,
    parameter int P = complex_product_of(A, B)  // derived
) (
    input  wire                  clk,
    input  wire [2*width(A)-1:0] a,
    input  wire [2*width(B)-1:0] b,
    output wire [2*width(P)-1:0] p
);
  localparam int BITS = width(P), A_BITS = width(A), B_BITS = width(B);
  localparam int OPERAND_BITS = 3 * (A_BITS + B_BITS + 1);

  // {b.re, a.re + a.im, a.im, its factor, a.re, its factor}. The conjugate swaps the two factors.
  function automatic logic [OPERAND_BITS-1:0] operands_of(
      input logic signed [A_BITS-1:0] a_re, a_im, input logic signed [B_BITS-1:0] b_re, b_im
  );
    logic signed [A_BITS:0] a_sum;
    logic signed [B_BITS:0] b_sum, b_difference;
    a_sum = a_re + a_im;
    b_sum = b_re + b_im;
    b_difference = b_im - b_re;
    if (CONJUGATE) operands_of = {b_re, a_sum, a_im, b_difference, a_re, b_sum};
    else operands_of = {b_re, a_sum, a_im, b_sum, a_re, b_difference};
  endfunction

  function automatic logic [3*BITS-1:0] products_of(input logic [OPERAND_BITS-1:0] given);
    logic signed [A_BITS-1:0] a_re, a_im;
    logic signed [B_BITS-1:0] b_re;
    logic signed [A_BITS:0] a_sum;
    logic signed [B_BITS:0] for_re, for_im;
    logic signed [BITS-1:0] shared, of_re, of_im;
    {b_re, a_sum, a_im, for_re, a_re, for_im} = given;
    shared = b_re * a_sum;
    of_re = a_im * for_re;
    of_im = a_re * for_im;
    products_of = {shared, of_im, of_re};
  endfunction

  function automatic logic [2*BITS-1:0] result_of(input logic [3*BITS-1:0] given);
    logic [BITS-1:0] shared, of_re, of_im;
    {shared, of_im, of_re} = given;
    if (CONJUGATE) result_of = {shared - of_im, shared + of_re};
    else result_of = {shared + of_im, shared - of_re};
  endfunction

  wire [OPERAND_BITS-1:0] operands;
  wire [3*BITS-1:0] products;
  fdsic_delay #(.BITS(OPERAND_BITS), .CLOCKS(CUT_OPERANDS)) cut_operands (
      .clk, .out(operands),
      .in(operands_of(a[0+:A_BITS], a[A_BITS+:A_BITS], b[0+:B_BITS], b[B_BITS+:B_BITS]))
  );
  fdsic_delay #(.BITS(3 * BITS), .CLOCKS(CUT_PRODUCTS))
      cut_products (.clk, .in(products_of(operands)), .out(products));
  fdsic_delay #(.BITS(2 * BITS), .CLOCKS(CUT_RESULT))
      cut_result (.clk, .in(result_of(products)), .out(p));

`include "fdsic_formats.svh"
endmodule

`default_nettype wire
