// A large complex state signal in inferred RAM: one write port, and one read port that answers a
// clock later. The register port reaches it between samples, as it does an fdsic_bank.
`default_nettype none
`include "fdsic_defs.svh"

module fdsic_ram_bank #(
    parameter int FORMAT = `FX_ANY_SIGNED,
    parameter int COUNT = 4,
    parameter int BANK = 0,  // the top byte of its addresses
    parameter int INDEX_BITS = `FX_MAX($clog2(COUNT), 1)  // derived
) (
    input  wire                     clk,
    input  wire `FDSIC_BUS          bus,
    output wire [63:0]              bus_rdata,  // zero unless addressed
    input  wire [INDEX_BITS-1:0]    read_index,
    output wire `FX_COMPLEX(FORMAT) read_data,
    input  wire                     write,
    input  wire [INDEX_BITS-1:0]    write_index,
    input  wire `FX_COMPLEX(FORMAT) write_data
);
  localparam int BITS = `FX_WIDTH(FORMAT);

  wire addressed, imaginary;
  wire [INDEX_BITS-1:0] index;
  wire [1:0] store;
  wire [63:0] wdata;
  fdsic_decode #(.COUNT(COUNT), .BANK(BANK)) decode (.*);
  wire [INDEX_BITS-1:0] read_at = addressed ? index : read_index;
  wire [INDEX_BITS-1:0] write_at = addressed ? index : write_index;

  for (genvar i = 0; i < 2; i++) begin : parts
    logic [BITS-1:0] memory[0:COUNT-1];
    logic [BITS-1:0] read_reg;
    wire enable = store[i] || write;
    always @(posedge clk) begin
      if (enable) memory[write_at] <= addressed ? wdata[BITS-1:0] : write_data[i*BITS+:BITS];
      read_reg <= memory[read_at];
    end
  end
  assign read_data = {parts[1].read_reg, parts[0].read_reg};

  wire [BITS-1:0] chosen = !addressed ? '0 : imaginary ? parts[1].read_reg : parts[0].read_reg;
  assign bus_rdata = {{64 - BITS{chosen[BITS-1]}}, chosen};

  wire unused = &{1'b0, wdata};
endmodule

`default_nettype wire
