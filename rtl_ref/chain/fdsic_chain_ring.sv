// SPDX-License-Identifier: MIT
//
// A long delay in RAM. A sample writes the word at its `head`, and reads READS earlier ones: read
// i is DELAY + first_tap_of(FURTHER, i) samples old, and follows `read` by a clock.
//
// The two ends may lie anywhere in the pipeline, so each counts its own copy of `head`.
`default_nettype none

module fdsic_chain_ring #(
    parameter int FORMAT = signed_format(16, 12),
    parameter int PARTS = 2,  // 1 for real words
    parameter int LENGTH = 4,  // a power of two
    parameter int FIRST = 0,
    parameter int READS = 1,
    parameter int DELAY = 4,
    parameter logic [6*32-1:0] FURTHER = 0
) (
    input  wire clk,

    // The register bus; see fdsic_chain_port.
    input  wire        bus_write,
    input  wire        bus_clear,
    input  wire [23:0] bus_word,
    input  wire [63:0] bus_wdata,
    input  wire        select,
    output wire [63:0] rdata,

    input  wire [10:0]                          head,
    input  wire                                 rewind,  // between samples: take `head` again
    input  wire                                 read,
    output wire [READS*PARTS*width(FORMAT)-1:0] earlier,
    input  wire                                 write,
    input  wire [PARTS*width(FORMAT)-1:0]       newest
);
  localparam int BITS = width(FORMAT), SLOT_BITS = $clog2(LENGTH);

  wire [SLOT_BITS-1:0] index;
  wire addressed;
  wire [PARTS-1:0] store;
  wire [BITS-1:0] data;
  logic [PARTS*BITS-1:0] seen;
  fdsic_chain_port #(.FORMAT(FORMAT), .PARTS(PARTS), .COUNT(LENGTH), .FIRST(FIRST)) port (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata, .select, .rdata,
      .index, .addressed, .store, .data, .word(seen)
  );

  logic [SLOT_BITS-1:0] read_reg, write_reg, asked_reg;
  always_ff @(posedge clk) begin
    if (read) read_reg <= read_reg + 1'b1;
    if (write) write_reg <= write_reg + 1'b1;
    if (rewind) {read_reg, write_reg} <= {2{head[SLOT_BITS-1:0]}};
    if (select) asked_reg <= index;
    if (addressed) seen <= earlier[PARTS*BITS-1:0];
  end

  wire [SLOT_BITS-1:0] write_at = addressed ? asked_reg : write_reg;
  for (genvar i = 0; i < PARTS; i++) begin : part
    // No word is read in the clock in which it is written, but by an access that ignores it.
    (* no_rw_check *) logic [BITS-1:0] memory[0:LENGTH-1];
    always_ff @(posedge clk) begin
      if (write || store[i]) memory[write_at] <= addressed ? data : newest[i*BITS+:BITS];
    end
    for (genvar r = 0; r < READS; r++) begin : reader
      localparam logic [SLOT_BITS-1:0] AGE = SLOT_BITS'(DELAY + first_tap_of(FURTHER, r));
      wire serves = r == 0 && addressed;
      wire [SLOT_BITS-1:0] read_at = serves ? asked_reg : read_reg - AGE;
      logic [BITS-1:0] word_reg;
      always_ff @(posedge clk) if (read || serves) word_reg <= memory[read_at];
      assign earlier[(r*PARTS+i)*BITS+:BITS] = word_reg;
    end
  end

  wire unused = &{1'b0, head};

`ifdef FDSIC_ASSERTIONS
  localparam int YOUNGEST = DELAY + first_tap_of(FURTHER, 0);
  int unwritten = 0;  // samples that have read
  always @(posedge clk) begin
    unwritten <= rewind ? 0 : unwritten + 32'(read === 1'b1) - 32'(write === 1'b1);
    if (read) assert (unwritten < YOUNGEST) else $error("a write is overdue");
  end
`endif

`include "fdsic_formats.svh"
endmodule

`default_nettype wire
