// fdsic_stream_shell, with any source, any sink, any register traffic and any core that keeps two
// rules.
`default_nettype none

module prove_stream_shell #(
    parameter int TX = signed_format(16, 12),
    parameter int RX = signed_format(16, 12),
    parameter int DC = signed_format(16, 12),
    parameter int TOTAL = signed_format(16, 12),
    parameter int ESTIMATE = signed_format(16, 12),
    parameter int RESIDUAL = signed_format(16, 12),
    parameter int ERROR = signed_format(16, 12),
    parameter int LAG = 4,
    parameter bit FOLDED = 0,
    parameter int IN_FLIGHT = 16,
    parameter int BANKS = 4,
    parameter int CLEAR_COUNT = 1
) (
    input  wire                      clk, rst, pick, s_axis_tvalid, m_axis_tready,
    input  wire [tdata_bits(TX, RX)-1:0] s_axis_tdata,
    input  wire                      reg_valid, reg_write,
    input  wire [31:0]               reg_addr,
    input  wire [63:0]               reg_wdata,
    input  wire [BANKS-1:3][63:0]    core_rdata,
    input  wire                      recall, total_valid, retire,
    input  wire [2*width(TOTAL)-1:0]   total
);
  localparam int DEPTH = 16, TARGET = sum_of(RX, DC);

  wire s_axis_tready, m_axis_tvalid, start;
  wire [tdata_bits(ESTIMATE, RESIDUAL)-1:0] m_axis_tdata;
  wire [2*width(TX)-1:0] tx;
  wire [BANKS-1:0] select;
  wire [2:0][63:0] own_rdata;
  fdsic_stream_shell #(
      .TX(TX), .RX(RX), .DC(DC), .TOTAL(TOTAL), .ESTIMATE(ESTIMATE), .RESIDUAL(RESIDUAL),
      .ERROR(ERROR), .LAG(LAG), .FOLDED(FOLDED), .IN_FLIGHT(IN_FLIGHT), .BANKS(BANKS),
      .CLEAR_COUNT(CLEAR_COUNT)
  ) dut (
      .clk, .rst, .s_axis_tvalid, .s_axis_tready, .s_axis_tdata,
      .m_axis_tvalid, .m_axis_tready, .m_axis_tdata,
      .reg_valid, .reg_ready(), .reg_write, .reg_addr, .reg_wdata, .reg_rdata(),
      .select, .rdata({core_rdata, own_rdata}),
      .adapt_select(select[0]), .adapt_rdata(own_rdata[0]),
      .dc_select(select[1]), .dc_rdata(own_rdata[1]),
      .error_select(select[2]), .error_rdata(own_rdata[2]),
      .adapt(), .start, .tx, .recall, .error(), .total_valid, .total, .retire
  );

  // Flattening joins these to the signals of the same names.
  wire [4:0] \dut.accepted_reg , \dut.computed_reg , \dut.delivered_reg ;
  wire [$clog2(IN_FLIGHT + 1)-1:0] \dut.flight_reg ;
  wire [2*width(DC)-1:0] \dut.dc ;
  (* mem2reg *) wire [2*width(TARGET)-1:0] \dut.targets [0:DEPTH-1];
  (* mem2reg *) wire [2*width(ESTIMATE)-1:0] \dut.estimates [0:DEPTH-1];
  (* mem2reg *) wire [2*width(RESIDUAL)-1:0] \dut.residuals [0:DEPTH-1];

  wire begun, following;
  wire [5:0] inside_count, ready_count, ahead;
  wire [2*width(TARGET)-1:0] its_target;
  wire [2*width(ESTIMATE)-1:0] its_estimate;
  wire [2*width(RESIDUAL)-1:0] its_residual;
  ideal_stream #(
      .TX(TX), .RX(RX), .DC(DC), .TOTAL(TOTAL), .ESTIMATE(ESTIMATE), .RESIDUAL(RESIDUAL)
  ) stream (
      .clk, .rst, .pick, .s_axis_tvalid, .s_axis_tready, .s_axis_tdata,
      .m_axis_tvalid, .m_axis_tready, .m_axis_tdata, .start, .total_valid, .tx, .total, .dc(\dut.dc ),
      .begun, .inside_count, .ready_count, .following, .ahead,
      .its_rx(), .its_dc(), .its_target, .its_estimate, .its_residual
  );

  logic [8:0] flying;  // accepted and not retired
  always @(posedge clk) flying <= rst ? '0 : flying + (s_axis_tvalid && s_axis_tready) - retire;

  // The core retires only a sample that has started, in that clock or any later one.
  premise retirement_is_due (!rst && retire, flying != 0);

  claim in_flight (begun, flying <= IN_FLIGHT);
  if (FOLDED) claim idle_clock (begun && start, !s_axis_tready);
  goal queue_full (begun && ready_count == DEPTH);

  wire [3:0] slot = \dut.delivered_reg + ahead;
  lemma pointers (
      begun,
      \dut.flight_reg == flying && inside_count <= DEPTH
      && 5'(\dut.accepted_reg - \dut.delivered_reg ) == inside_count
      && 5'(\dut.computed_reg - \dut.delivered_reg ) == ready_count
  );
  lemma target (begun && following, \dut.targets [slot] == its_target);
  lemma result (
      begun && following && ahead < ready_count,
      \dut.estimates [slot] == its_estimate && \dut.residuals [slot] == its_residual
  );

`include "fdsic_formats.svh"
endmodule
