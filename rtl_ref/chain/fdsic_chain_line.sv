// SPDX-License-Identifier: MIT
//
// The delay line of up to four clusters of taps, in lanes. Each cluster has a head of its own.
//
// The heads stand from the clock after `start`, for FOLD clocks. The words of each phase, moved on
// by a place, follow it by a clock.
`default_nettype none

module fdsic_chain_line #(
    parameter int FORMAT = signed_format(16, 12),
    parameter int CLUSTERS = 1,
    parameter logic [6*32-1:0] WINDOWS = {6{tap_window(0, 2)}},
    parameter int TAPS = 2,  // of all clusters
    parameter int FIRST = 0,
    parameter int FOLD = 1,
    parameter int LANES = lanes_of(TAPS, FOLD)  // derived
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

    input  wire                                 start,
    input  wire  [CLUSTERS*2*width(FORMAT)-1:0] heads,
    output logic [LANES*2*width(FORMAT)-1:0]    words
);
  localparam int BITS = 2 * width(FORMAT), PHASE_BITS = index_bits(phases_of(TAPS, FOLD));

  wire [PHASE_BITS-1:0] phase;
  wire [LANES-1:0] present;
  wire [LANES*BITS-1:0] old_words;
  logic [BITS-1:0] carry_reg;  // from the last lane, to the first lane's next phase
  logic [LANES*BITS-1:0] moved;
  localparam int FIRST_2 = taps_before(WINDOWS, 1), FIRST_3 = taps_before(WINDOWS, 2);
  localparam int FIRST_4 = taps_before(WINDOWS, 3);
  wire [4*BITS-1:0] head = (4 * BITS)'(heads);
  always @* begin
    moved = (LANES * BITS)'({old_words, carry_reg});
    if (phase == '0) moved[0+:BITS] = head[0+:BITS];
    if (CLUSTERS > 1 && phase == PHASE_BITS'(FIRST_2 / LANES))
      moved[FIRST_2%LANES*BITS+:BITS] = head[BITS+:BITS];
    if (CLUSTERS > 2 && phase == PHASE_BITS'(FIRST_3 / LANES))
      moved[FIRST_3%LANES*BITS+:BITS] = head[2*BITS+:BITS];
    if (CLUSTERS > 3 && phase == PHASE_BITS'(FIRST_4 / LANES))
      moved[FIRST_4%LANES*BITS+:BITS] = head[3*BITS+:BITS];
  end

  fdsic_chain_lanes #(.FORMAT(FORMAT), .COUNT(TAPS), .FIRST(FIRST), .FOLD(FOLD)) bank (
      .clk, .rst, .bus_write, .bus_clear, .bus_word, .bus_wdata, .select, .rdata,
      .start, .peek(1'b0), .phase, .present, .words(old_words), .write(1'b1), .next_words(moved)
  );
  always_ff @(posedge clk) begin
    if (present[0]) {words, carry_reg} <= {moved, old_words[LANES*BITS-1-:BITS]};
  end

  wire unused = &{1'b0, present};

`include "fdsic_formats.svh"
endmodule

`default_nettype wire
