// SPDX-License-Identifier: MIT
//
// The weights and K, with their steps. An update lands a clock after `digits`, and one more for
// each cut.
`default_nettype none

module fdsic_live_weights #(
    parameter int TERMS = 2,  // taps in all the windows
    parameter int WEIGHT = signed_format(30, 26),
    parameter int IMAGE = signed_format(25, 26),
    parameter int DIRECTION = signed_format(8, 5),
    parameter int CUT_TURNED = 1,
    parameter int CUT_CHANGE = 1
) (
    input  wire clk,

    // The register bus; see fdsic_switch.
    input  wire        bus_write,
    input  wire        bus_clear,
    input  wire [23:0] bus_word,
    input  wire [63:0] bus_wdata,
    input  wire        gain_select,
    output wire [63:0] gain_rdata,
    input  wire        weight_select,
    output wire [63:0] weight_rdata,
    input  wire        image_select,
    output wire [63:0] image_rdata,

    input  wire [3:0]                              digits,
    input  wire [6:0]                              places,
    input  wire [(TERMS+1)*2*width(DIRECTION)-1:0] directions,  // of each tap, then of K
    input  wire                                    restart,
    input  wire                                    write,  // after the cuts
    output wire [(TERMS+1)*2*width(WEIGHT)-1:0]    weights,  // of each tap, then the offset
    output wire [2*width(IMAGE)-1:0]               image,

    // High when a word of that signal has saturated or wrapped, a clock after write.
    output wire weight_overflow,
    output wire image_overflow
);
  localparam int BITS = 2 * width(WEIGHT), DIRECTION_BITS = 2 * width(DIRECTION);

  wire [TERMS+1:0][3:0] gains;
  fdsic_constants #(.FORMAT(signed_format(4, 0)), .COUNT(TERMS + 2)) gain_bank (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .select(gain_select), .rdata(gain_rdata), .words(gains)
  );

  wire [(TERMS+1)*BITS-1:0] next_weights;
  wire [2*width(IMAGE)-1:0] next_image;
  wire [TERMS+1:0] outside;
  for (genvar i = 0; i < TERMS; i++) begin : tap
    fdsic_live_descend #(
        .WEIGHT(WEIGHT), .DIRECTION(DIRECTION), .CUT_TURNED(CUT_TURNED), .CUT_CHANGE(CUT_CHANGE)
    ) descend (
        .clk, .digits, .places(places), .gain(gains[i]),
        .direction(directions[i*DIRECTION_BITS+:DIRECTION_BITS]),
        .weight(weights[i*BITS+:BITS]), .next_weight(next_weights[i*BITS+:BITS]),
        .overflow(outside[i])
    );
  end
  fdsic_live_descend #(
      .WEIGHT(WEIGHT), .DIRECTION(signed_format(2, 0)),
      .CUT_TURNED(CUT_TURNED), .CUT_CHANGE(CUT_CHANGE)
  ) descend_offset (
      .clk, .digits, .places(places), .gain(gains[TERMS]), .direction(4'd1),
      .weight(weights[TERMS*BITS+:BITS]), .next_weight(next_weights[TERMS*BITS+:BITS]),
      .overflow(outside[TERMS])
  );
  fdsic_live_descend #(
      .WEIGHT(IMAGE), .DIRECTION(DIRECTION), .CUT_TURNED(CUT_TURNED), .CUT_CHANGE(CUT_CHANGE)
  ) descend_image (
      .clk, .digits, .places(places), .gain(gains[TERMS+1]),
      .direction(directions[TERMS*DIRECTION_BITS+:DIRECTION_BITS]),
      .weight(image), .next_weight(next_image), .overflow(outside[TERMS+1])
  );

  // A restart clears the words as a reset does. It never meets a register access.
  wire clear;
  fdsic_delay #(.CLOCKS(CUT_TURNED + CUT_CHANGE)) delay_restart (.clk, .in(restart), .out(clear));
  fdsic_registers #(.FORMAT(WEIGHT), .COUNT(TERMS + 1), .LATE(1)) weight_bank (
      .clk, .bus_write, .bus_clear(bus_clear || clear), .bus_word, .bus_wdata,
      .select(weight_select), .rdata(weight_rdata),
      .words(weights), .write, .next_words(next_weights)
  );
  fdsic_registers #(.FORMAT(IMAGE), .COUNT(1)) image_bank (
      .clk, .bus_write, .bus_clear(bus_clear || clear), .bus_word, .bus_wdata,
      .select(image_select), .rdata(image_rdata),
      .words(image), .write, .next_words(next_image)
  );

  logic [TERMS+1:0] outside_reg;
  always_ff @(posedge clk) outside_reg <= write ? outside : '0;
  assign weight_overflow = outside_reg[TERMS:0] != '0;
  assign image_overflow = outside_reg[TERMS+1];

`include "fdsic_formats.svh"
endmodule

`default_nettype wire
