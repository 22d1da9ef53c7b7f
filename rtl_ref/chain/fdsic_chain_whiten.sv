// SPDX-License-Identifier: MIT
//
// Two filters v[n] - a v[n-1] + b v[n-2] in a row, and the boost, in three clocks. The first one's
// output is rounded to HALF.
`default_nettype none

module fdsic_chain_whiten #(
    parameter int ANTENNA = 0,  // its words follow those of the antennas before it
    parameter int LINE = signed_format(16, 12),
    parameter int HALF = signed_format(16, 12),
    parameter int WHITENING = unsigned_format(3, 2),
    parameter int OUT = grown_by(sum_of(HALF, product_of(HALF, WHITENING)), 3)  // derived
) (
    input  wire clk,

    // The register bus; see fdsic_chain_port.
    input  wire        bus_write,
    input  wire        bus_clear,
    input  wire [23:0] bus_word,
    input  wire [63:0] bus_wdata,
    input  wire        line_select,
    input  wire        half_select,
    output wire [63:0] rdata,

    input  wire  [4*width(WHITENING)-1:0] whitening,
    input  wire  [1:0]                    boost,
    input  wire  [1:0]                    at,  // bit t: `in` was valid t clocks ago
    input  wire  [2*width(LINE)-1:0]      in,
    output logic [2*width(OUT)-1:0]       out,
    output wire                           half_overflow
);
  localparam int FIRST = sum_of(LINE, product_of(LINE, WHITENING));
  localparam int SECOND = sum_of(HALF, product_of(HALF, WHITENING));
  localparam int LINE_BITS = 2 * width(LINE), HALF_BITS = 2 * width(HALF);
  localparam int FILTER_BITS = 2 * width(WHITENING), BITS = width(OUT);

  wire [2*LINE_BITS-1:0] line;
  wire [2*HALF_BITS-1:0] half_line;
  wire [2*width(FIRST)-1:0] first;
  wire [HALF_BITS-1:0] half;
  wire signed [width(SECOND)-1:0] re, im;
  wire [63:0] line_rdata, half_rdata;
  wire outside;
  fdsic_chain_words #(.FORMAT(LINE), .PARTS(2), .COUNT(2), .FIRST(2 * ANTENNA)) line_bank (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata, .select(line_select), .rdata(line_rdata),
      .words(line), .write(at[0]), .next_words({line[LINE_BITS-1:0], in})
  );
  fdsic_live_whiten #(.LINE(LINE), .WHITENING(WHITENING), .CUT(0)) filter_first (
      .clk, .whitening(whitening[0+:FILTER_BITS]), .shift(at[0]), .front(line), .out(first)
  );
  fdsic_requantize #(.IN(FIRST), .OUT(HALF), .PARTS(2))
      round_half (.in(first), .out(half), .overflow(outside));
  assign half_overflow = at[1] && outside;
  fdsic_chain_words #(.FORMAT(HALF), .PARTS(2), .COUNT(2), .FIRST(2 * ANTENNA)) half_bank (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata, .select(half_select), .rdata(half_rdata),
      .words(half_line), .write(at[1]), .next_words({half_line[HALF_BITS-1:0], half})
  );
  fdsic_live_whiten #(.LINE(HALF), .WHITENING(WHITENING), .CUT(0)) filter_second (
      .clk, .whitening(whitening[FILTER_BITS+:FILTER_BITS]), .shift(at[1]), .front(half_line),
      .out({im, re})
  );
  assign rdata = line_rdata | half_rdata;

  always_ff @(posedge clk) out <= {BITS'(im) << boost, BITS'(re) << boost};

`include "fdsic_formats.svh"
endmodule

`default_nettype wire
