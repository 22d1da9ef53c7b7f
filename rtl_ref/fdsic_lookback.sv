// A delay of LAG samples from a late stage of a pipeline back to an early one.
//
// Every sample reads once, and writes once at most LAG - 1 samples later. Sample n reads what
// sample n - LAG wrote, wherever the gaps in the stream fall: that word lies nearer the head of the
// line by one place for each sample that has read and not yet written.
`default_nettype none
`include "fdsic_defs.svh"

module fdsic_lookback #(
    parameter int FORMAT = `FX_ANY_SIGNED,
    parameter int LAG = 4,  // at least 2
    parameter int BANK = 0  // the top byte of its addresses
) (
    input  wire                     clk,
    input  wire                     rst,
    input  wire `FDSIC_BUS          bus,
    output wire [63:0]              bus_rdata,
    input  wire                     read,
    output wire `FX_COMPLEX(FORMAT) oldest,     // valid with read
    input  wire                     write,
    input  wire `FX_COMPLEX(FORMAT) newest
);
  `FDSIC_REQUIRE(check_lag, LAG >= 2, "fdsic_lookback: LAG must be at least 2")
  localparam int PLACE_BITS = $clog2(LAG);

  logic [PLACE_BITS-1:0] place_reg;
  always @(posedge clk) begin
    if (rst) place_reg <= PLACE_BITS'(LAG - 1);
    else if (read != write) place_reg <= write ? place_reg + 1'b1 : place_reg - 1'b1;
  end

  wire `FX_WORD(FORMAT, 2 * LAG) words;
  fdsic_lines #(.FORMAT(FORMAT), .LENGTH(LAG), .BANK(BANK))
      line (.*, .shift(write), .heads(newest));
  fdsic_select #(.BITS(2 * `FX_WIDTH(FORMAT)), .COUNT(LAG))
      pick (.words, .index(place_reg), .word(oldest));
endmodule

`default_nettype wire
