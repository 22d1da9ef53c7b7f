// The FTRL-Proximal update of one real parameter every clock, through one root and one divider.
//
//   next_accumulator = accumulator + gradient^2
//   next_root        = sqrt(next_accumulator)
//   next_linear      = linear + rate gradient - (next_root - root) weight
//   next_weight      = (clip(next_linear, threshold) - next_linear) / (next_root + offset)
`default_nettype none
`include "fdsic_defs.svh"

module fdsic_ftrl #(
    parameter int GRADIENT = `FX_ANY_SIGNED,
    parameter int RATE = `FX_ANY_UNSIGNED,
    parameter int ACCUMULATOR = `FX_ANY_UNSIGNED,
    parameter int ROOT = `FX_ANY_UNSIGNED,
    parameter int LINEAR = `FX_ANY_SIGNED,
    parameter int WEIGHT = `FX_ANY_SIGNED
) (
    input  wire                                 clk,
    input  wire                                 rst,
    input  wire                                 in_valid,
    output wire                                 in_ready,
    input  wire `FX_REAL(GRADIENT)              gradient,
    input  wire `FX_REAL(RATE)                  rate,
    input  wire `FX_REAL(`FX_MAGNITUDE(LINEAR)) threshold,
    input  wire `FX_REAL(ROOT)                  offset,
    input  wire `FX_REAL(ACCUMULATOR)           accumulator,
    input  wire `FX_REAL(ROOT)                  root,
    input  wire `FX_REAL(LINEAR)                linear,
    input  wire `FX_REAL(WEIGHT)                weight,
    output wire                                 out_valid,
    input  wire                                 out_ready,
    output wire `FX_REAL(ACCUMULATOR)           next_accumulator,
    output wire `FX_REAL(ROOT)                  next_root,
    output wire `FX_REAL(LINEAR)                next_linear,
    output wire `FX_REAL(WEIGHT)                next_weight
);
  localparam int SQUARE = `FX_PRODUCT(GRADIENT, GRADIENT);
  localparam int STEP = `FX_PRODUCT(GRADIENT, RATE);
  localparam int STEPPED = `FX_SUM(LINEAR, STEP);
  localparam int GROWTH = `FX_SUM(ROOT, ROOT);
  localparam int PULL = `FX_PRODUCT(GROWTH, WEIGHT);
  localparam int DIVIDEND = `FX_GROWN(LINEAR, 1);
  localparam int DIVISOR = ROOT + 1;  // a bit wider
  localparam int LINEAR_BITS = `FX_WIDTH(LINEAR);

  // Before the root.
  wire `FX_REAL(SQUARE) square;
  wire `FX_REAL(ACCUMULATOR) accumulated;
  wire `FX_REAL(STEP) step;
  wire `FX_REAL(STEPPED) stepped;
  fdsic_mul #(.A(GRADIENT), .B(GRADIENT)) mul_square (.a(gradient), .b(gradient), .out(square));
  fdsic_add #(.A(ACCUMULATOR), .B(SQUARE), .OUT(ACCUMULATOR))
      add_square (.a(accumulator), .b(square), .out(accumulated));
  fdsic_mul #(.A(GRADIENT), .B(RATE)) mul_step (.a(gradient), .b(rate), .out(step));
  fdsic_add #(.A(LINEAR), .B(STEP)) add_step (.a(linear), .b(step), .out(stepped));

  // Between the root and the divider.
  wire mid_valid, mid_ready;
  wire `FX_REAL(ACCUMULATOR) mid_accumulator;
  wire `FX_REAL(STEPPED) mid_stepped;
  wire `FX_REAL(ROOT) mid_root, old_root, mid_offset;
  wire `FX_REAL(WEIGHT) old_weight;
  wire [LINEAR_BITS-2:0] mid_threshold;
  fdsic_sqrt #(
      .RADICAND(ACCUMULATOR),
      .ROOT(ROOT),
      .TAG_BITS(`FX_WIDTH(ACCUMULATOR) + `FX_WIDTH(STEPPED) + 2 * `FX_WIDTH(ROOT)
                + `FX_WIDTH(WEIGHT) + LINEAR_BITS - 1)
  ) square_root (
      .clk, .rst, .in_valid, .in_ready,
      .radicand(accumulated),
      .in_tag({accumulated, stepped, root, offset, weight, threshold}),
      .out_valid(mid_valid),
      .out_ready(mid_ready),
      .root(mid_root),
      .out_tag({mid_accumulator, mid_stepped, old_root, mid_offset, old_weight, mid_threshold})
  );

  wire `FX_REAL(GROWTH) growth;
  wire `FX_REAL(PULL) pull;
  wire `FX_REAL(LINEAR) mid_linear;
  fdsic_add #(.A(ROOT), .B(ROOT), .SUBTRACT(1)) sub_root (.a(mid_root), .b(old_root), .out(growth));
  fdsic_mul #(.A(GROWTH), .B(WEIGHT)) mul_pull (.a(growth), .b(old_weight), .out(pull));
  fdsic_add #(.A(STEPPED), .B(PULL), .OUT(LINEAR), .SUBTRACT(1))
      sub_pull (.a(mid_stepped), .b(pull), .out(mid_linear));

  logic signed `FX_REAL(DIVIDEND) value, limit, dividend;
  logic `FX_REAL(DIVISOR) divisor;
  always @* begin
    value = {mid_linear[LINEAR_BITS-1], mid_linear};
    limit = {2'b00, mid_threshold};
    if (value > limit) dividend = limit - value;
    else if (value < -limit) dividend = -limit - value;
    else dividend = '0;
    divisor = {1'b0, mid_root} + {1'b0, mid_offset};
  end

  fdsic_div #(
      .DIVIDEND(DIVIDEND),
      .DIVISOR(DIVISOR),
      .QUOTIENT(WEIGHT),
      .TAG_BITS(`FX_WIDTH(ACCUMULATOR) + `FX_WIDTH(ROOT) + LINEAR_BITS)
  ) divider (
      .clk, .rst,
      .in_valid(mid_valid),
      .in_ready(mid_ready),
      .dividend, .divisor,
      .in_tag({mid_accumulator, mid_root, mid_linear}),
      .out_valid, .out_ready,
      .quotient(next_weight),
      .out_tag({next_accumulator, next_root, next_linear})
  );
endmodule

`default_nettype wire
