// SPDX-License-Identifier: MIT
//
// Deals COUNT words out to lanes, as fdsic_chain_lanes orders its own. The words stand from the
// clock after `start`, for FOLD clocks. Those of each phase follow it by a clock.
`default_nettype none

module fdsic_chain_deal #(
    parameter int BITS = 8,
    parameter int COUNT = 2,
    parameter int FOLD = 1,
    parameter int LANES = lanes_of(COUNT, FOLD)  // derived
) (
    input  wire                   clk,
    input  wire                   rst,
    input  wire                   start,
    input  wire  [COUNT*BITS-1:0] words,
    output logic [LANES*BITS-1:0] dealt
);
  localparam int PHASES = phases_of(COUNT, FOLD), PHASE_BITS = index_bits(PHASES);

  logic active;
  logic [PHASE_BITS-1:0] phase;
  wire goes_on = active && phase != PHASE_BITS'(PHASES - 1);
  wire [LANES*BITS-1:0] hand;
  fdsic_select #(.BITS(LANES * BITS), .COUNT(PHASES))
      pick (.words((PHASES * LANES * BITS)'(words)), .index(phase), .word(hand));
  always_ff @(posedge clk) begin
    active <= !rst && (start || goes_on);
    phase <= PHASES > 1 && goes_on ? phase + 1'b1 : '0;
    if (active) dealt <= hand;
  end

`include "fdsic_formats.svh"
endmodule

`default_nettype wire
