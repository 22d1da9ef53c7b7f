// SPDX-License-Identifier: MIT
//
// Counts up while a receiver's estimate is large and wrong, and down otherwise. From RESTART on it
// runs on until it wraps, and every error clears its weights.
`default_nettype none

module fdsic_chain_guard (
    input  wire clk,

    // The register bus; see fdsic_chain_port.
    input  wire        bus_write,
    input  wire        bus_clear,
    input  wire [23:0] bus_word,
    input  wire [63:0] bus_wdata,
    input  wire        select,
    output wire [63:0] rdata,

    input  wire counts,
    input  wire is_wild,
    output wire harmful
);
  localparam int RESTART = 64;  // from blocks/mbnn_live.py

  wire [6:0] harm;
  assign harmful = harm >= 7'(RESTART);
  fdsic_chain_words #(.FORMAT(unsigned_format(7, 0))) harm_bank (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata, .select, .rdata,
      .words(harm), .write(counts),
      .next_words(harmful || is_wild ? harm + 7'd1 : harm != '0 ? harm - 7'd1 : 7'd0)
  );

`include "fdsic_formats.svh"
endmodule

`default_nettype wire
