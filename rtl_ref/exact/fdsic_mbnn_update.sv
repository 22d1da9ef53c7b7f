// SPDX-License-Identifier: MIT
//
// The MBNN's gradients and FTRL state. One real parameter enters the shared FTRL pipeline every
// clock, and the results are written back in the same order.
`default_nettype none
// verilator lint_off PINCONNECTEMPTY

module fdsic_mbnn_update #(
    parameter int TAPS = 3,
    parameter int ORDERS = 3,
    parameter int RESIDUAL = signed_format(16, 12),
    parameter int BASIS = signed_format(16, 12),
    parameter int MIXER_ERROR = signed_format(16, 12),  // of at_k1 and at_k2
    parameter int GRADIENT = signed_format(16, 12),
    parameter int ACCUMULATOR = unsigned_format(16, 12),
    parameter int ROOT = unsigned_format(16, 12),
    parameter int LINEAR = signed_format(16, 12),
    parameter int WEIGHT = signed_format(16, 12),
    parameter int RATE = unsigned_format(16, 12)
) (
    input  wire clk,
    input  wire rst,

    // The register bus; see fdsic_switch.
    input  wire        bus_write,
    input  wire        bus_clear,
    input  wire [23:0] bus_word,
    input  wire [63:0] bus_wdata,
    input  wire        accumulator_select,
    output wire [63:0] accumulator_rdata,
    input  wire        root_select,
    output wire [63:0] root_rdata,
    input  wire        linear_select,
    output wire [63:0] linear_rdata,
    input  wire        rate_select,
    output wire [63:0] rate_rdata,
    input  wire        threshold_select,
    output wire [63:0] threshold_rdata,
    input  wire        offset_select,
    output wire [63:0] offset_rdata,

    input  wire                            start,        // at_k1 and at_k2 are ready
    input  wire [2*width(RESIDUAL)-1:0]    residual,     // e[n]
    input  wire [2*width(MIXER_ERROR)-1:0] at_k1,        // the error, back at K1
    input  wire [2*width(MIXER_ERROR)-1:0] at_k2,        // and at K2
    output wire [9:0]                      index,        // of the next two
    input  wire [2*width(BASIS)-1:0]       basis,
    input  wire [1:0][width(WEIGHT)-1:0]   weight,
    output wire [1:0]                      write,        // a strobe for each part
    output wire [9:0]                      write_index,
    output wire [width(WEIGHT)-1:0]        next_weight,  // one part
    output wire                            done,         // for one clock, at the end

    // High when a word of that signal saturates or wraps.
    output wire gradient_overflow,
    output wire accumulator_overflow,
    output wire root_overflow,
    output wire linear_overflow,
    output wire weight_overflow
);
  localparam int TERMS = TAPS * ORDERS;
  localparam int COUNT = TERMS + 2;
  localparam int THRESHOLD = magnitude_of(LINEAR);
  localparam int SLOT_BITS = 11;
  localparam logic [SLOT_BITS-1:0] LAST = SLOT_BITS'(2 * COUNT - 1);

  logic feeding_reg;
  logic [SLOT_BITS-1:0] in_reg, out_reg;  // {weight index, part}
  logic [9:0] tap_reg, order_reg;
  wire in_ready, out_valid;
  wire imaginary = in_reg[0];
  assign index = in_reg[SLOT_BITS-1:1];
  assign write_index = out_reg[SLOT_BITS-1:1];
  assign write = {out_valid && out_reg[0], out_valid && !out_reg[0]};
  assign done = out_valid && out_reg == LAST;

  always_ff @(posedge clk) begin
    if (feeding_reg && in_ready) begin
      if (in_reg == LAST) {feeding_reg, in_reg, tap_reg, order_reg} <= '0;
      else begin
        in_reg <= in_reg + 1'b1;
        if (imaginary) tap_reg <= tap_reg == 10'(TAPS - 1) ? '0 : tap_reg + 1'b1;
        if (imaginary && tap_reg == 10'(TAPS - 1)) order_reg <= order_reg + 1'b1;
      end
    end
    if (out_valid) out_reg <= done ? '0 : out_reg + 1'b1;
    if (start) feeding_reg <= 1'b1;
    if (rst) {feeding_reg, in_reg, out_reg, tap_reg, order_reg} <= '0;
  end

  // gradient = -2 residual conj(basis), or -2 at_k: negated first, since rounding is not symmetric.
  localparam int DOUBLE_RESIDUAL = shifted_by(RESIDUAL, 1);
  localparam int DOUBLE_MIXER = shifted_by(MIXER_ERROR, 1);
  localparam int NEGATED = sum_of(DOUBLE_RESIDUAL, DOUBLE_RESIDUAL);
  localparam int RESIDUAL_BITS = width(RESIDUAL), MIXER_BITS = width(MIXER_ERROR);
  wire mixer = index >= 10'(TERMS);
  wire [2*width(NEGATED)-1:0] negated;
  wire [2*width(GRADIENT)-1:0] of_tap, of_mixer;
  wire of_tap_outside, of_mixer_outside;
  fdsic_add #(.A(DOUBLE_RESIDUAL), .B(DOUBLE_RESIDUAL), .PARTS(2), .SUBTRACT(1))
      negate_residual (.a({2 * RESIDUAL_BITS{1'b0}}), .b(residual), .out(negated), .overflow());
  fdsic_cmul3 #(.A(NEGATED), .B(BASIS), .P(GRADIENT), .CONJUGATE(1))
      mul_basis (.a(negated), .b(basis), .p(of_tap), .overflow(of_tap_outside));
  fdsic_add #(
      .A(DOUBLE_MIXER), .B(DOUBLE_MIXER), .OUT(GRADIENT), .PARTS(2), .SUBTRACT(1)
  ) negate_mixer (
      .a({2 * MIXER_BITS{1'b0}}), .b(!mixer ? '0 : index == 10'(TERMS) ? at_k1 : at_k2),
      .out(of_mixer), .overflow(of_mixer_outside)
  );
  wire [1:0][width(GRADIENT)-1:0] gradient = mixer ? of_mixer : of_tap;
  assign gradient_overflow = feeding_reg && (mixer ? of_mixer_outside : of_tap_outside);

  wire [1:0][width(ACCUMULATOR)-1:0] accumulator;
  wire [1:0][width(ROOT)-1:0] root;
  wire [1:0][width(LINEAR)-1:0] linear;
  wire [width(ACCUMULATOR)-1:0] next_accumulator;
  wire [width(ROOT)-1:0] next_root, offset;
  wire [width(LINEAR)-1:0] next_linear;
  wire [width(RATE)-1:0] rate;
  wire [width(THRESHOLD)-1:0] threshold;

  fdsic_bank #(.FORMAT(ACCUMULATOR), .COUNT(COUNT)) accumulator_bank (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .select(accumulator_select), .rdata(accumulator_rdata),
      .read_index(index), .read_data(accumulator), .write, .write_index,
      .write_data({2{next_accumulator}})
  );
  fdsic_bank #(.FORMAT(ROOT), .COUNT(COUNT)) root_bank (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata, .select(root_select), .rdata(root_rdata),
      .read_index(index), .read_data(root), .write, .write_index, .write_data({2{next_root}})
  );
  fdsic_bank #(.FORMAT(LINEAR), .COUNT(COUNT)) linear_bank (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .select(linear_select), .rdata(linear_rdata),
      .read_index(index), .read_data(linear), .write, .write_index, .write_data({2{next_linear}})
  );

  wire [9:0] order = mixer ? '0 : order_reg;  // K1 and K2 learn as the first order does
  fdsic_setting #(.FORMAT(RATE), .COUNT(ORDERS)) rate_bank (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata, .select(rate_select), .rdata(rate_rdata),
      .index(order), .value(rate)
  );
  fdsic_setting #(.FORMAT(THRESHOLD), .COUNT(ORDERS)) threshold_bank (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .select(threshold_select), .rdata(threshold_rdata),
      .index(order), .value(threshold)
  );
  fdsic_setting #(.FORMAT(ROOT), .COUNT(ORDERS)) offset_bank (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .select(offset_select), .rdata(offset_rdata),
      .index(order), .value(offset)
  );

  fdsic_ftrl #(
      .GRADIENT(GRADIENT), .RATE(RATE), .ACCUMULATOR(ACCUMULATOR), .ROOT(ROOT), .LINEAR(LINEAR),
      .WEIGHT(WEIGHT)
  ) ftrl (
      .clk, .rst, .in_valid(feeding_reg), .in_ready,
      .gradient(imaginary ? gradient[1] : gradient[0]), .rate, .threshold, .offset,
      .accumulator(imaginary ? accumulator[1] : accumulator[0]),
      .root(imaginary ? root[1] : root[0]), .linear(imaginary ? linear[1] : linear[0]),
      .weight(imaginary ? weight[1] : weight[0]), .out_valid, .out_ready(1'b1), .next_accumulator,
      .next_root, .next_linear, .next_weight,
      .accumulator_overflow, .root_overflow, .linear_overflow, .weight_overflow
  );

`include "fdsic_formats.svh"
endmodule

`default_nettype wire
