// SPDX-License-Identifier: MIT
//
// The proportionate, normalised update: w += residual conj(q u) / (delta + sum of q |u|^2).
//
// It weighs each basis as the forward pass shows it, and K's regressor at `start`. One division
// follows, and then a clock for each weight.
`default_nettype none
// verilator lint_off PINCONNECTEMPTY

module fdsic_pnlms_update #(
    parameter int TERMS = 9,  // K is weight TERMS
    parameter int RESIDUAL = signed_format(16, 12),
    parameter int BASIS = signed_format(16, 12),
    parameter int WEIGHT = signed_format(16, 12),
    parameter int SENSITIVITY = signed_format(16, 12),
    parameter int DIRECTION = signed_format(16, 12),
    parameter int POWER = unsigned_format(16, 12),
    parameter int GAIN = unsigned_format(16, 12),
    parameter int CORRECTION = signed_format(16, 12)
) (
    input  wire  clk,
    input  wire  rst,

    // The register bus; see fdsic_switch.
    input  wire         bus_write,
    input  wire         bus_clear,
    input  wire  [23:0] bus_word,
    input  wire  [63:0] bus_wdata,
    input  wire         shift_select,
    output wire  [63:0] shift_rdata,
    input  wire         delta_select,
    output wire  [63:0] delta_rdata,

    input  wire                             adapt,        // 0 freezes the weights
    input  wire                             clear,        // ahead of a sample's first basis
    input  wire                             basis_valid,  // the forward pass shows a basis
    input  wire  [9:0]                      basis_index,
    input  wire  [2*width(BASIS)-1:0]       basis,
    input  wire                             start,        // the next two are ready
    input  wire  [2*width(SENSITIVITY)-1:0] sensitivity,  // dy/dK
    input  wire  [2*width(RESIDUAL)-1:0]    residual,     // e[n]
    output logic [9:0]                      index,        // the weight to update
    input  wire  [2*width(WEIGHT)-1:0]      weight,       // that weight
    output logic                            write,
    output wire  [2*width(WEIGHT)-1:0]      next_weight,  // its new value
    output wire                             done,         // for one clock, at the end

    // High when a word of that signal saturates or wraps.
    output wire  direction_overflow,
    output wire  power_overflow,
    output wire  gain_overflow,
    output wire  correction_overflow,
    output wire  weight_overflow
);
  localparam int INDEX_BITS = $clog2(TERMS + 1);
  localparam int FRAC = max_of(frac(BASIS), frac(SENSITIVITY));
  localparam int REGRESSOR =  // holds either kind exactly
      exact_format(max_of(integer_bits(BASIS), integer_bits(SENSITIVITY)) + FRAC, FRAC);
  localparam int SHARE = complex_product_of(DIRECTION, REGRESSOR);
  localparam int SHARES = grown_by(SHARE, $clog2(TERMS + 1));
  localparam int CHANGE = complex_product_of(CORRECTION, DIRECTION);

  wire weighing = basis_valid || start;
  wire [9:0] weighed = basis_valid ? basis_index : 10'(TERMS);
  wire [4:0] shift;
  wire [width(POWER)-1:0] delta;
  fdsic_setting #(.FORMAT(unsigned_format(5, 0)), .COUNT(TERMS + 1)) shift_bank (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .select(shift_select), .rdata(shift_rdata),
      .index(weighed), .value(shift)
  );
  fdsic_setting #(.FORMAT(POWER)) delta_bank (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .select(delta_select), .rdata(delta_rdata),
      .index(10'd0), .value(delta)
  );

  wire [2*width(REGRESSOR)-1:0] of_tap, of_mixer;
  wire [2*width(DIRECTION)-1:0] direction;
  wire [width(SHARE)-1:0] share;
  wire [width(SHARES)-1:0] shares;
  wire [width(POWER)-1:0] power;
  wire direction_outside, power_outside;
  fdsic_requantize #(.IN(BASIS), .OUT(REGRESSOR), .PARTS(2))
      pad_basis (.in(basis), .out(of_tap), .overflow());
  fdsic_requantize #(.IN(SENSITIVITY), .OUT(REGRESSOR), .PARTS(2))
      pad_sensitivity (.in(sensitivity), .out(of_mixer), .overflow());
  fdsic_pnlms_weigh #(.REGRESSOR(REGRESSOR), .DIRECTION(DIRECTION)) weigh (
      .regressor(basis_valid ? of_tap : of_mixer), .shift, .direction, .share,
      .overflow(direction_outside)
  );
  fdsic_accumulate #(.TERM(SHARE), .TERMS(TERMS + 1))
      sum_shares (.clk, .clear, .enable(weighing), .term(share), .total(shares));
  fdsic_add #(.A(POWER), .B(SHARES), .OUT(POWER))
      add_delta (.a(delta), .b(shares), .out(power), .overflow(power_outside));

  logic power_valid;
  wire gain_valid, gain_outside;
  wire [width(GAIN)-1:0] gain;
  fdsic_div #(.DIVIDEND(unsigned_format(2, 0)), .DIVISOR(POWER), .QUOTIENT(GAIN)) invert (
      .clk, .rst, .in_valid(power_valid), .in_ready(), .dividend(2'd1), .divisor(power),
      .in_tag(1'b0), .out_valid(gain_valid), .out_ready(1'b1), .quotient(gain), .out_tag(),
      .overflow(gain_outside)
  );
  wire unused = &{1'b0, weighed};

  logic [2*width(DIRECTION)-1:0] directions[0:TERMS];
  logic [2*width(CORRECTION)-1:0] correction_reg;
  wire [2*width(CORRECTION)-1:0] correction_next;
  wire [2*width(CHANGE)-1:0] change;
  wire correction_outside, weight_outside;
  fdsic_mul #(.A(RESIDUAL), .B(GAIN), .OUT(CORRECTION), .PARTS(2))
      mul_gain (.a(residual), .b(gain), .out(correction_next), .overflow(correction_outside));
  fdsic_cmul3 #(.A(CORRECTION), .B(DIRECTION), .CONJUGATE(1)) mul_direction (
      .a(correction_reg), .b(directions[index[INDEX_BITS-1:0]]), .p(change), .overflow()
  );
  fdsic_add #(.A(WEIGHT), .B(CHANGE), .OUT(WEIGHT), .PARTS(2))
      add_change (.a(weight), .b(change), .out(next_weight), .overflow(weight_outside));

  assign done = write && index == 10'(TERMS);
  always_ff @(posedge clk) begin
    if (weighing) directions[weighed[INDEX_BITS-1:0]] <= direction;
    power_valid <= start;
    if (gain_valid) begin
      correction_reg <= correction_next;
      index <= '0;
      write <= 1'b1;
    end else if (done) write <= 1'b0;
    else if (write) index <= index + 1'b1;
    if (rst) {power_valid, write} <= '0;
  end

  assign direction_overflow = adapt && weighing && direction_outside;
  assign power_overflow = power_valid && power_outside;
  assign gain_overflow = gain_valid && gain_outside;
  assign correction_overflow = gain_valid && correction_outside;
  assign weight_overflow = write && weight_outside;

`include "fdsic_formats.svh"
endmodule

`default_nettype wire
