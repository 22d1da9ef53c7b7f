// SPDX-License-Identifier: MIT
//
// An error on its way back to an update: two rings. It follows `recall` by two clocks.
`default_nettype none

module fdsic_chain_queue #(
    parameter int ANTENNA = 0,  // its words follow those of the antennas before it
    parameter int LAG = 4,
    parameter int COPIES = 1  // of `digits`, each in registers of its own
) (
    input  wire clk,

    // The register bus; see fdsic_chain_port.
    input  wire        bus_write,
    input  wire        bus_clear,
    input  wire [23:0] bus_word,
    input  wire [63:0] bus_wdata,
    input  wire        digits_select,
    input  wire        size_select,
    output wire [63:0] rdata,

    input  wire  [10:0] head,
    input  wire         rewind,
    input  wire         write,
    input  wire  [8:0]  newest,  // {size, digits}
    input  wire         recall,
    output wire  [4*COPIES-1:0] digits,
    output wire  [6:0]  size,
    output logic        clear  // the weights are to be cleared instead
);
  localparam int CLEARING_SIZE = -16;  // from blocks/mbnn_chain.py
  localparam int LENGTH = ring_length(LAG), FIRST = ANTENNA * LENGTH;

  wire [3:0] digits_next;
  wire [4:0] size_next;
  wire [63:0] digits_rdata, size_rdata;
  fdsic_chain_ring #(
      .FORMAT(signed_format(2, 0)), .LENGTH(LENGTH), .FIRST(FIRST), .DELAY(LAG)
  ) digits_bank (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .select(digits_select), .rdata(digits_rdata),
      .head, .rewind, .read(recall), .earlier(digits_next), .write, .newest(newest[3:0])
  );
  fdsic_chain_ring #(
      .FORMAT(signed_format(5, 0)), .PARTS(1), .LENGTH(LENGTH), .FIRST(FIRST), .DELAY(LAG)
  ) size_bank (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .select(size_select), .rdata(size_rdata),
      .head, .rewind, .read(recall), .earlier(size_next), .write, .newest(newest[8:4])
  );
  assign rdata = digits_rdata | size_rdata;

  logic recalled;
  logic signed [4:0] size_reg;
  always_ff @(posedge clk) begin
    recalled <= recall;
    if (recalled) {size_reg, clear} <= {size_next, size_next == 5'(CLEARING_SIZE)};
  end
  assign size = 7'(size_reg);

  // A digit reaches some forty cells in each lane. As one net to 14 lanes it has taken 16 ns.
  for (genvar j = 0; j < COPIES; j++) begin : copy
    logic [3:0] digits_reg;
    (* keep *) always_ff @(posedge clk) if (recalled) digits_reg <= digits_next;
    assign digits[4*j+:4] = digits_reg;
  end

`include "fdsic_formats.svh"
endmodule

`default_nettype wire
