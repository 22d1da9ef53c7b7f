// SPDX-License-Identifier: MIT
//
// A large complex state signal in inferred RAM: one write port, and one read port that answers a
// clock later. The register port reaches it between samples, as it does an fdsic_bank.
`default_nettype none

module fdsic_ram_bank #(
    parameter int FORMAT = signed_format(16, 12),
    parameter int COUNT = 4,
    parameter int INDEX_BITS = index_bits(COUNT)  // derived
) (
    input  wire clk,

    // The register bus; see fdsic_switch.
    input  wire        bus_write,
    input  wire        bus_clear,
    input  wire [23:0] bus_word,
    input  wire [63:0] bus_wdata,
    input  wire        select,
    output wire [63:0] rdata,

    input  wire [INDEX_BITS-1:0]      read_index,  // the core's own access
    output wire [2*width(FORMAT)-1:0] read_data,
    input  wire                       write,
    input  wire [INDEX_BITS-1:0]      write_index,
    input  wire [2*width(FORMAT)-1:0] write_data
);
  localparam int BITS = width(FORMAT);

  wire addressed, imaginary;
  wire [INDEX_BITS-1:0] index;
  wire [1:0] store;
  fdsic_decode #(.COUNT(COUNT))
      decode (.bus_write, .bus_clear, .bus_word, .select, .addressed, .index, .imaginary, .store);
  wire [INDEX_BITS-1:0] read_at = addressed ? index : read_index;
  wire [INDEX_BITS-1:0] write_at = addressed ? index : write_index;

  for (genvar i = 0; i < 2; i++) begin : parts
    logic [BITS-1:0] memory[0:COUNT-1];
    logic [BITS-1:0] read_reg;
    wire enable = store[i] || write;
    always_ff @(posedge clk) begin
      if (enable) memory[write_at] <= addressed ? bus_wdata[BITS-1:0] : write_data[i*BITS+:BITS];
      read_reg <= memory[read_at];
    end
  end
  assign read_data = {parts[1].read_reg, parts[0].read_reg};

  wire [BITS-1:0] chosen = !addressed ? '0 : imaginary ? parts[1].read_reg : parts[0].read_reg;
  assign rdata = {{64 - BITS{chosen[BITS-1]}}, chosen};

  wire unused = &{1'b0, bus_wdata};

`include "fdsic_formats.svh"
endmodule

`default_nettype wire
