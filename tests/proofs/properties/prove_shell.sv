// fdsic_shell, with any source, any sink, any register traffic and any core that keeps two rules.
`default_nettype none

module prove_shell #(
    parameter int TX = signed_format(16, 12),
    parameter int RX = signed_format(16, 12),
    parameter int DC = signed_format(16, 12),
    parameter int TOTAL = signed_format(16, 12),
    parameter int ESTIMATE = signed_format(16, 12),
    parameter int RESIDUAL = signed_format(16, 12),
    parameter int BANKS = 3,
    parameter int CLEAR_COUNT = 1
) (
    input  wire                      clk, rst, pick, s_axis_tvalid, m_axis_tready,
    input  wire [tdata_bits(TX, RX)-1:0] s_axis_tdata,
    input  wire                      reg_valid, reg_write,
    input  wire [31:0]               reg_addr,
    input  wire [63:0]               reg_wdata,
    input  wire [BANKS-1:2][63:0]    core_rdata,
    input  wire                      total_valid, done,
    input  wire [2*width(TOTAL)-1:0]   total
);
  wire s_axis_tready, m_axis_tvalid, start, learn;
  wire [tdata_bits(ESTIMATE, RESIDUAL)-1:0] m_axis_tdata;
  wire [2*width(TX)-1:0] tx;
  wire [2*width(RESIDUAL)-1:0] residual;
  wire [BANKS-1:0] select;
  wire [1:0][63:0] own_rdata;
  fdsic_shell #(
      .TX(TX), .RX(RX), .DC(DC), .TOTAL(TOTAL), .ESTIMATE(ESTIMATE), .RESIDUAL(RESIDUAL),
      .BANKS(BANKS), .CLEAR_COUNT(CLEAR_COUNT)
  ) dut (
      .clk, .rst, .s_axis_tvalid, .s_axis_tready, .s_axis_tdata,
      .m_axis_tvalid, .m_axis_tready, .m_axis_tdata,
      .reg_valid, .reg_ready(), .reg_write, .reg_addr, .reg_wdata, .reg_rdata(),
      .select, .rdata({core_rdata, own_rdata}),
      .adapt_select(select[0]), .adapt_rdata(own_rdata[0]),
      .dc_select(select[1]), .dc_rdata(own_rdata[1]),
      .start, .tx, .total_valid, .total, .learn, .residual, .done
  );

  // Flattening joins these to the signals of the same names.
  localparam logic [1:0] BUSY = 3;
  wire [1:0] \dut.state_reg ;
  wire \dut.offer_reg ;
  wire [2*width(RX)-1:0] \dut.rx ;
  wire [2*width(DC)-1:0] \dut.dc ;
  wire [2*width(ESTIMATE)-1:0] \dut.estimate ;

  wire begun, following;
  wire [5:0] inside_count, ready_count;
  wire [2*width(RX)-1:0] its_rx;
  wire [2*width(DC)-1:0] its_dc;
  wire [2*width(ESTIMATE)-1:0] its_estimate;
  wire [2*width(RESIDUAL)-1:0] its_residual;
  ideal_stream #(
      .TX(TX), .RX(RX), .DC(DC), .TOTAL(TOTAL), .ESTIMATE(ESTIMATE), .RESIDUAL(RESIDUAL)
  ) stream (
      .clk, .rst, .pick, .s_axis_tvalid, .s_axis_tready, .s_axis_tdata,
      .m_axis_tvalid, .m_axis_tready, .m_axis_tdata, .start, .total_valid, .tx, .total, .dc(\dut.dc ),
      .begun, .inside_count, .ready_count, .following, .ahead(),
      .its_rx, .its_dc, .its_target(), .its_estimate, .its_residual
  );

  wire predicting = ready_count != inside_count;
  // The core is not done with a sample before it has given the total.
  premise done_comes_last (!rst && predicting && done, total_valid);

  claim one_at_a_time (begun, inside_count <= 1);
  lemma state (begun, \dut.offer_reg == ready_count && (!predicting || \dut.state_reg == BUSY));
  lemma operands (begun && following && predicting, \dut.rx == its_rx && \dut.dc == its_dc);
  lemma result (
      begun && following && !predicting, \dut.estimate == its_estimate && residual == its_residual
  );
  goal learns (begun && learn && done && !rst);

`include "fdsic_formats.svh"
endmodule
