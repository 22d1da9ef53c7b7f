// SPDX-License-Identifier: MIT
//
// One state signal in flip-flops, for a core that needs all its words at once. Word 0 is lowest.
`default_nettype none

module fdsic_registers #(
    parameter int FORMAT = signed_format(16, 12),
    parameter int PARTS = 2,  // 1 for real words
    parameter int COUNT = 2,
    parameter bit LATE = 0  // 1 takes a clock to decode, for a shell that holds an access for two
) (
    input  wire  clk,

    // The register bus; see fdsic_switch.
    input  wire         bus_write,
    input  wire         bus_clear,
    input  wire  [23:0] bus_word,
    input  wire  [63:0] bus_wdata,
    input  wire         select,
    output wire  [63:0] rdata,

    output logic [COUNT*PARTS*width(FORMAT)-1:0] words,
    input  wire                                  write,
    input  wire  [COUNT*PARTS*width(FORMAT)-1:0] next_words  // taken if `write` is high
);
  localparam int BITS = width(FORMAT);
  localparam bit SIGNED = is_signed(FORMAT);
  localparam int SIZE = PARTS * COUNT;
  localparam int INDEX_BITS = index_bits(SIZE);

  wire addressed = select && bus_word < 24'(SIZE);
  (* keep *) wire [SIZE-1:0] selected;
  if (LATE) begin : late
    logic [SIZE-1:0] selected_reg;
    always_ff @(posedge clk) selected_reg <= SIZE'(addressed) << bus_word[INDEX_BITS-1:0];
    assign selected = selected_reg;
  end else begin : at_once
    assign selected = SIZE'(addressed) << bus_word[INDEX_BITS-1:0];
  end

  // The core never writes during an access. With the branches exclusive, synthesis finds each
  // word's clock enable, which saves a LUT a bit.
  always_ff @(posedge clk) begin
    if (bus_clear) words <= '0;
    else if (write) words <= next_words;
    else if (bus_write) begin
      for (int i = 0; i < SIZE; i++) if (selected[i]) words[i*BITS+:BITS] <= bus_wdata[BITS-1:0];
    end
  end

  // A read ORs neighbours first: two words, then eight. Without the `keep`s, synthesis pairs words
  // that lie far apart, and their wires crowd the middle of the device until it cannot be routed.
  localparam int PAIRS = (SIZE + 1) / 2;
  localparam int GROUPS = (PAIRS + 3) / 4;
  (* keep *) logic [PAIRS*BITS-1:0] pairs;
  (* keep *) logic [GROUPS*BITS-1:0] groups;
  logic [BITS-1:0] chosen;
  always @* begin
    pairs = '0;
    for (int i = 0; i < SIZE; i++) if (selected[i]) pairs[i/2*BITS+:BITS] |= words[i*BITS+:BITS];
  end
  always @* begin
    {groups, chosen} = '0;
    for (int i = 0; i < PAIRS; i++) groups[i/4*BITS+:BITS] |= pairs[i*BITS+:BITS];
    for (int i = 0; i < GROUPS; i++) chosen |= groups[i*BITS+:BITS];
  end
  assign rdata = {{64 - BITS{SIGNED && chosen[BITS-1]}}, chosen};

  wire unused = &{1'b0, bus_wdata};

`include "fdsic_formats.svh"
endmodule

`default_nettype wire
