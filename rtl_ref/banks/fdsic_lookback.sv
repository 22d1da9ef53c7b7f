// SPDX-License-Identifier: MIT
//
// A delay of LAG samples from a late stage of a pipeline back to an early one.
//
// Every sample reads once, and writes once at most LAG - 1 samples later. Sample n reads what
// sample n - LAG wrote, wherever the gaps in the stream fall: that word lies nearer the head of the
// line by one place for each sample that has read and not yet written.
`default_nettype none

module fdsic_lookback #(
    parameter int FORMAT = signed_format(16, 12),
    parameter int LAG = 4  // at least 2
) (
    input  wire clk,
    input  wire rst,

    // The register bus; see fdsic_switch.
    input  wire        bus_write,
    input  wire        bus_clear,
    input  wire [23:0] bus_word,
    input  wire [63:0] bus_wdata,
    input  wire        select,
    output wire [63:0] rdata,

    input  wire                       read,    // a sample takes `oldest`
    output wire [2*width(FORMAT)-1:0] oldest,  // valid with read
    input  wire                       write,   // a sample gives `newest`
    input  wire [2*width(FORMAT)-1:0] newest
);
  if (LAG < 2) begin : check_lag
    LAG_must_be_at_least_2 stop ();
  end

  localparam int PLACE_BITS = $clog2(LAG);

  logic [PLACE_BITS-1:0] place_reg;
  always_ff @(posedge clk) begin
    if (rst) place_reg <= PLACE_BITS'(LAG - 1);
    else if (read != write) place_reg <= write ? place_reg + 1'b1 : place_reg - 1'b1;
  end

  wire [LAG-1:0][2*width(FORMAT)-1:0] words;
  fdsic_lines #(.FORMAT(FORMAT), .LENGTH(LAG)) line (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata, .select, .rdata,
      .shift(write), .heads(newest), .words
  );
  fdsic_select #(.BITS(2 * width(FORMAT)), .COUNT(LAG))
      pick (.words, .index(place_reg), .word(oldest));

`ifdef FDSIC_ASSERTIONS
  int unwritten;  // samples that have read
  always @(posedge clk) begin
    unwritten <= rst ? 0 : unwritten + 32'(read) - 32'(write);
    if (!rst && read) assert (unwritten < LAG) else $error("a write is overdue");
    if (!rst && write && !read) assert (unwritten > 0) else $error("a write before its read");
  end
`endif

`include "fdsic_formats.svh"
endmodule

`default_nettype wire
