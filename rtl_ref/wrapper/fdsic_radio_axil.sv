// SPDX-License-Identifier: MIT
//
// An AXI4-Lite slave that passes on one access at a time. Reads and writes take turns.
//
// A register is written whole: a write with no strobe does nothing, and one with some but not all
// is refused. No output depends on an AXI input within a clock.
`default_nettype none

module fdsic_radio_axil #(
    parameter int ADDRESS_BITS = 12
) (
    input  wire                     clk,
    input  wire                     rst,             // synchronous, active high

    input  wire                     s_axil_awvalid,  // write address
    output wire                     s_axil_awready,
    input  wire  [ADDRESS_BITS-1:0] s_axil_awaddr,
    input  wire                     s_axil_wvalid,   // write data
    output wire                     s_axil_wready,
    input  wire  [31:0]             s_axil_wdata,
    input  wire  [3:0]              s_axil_wstrb,
    output wire                     s_axil_bvalid,   // write response
    input  wire                     s_axil_bready,
    output wire  [1:0]              s_axil_bresp,
    input  wire                     s_axil_arvalid,  // read address
    output wire                     s_axil_arready,
    input  wire  [ADDRESS_BITS-1:0] s_axil_araddr,
    output wire                     s_axil_rvalid,   // read data
    input  wire                     s_axil_rready,
    output logic [31:0]             s_axil_rdata,
    output wire  [1:0]              s_axil_rresp,

    output logic                    request,         // held, with the next three, until `done`
    output logic                    write,
    output logic [ADDRESS_BITS-3:0] index,           // the address, in words of 32 bits
    output logic [31:0]             wdata,
    input  wire                     done,            // for one clock, with the next two
    input  wire                     refused,
    input  wire  [31:0]             rdata
);
  localparam logic [1:0] OKAY = 2'b00, SLVERR = 2'b10;

  logic busy, taking, answering, failed;
  wire write_waits = s_axil_awvalid && s_axil_wvalid;
  wire writes_next = write_waits && !(s_axil_arvalid && write);

  assign s_axil_awready = taking && write;
  assign s_axil_wready = taking && write;
  assign s_axil_arready = taking && !write;
  assign s_axil_bvalid = answering && write && !rst;  // AXI forbids valid during reset
  assign s_axil_rvalid = answering && !write && !rst;
  assign s_axil_bresp = failed ? SLVERR : OKAY;
  assign s_axil_rresp = failed ? SLVERR : OKAY;

  always_ff @(posedge clk) begin
    taking <= 1'b0;
    if (!busy && (write_waits || s_axil_arvalid)) begin
      busy <= 1'b1;
      taking <= 1'b1;
      write <= writes_next;
      if (writes_next) begin
        index <= s_axil_awaddr[ADDRESS_BITS-1:2];
        wdata <= s_axil_wdata;
        request <= s_axil_wstrb == 4'b1111;
        failed <= s_axil_wstrb != 4'b0000;
      end else begin
        index <= s_axil_araddr[ADDRESS_BITS-1:2];
        request <= 1'b1;
      end
    end
    if (taking && !request) answering <= 1'b1;
    if (done) begin
      request <= 1'b0;
      answering <= 1'b1;
      failed <= refused;
      s_axil_rdata <= refused || write ? '0 : rdata;
    end
    if (answering && (write ? s_axil_bready : s_axil_rready)) begin
      answering <= 1'b0;
      busy <= 1'b0;
    end
    if (rst) begin
      busy <= 1'b0;
      taking <= 1'b0;
      request <= 1'b0;
      answering <= 1'b0;
      write <= 1'b0;
    end
  end

  wire unused = &{1'b0, s_axil_awaddr[1:0], s_axil_araddr[1:0]};
endmodule

`default_nettype wire
