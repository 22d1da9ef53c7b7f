// fdsic_shell, with any source, any sink, any register traffic and any core that keeps two rules.
`default_nettype none
`include "fdsic_defs.svh"

module prove_shell #(
    parameter int TX = `FX_ANY_SIGNED,
    parameter int RX = `FX_ANY_SIGNED,
    parameter int DC = `FX_ANY_SIGNED,
    parameter int TOTAL = `FX_ANY_SIGNED,
    parameter int ESTIMATE = `FX_ANY_SIGNED,
    parameter int RESIDUAL = `FX_ANY_SIGNED,
    parameter int CLEAR_COUNT = 1
) (
    input  wire                      clk, rst, pick, s_axis_tvalid, m_axis_tready,
    input  wire `FDSIC_TDATA(TX, RX) s_axis_tdata,
    input  wire                      reg_valid, reg_write,
    input  wire [31:0]               reg_addr,
    input  wire [63:0]               reg_wdata, bus_rdata,
    input  wire                      total_valid, done,
    input  wire `FX_COMPLEX(TOTAL)   total
);
  wire s_axis_tready, m_axis_tvalid, start, learn;
  wire `FDSIC_TDATA(ESTIMATE, RESIDUAL) m_axis_tdata;
  wire `FX_COMPLEX(TX) tx;
  wire `FX_COMPLEX(RESIDUAL) residual;
  fdsic_shell #(
      .TX(TX), .RX(RX), .DC(DC), .TOTAL(TOTAL), .ESTIMATE(ESTIMATE), .RESIDUAL(RESIDUAL),
      .CLEAR_COUNT(CLEAR_COUNT)
  ) dut (
      .clk, .rst, .s_axis_tvalid, .s_axis_tready, .s_axis_tdata,
      .m_axis_tvalid, .m_axis_tready, .m_axis_tdata,
      .reg_valid, .reg_ready(), .reg_write, .reg_addr, .reg_wdata, .reg_rdata(), .bus(), .bus_rdata,
      .start, .tx, .total_valid, .total, .learn, .residual, .done
  );

  // Flattening joins these to the signals of the same names.
  localparam logic [1:0] BUSY = 3;
  wire [1:0] \dut.state_reg ;
  wire \dut.offer_reg ;
  wire `FX_COMPLEX(RX) \dut.rx ;
  wire `FX_COMPLEX(DC) \dut.dc ;
  wire `FX_COMPLEX(ESTIMATE) \dut.estimate ;

  wire begun, following;
  wire [5:0] inside_count, ready_count;
  wire `FX_COMPLEX(RX) its_rx;
  wire `FX_COMPLEX(DC) its_dc;
  wire `FX_COMPLEX(ESTIMATE) its_estimate;
  wire `FX_COMPLEX(RESIDUAL) its_residual;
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
endmodule
