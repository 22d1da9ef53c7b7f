// SPDX-License-Identifier: MIT
//
// The weights' vote on the step. Each part that has turned round since the last vote speaks for a
// smaller one. Every sample queues a nudge, 4 clocks after its weights stand; without a vote it is
// 0. In steps of 2^-TRUST_FRAC octaves:
//
//   nudge = NUDGE_BIAS + NUDGE_RANGE (turned - VOTERS) / 2^ceil(log2 max(VOTERS, LEAST_VOTERS))
`default_nettype none

module fdsic_live_vote #(
    parameter int WEIGHT = signed_format(30, 26),
    parameter int MARK = signed_format(24, 20),
    parameter int VOTERS = 2
) (
    input  wire clk,
    input  wire rst,

    // The register bus; see fdsic_switch.
    input  wire        bus_write,
    input  wire        bus_clear,
    input  wire [23:0] bus_word,
    input  wire [63:0] bus_wdata,
    input  wire        mark_select,
    output wire [63:0] mark_rdata,
    input  wire        heading_select,
    output wire [63:0] heading_rdata,
    input  wire        nudge_select,
    output wire [63:0] nudge_rdata,

    input  wire                              vote,  // as the sample's weights stand
    input  wire [VOTERS*2*width(WEIGHT)-1:0] weights,
    input  wire                              write,  // 4 clocks later, with or without a vote
    input  wire                              recall,
    output wire [9:0]                        nudge,  // NUDGE_LAG samples old, valid with recall
    output wire                              mark_overflow
);
  localparam int NUDGE_LAG = 10, NUDGE_BIAS = 4, NUDGE_RANGE = 256;  // from blocks/mbnn_live.py
  localparam int LEAST_VOTERS = 16, TRUST_FRAC = 7;  // from blocks/mbnn_live.py
  localparam int PARTS = 2 * VOTERS, WEIGHT_BITS = width(WEIGHT), BITS = width(MARK);
  localparam int GROUPS = (PARTS + 6) / 7;  // of parts, whose count fits 3 bits
  localparam int WORTH = $clog2(NUDGE_RANGE) - $clog2(max_of(VOTERS, LEAST_VOTERS));  // as a shift

  logic [4:1] vote_reg;  // bit t: a vote began t clocks ago
  always_ff @(posedge clk) vote_reg <= rst ? '0 : {vote_reg[3:1], vote};

  wire [PARTS*BITS-1:0] marks, next_marks;
  wire [PARTS-1:0] falling, outside, headings;
  for (genvar i = 0; i < PARTS; i++) begin : part
    wire [BITS-1:0] now;
    fdsic_requantize #(.IN(WEIGHT), .OUT(MARK))
        round (.in(weights[i*WEIGHT_BITS+:WEIGHT_BITS]), .out(now), .overflow(outside[i]));
    assign next_marks[i*BITS+:BITS] = now;
    assign falling[i] = $signed(now) < $signed(marks[i*BITS+:BITS]);
  end
  assign mark_overflow = vote && outside != '0;

  logic [PARTS-1:0] falling_reg;
  logic [7*GROUPS-1:0] turned_reg;
  fdsic_registers #(.FORMAT(MARK), .COUNT(VOTERS), .LATE(1)) mark_bank (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .select(mark_select), .rdata(mark_rdata),
      .words(marks), .write(vote), .next_words(next_marks)
  );
  fdsic_registers #(.FORMAT(unsigned_format(1, 0)), .COUNT(VOTERS)) heading_bank (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .select(heading_select), .rdata(heading_rdata),
      .words(headings), .write(vote_reg[1]), .next_words(falling_reg)
  );

  function automatic logic [3*GROUPS-1:0] counts_of(input logic [7*GROUPS-1:0] flags);
    counts_of = '0;
    for (int i = 0; i < 7 * GROUPS; i++) begin
      counts_of[i/7*3+:3] = counts_of[i/7*3+:3] + 3'(flags[i]);
    end
  endfunction

  function automatic logic [9:0] surplus_of(input logic [3*GROUPS-1:0] counts);
    surplus_of = 10'(-VOTERS);
    for (int i = 0; i < GROUPS; i++) surplus_of = surplus_of + 10'(counts[3*i+:3]);
  endfunction

  logic [3*GROUPS-1:0] counts_reg;
  logic [9:0] surplus_reg;
  always_ff @(posedge clk) begin
    if (vote) falling_reg <= falling;
    turned_reg <= (7 * GROUPS)'(falling_reg ^ headings);
    counts_reg <= counts_of(turned_reg);
    surplus_reg <= surplus_of(counts_reg);
  end

  wire [9:0] result = (surplus_reg << WORTH) + 10'(NUDGE_BIAS);
  fdsic_ring #(.FORMAT(signed_format(10, TRUST_FRAC)), .PARTS(1), .LENGTH(NUDGE_LAG)) nudge_bank (
      .clk, .rst, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .select(nudge_select), .rdata(nudge_rdata),
      .read(recall), .oldest(nudge), .write, .newest(vote_reg[4] ? result : 10'd0)
  );

`include "fdsic_formats.svh"
endmodule

`default_nettype wire
