// One state signal: COUNT words, shared by the core and the register port.
// Reads are combinational. The port has the bank only between samples.
`default_nettype none
`include "fdsic_defs.svh"

module fdsic_bank #(
    parameter int FORMAT = `FX_ANY_SIGNED,
    parameter int PARTS = 2,  // 1 for real words
    parameter int COUNT = 2,
    parameter int BANK = 0    // the top byte of its addresses
) (
    input  wire                         clk,
    input  wire `FDSIC_BUS              bus,
    output wire [63:0]                  bus_rdata,    // zero unless addressed
    input  wire `FDSIC_INDEX            read_index,
    output wire `FX_WORD(FORMAT, PARTS) read_data,
    input  wire [PARTS-1:0]             write,        // a strobe for each part
    input  wire `FDSIC_INDEX            write_index,
    input  wire `FX_WORD(FORMAT, PARTS) write_data
);
  localparam int BITS = `FX_WIDTH(FORMAT);
  localparam int INDEX_BITS = `FX_MAX($clog2(COUNT), 1);

  wire active, port_write, clear;
  wire [7:0] bank;
  wire [23:0] word;
  wire [63:0] wdata;
  assign {active, port_write, clear, bank, word, wdata} = bus;

  // While clearing, the address counts whole words and every bank answers.
  wire [23:0] index = PARTS == 2 && !clear ? word >> 1 : word;
  wire part = PARTS == 2 && word[0];
  wire addressed = active && (clear || bank == 8'(BANK)) && index < 24'(COUNT);
  wire [INDEX_BITS-1:0] read_at = addressed ? index[INDEX_BITS-1:0] : read_index[INDEX_BITS-1:0];
  wire [INDEX_BITS-1:0] write_at = addressed ? index[INDEX_BITS-1:0] : write_index[INDEX_BITS-1:0];

  for (genvar i = 0; i < PARTS; i++) begin : parts
    logic [BITS-1:0] memory[0:COUNT-1];
    wire from_port = addressed && (clear || (port_write && part == 1'(i)));
    wire enable = from_port || write[i];
    always @(posedge clk) begin
      if (enable) memory[write_at] <= addressed ? wdata[BITS-1:0] : write_data[i*BITS+:BITS];
    end
  end

  if (PARTS == 2) begin : complex_word
    assign read_data = {parts[1].memory[read_at], parts[0].memory[read_at]};
  end else begin : real_word
    assign read_data = parts[0].memory[read_at];
  end

  wire `FX_WORD(FORMAT, PARTS) shown = addressed ? read_data : '0;
  wire [BITS-1:0] chosen = part ? shown[PARTS*BITS-1-:BITS] : shown[BITS-1:0];
  assign bus_rdata = {{64 - BITS{`FX_SIGN(FORMAT) == 1 && chosen[BITS-1]}}, chosen};

  wire unused = &{1'b0, wdata, read_index, write_index};
endmodule

`default_nettype wire
