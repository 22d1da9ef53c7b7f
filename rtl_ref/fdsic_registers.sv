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
  wire [INDEX_BITS-1:0] index = word[INDEX_BITS-1:0];

  always @(posedge clk) begin
    if (write) words <= next_words;
    if (addressed && port_write) begin
      for (int i = 0; i < SIZE; i++) begin
        if (index == INDEX_BITS'(i)) words[i*BITS+:BITS] <= wdata[BITS-1:0];
      end
    end
    if (clear) words <= '0;
  end

  wire [BITS-1:0] chosen;
  fdsic_select #(.BITS(BITS), .COUNT(SIZE)) read (.words, .index, .word(chosen));
  assign bus_rdata = addressed ? {{64 - BITS{`FX_SIGN(FORMAT) == 1 && chosen[BITS-1]}}, chosen} : '0;

  wire unused = &{1'b0, wdata};
endmodule

`default_nettype wire
