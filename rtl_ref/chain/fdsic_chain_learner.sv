// SPDX-License-Identifier: MIT
//
// COUNT weights in lanes, with their gains and their votes. Clocks count from `tags`:
//
//   1 + p   the directions of phase p come in; the error stands from clock 1, for FOLD clocks
//   3 + p   the weights of phase p stand as they were, and are replaced
//   4 + p   they stand rounded, as coefficients
//
// After a vote, `turned` counts the parts that have turned round, until the next vote.
`default_nettype none
// verilator lint_off PINCONNECTEMPTY

module fdsic_chain_learner #(
    parameter int WEIGHT = signed_format(28, 26),
    parameter int COEFFICIENT = signed_format(17, 15),
    parameter int DIRECTION = signed_format(8, 5),
    parameter int MARK = signed_format(24, 20),
    parameter int COUNT = 2,
    parameter int SHARE = 0,  // so many learners like it have their words before its own
    parameter int FIRST = 0,  // the place of the first of them among the gains, marks and headings
    parameter int FOLD = 1,
    parameter int COPIES = 1,  // of `digits`: one, or one for each lane
    parameter int LANES = lanes_of(COUNT, FOLD)  // derived
) (
    input  wire clk,
    input  wire rst,

    // The register bus; see fdsic_chain_port.
    input  wire        bus_write,
    input  wire        bus_clear,
    input  wire [23:0] bus_word,
    input  wire [63:0] bus_wdata,
    input  wire        weight_select,
    input  wire [2:0]  common_select,  // {heading, mark, gain}
    output wire [63:0] rdata,

    input  wire                                  adapt,
    input  wire  [3:0]                           tags,
    input  wire  [4*COPIES-1:0]                  digits,
    input  wire  [6:0]                           size,
    input  wire                                  clear,
    input  wire  [LANES*2*width(DIRECTION)-1:0]  directions,
    output wire  [LANES*2*width(WEIGHT)-1:0]     weights,
    output wire  [LANES*2*width(COEFFICIENT)-1:0] coefficients,
    output logic [7:0]                           turned,

    // High when a word of that signal has saturated or wrapped.
    output wire weight_overflow,
    output wire coefficient_overflow,
    output wire mark_overflow
);
  localparam int BITS = 2 * width(WEIGHT), DIRECTION_BITS = 2 * width(DIRECTION);
  localparam int COEFFICIENT_BITS = 2 * width(COEFFICIENT), MARK_BITS = width(MARK);
  localparam int PLACE = FIRST + SHARE * COUNT;
  localparam int GROUPS = (LANES + 3) / 4;  // of four lanes, whose count fits 4 bits

  wire [11:0] later;
  wire sample, peek, vote, heeded;
  fdsic_chain_clocks #(.CLOCKS(2)) clocks (.clk, .rst, .tags, .later, .at());
  assign {heeded, vote, peek, sample} = later[11:8];

  logic clear_reg, clearing, voting;
  always_ff @(posedge clk) begin
    {clearing, clear_reg} <= {clear_reg, clear};
    if (sample) voting <= vote;
  end

  wire [LANES-1:0] present;
  wire [LANES*4-1:0] gains;
  wire [LANES*BITS-1:0] next_weights;
  wire [LANES*2*MARK_BITS-1:0] marks, next_marks;
  wire [2*LANES-1:0] headings, falling, turning;
  wire [63:0] gain_rdata, weight_rdata, mark_rdata, heading_rdata;
  fdsic_chain_lanes #(
      .FORMAT(signed_format(4, 0)), .PARTS(1), .COUNT(COUNT), .FIRST(PLACE), .FOLD(FOLD)
  ) gain_bank (
      .clk, .rst, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .select(common_select[0]), .rdata(gain_rdata),
      .start(tags[0]), .peek(1'b0), .phase(), .present(), .words(gains), .write(1'b0),
      .next_words(gains)
  );
  fdsic_chain_lanes #(
      .FORMAT(WEIGHT), .COUNT(COUNT), .FIRST(SHARE * COUNT), .FOLD(FOLD), .PEEKS(1)
  ) weight_bank (
      .clk, .rst, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .select(weight_select), .rdata(weight_rdata),
      .start(sample), .peek, .phase(), .present, .words(weights), .write(adapt),
      .next_words(next_weights)
  );
  fdsic_chain_lanes #(.FORMAT(MARK), .COUNT(COUNT), .FIRST(PLACE), .FOLD(FOLD)) mark_bank (
      .clk, .rst, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .select(common_select[1]), .rdata(mark_rdata),
      .start(vote), .peek(1'b0), .phase(), .present(), .words(marks), .write(1'b1),
      .next_words(next_marks)
  );
  fdsic_chain_lanes #(
      .FORMAT(unsigned_format(1, 0)), .COUNT(COUNT), .FIRST(PLACE), .FOLD(FOLD)
  ) heading_bank (
      .clk, .rst, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .select(common_select[2]), .rdata(heading_rdata),
      .start(vote), .peek(1'b0), .phase(), .present(), .words(headings), .write(1'b1),
      .next_words(falling)
  );
  assign rdata = gain_rdata | weight_rdata | mark_rdata | heading_rdata;

  wire [LANES-1:0] weight_outside, coefficient_outside, mark_outside;
  for (genvar j = 0; j < LANES; j++) begin : lane
    wire [BITS-1:0] weight = weights[j*BITS+:BITS];
    wire [BITS-1:0] moved;
    wire signed [MARK_BITS-1:0] re, im;
    wire votes = present[j] && voting;
    wire moved_outside, now_outside;
    fdsic_live_descend #(.WEIGHT(WEIGHT), .DIRECTION(DIRECTION)) descend (
        .clk, .digits(digits[4*(j%COPIES)+:4]), .places(size), .gain(gains[4*j+:4]),
        .direction(directions[j*DIRECTION_BITS+:DIRECTION_BITS]),
        .weight, .next_weight(moved), .overflow(moved_outside)
    );
    assign next_weights[j*BITS+:BITS] = clearing ? '0 : moved;
    assign weight_outside[j] = present[j] && adapt && !clearing && moved_outside;
    fdsic_chain_round #(.IN(WEIGHT), .OUT(COEFFICIENT)) round (
        .clk, .rst, .valid(present[0]), .in(weight),
        .out(coefficients[j*COEFFICIENT_BITS+:COEFFICIENT_BITS]), .overflow(coefficient_outside[j])
    );

    fdsic_requantize #(.IN(WEIGHT), .OUT(MARK), .PARTS(2))
        round_mark (.in(weight), .out({im, re}), .overflow(now_outside));
    assign next_marks[2*j*MARK_BITS+:2*MARK_BITS] = {im, re};
    assign falling[2*j+:2] = {
      im < $signed(marks[(2*j+1)*MARK_BITS+:MARK_BITS]), re < $signed(marks[2*j*MARK_BITS+:MARK_BITS])
    };
    assign turning[2*j+:2] = votes ? falling[2*j+:2] ^ headings[2*j+:2] : 2'd0;
    assign mark_outside[j] = votes && now_outside;
  end

  function automatic logic [4*GROUPS-1:0] counts_of(input logic [8*GROUPS-1:0] flags);
    counts_of = '0;
    for (int i = 0; i < 8 * GROUPS; i++) counts_of[i/8*4+:4] = counts_of[i/8*4+:4] + 4'(flags[i]);
  endfunction

  function automatic logic [7:0] total_of(input logic [4*GROUPS-1:0] counts);
    total_of = '0;
    for (int i = 0; i < GROUPS; i++) total_of = total_of + 8'(counts[4*i+:4]);
  endfunction

  logic [LANES-1:0] weight_outside_reg, mark_outside_reg;
  logic [8*GROUPS-1:0] turning_reg;
  logic [4*GROUPS-1:0] counts_reg;
  wire [4*GROUPS-1:0] counts = counts_of(turning_reg);
  wire [7:0] total = total_of(counts_reg);
  always_ff @(posedge clk) begin
    {weight_outside_reg, mark_outside_reg} <= rst ? '0 : {weight_outside, mark_outside};
    {turning_reg, counts_reg} <= {(8 * GROUPS)'(turning), counts};
    turned <= vote ? '0 : turned + total;
  end
  assign weight_overflow = weight_outside_reg != '0;
  assign coefficient_overflow = coefficient_outside != '0;
  assign mark_overflow = mark_outside_reg != '0;

  wire unused = &{1'b0, later, heeded};

`include "fdsic_formats.svh"
endmodule

`default_nettype wire
