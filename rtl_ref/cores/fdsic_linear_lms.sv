// SPDX-License-Identifier: MIT
//
// The exact linear-lms core: a sweep of the taps to predict, and another to update.
`default_nettype none
// verilator lint_off PINCONNECTEMPTY

// BEGIN derived from fdsic_hw/spec/blocks by `make derived`. Do not edit.
module fdsic_linear_lms #(
    // A format is (width, fraction bits). The defaults are the preset.
    parameter int TAPS = 3,                           // M, the taps of the channel
    parameter int TX = signed_format(16, 13),         // transmitted sample x
    parameter int RX = signed_format(18, 12),         // received sample, DC included
    parameter int DC = signed_format(18, 14),         // DC offset of rx
    parameter int ESTIMATE = signed_format(18, 12),   // self-interference estimate y
    parameter int RESIDUAL = signed_format(18, 12),   // e = rx - dc - estimate
    parameter int BASIS = signed_format(16, 13),      // x[n-m]
    parameter int WEIGHT = signed_format(24, 20),     // h[m]
    parameter int STEP = unsigned_format(23, 22),     // mu
    parameter int CORRECTION = signed_format(23, 22)  // mu e
) (
    input  wire clk,
    input  wire rst,  // synchronous, active high

    // Samples in: {rx_im, rx_re, tx_im, tx_re}. Each part fills whole bytes.
    input  wire                          s_axis_tvalid,
    output wire                          s_axis_tready,
    input  wire [tdata_bits(TX, RX)-1:0] s_axis_tdata,

    // Results out: {residual_im, residual_re, estimate_im, estimate_re}, likewise.
    output wire                                      m_axis_tvalid,
    input  wire                                      m_axis_tready,
    output wire [tdata_bits(ESTIMATE, RESIDUAL)-1:0] m_axis_tdata,

    // The register port.
    input  wire        reg_valid,  // hold the request until reg_ready
    output wire        reg_ready,
    input  wire        reg_write,  // 1 writes, 0 reads
    input  wire [31:0] reg_addr,   // {bank[7:0], word[23:0]}
    input  wire [63:0] reg_wdata,
    output wire [63:0] reg_rdata,  // valid with reg_ready

    // Bit NAME_FLAG is high in a clock in which the signal NAME saturates or wraps.
    output wire [4:0] overflow
);
  // A wrong parameter asks for a module that does not exist, which stops any tool.
  if (TAPS < 1 || TAPS > 32) begin : check_taps
    TAPS_must_be_1_to_32 stop ();
  end

  // Each state signal is a bank, and its number is the top byte of its addresses.
  localparam int ADAPT_BANK = 0,  DC_BANK = 1,     BASIS_BANK = 2;
  localparam int WEIGHT_BANK = 3, STEP_BANK = 4;
  localparam int BANKS = 5;

  localparam int ESTIMATE_FLAG = 0,   RESIDUAL_FLAG = 1,   BASIS_FLAG = 2;
  localparam int WEIGHT_FLAG = 3,     CORRECTION_FLAG = 4;

  // The register bus, from the shell to the banks; see fdsic_switch.
  wire bus_write, bus_clear;
  wire [23:0] bus_word;
  wire [63:0] bus_wdata;
  wire [BANKS-1:0] select;
  wire [BANKS-1:0][63:0] rdata;
// END derived

  localparam int COUNT = TAPS;
  localparam int REGRESSOR = grown_by(BASIS, 0);
  localparam int PRODUCT = complex_product_of(WEIGHT, REGRESSOR);
  localparam int TOTAL = grown_by(PRODUCT, $clog2(COUNT));

  wire start, total_valid, learn, revisiting, last, term_taken;
  wire [9:0] order, power;
  wire [2*width(TX)-1:0] tx;
  wire [2*width(BASIS)-1:0] term;
  wire [2*width(TOTAL)-1:0] total;
  wire [2*width(RESIDUAL)-1:0] residual;
  wire [2*width(REGRESSOR)-1:0] regressor;
  wire [2*width(WEIGHT)-1:0] weight, next_weight;

  fdsic_shell #(
      .TX(TX), .RX(RX), .DC(DC), .TOTAL(TOTAL), .ESTIMATE(ESTIMATE), .RESIDUAL(RESIDUAL),
      .BANKS(BANKS), .CLEAR_COUNT(COUNT)
  ) shell (
      .clk, .rst,
      .s_axis_tvalid, .s_axis_tready, .s_axis_tdata,
      .m_axis_tvalid, .m_axis_tready, .m_axis_tdata,
      .reg_valid, .reg_ready, .reg_write, .reg_addr, .reg_wdata, .reg_rdata,
      .bus_write, .bus_clear, .bus_word, .bus_wdata, .select, .rdata,
      .adapt_select(select[ADAPT_BANK]), .adapt_rdata(rdata[ADAPT_BANK]),
      .dc_select(select[DC_BANK]), .dc_rdata(rdata[DC_BANK]),
      .adapt(), .start, .tx, .total_valid, .total, .learn, .residual, .done(revisiting && last),
      .estimate_overflow(overflow[ESTIMATE_FLAG]),
      .residual_overflow(overflow[RESIDUAL_FLAG])
  );

  wire term_outside;
  fdsic_requantize #(.IN(TX), .OUT(BASIS), .PARTS(2))
      round_term (.in(tx), .out(term), .overflow(term_outside));
  assign overflow[BASIS_FLAG] = term_taken && term_outside;
  wire unused = &{1'b0, power};

  fdsic_regression #(
      .TAPS(TAPS), .ORDERS(1), .IMAGES(1), .BASIS(BASIS), .WEIGHT(WEIGHT)
  ) regression (
      .clk, .rst, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .basis_select(select[BASIS_BANK]), .basis_rdata(rdata[BASIS_BANK]),
      .weight_select(select[WEIGHT_BANK]), .weight_rdata(rdata[WEIGHT_BANK]),
      .start, .term_taken, .order, .power, .term, .total_valid, .total, .revisit(learn),
      .revisiting, .last, .regressor, .weight, .write(revisiting), .next_weight
  );

  fdsic_lms #(
      .ORDERS(1), .RESIDUAL(RESIDUAL), .STEP(STEP), .CORRECTION(CORRECTION), .REGRESSOR(REGRESSOR),
      .WEIGHT(WEIGHT)
  ) lms (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .step_select(select[STEP_BANK]), .step_rdata(rdata[STEP_BANK]),
      .enable(revisiting), .residual, .order, .regressor, .weight, .next_weight,
      .correction_overflow(overflow[CORRECTION_FLAG]),
      .weight_overflow(overflow[WEIGHT_FLAG])
  );

`include "fdsic_formats.svh"
endmodule

`default_nettype wire
