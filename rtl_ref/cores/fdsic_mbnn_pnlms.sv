// SPDX-License-Identifier: MIT
//
// The exact mbnn-pnlms core: the forward pass, one division and the update, for each sample.
`default_nettype none

// BEGIN derived from fdsic_hw/spec/blocks by `make derived`. Do not edit.
module fdsic_mbnn_pnlms #(
    // A format is (width, fraction bits). The defaults are the preset.
    parameter int TAPS = 3,                  // M, the taps of the channel
    parameter int ORDER = 5,                 // P, the highest order
    parameter int ORDER_SHIFT = 2,           // S: each order is held 2^S smaller than the one below
    parameter int TX = signed_format(16, 13),  // transmitted sample x
    parameter int RX = signed_format(18, 12),  // received sample, DC included
    parameter int DC = signed_format(18, 14),  // DC offset of rx
    parameter int ESTIMATE = signed_format(18, 12),  // self-interference estimate y
    parameter int RESIDUAL = signed_format(18, 12),  // e = rx - dc - estimate
    parameter int MIXED = signed_format(18, 14),  // z = x + K conj(x)
    parameter int ENVELOPE = unsigned_format(18, 15),  // |z|^2 / 2^S
    parameter int BASIS = signed_format(21, 13),  // z |z|^(p-1), a line for each order
    parameter int WEIGHT = signed_format(24, 20),  // h_p[m], then K
    parameter int SENSITIVITY = signed_format(15, 10),  // dy/dK
    parameter int DIRECTION = signed_format(18, 12),  // q u
    parameter int POWER = unsigned_format(17, 6),  // delta + sum of q |u|^2
    parameter int GAIN = unsigned_format(17, 14),  // 1 / power
    parameter int CORRECTION = signed_format(23, 19)  // gain e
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
    output wire [11:0] overflow
);
  // A wrong parameter asks for a module that does not exist, which stops any tool.
  if (TAPS < 1 || TAPS > 32) begin : check_taps
    TAPS_must_be_1_to_32 stop ();
  end
  if (ORDER % 2 != 1 || ORDER > 9) begin : check_order
    ORDER_must_be_odd_and_at_most_9 stop ();
  end

  // Each state signal is a bank, and its number is the top byte of its addresses.
  localparam int ADAPT_BANK = 0,   DC_BANK = 1,      HISTORY_BANK = 2;
  localparam int BASIS_BANK = 3,   WEIGHT_BANK = 4,  SHIFT_BANK = 5;
  localparam int DELTA_BANK = 6;
  localparam int BANKS = 7;

  localparam int ESTIMATE_FLAG = 0,    RESIDUAL_FLAG = 1,    HISTORY_FLAG = 2;
  localparam int MIXED_FLAG = 3,       ENVELOPE_FLAG = 4,    BASIS_FLAG = 5;
  localparam int WEIGHT_FLAG = 6,      SENSITIVITY_FLAG = 7, DIRECTION_FLAG = 8;
  localparam int POWER_FLAG = 9,       GAIN_FLAG = 10,       CORRECTION_FLAG = 11;

  // The register bus, from the shell to the banks; see fdsic_switch.
  wire bus_write, bus_clear;
  wire [23:0] bus_word;
  wire [63:0] bus_wdata;
  wire [BANKS-1:0] select;
  wire [BANKS-1:0][63:0] rdata;
// END derived

  localparam int ORDERS = (ORDER + 1) / 2;
  localparam int TERMS = TAPS * ORDERS;
  localparam int PRODUCT = complex_product_of(WEIGHT, BASIS);
  localparam int TOTAL = grown_by(PRODUCT, $clog2(TERMS));

  wire adapt, start, predicting, basis_valid, total_valid, learn, write, done;
  wire [9:0] basis_index, update_index;
  wire [2*width(TX)-1:0] tx;
  wire [2*width(BASIS)-1:0] basis;
  wire [2*width(SENSITIVITY)-1:0] sensitivity;
  wire [2*width(TOTAL)-1:0] total;
  wire [2*width(RESIDUAL)-1:0] residual;
  wire [2*width(WEIGHT)-1:0] weight, next_weight;

  fdsic_shell #(
      .TX(TX), .RX(RX), .DC(DC), .TOTAL(TOTAL), .ESTIMATE(ESTIMATE), .RESIDUAL(RESIDUAL),
      .BANKS(BANKS), .CLEAR_COUNT(TERMS + 1)
  ) shell (
      .clk, .rst,
      .s_axis_tvalid, .s_axis_tready, .s_axis_tdata,
      .m_axis_tvalid, .m_axis_tready, .m_axis_tdata,
      .reg_valid, .reg_ready, .reg_write, .reg_addr, .reg_wdata, .reg_rdata,
      .bus_write, .bus_clear, .bus_word, .bus_wdata, .select, .rdata,
      .adapt_select(select[ADAPT_BANK]), .adapt_rdata(rdata[ADAPT_BANK]),
      .dc_select(select[DC_BANK]), .dc_rdata(rdata[DC_BANK]),
      .adapt, .start, .tx, .total_valid, .total, .learn, .residual, .done,
      .estimate_overflow(overflow[ESTIMATE_FLAG]),
      .residual_overflow(overflow[RESIDUAL_FLAG])
  );

  // The passes share one read port. Each sees zeros while it is the other's turn, and so rests.
  fdsic_bank #(.FORMAT(WEIGHT), .COUNT(TERMS + 1)) weight_bank (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .select(select[WEIGHT_BANK]), .rdata(rdata[WEIGHT_BANK]),
      .read_index(predicting ? basis_index : update_index), .read_data(weight), .write({2{write}}),
      .write_index(update_index), .write_data(next_weight)
  );

  fdsic_pnlms_forward #(
      .TAPS(TAPS), .ORDERS(ORDERS), .ORDER_SHIFT(ORDER_SHIFT), .TX(TX), .MIXED(MIXED),
      .ENVELOPE(ENVELOPE), .BASIS(BASIS), .WEIGHT(WEIGHT), .SENSITIVITY(SENSITIVITY)
  ) forward (
      .clk, .rst, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .history_select(select[HISTORY_BANK]), .history_rdata(rdata[HISTORY_BANK]),
      .basis_select(select[BASIS_BANK]), .basis_rdata(rdata[BASIS_BANK]),
      .adapt, .start, .tx, .busy(predicting), .index(basis_index),
      .weight(predicting ? weight : '0), .basis_valid, .basis, .total_valid, .total, .sensitivity,
      .mixed_overflow(overflow[MIXED_FLAG]),
      .envelope_overflow(overflow[ENVELOPE_FLAG]),
      .basis_overflow(overflow[BASIS_FLAG]),
      .sensitivity_overflow(overflow[SENSITIVITY_FLAG])
  );

  fdsic_pnlms_update #(
      .TERMS(TERMS), .RESIDUAL(RESIDUAL), .BASIS(BASIS), .WEIGHT(WEIGHT), .SENSITIVITY(SENSITIVITY),
      .DIRECTION(DIRECTION), .POWER(POWER), .GAIN(GAIN), .CORRECTION(CORRECTION)
  ) update (
      .clk, .rst, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .shift_select(select[SHIFT_BANK]), .shift_rdata(rdata[SHIFT_BANK]),
      .delta_select(select[DELTA_BANK]), .delta_rdata(rdata[DELTA_BANK]),
      .adapt, .clear(start), .basis_valid, .basis_index, .basis, .start(learn), .sensitivity,
      .residual, .index(update_index), .weight(write ? weight : '0), .write, .next_weight, .done,
      .direction_overflow(overflow[DIRECTION_FLAG]),
      .power_overflow(overflow[POWER_FLAG]),
      .gain_overflow(overflow[GAIN_FLAG]),
      .correction_overflow(overflow[CORRECTION_FLAG]),
      .weight_overflow(overflow[WEIGHT_FLAG])
  );

  assign overflow[HISTORY_FLAG] = 1'b0;  // a copy of tx

`include "fdsic_formats.svh"
endmodule

`default_nettype wire
