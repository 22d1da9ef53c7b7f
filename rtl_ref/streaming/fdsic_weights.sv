// SPDX-License-Identifier: MIT
//
// A streaming core's weights, and the narrower coefficients that its filter multiplies by.
`default_nettype none

module fdsic_weights #(
    parameter int WEIGHT = signed_format(16, 12),
    parameter int COEFFICIENT = signed_format(16, 12),
    parameter int COUNT = 2
) (
    input  wire clk,

    // The register bus; see fdsic_switch.
    input  wire        bus_write,
    input  wire        bus_clear,
    input  wire [23:0] bus_word,
    input  wire [63:0] bus_wdata,
    input  wire        weight_select,
    output wire [63:0] weight_rdata,

    input  wire                                       filtering,  // coefficients are in use
    output wire [COUNT-1:0][2*width(WEIGHT)-1:0]      weights,
    output wire [COUNT-1:0][2*width(COEFFICIENT)-1:0] coefficients,
    input  wire                                       write,      // take next_weights
    input  wire [COUNT-1:0][2*width(WEIGHT)-1:0]      next_weights,

    // High when a word of that signal saturates or wraps.
    output wire coefficient_overflow
);
  fdsic_registers #(.FORMAT(WEIGHT), .COUNT(COUNT)) weight_bank (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .select(weight_select), .rdata(weight_rdata),
      .words(weights), .write, .next_words(next_weights)
  );

  wire [COUNT-1:0] outside;
  for (genvar i = 0; i < COUNT; i++) begin : weight
    fdsic_requantize #(.IN(WEIGHT), .OUT(COEFFICIENT), .PARTS(2))
        round (.in(weights[i]), .out(coefficients[i]), .overflow(outside[i]));
  end
  assign coefficient_overflow = filtering && outside != '0;

`include "fdsic_formats.svh"
endmodule

`default_nettype wire
