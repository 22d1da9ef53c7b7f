// SPDX-License-Identifier: MIT
//
// One state signal: COUNT words, shared by the core and the register port.
// Reads are combinational. The port has the bank only between samples.
`default_nettype none

module fdsic_bank #(
    parameter int FORMAT = signed_format(16, 12),
    parameter int PARTS = 2,  // 1 for real words
    parameter int COUNT = 2
) (
    input  wire clk,

    // The register bus; see fdsic_switch.
    input  wire        bus_write,
    input  wire        bus_clear,
    input  wire [23:0] bus_word,
    input  wire [63:0] bus_wdata,
    input  wire        select,
    output wire [63:0] rdata,

    input  wire [9:0]                     read_index,  // the core's own access
    output wire [PARTS*width(FORMAT)-1:0] read_data,
    input  wire [PARTS-1:0]               write,       // a strobe for each part
    input  wire [9:0]                     write_index,
    input  wire [PARTS*width(FORMAT)-1:0] write_data
);
  localparam int BITS = width(FORMAT);
  localparam bit SIGNED = is_signed(FORMAT);
  localparam int INDEX_BITS = index_bits(COUNT);

  wire addressed, imaginary;
  wire [INDEX_BITS-1:0] index;
  wire [PARTS-1:0] store;
  fdsic_decode #(.PARTS(PARTS), .COUNT(COUNT))
      decode (.bus_write, .bus_clear, .bus_word, .select, .addressed, .index, .imaginary, .store);
  wire [INDEX_BITS-1:0] read_at = addressed ? index : read_index[INDEX_BITS-1:0];
  wire [INDEX_BITS-1:0] write_at = addressed ? index : write_index[INDEX_BITS-1:0];

  for (genvar i = 0; i < PARTS; i++) begin : parts
    logic [BITS-1:0] memory[0:COUNT-1];
    wire enable = store[i] || write[i];
    always_ff @(posedge clk) begin
      if (enable) memory[write_at] <= addressed ? bus_wdata[BITS-1:0] : write_data[i*BITS+:BITS];
    end
  end

  if (PARTS == 2) begin : complex_word
    assign read_data = {parts[1].memory[read_at], parts[0].memory[read_at]};
  end else begin : real_word
    assign read_data = parts[0].memory[read_at];
  end

  wire [PARTS*width(FORMAT)-1:0] shown = addressed ? read_data : '0;
  wire [BITS-1:0] chosen = imaginary ? shown[PARTS*BITS-1-:BITS] : shown[BITS-1:0];
  assign rdata = {{64 - BITS{SIGNED && chosen[BITS-1]}}, chosen};

  wire unused = &{1'b0, bus_wdata, read_index, write_index};

`include "fdsic_formats.svh"
endmodule

`default_nettype wire
