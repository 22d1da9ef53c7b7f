// SPDX-License-Identifier: MIT
//
// Words that only the register port writes.
`default_nettype none

module fdsic_chain_setting #(
    parameter int FORMAT = unsigned_format(16, 12),
    parameter int PARTS = 1,  // 2 for complex words
    parameter int COUNT = 1,
    parameter int FIRST = 0
) (
    input  wire clk,

    // The register bus; see fdsic_chain_port.
    input  wire        bus_write,
    input  wire        bus_clear,
    input  wire [23:0] bus_word,
    input  wire [63:0] bus_wdata,
    input  wire        select,
    output wire [63:0] rdata,

    output wire [COUNT*PARTS*width(FORMAT)-1:0] words
);
  fdsic_chain_words #(.FORMAT(FORMAT), .PARTS(PARTS), .COUNT(COUNT), .FIRST(FIRST)) registers (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata, .select, .rdata,
      .words, .write(1'b0), .next_words(words)
  );

`include "fdsic_formats.svh"
endmodule

`default_nettype wire
