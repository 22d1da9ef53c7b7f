// SPDX-License-Identifier: MIT
//
// The FTRL-Proximal update of one real parameter every clock, through one root and one divider.
//
//   next_accumulator = accumulator + gradient^2
//   next_root        = sqrt(next_accumulator)
//   next_linear      = linear + rate gradient - (next_root - root) weight
//   next_weight      = (clip(next_linear, threshold) - next_linear) / (next_root + offset)
`default_nettype none
// verilator lint_off PINCONNECTEMPTY

module fdsic_ftrl #(
    parameter int GRADIENT = signed_format(16, 12),
    parameter int RATE = unsigned_format(16, 12),
    parameter int ACCUMULATOR = unsigned_format(16, 12),
    parameter int ROOT = unsigned_format(16, 12),
    parameter int LINEAR = signed_format(16, 12),
    parameter int WEIGHT = signed_format(16, 12)
) (
    input  wire                                   clk,
    input  wire                                   rst,
    input  wire                                   in_valid,
    output wire                                   in_ready,     // low while the output waits
    input  wire [width(GRADIENT)-1:0]             gradient,
    input  wire [width(RATE)-1:0]                 rate,
    input  wire [width(magnitude_of(LINEAR))-1:0] threshold,
    input  wire [width(ROOT)-1:0]                 offset,
    input  wire [width(ACCUMULATOR)-1:0]          accumulator,
    input  wire [width(ROOT)-1:0]                 root,
    input  wire [width(LINEAR)-1:0]               linear,
    input  wire [width(WEIGHT)-1:0]               weight,
    output wire                                   out_valid,
    input  wire                                   out_ready,
    output wire [width(ACCUMULATOR)-1:0]          next_accumulator,
    output wire [width(ROOT)-1:0]                 next_root,
    output wire [width(LINEAR)-1:0]               next_linear,
    output wire [width(WEIGHT)-1:0]               next_weight,  // its new value

    // High when a word of that signal saturates or wraps.
    output wire accumulator_overflow,
    output wire root_overflow,
    output wire linear_overflow,
    output wire weight_overflow
);
  localparam int SQUARE = product_of(GRADIENT, GRADIENT);
  localparam int STEP = product_of(GRADIENT, RATE);
  localparam int STEPPED = sum_of(LINEAR, STEP);
  localparam int GROWTH = sum_of(ROOT, ROOT);
  localparam int PULL = product_of(GROWTH, WEIGHT);
  localparam int DIVIDEND = grown_by(LINEAR, 1);
  localparam int DIVISOR = unsigned_format(width(ROOT) + 1, frac(ROOT));
  localparam int LINEAR_BITS = width(LINEAR);
  // What travels beside the operands of the root, and of the divider.
  localparam int ROOT_TAG_BITS =
      width(ACCUMULATOR) + width(STEPPED) + 2 * width(ROOT) + width(WEIGHT) + LINEAR_BITS - 1;
  localparam int DIVIDER_TAG_BITS = width(ACCUMULATOR) + width(ROOT) + LINEAR_BITS;

  wire accumulator_outside, root_outside, linear_outside, weight_outside;

  // Before the root.
  wire [width(SQUARE)-1:0] square;
  wire [width(ACCUMULATOR)-1:0] accumulated;
  wire [width(STEP)-1:0] step;
  wire [width(STEPPED)-1:0] stepped;
  fdsic_mul #(.A(GRADIENT), .B(GRADIENT))
      mul_square (.a(gradient), .b(gradient), .out(square), .overflow());
  fdsic_add #(.A(ACCUMULATOR), .B(SQUARE), .OUT(ACCUMULATOR))
      add_square (.a(accumulator), .b(square), .out(accumulated), .overflow(accumulator_outside));
  fdsic_mul #(.A(GRADIENT), .B(RATE)) mul_step (.a(gradient), .b(rate), .out(step), .overflow());
  fdsic_add #(.A(LINEAR), .B(STEP)) add_step (.a(linear), .b(step), .out(stepped), .overflow());

  // Between the root and the divider.
  wire mid_valid, mid_ready;
  wire [width(ACCUMULATOR)-1:0] mid_accumulator;
  wire [width(STEPPED)-1:0] mid_stepped;
  wire [width(ROOT)-1:0] mid_root, old_root, mid_offset;
  wire [width(WEIGHT)-1:0] old_weight;
  wire [LINEAR_BITS-2:0] mid_threshold;
  fdsic_sqrt #(.RADICAND(ACCUMULATOR), .ROOT(ROOT), .TAG_BITS(ROOT_TAG_BITS)) square_root (
      .clk, .rst, .in_valid, .in_ready, .radicand(accumulated),
      .in_tag({accumulated, stepped, root, offset, weight, threshold}), .out_valid(mid_valid),
      .out_ready(mid_ready), .root(mid_root),
      .out_tag({mid_accumulator, mid_stepped, old_root, mid_offset, old_weight, mid_threshold}),
      .overflow(root_outside)
  );

  wire [width(GROWTH)-1:0] growth;
  wire [width(PULL)-1:0] pull;
  wire [width(LINEAR)-1:0] mid_linear;
  fdsic_add #(.A(ROOT), .B(ROOT), .SUBTRACT(1))
      sub_root (.a(mid_root), .b(old_root), .out(growth), .overflow());
  fdsic_mul #(.A(GROWTH), .B(WEIGHT))
      mul_pull (.a(growth), .b(old_weight), .out(pull), .overflow());
  fdsic_add #(.A(STEPPED), .B(PULL), .OUT(LINEAR), .SUBTRACT(1))
      sub_pull (.a(mid_stepped), .b(pull), .out(mid_linear), .overflow(linear_outside));

  logic signed [width(DIVIDEND)-1:0] value, limit, dividend;
  logic [width(DIVISOR)-1:0] divisor;
  always @* begin
    value = {mid_linear[LINEAR_BITS-1], mid_linear};
    limit = {2'b00, mid_threshold};
    if (value > limit) dividend = limit - value;
    else if (value < -limit) dividend = -limit - value;
    else dividend = '0;
    divisor = {1'b0, mid_root} + {1'b0, mid_offset};
  end

  fdsic_div #(
      .DIVIDEND(DIVIDEND), .DIVISOR(DIVISOR), .QUOTIENT(WEIGHT), .TAG_BITS(DIVIDER_TAG_BITS)
  ) divider (
      .clk, .rst, .in_valid(mid_valid), .in_ready(mid_ready), .dividend(dividend), .divisor,
      .in_tag({mid_accumulator, mid_root, mid_linear}), .out_valid, .out_ready,
      .quotient(next_weight), .out_tag({next_accumulator, next_root, next_linear}),
      .overflow(weight_outside)
  );

  assign accumulator_overflow = in_valid && accumulator_outside;
  assign root_overflow = mid_valid && root_outside;
  assign linear_overflow = mid_valid && linear_outside;
  assign weight_overflow = out_valid && weight_outside;

`include "fdsic_formats.svh"
endmodule

`default_nettype wire
