// SPDX-License-Identifier: MIT
//
// The LMS update of the weight that fdsic_regression is showing. Combinational.
//
//   correction  = step[order] residual
//   next_weight = weight + correction conj(regressor)
`default_nettype none
// verilator lint_off PINCONNECTEMPTY

module fdsic_lms #(
    parameter int ORDERS = 3,
    parameter int RESIDUAL = signed_format(16, 12),
    parameter int STEP = unsigned_format(16, 12),
    parameter int CORRECTION = signed_format(16, 12),
    parameter int REGRESSOR = signed_format(16, 12),
    parameter int WEIGHT = signed_format(16, 12)
) (
    input  wire clk,

    // The register bus; see fdsic_switch.
    input  wire        bus_write,
    input  wire        bus_clear,
    input  wire [23:0] bus_word,
    input  wire [63:0] bus_wdata,
    input  wire        step_select,
    output wire [63:0] step_rdata,

    input  wire                          enable,       // while low, the multipliers rest
    input  wire [2*width(RESIDUAL)-1:0]  residual,     // e[n]
    input  wire [9:0]                    order,        // k of this weight
    input  wire [2*width(REGRESSOR)-1:0] regressor,    // u of this weight
    input  wire [2*width(WEIGHT)-1:0]    weight,
    output wire [2*width(WEIGHT)-1:0]    next_weight,  // its new value

    // High when a word of that signal saturates or wraps.
    output wire correction_overflow,
    output wire weight_overflow
);
  localparam int CHANGE = complex_product_of(CORRECTION, REGRESSOR);

  wire [width(STEP)-1:0] step;
  wire [2*width(CORRECTION)-1:0] correction;
  wire [2*width(CHANGE)-1:0] change;
  wire correction_outside, weight_outside;
  fdsic_setting #(.FORMAT(STEP), .COUNT(ORDERS)) step_bank (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata, .select(step_select), .rdata(step_rdata),
      .index(enable ? order : '0), .value(step)
  );
  fdsic_mul #(.A(RESIDUAL), .B(STEP), .OUT(CORRECTION), .PARTS(2))
      mul_step (.a(residual), .b(step), .out(correction), .overflow(correction_outside));
  fdsic_cmul3 #(.A(CORRECTION), .B(REGRESSOR), .CONJUGATE(1))
      mul_regressor (.a(correction), .b(enable ? regressor : '0), .p(change), .overflow());
  fdsic_add #(.A(WEIGHT), .B(CHANGE), .OUT(WEIGHT), .PARTS(2)) add_change (
      .a(enable ? weight : '0), .b(change), .out(next_weight), .overflow(weight_outside)
  );

  assign correction_overflow = enable && correction_outside;
  assign weight_overflow = enable && weight_outside;

`include "fdsic_formats.svh"
endmodule

`default_nettype wire
