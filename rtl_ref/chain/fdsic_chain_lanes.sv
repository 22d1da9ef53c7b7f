// SPDX-License-Identifier: MIT
//
// A state signal that a sample passes through in up to FOLD phases, a word in each lane at a time.
// Word i lies in lane i % LANES, at phase i / LANES. Each lane is a small RAM, so what a word costs
// beyond its bits is shared as the multipliers are.
//
// A pass follows `start` by a clock. Between passes the lanes show the word that the bus asks for.
// With PEEKS that needs no pause: the word is taken as `peek`, or a pass begun with it, finds it.
`default_nettype none
// verilator lint_off PROCASSINIT

module fdsic_chain_lanes #(
    parameter int FORMAT = signed_format(16, 12),
    parameter int PARTS = 2,  // 1 for real words
    parameter int COUNT = 2,
    parameter int FIRST = 0,
    parameter int FOLD = 1,
    parameter bit PEEKS = 0,
    parameter int LANES = lanes_of(COUNT, FOLD),  // derived
    parameter int PHASE_BITS = index_bits(phases_of(COUNT, FOLD))  // derived
) (
    input  wire clk,
    input  wire rst,

    // The register bus; see fdsic_chain_port.
    input  wire        bus_write,
    input  wire        bus_clear,
    input  wire [23:0] bus_word,
    input  wire [63:0] bus_wdata,
    input  wire        select,
    output wire [63:0] rdata,

    input  wire                                  start,
    input  wire                                  peek,  // timed as start is
    output logic [PHASE_BITS-1:0]                phase,
    output wire  [LANES-1:0]                     present,  // in a pass, the lanes that have a word
    output wire  [LANES*PARTS*width(FORMAT)-1:0] words,    // the others show zero
    input  wire                                  write,    // heeded in a pass
    input  wire  [LANES*PARTS*width(FORMAT)-1:0] next_words
);
  localparam int BITS = width(FORMAT), WORD_BITS = PARTS * BITS;
  localparam int PHASES = phases_of(COUNT, FOLD), DEPTH = 2 ** $clog2(PHASES);
  localparam int INDEX_BITS = index_bits(LANES * DEPTH), LANE_BITS = index_bits(LANES);

  // {phase, lane}. A table is smaller than a divider.
  function automatic logic [PHASE_BITS+LANE_BITS-1:0] place_of(input logic [INDEX_BITS-1:0] word);
    place_of = '0;
    for (int i = 0; i < LANES * DEPTH; i++) begin
      if (word == INDEX_BITS'(i)) place_of = {PHASE_BITS'(i / LANES), LANE_BITS'(i % LANES)};
    end
  endfunction

  wire [INDEX_BITS-1:0] index;
  wire addressed;
  wire [PARTS-1:0] store;
  wire [BITS-1:0] data;
  logic [WORD_BITS-1:0] seen;
  fdsic_chain_port #(
      .FORMAT(FORMAT), .PARTS(PARTS), .COUNT(COUNT), .FIRST(FIRST), .INDEX_BITS(INDEX_BITS)
  ) port (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata, .select, .rdata,
      .index, .addressed, .store, .data, .word(seen)
  );

  wire [PHASE_BITS-1:0] placed_phase;
  wire [LANE_BITS-1:0] placed_lane;
  assign {placed_phase, placed_lane} = place_of(index);
  wire [PHASE_BITS-1:0] asked_next = bus_clear ? index[PHASE_BITS-1:0] : placed_phase;

  logic active, clearing, peeking;
  logic [PHASE_BITS-1:0] asked_phase;
  logic [LANE_BITS-1:0] asked_lane;
  wire goes_on = active && phase != PHASE_BITS'(PHASES - 1);
  wire [PHASE_BITS-1:0] phase_next =
      PHASES == 1 || start ? '0 : goes_on ? phase + 1'b1 : asked_next;
  wire found = PEEKS ? peeking && phase == asked_phase : addressed;
  wire [WORD_BITS-1:0] asked_word;
  fdsic_select #(.BITS(WORD_BITS), .COUNT(LANES))
      pick (.words(addressed ? words : '0), .index(asked_lane), .word(asked_word));
  always_ff @(posedge clk) begin
    active <= !rst && (start || goes_on);
    phase <= phase_next;
    {clearing, asked_phase, asked_lane} <= {bus_clear, asked_next, placed_lane};
    peeking <= !rst && (peek || peeking && !found);
    if (found) seen <= asked_word;
  end

  for (genvar j = 0; j < LANES; j++) begin : lane
    localparam bit FULL = (PHASES - 1) * LANES + j < COUNT;
    wire asked = clearing || asked_lane == LANE_BITS'(j);
    assign present[j] = active && (FULL || goes_on);
    // A copy of the phase for each lane. As one net to the RAMs of 11 lanes it has taken 8 ns.
    wire [PHASE_BITS-1:0] address;
    if (PHASES > 1) begin : copied
      // Nothing needs the initial value. Without it Yosys takes the copies for one read port.
      logic [PHASE_BITS-1:0] phase_reg = '0;
      (* keep *) always_ff @(posedge clk) phase_reg <= phase_next;
      assign address = phase_reg;
    end else begin : fixed
      assign address = phase;
    end
    for (genvar i = 0; i < PARTS; i++) begin : part
      localparam int LOW = j * WORD_BITS + i * BITS;
      logic [BITS-1:0] memory[0:DEPTH-1];
      always_ff @(posedge clk) begin
        if (present[j] && write || asked && store[i]) begin
          memory[address] <= active ? next_words[LOW+:BITS] : data;
        end
      end
      assign words[LOW+:BITS] = memory[address];
    end
  end

`include "fdsic_formats.svh"
endmodule

`default_nettype wire
