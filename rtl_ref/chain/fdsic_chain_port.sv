// SPDX-License-Identifier: MIT
//
// One bank's end of the register bus, whose fields fdsic_switch describes. It registers all that
// it takes, so the bus's long wires end here. What it gives follows `select` by a clock.
`default_nettype none

module fdsic_chain_port #(
    parameter int FORMAT = signed_format(16, 12),
    parameter int PARTS = 2,  // 1 for real words
    parameter int COUNT = 2,
    parameter int FIRST = 0,  // the place of its first word, in a bank that it shares
    parameter int INDEX_BITS = index_bits(COUNT)  // derived
) (
    input  wire        clk,
    input  wire        bus_write,
    input  wire        bus_clear,
    input  wire [23:0] bus_word,
    input  wire [63:0] bus_wdata,
    input  wire        select,
    output wire [63:0] rdata,

    output wire  [INDEX_BITS-1:0]          index,      // with select, and zero without
    output logic                           addressed,  // the access is to one of its words
    output logic [PARTS-1:0]               store,      // a strobe for each part
    output logic [width(FORMAT)-1:0]       data,
    input  wire  [PARTS*width(FORMAT)-1:0] word        // the one to show
);
  localparam int BITS = width(FORMAT);
  localparam bit SIGNED = is_signed(FORMAT);

  // Only the low bits meet a comparison, which keeps a long carry off the bus.
  localparam int LOW_BITS = $clog2(FIRST + COUNT + 1);
  wire [23:0] own_word = select ? bus_word : '0;
  wire [23:0] place = own_word >> (PARTS - 1);
  wire [LOW_BITS-1:0] low = place[LOW_BITS-1:0];
  wire hit = select && place[23:LOW_BITS] == '0 && (FIRST == 0 || low > LOW_BITS'(FIRST - 1))
      && low < LOW_BITS'(FIRST + COUNT);
  wire imaginary_next = PARTS == 2 && own_word[0];
  // While clearing, the address counts whole words.
  wire [INDEX_BITS-1:0] from_first = place[INDEX_BITS-1:0] - INDEX_BITS'(FIRST);
  assign index = !select ? '0 : bus_clear ? own_word[INDEX_BITS-1:0] : from_first;

  logic imaginary;
  always_ff @(posedge clk) begin
    addressed <= hit || bus_clear;
    store <= bus_clear ? '1 : PARTS'(hit && bus_write) << imaginary_next;
    if (select) {imaginary, data} <= {imaginary_next, bus_wdata[BITS-1:0]};
  end

  wire [PARTS*BITS-1:0] shown = addressed ? word : '0;
  wire [BITS-1:0] chosen = imaginary ? shown[PARTS*BITS-1-:BITS] : shown[BITS-1:0];
  assign rdata = {{64 - BITS{SIGNED && chosen[BITS-1]}}, chosen};

  wire unused = &{1'b0, bus_wdata};

`include "fdsic_formats.svh"
endmodule

`default_nettype wire
