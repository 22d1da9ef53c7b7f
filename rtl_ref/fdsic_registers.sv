// One state signal in flip-flops, for a core that needs all its words at once. Word 0 is lowest.
`default_nettype none
`include "fdsic_defs.svh"

module fdsic_registers #(
    parameter int FORMAT = `FX_ANY_SIGNED,
    parameter int PARTS = 2,  // 1 for real words
    parameter int COUNT = 2,
    parameter int BANK = 0    // the top byte of its addresses
) (
    input  wire                                  clk,
    input  wire  `FDSIC_BUS                      bus,
    output wire  [63:0]                          bus_rdata,  // zero unless addressed
    output logic `FX_WORD(FORMAT, PARTS * COUNT) words,
    input  wire                                  write,
    input  wire  `FX_WORD(FORMAT, PARTS * COUNT) next_words
);
  localparam int BITS = `FX_WIDTH(FORMAT);
  localparam int SIZE = PARTS * COUNT;
  localparam int INDEX_BITS = `FX_MAX($clog2(SIZE), 1);

  wire active, port_write, clear;
  wire [7:0] bank;
  wire [23:0] word;
  wire [63:0] wdata;
  assign {active, port_write, clear, bank, word, wdata} = bus;
  wire addressed = active && bank == 8'(BANK) && word < 24'(SIZE);
  (* keep *) wire [SIZE-1:0] selected = SIZE'(addressed) << word[INDEX_BITS-1:0];

  // The core never writes during an access. With the branches exclusive, synthesis finds each
  // word's clock enable, which saves a LUT a bit.
  always @(posedge clk) begin
    if (clear) words <= '0;
    else if (write) words <= next_words;
    else if (port_write) begin
      for (int i = 0; i < SIZE; i++) if (selected[i]) words[i*BITS+:BITS] <= wdata[BITS-1:0];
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
  assign bus_rdata = {{64 - BITS{`FX_SIGN(FORMAT) == 1 && chosen[BITS-1]}}, chosen};

  wire unused = &{1'b0, wdata};
endmodule

`default_nettype wire
