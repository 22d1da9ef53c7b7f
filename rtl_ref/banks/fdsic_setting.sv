// SPDX-License-Identifier: MIT
//
// A bank that only the register port writes.
`default_nettype none

module fdsic_setting #(
    parameter int FORMAT = unsigned_format(16, 12),
    parameter int PARTS = 1,  // 2 for complex words
    parameter int COUNT = 1
) (
    input  wire clk,

    // The register bus; see fdsic_switch.
    input  wire        bus_write,
    input  wire        bus_clear,
    input  wire [23:0] bus_word,
    input  wire [63:0] bus_wdata,
    input  wire        select,
    output wire [63:0] rdata,

    input  wire [9:0]                     index,  // the word to show
    output wire [PARTS*width(FORMAT)-1:0] value
);
  localparam int BITS = width(FORMAT);

  fdsic_bank #(.FORMAT(FORMAT), .PARTS(PARTS), .COUNT(COUNT)) words (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata, .select, .rdata,
      .read_index(index), .read_data(value), .write({PARTS{1'b0}}), .write_index(10'd0),
      .write_data({PARTS * BITS{1'b0}})
  );

`include "fdsic_formats.svh"
endmodule

`default_nettype wire
