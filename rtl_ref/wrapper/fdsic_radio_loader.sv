// SPDX-License-Identifier: MIT
//
// After a reset, writes the rows of a table to the core's register port. Then it leaves the port
// to the host, whose requests wait until then.
`default_nettype none

module fdsic_radio_loader #(
    parameter int ROWS = 1,
    parameter int ROW_BITS = 1  // enough to count them
) (
    input  wire                 clk,
    input  wire                 rst,          // synchronous, active high
    output logic                loaded,

    output logic [ROW_BITS-1:0] row,
    input  wire  [31:0]         row_address,  // the table's answer, a clock after `row`
    input  wire  [63:0]         row_code,

    input  wire                 host_valid,   // a port like the core's; read data bypasses it
    output wire                 host_ready,
    input  wire                 host_write,
    input  wire  [31:0]         host_addr,    // all but its lowest bit stand a clock before host_valid
    input  wire  [63:0]         host_wdata,

    output wire                 reg_valid,    // to the core's register port
    input  wire                 reg_ready,
    output wire                 reg_write,
    output wire  [31:0]         reg_addr,
    output wire  [63:0]         reg_wdata
);
  // A core may decode the address on the way to its s_axis_tready. So that comes from a register,
  // and not from a table in block RAM or through the choice of the host.
  logic asked, fetched;
  logic [31:0] address;
  logic [63:0] code;

  assign host_ready = loaded && reg_ready;
  assign reg_valid = fetched && (host_valid || !loaded);
  assign reg_write = loaded ? host_write : 1'b1;
  assign reg_addr = {address[31:1], loaded ? host_addr[0] : address[0]};
  assign reg_wdata = loaded ? host_wdata : code;

  always_ff @(posedge clk) begin
    {address, code} <= {loaded ? host_addr : row_address, row_code};
    asked <= 1'b1;
    fetched <= asked;
    if (!loaded && fetched && reg_ready) begin
      asked <= 1'b0;
      fetched <= 1'b0;
      row <= row + 1'b1;
      loaded <= row == ROW_BITS'(ROWS - 1);
    end
    if (rst) begin
      fetched <= 1'b0;
      asked <= 1'b0;
      row <= '0;
      loaded <= 1'b0;
    end
  end
endmodule

`default_nettype wire
