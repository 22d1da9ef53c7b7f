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

  wire addressed, imaginary;
  wire [INDEX_BITS-1:0] index;
  wire [PARTS-1:0] store;
  wire [63:0] wdata;
  fdsic_decode #(.PARTS(PARTS), .COUNT(COUNT), .BANK(BANK)) decode (.*);
  wire [INDEX_BITS-1:0] read_at = addressed ? index : read_index[INDEX_BITS-1:0];
  wire [INDEX_BITS-1:0] write_at = addressed ? index : write_index[INDEX_BITS-1:0];

  for (genvar i = 0; i < PARTS; i++) begin : parts
    logic [BITS-1:0] memory[0:COUNT-1];
    wire enable = store[i] || write[i];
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
  wire [BITS-1:0] chosen = imaginary ? shown[PARTS*BITS-1-:BITS] : shown[BITS-1:0];
  assign bus_rdata = {{64 - BITS{`FX_SIGN(FORMAT) == 1 && chosen[BITS-1]}}, chosen};

  wire unused = &{1'b0, wdata, read_index, write_index};
endmodule

`default_nettype wire
