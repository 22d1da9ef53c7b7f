// SPDX-License-Identifier: MIT
//
// From a receiver's residual to its errors, each rounded to a power of two and slowed: whitened for
// the taps, sent backwards for each transmitter, and as it is for the receiver. Clocks count from `tags`:
//
//   1   the estimate and the residual come in
//   7   the rounded errors meet the levels and the paces, which then move on
//   9   the taps' error and the receiver's go out
//   10  the transmitters' go out
`default_nettype none
// verilator lint_off PINCONNECTEMPTY

module fdsic_chain_errors #(
    parameter int ANTENNA = 0,  // its words follow those of the antennas before it
    parameter int TRANSMITTERS = 1,
    parameter int TAPS = 3,  // from all the transmitters
    parameter int OTHERS = 4,  // the weights of the transmitters and the receiver
    parameter int SENSED = 3,
    parameter int ESTIMATE = signed_format(20, 14),
    parameter int RESIDUAL = signed_format(20, 14),
    parameter int ERROR_HALF = signed_format(21, 14),
    parameter int WHITENING = unsigned_format(3, 2),
    parameter int BACKWARD = signed_format(8, 6),
    parameter int LOUD = unsigned_format(25, 22)
) (
    input  wire clk,
    input  wire rst,

    // The register bus; see fdsic_chain_port.
    input  wire        bus_write,
    input  wire        bus_clear,
    input  wire [23:0] bus_word,
    input  wire [63:0] bus_wdata,
    input  wire        error_select,
    input  wire        error_half_select,
    input  wire        trail_select,
    input  wire        trail_exponent_select,
    input  wire        floor_select,
    input  wire        loud_select,
    input  wire        level_select,
    input  wire        pace_select,
    output wire [63:0] rdata,

    input  wire                                              adapt,
    input  wire  [4*width(WHITENING)-1:0]                    whitening,
    input  wire  [1:0]                                       boost,
    input  wire  [3:0]                                       tags,
    output wire                                              estimate_valid,
    input  wire  [2*width(ESTIMATE)-1:0]                     estimate,
    input  wire  [2*width(RESIDUAL)-1:0]                     residual,
    output wire                                              backward_wanted,
    input  wire  [TRANSMITTERS*SENSED*2*width(BACKWARD)-1:0] backward,
    input  wire  [9:0]                                       taps_turned,
    input  wire  [9:0]                                       others_turned,
    output wire                                              steers,  // with the next two
    output wire                                              is_wild,  // large, and wrong
    input  wire                                              harmful,
    output wire                                              near_valid,  // of the next two
    output logic [8:0]                                       tap_error,  // see fdsic_chain_queue
    output logic [8:0]                                       rx_error,
    output logic [TRANSMITTERS*9-1:0]                        tx_errors,
    output wire  [3:0]                                       last_tags,  // with tx_errors

    // High when a word of that signal has saturated or wrapped.
    output wire error_half_overflow,
    output wire loud_overflow
);
  localparam int LOWEST_OCTAVE = -13;  // from blocks/mbnn_live.py
  localparam int TAPS_GROUP = 0, TAPS_BIAS = 4, TAPS_RANGE = 256;  // from blocks/mbnn_chain.py
  localparam int OTHERS_GROUP = 1, OTHERS_BIAS = 8, OTHERS_RANGE = 128;  // from blocks/mbnn_chain.py
  localparam int LEAST_SIZE = -8, CLEARING_SIZE = -16;  // from blocks/mbnn_chain.py
  localparam int TAIL_OCTAVES = 3, WILD_OCTAVE = 1;  // from blocks/mbnn_chain.py
  localparam int WHITENED = grown_by(sum_of(ERROR_HALF, product_of(ERROR_HALF, WHITENING)), 3);
  localparam int STEER = 7, CLOCKS = 10;
  localparam logic [3:0] WILD = 4'(WILD_OCTAVE - LOWEST_OCTAVE);  // as an exponent

  wire [4*(CLOCKS+1)-1:0] later;
  wire [CLOCKS:0] at;
  fdsic_chain_clocks #(.CLOCKS(CLOCKS)) clocks (.clk, .rst, .tags, .later, .at);
  assign {estimate_valid, backward_wanted, steers, near_valid} = {at[1], at[3], at[STEER], at[9]};
  assign last_tags = later[4*CLOCKS+:4];

  logic [2*width(RESIDUAL)-1:0] residual_reg;
  always_ff @(posedge clk) if (at[1]) residual_reg <= residual;

  wire [2*width(WHITENED)-1:0] whitened;
  wire [3:0] whitened_digits, whitened_exponent;
  logic [3:0] tap_digits, tap_exponent;
  wire [63:0] whiten_rdata, backward_rdata, taps_rdata, others_rdata;
  fdsic_chain_whiten #(
      .ANTENNA(ANTENNA), .LINE(RESIDUAL), .HALF(ERROR_HALF), .WHITENING(WHITENING)
  ) whiten (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .line_select(error_select), .half_select(error_half_select), .rdata(whiten_rdata),
      .whitening, .boost, .at(at[3:2]), .in(residual_reg), .out(whitened),
      .half_overflow(error_half_overflow)
  );
  fdsic_live_octave #(.FORMAT(WHITENED))
      round_whitened (.clk, .in(whitened), .exponent(whitened_exponent), .mantissa(whitened_digits));
  always_ff @(posedge clk) begin
    {tap_digits, tap_exponent} <= {later[4*6+3] ? whitened_digits : 4'd0, whitened_exponent};
  end

  wire [3:0] plain_digits, plain_exponent, estimate_exponent, rx_digits, rx_exponent;
  wire [TRANSMITTERS*8-1:0] sent_back;
  wire [3:0] heeded_digits = later[4*3+3] ? plain_digits : 4'd0;
  logic large_reg;
  fdsic_live_octave #(.FORMAT(RESIDUAL))
      round_residual (.clk, .in(residual_reg), .exponent(plain_exponent), .mantissa(plain_digits));
  fdsic_live_octave #(.FORMAT(ESTIMATE))
      size_estimate (.clk, .in(estimate), .exponent(estimate_exponent), .mantissa());
  always_ff @(posedge clk) large_reg <= estimate_exponent >= WILD;
  fdsic_delay #(.BITS(9), .CLOCKS(STEER - 3)) delay_residual (
      .clk, .in({large_reg && plain_exponent >= WILD, heeded_digits, plain_exponent}),
      .out({is_wild, rx_digits, rx_exponent})
  );
  fdsic_chain_backward #(
      .ANTENNA(ANTENNA), .TRANSMITTERS(TRANSMITTERS), .SENSED(SENSED), .BACKWARD(BACKWARD)
  ) send_back (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .trail_select, .exponent_select(trail_exponent_select), .rdata(backward_rdata),
      .valid(at[3]), .residual_digits(heeded_digits), .residual_exponent(plain_exponent),
      .taps(backward), .errors(sent_back)
  );

  wire listen = later[4*STEER+3] && adapt, vote = later[4*STEER+2];
  wire [3:0] taps_level, others_level;
  wire signed [5:0] taps_pace, others_pace;
  wire [1:0] loud_outside;
  fdsic_chain_pace #(
      .GROUP(2 * ANTENNA + TAPS_GROUP), .VOTERS(TAPS), .BIAS(TAPS_BIAS), .RANGE(TAPS_RANGE),
      .LOUD(LOUD)
  ) taps (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .floor_select, .loud_select, .level_select, .pace_select, .rdata(taps_rdata),
      .listen, .exponent(tap_exponent), .vote, .turned(taps_turned),
      .level(taps_level), .octave(taps_pace), .loud_overflow(loud_outside[0])
  );
  fdsic_chain_pace #(
      .GROUP(2 * ANTENNA + OTHERS_GROUP), .VOTERS(OTHERS), .BIAS(OTHERS_BIAS), .RANGE(OTHERS_RANGE),
      .LOUD(LOUD)
  ) others (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .floor_select, .loud_select, .level_select, .pace_select, .rdata(others_rdata),
      .listen, .exponent(rx_exponent), .vote, .turned(others_turned),
      .level(others_level), .octave(others_pace), .loud_overflow(loud_outside[1])
  );
  assign loud_overflow = loud_outside != '0;
  assign rdata = whiten_rdata | backward_rdata | taps_rdata | others_rdata;

  function automatic logic [5:0] slowing_of(input logic [3:0] level, input logic signed [5:0] pace);
    logic [6:0] above;
    above = 7'(level) + 7'(LOWEST_OCTAVE) - 7'(pace);
    slowing_of = above[6] ? '0 : above[5:0];
  endfunction

  // `rule` is {clearing, the largest size, slowing}.
  function automatic logic [4:0] size_of(input logic [3:0] exponent, input logic [11:0] rule);
    logic signed [6:0] size;
    size = 7'(exponent) - 7'(rule[5:0]);
    if (rule[11]) size_of = 5'(CLEARING_SIZE);
    else if (size < 7'(LEAST_SIZE)) size_of = 5'(LEAST_SIZE);
    else if (size > $signed(7'(rule[10:6]))) size_of = rule[10:6];
    else size_of = size[4:0];
  endfunction

  // The others keep up with the taps: a change of the channel may be theirs too.
  wire [5:0] taps_slowing = slowing_of(taps_level, taps_pace);
  wire [5:0] others_slowing = slowing_of(others_level, taps_pace > others_pace ? taps_pace : others_pace);
  logic [11:0] taps_rule, others_rule, tx_rule;
  logic [7:0] tap_reg, rx_reg;
  wire [4:0] tap_size = size_of(tap_reg[7:4], taps_rule), rx_size = size_of(rx_reg[7:4], others_rule);
  wire [TRANSMITTERS*9-1:0] tx_next;
  for (genvar t = 0; t < TRANSMITTERS; t++) begin : pair
    assign tx_next[9*t+:9] = {size_of(sent_back[8*t+4+:4], tx_rule), sent_back[8*t+:4]};
  end
  always_ff @(posedge clk) begin
    taps_rule <= {harmful, 5'd15, taps_slowing};
    others_rule <= {harmful, 5'(others_level) + 5'(TAIL_OCTAVES), others_slowing};
    {tx_rule, tap_reg, rx_reg} <= {others_rule, tap_exponent, tap_digits, rx_exponent, rx_digits};
    {tap_error, rx_error, tx_errors} <= {tap_size, tap_reg[3:0], rx_size, rx_reg[3:0], tx_next};
  end

  wire unused = &{1'b0, later, at};

`include "fdsic_formats.svh"
endmodule

`default_nettype wire
