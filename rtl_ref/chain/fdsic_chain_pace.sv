// SPDX-License-Identifier: MIT
//
// How loud one group's error is, and the pace that its votes have set. In octaves:
//
//   pace  -= BIAS + (turned - VOTERS) RANGE / max(VOTERS, FEWEST_VOTERS), at a vote; it is then
//            held at most PACE_ABOVE the level, and at least at the floor
//   level  = the octave of loud
//   loud  += (2^(exponent + LOWEST_OCTAVE) - loud) / 2^LOUD_MEMORY
`default_nettype none

module fdsic_chain_pace #(
    parameter int GROUP = 0,  // its word in each bank
    parameter int VOTERS = 3,
    parameter int BIAS = 4,  // in steps of 2^-TRUST_FRAC, as RANGE is
    parameter int RANGE = 256,
    parameter int LOUD = unsigned_format(25, 22)
) (
    input  wire clk,

    // The register bus; see fdsic_chain_port.
    input  wire        bus_write,
    input  wire        bus_clear,
    input  wire [23:0] bus_word,
    input  wire [63:0] bus_wdata,
    input  wire        floor_select,
    input  wire        loud_select,
    input  wire        level_select,
    input  wire        pace_select,
    output wire [63:0] rdata,

    input  wire              listen,
    input  wire        [3:0] exponent,
    input  wire              vote,
    input  wire        [9:0] turned,  // from a clock before the vote
    output wire        [3:0] level,
    output wire signed [5:0] octave,  // of the pace
    output wire              loud_overflow
);
  localparam int TRUST_FRAC = 7, LOUD_MEMORY = 9, LOWEST_OCTAVE = -13, HIGHEST_OCTAVE = 2;  // from blocks/mbnn_live.py
  localparam int FEWEST_VOTERS = 12, PACE_ABOVE = 2, FLOOR_BIAS = 24;  // from blocks/mbnn_chain.py
  localparam int WORTH = RANGE / max_of(VOTERS, FEWEST_VOTERS);
  localparam int LOUD_BITS = width(LOUD), LOUD_FRAC = frac(LOUD);
  localparam int SHARE = unsigned_format(16, LOUD_MEMORY - LOWEST_OCTAVE);
  localparam int KEPT = unsigned_format(LOUD_BITS + LOUD_MEMORY, LOUD_FRAC + LOUD_MEMORY);

  function automatic logic [3:0] level_of(input logic [LOUD_BITS-1:0] word);
    level_of = '0;
    for (int k = LOWEST_OCTAVE + 1; k <= HIGHEST_OCTAVE; k++) begin
      if ((word >> (k + LOUD_FRAC > 0 ? k + LOUD_FRAC : 0)) != '0) level_of = 4'(k - LOWEST_OCTAVE);
    end
  endfunction

  // Written as a product, it would take a DSP block.
  function automatic logic [13:0] nudge_of(input logic [9:0] count);
    nudge_of = 14'(BIAS - VOTERS * WORTH);
    for (int i = 0; i < 5; i++) if ((WORTH >> i) % 2 == 1) nudge_of = nudge_of + (14'(count) << i);
  endfunction

  wire [4:0] floor;
  wire [LOUD_BITS-1:0] loud, loud_next;
  wire signed [12:0] pace;
  wire [63:0] floor_rdata, loud_rdata, level_rdata, pace_rdata;
  wire [13:0] nudge = nudge_of(turned);
  logic signed [13:0] nudge_reg;
  always_ff @(posedge clk) nudge_reg <= nudge;

  wire signed [13:0] wanted = 14'(pace) - nudge_reg;
  wire signed [6:0] whole = wanted[13:TRUST_FRAC];
  wire signed [6:0] fastest = 7'(level) + 7'(LOWEST_OCTAVE + PACE_ABOVE);
  wire signed [6:0] slowest = 7'(floor) - 7'(FLOOR_BIAS);
  wire [12:0] pace_next =
      whole < slowest || fastest < slowest ? {slowest[5:0], TRUST_FRAC'(0)}
      : whole >= fastest ? {fastest[5:0], TRUST_FRAC'(0)} : wanted[12:0];
  assign octave = pace[12:TRUST_FRAC];

  wire [width(KEPT)-1:0] kept = {loud, {LOUD_MEMORY{1'b0}}} - {{LOUD_MEMORY{1'b0}}, loud};
  wire loud_outside;
  fdsic_add #(.A(KEPT), .B(SHARE), .OUT(LOUD))
      add_share (.a(kept), .b(16'd1 << exponent), .out(loud_next), .overflow(loud_outside));
  assign loud_overflow = listen && loud_outside;

  fdsic_chain_words #(.FORMAT(unsigned_format(5, 0)), .FIRST(GROUP)) floor_bank (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata, .select(floor_select), .rdata(floor_rdata),
      .words(floor), .write(1'b0), .next_words(floor)
  );
  fdsic_chain_words #(.FORMAT(LOUD), .FIRST(GROUP)) loud_bank (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata, .select(loud_select), .rdata(loud_rdata),
      .words(loud), .write(listen), .next_words(loud_next)
  );
  fdsic_chain_words #(.FORMAT(unsigned_format(4, 0)), .FIRST(GROUP)) level_bank (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata, .select(level_select), .rdata(level_rdata),
      .words(level), .write(listen), .next_words(level_of(loud))
  );
  fdsic_chain_words #(.FORMAT(signed_format(13, TRUST_FRAC)), .FIRST(GROUP)) pace_bank (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata, .select(pace_select), .rdata(pace_rdata),
      .words(pace), .write(vote), .next_words(pace_next)
  );
  assign rdata = floor_rdata | loud_rdata | level_rdata | pace_rdata;

`include "fdsic_formats.svh"
endmodule

`default_nettype wire
