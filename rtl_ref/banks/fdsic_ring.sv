// SPDX-License-Identifier: MIT
//
// A delay of LENGTH samples from a late stage of a pipeline back to an early one, in RAM.
//
// Every sample reads once, and writes once fewer than LENGTH samples later. Sample n reads what
// sample n - LENGTH wrote, wherever the gaps in the stream fall. The register port sees a delay
// line with its newest word first, and is answered a clock later than by other banks.
`default_nettype none

module fdsic_ring #(
    parameter int FORMAT = signed_format(16, 12),
    parameter int PARTS = 2,  // 1 for real words
    parameter int LENGTH = 4,  // 2 to 32: the shell clears 32 words
    parameter int FIRST = 0  // the place of its newest word, in a bank that it shares
) (
    input  wire clk,
    input  wire rst,

    // The register bus; see fdsic_switch.
    input  wire        bus_write,
    input  wire        bus_clear,
    input  wire [23:0] bus_word,
    input  wire [63:0] bus_wdata,
    input  wire        select,
    output wire [63:0] rdata,

    input  wire                           read,
    output wire [PARTS*width(FORMAT)-1:0] oldest,  // valid with read
    input  wire                           write,
    input  wire [PARTS*width(FORMAT)-1:0] newest
);
  if (LENGTH < 2 || LENGTH > 32) begin : check_length
    LENGTH_must_be_2_to_32 stop ();
  end

  localparam int BITS = width(FORMAT), SLOT_BITS = $clog2(LENGTH);
  localparam bit SIGNED = is_signed(FORMAT);

  logic [SLOT_BITS-1:0] read_reg, write_reg;  // the slot that each uses next
  always_ff @(posedge clk) begin
    if (read) read_reg <= read_reg + 1'b1;
    if (write) write_reg <= write_reg + 1'b1;
    if (rst) {read_reg, write_reg} <= {SLOT_BITS'(0), SLOT_BITS'(LENGTH)};
  end

  // The access, decoded: the slot of the RAM that it means, and the parts that it writes.
  wire [23:0] place = bus_word >> (PARTS - 1);
  logic addressed_reg, imaginary_reg;
  logic [PARTS-1:0] store_reg;
  logic [SLOT_BITS-1:0] slot_reg;
  logic addressed;
  always @* addressed = select && place[23:8] == '0 && place[7:0] - 8'(FIRST) < 8'(LENGTH);
  always_ff @(posedge clk) begin
    addressed_reg <= addressed || bus_clear;
    imaginary_reg <= PARTS == 2 && bus_word[0];
    store_reg <= bus_clear ? '1 : PARTS'(addressed && bus_write) << (PARTS == 2 && bus_word[0]);
    if (bus_clear) slot_reg <= bus_word[SLOT_BITS-1:0];
    else slot_reg <= write_reg + SLOT_BITS'(FIRST - 1) - place[SLOT_BITS-1:0];
  end

  wire [SLOT_BITS-1:0] read_at = addressed_reg ? slot_reg : read_reg;
  wire [SLOT_BITS-1:0] write_at = addressed_reg ? slot_reg : write_reg;
  for (genvar i = 0; i < PARTS; i++) begin : part
    logic [BITS-1:0] memory[0:2**SLOT_BITS-1];
    always_ff @(posedge clk) begin
      if (store_reg[i] || write) begin
        memory[write_at] <= addressed_reg ? bus_wdata[BITS-1:0] : newest[i*BITS+:BITS];
      end
    end
    assign oldest[i*BITS+:BITS] = memory[read_at];
  end

  wire [BITS-1:0] chosen = imaginary_reg ? oldest[PARTS*BITS-1-:BITS] : oldest[BITS-1:0];
  assign rdata = addressed_reg ? {{64 - BITS{SIGNED && chosen[BITS-1]}}, chosen} : '0;

  wire unused = &{1'b0, bus_wdata};

`ifdef FDSIC_ASSERTIONS
  int unwritten;  // samples that have read
  always @(posedge clk) begin
    unwritten <= rst ? 0 : unwritten + 32'(read) - 32'(write);
    if (!rst && read) assert (unwritten < LENGTH) else $error("a write is overdue");
    if (!rst && write && !read) assert (unwritten > 0) else $error("a write before its read");
  end
`endif

`include "fdsic_formats.svh"
endmodule

`default_nettype wire
