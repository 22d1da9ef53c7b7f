// SPDX-License-Identifier: MIT
//
// The core's two sums of products, with c for the weights as they are rounded to filter:
//
//   estimate    = c_offset + the sum of c u over every window
//   sensitivity = the sum of c conj(u) over SENSED taps of order 1
`default_nettype none

module fdsic_live_filter #(
    parameter int TERMS = 2,
    parameter int SENSED_START = 0,
    parameter int SENSED = 1,
    parameter int FOLD = 1,
    parameter int WEIGHT = signed_format(16, 12),
    parameter int COEFFICIENT = signed_format(16, 12),
    parameter int BASIS = signed_format(16, 12),
    parameter int ESTIMATE = signed_format(16, 12),
    parameter int SENSITIVITY = signed_format(16, 12),
    // Those of fdsic_live_dot, and one after the sums are rounded.
    parameter int CUT_OPERANDS = 1,
    parameter int CUT_PRODUCTS = 1,
    parameter int CUT_RESULT = 1,
    parameter int CUT_LEAVES = 1,
    parameter int CUT_BRANCHES = 1,
    parameter int CUT_TOTAL = 1,
    parameter int CUT_ESTIMATE = 1
) (
    input  wire                                 clk,
    input  wire                                 rst,
    input  wire                                 start,
    input  wire [(TERMS+1)*2*width(WEIGHT)-1:0] weights,  // of each tap, then the offset
    input  wire [TERMS*2*width(BASIS)-1:0]      bases,
    input  wire                                 summed,  // the totals of fdsic_live_dot stand
    output wire [2*width(ESTIMATE)-1:0]         estimate,
    output wire [2*width(SENSITIVITY)-1:0]      sensitivity,

    // High when a word of that signal saturates or wraps.
    output wire coefficient_overflow,
    output wire estimate_overflow,
    output wire sensitivity_overflow
);
  localparam int WEIGHT_BITS = 2 * width(WEIGHT), BITS = 2 * width(COEFFICIENT);
  localparam int BASIS_BITS = 2 * width(BASIS);
  localparam int LEAF = sum_of(complex_product_of(COEFFICIENT, BASIS), COEFFICIENT);
  localparam int TOTAL = grown_by(LEAF, $clog2(TERMS)), PATHS = grown_by(LEAF, $clog2(SENSED));

  wire [(TERMS+1)*BITS-1:0] coefficients;
  wire [TERMS:0] outside;
  for (genvar i = 0; i <= TERMS; i++) begin : weight
    fdsic_requantize #(.IN(WEIGHT), .OUT(COEFFICIENT), .PARTS(2)) round (
        .in(weights[i*WEIGHT_BITS+:WEIGHT_BITS]), .out(coefficients[i*BITS+:BITS]),
        .overflow(outside[i])
    );
  end
  assign coefficient_overflow = start && outside != '0;

  wire [2*width(TOTAL)-1:0] total;
  wire [2*width(PATHS)-1:0] paths;
  fdsic_live_dot #(
      .A(COEFFICIENT), .B(BASIS), .TERMS(TERMS), .FOLD(FOLD),
      .CUT_OPERANDS(CUT_OPERANDS), .CUT_PRODUCTS(CUT_PRODUCTS), .CUT_RESULT(CUT_RESULT),
      .CUT_LEAVES(CUT_LEAVES), .CUT_BRANCHES(CUT_BRANCHES), .CUT_TOTAL(CUT_TOTAL)
  ) sum_taps (
      .clk, .rst, .start, .a(coefficients[TERMS*BITS-1:0]), .b(bases),
      .offset(coefficients[TERMS*BITS+:BITS]), .total
  );
  fdsic_live_dot #(
      .A(COEFFICIENT), .B(BASIS), .CONJUGATE(1), .TERMS(SENSED), .FOLD(FOLD),
      .CUT_OPERANDS(CUT_OPERANDS), .CUT_PRODUCTS(CUT_PRODUCTS), .CUT_RESULT(CUT_RESULT),
      .CUT_LEAVES(CUT_LEAVES), .CUT_BRANCHES(CUT_BRANCHES), .CUT_TOTAL(CUT_TOTAL)
  ) sum_paths (
      .clk, .rst, .start, .a(coefficients[SENSED_START*BITS+:SENSED*BITS]),
      .b(bases[SENSED_START*BASIS_BITS+:SENSED*BASIS_BITS]), .offset(BITS'(0)), .total(paths)
  );

  wire [2*width(ESTIMATE)-1:0] estimate_next;
  wire [2*width(SENSITIVITY)-1:0] sensitivity_next;
  wire estimate_outside, sensitivity_outside;
  fdsic_requantize #(.IN(TOTAL), .OUT(ESTIMATE), .PARTS(2))
      round_estimate (.in(total), .out(estimate_next), .overflow(estimate_outside));
  fdsic_requantize #(.IN(PATHS), .OUT(SENSITIVITY), .PARTS(2))
      round_sensitivity (.in(paths), .out(sensitivity_next), .overflow(sensitivity_outside));
  assign estimate_overflow = summed && estimate_outside;
  assign sensitivity_overflow = summed && sensitivity_outside;
  fdsic_delay #(.BITS(2 * width(ESTIMATE) + 2 * width(SENSITIVITY)), .CLOCKS(CUT_ESTIMATE))
      cut (.clk, .in({estimate_next, sensitivity_next}), .out({estimate, sensitivity}));

`include "fdsic_formats.svh"
endmodule

`default_nettype wire
