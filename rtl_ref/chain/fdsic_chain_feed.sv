// SPDX-License-Identifier: MIT
//
// What a transmitter sends, at each tap of its echoes; and the directions in which those taps learn.
// Every receiver takes the same.
//
// `amplified` follows `tags` by three clocks. The directions of phase p follow them by 2 + p, and
// the words that were sent by 5 + p.
// verilator lint_off PINCONNECTEMPTY
`default_nettype none

module fdsic_chain_feed #(
    parameter int ANTENNA = 0,  // its words follow those of the antennas before it
    parameter int CLUSTERS = 1,
    parameter logic [6*32-1:0] WINDOWS = {6{tap_window(0, 3)}},
    parameter int TAPS = 3,  // of all clusters
    parameter int LAG = 24,
    parameter int FOLD = 1,
    parameter int AMPLIFIED = signed_format(17, 14),
    parameter int WHITENING = unsigned_format(3, 2),
    parameter int RECENT_HALF = signed_format(16, 11),
    parameter int PENDING = signed_format(8, 5),
    parameter int LANES = lanes_of(TAPS, FOLD)  // derived
) (
    input  wire clk,
    input  wire rst,

    // The register bus; see fdsic_chain_port.
    input  wire        bus_write,
    input  wire        bus_clear,
    input  wire [23:0] bus_word,
    input  wire [63:0] bus_wdata,
    input  wire        sent_select,
    input  wire        past_select,
    input  wire        recent_select,
    input  wire        recent_half_select,
    input  wire        pending_select,
    input  wire        direction_select,
    output wire [63:0] rdata,

    input  wire [10:0]                         head,
    input  wire                                rewind,
    input  wire [4*width(WHITENING)-1:0]       whitening,
    input  wire [1:0]                          boost,
    input  wire [3:0]                          tags,
    input  wire [2*width(AMPLIFIED)-1:0]       amplified,
    output wire [LANES*2*width(AMPLIFIED)-1:0] sent,
    output wire [LANES*2*width(PENDING)-1:0]   directions,

    // High when a word of that signal has saturated or wrapped.
    output wire recent_half_overflow,
    output wire pending_overflow
);
  localparam int LEAD = first_tap_of(WINDOWS, 0);
  localparam int FARTHEST = first_tap_of(WINDOWS, CLUSTERS - 1) - LEAD;
  localparam int BITS = 2 * width(AMPLIFIED), PENDING_BITS = 2 * width(PENDING);
  localparam int PAST = ring_length(FARTHEST + 1), WAITING = ring_length(LAG + FARTHEST);
  localparam int WHITENED = grown_by(sum_of(RECENT_HALF, product_of(RECENT_HALF, WHITENING)), 3);

  wire [6:0] at;
  fdsic_chain_clocks #(.CLOCKS(6)) clocks (.clk, .rst, .tags, .later(), .at);

  // u, at each tap. A further cluster takes it from a ring.
  logic [BITS-1:0] near_reg;
  wire [CLUSTERS*BITS-1:0] heads;
  wire [63:0] past_rdata, sent_rdata, whiten_rdata, pending_rdata, direction_rdata;
  always_ff @(posedge clk) near_reg <= amplified;
  if (CLUSTERS > 1) begin : with_gaps
    wire [(CLUSTERS-1)*BITS-1:0] distant;
    fdsic_chain_ring #(
        .FORMAT(AMPLIFIED), .LENGTH(PAST), .FIRST(ANTENNA * PAST), .READS(CLUSTERS - 1),
        .DELAY(-LEAD), .FURTHER(WINDOWS >> 32)
    ) past_bank (
        .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata,
        .select(past_select), .rdata(past_rdata),
        .head, .rewind, .read(at[3]), .earlier(distant), .write(at[3]), .newest(amplified)
    );
    assign heads = {distant, near_reg};
  end else begin : without_gaps
    assign {heads, past_rdata} = {near_reg, 64'd0};
    wire unused = past_select;
  end
  fdsic_chain_line #(
      .FORMAT(AMPLIFIED), .CLUSTERS(CLUSTERS), .WINDOWS(WINDOWS), .TAPS(TAPS),
      .FIRST(ANTENNA * TAPS), .FOLD(FOLD)
  ) sent_bank (
      .clk, .rst, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .select(sent_select), .rdata(sent_rdata), .start(at[3]), .heads, .words(sent)
  );

  // The same, whitened and LAG samples later.
  wire [2*width(WHITENED)-1:0] whitened;
  wire [PENDING_BITS-1:0] newest;
  wire [CLUSTERS*PENDING_BITS-1:0] recalled;
  wire pending_outside;
  fdsic_chain_whiten #(
      .ANTENNA(ANTENNA), .LINE(AMPLIFIED), .HALF(RECENT_HALF), .WHITENING(WHITENING)
  ) whiten (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .line_select(recent_select), .half_select(recent_half_select), .rdata(whiten_rdata),
      .whitening, .boost, .at(at[4:3]), .in(amplified), .out(whitened),
      .half_overflow(recent_half_overflow)
  );
  fdsic_chain_coarse #(.IN(WHITENED), .OUT(PENDING))
      coarse (.in(whitened), .out(newest), .overflow(pending_outside));
  assign pending_overflow = at[6] && pending_outside;
  fdsic_chain_ring #(
      .FORMAT(PENDING), .LENGTH(WAITING), .FIRST(ANTENNA * WAITING), .READS(CLUSTERS),
      .DELAY(LAG - LEAD), .FURTHER(WINDOWS)
  ) pending_bank (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .select(pending_select), .rdata(pending_rdata),
      .head, .rewind, .read(at[0]), .earlier(recalled), .write(at[6]), .newest
  );
  fdsic_chain_line #(
      .FORMAT(PENDING), .CLUSTERS(CLUSTERS), .WINDOWS(WINDOWS), .TAPS(TAPS),
      .FIRST(ANTENNA * TAPS), .FOLD(FOLD)
  ) direction_bank (
      .clk, .rst, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .select(direction_select), .rdata(direction_rdata),
      .start(at[0]), .heads(recalled), .words(directions)
  );
  assign rdata = past_rdata | sent_rdata | whiten_rdata | pending_rdata | direction_rdata;

  wire unused_clocks = &{1'b0, at};

`include "fdsic_formats.svh"
endmodule

`default_nettype wire
