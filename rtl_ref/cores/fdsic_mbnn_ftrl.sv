// SPDX-License-Identifier: MIT
//
// The exact mbnn-ftrl core: forward pass, backward pass and update, in turn, for each sample.
`default_nettype none
// verilator lint_off PINCONNECTEMPTY

// BEGIN derived from fdsic_hw/spec/blocks by `make derived`. Do not edit.
module fdsic_mbnn_ftrl #(
    // A format is (width, fraction bits). The defaults are the preset.
    parameter int TAPS = 3,                  // M, the taps of the channel
    parameter int ORDER = 5,                 // P, the highest order
    parameter int ORDER_SHIFT = 2,           // S: each order is held 2^S smaller than the one below
    parameter int TX = signed_format(16, 13),  // transmitted sample x
    parameter int RX = signed_format(18, 12),  // received sample, DC included
    parameter int DC = signed_format(18, 14),  // DC offset of rx
    parameter int ESTIMATE = signed_format(18, 12),  // self-interference estimate y
    parameter int RESIDUAL = signed_format(18, 12),  // e = rx - dc - estimate
    parameter int MIXED = signed_format(18, 14),  // z = K1 x + K2 conj(x)
    parameter int ENVELOPE = unsigned_format(18, 15),  // |z|^2 / 2^S
    parameter int BASIS = signed_format(21, 13),  // z |z|^(p-1)
    parameter int BASIS_ERROR = signed_format(18, 10),  // e, back at a basis
    parameter int ENVELOPE_ERROR = signed_format(20, 9),  // e, back at |z|^2
    parameter int MIXED_ERROR = signed_format(20, 10),  // e, back at z
    parameter int GRADIENT = signed_format(24, 10),  // g, of |e|^2
    parameter int ACCUMULATOR = unsigned_format(42, 12),  // n, sum of g^2
    parameter int ROOT = unsigned_format(25, 10),  // sqrt(n)
    parameter int LINEAR = signed_format(36, 17),  // alpha s
    parameter int WEIGHT = signed_format(20, 15),  // h_p[m], then K1 and K2
    parameter int RATE = unsigned_format(18, 11)  // alpha, for each order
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
    output wire [13:0] overflow
);
  // A wrong parameter asks for a module that does not exist, which stops any tool.
  if (TAPS < 1 || TAPS > 32) begin : check_taps
    TAPS_must_be_1_to_32 stop ();
  end
  if (ORDER % 2 != 1 || ORDER > 9) begin : check_order
    ORDER_must_be_odd_and_at_most_9 stop ();
  end

  // Each state signal is a bank, and its number is the top byte of its addresses.
  localparam int ADAPT_BANK = 0,       DC_BANK = 1,          HISTORY_BANK = 2;
  localparam int ACCUMULATOR_BANK = 3, ROOT_BANK = 4,        LINEAR_BANK = 5;
  localparam int WEIGHT_BANK = 6,      RATE_BANK = 7,        THRESHOLD_BANK = 8;
  localparam int OFFSET_BANK = 9;
  localparam int BANKS = 10;

  localparam int ESTIMATE_FLAG = 0,       RESIDUAL_FLAG = 1,       HISTORY_FLAG = 2;
  localparam int MIXED_FLAG = 3,          ENVELOPE_FLAG = 4,       BASIS_FLAG = 5;
  localparam int BASIS_ERROR_FLAG = 6,    ENVELOPE_ERROR_FLAG = 7, MIXED_ERROR_FLAG = 8;
  localparam int GRADIENT_FLAG = 9,       ACCUMULATOR_FLAG = 10,   ROOT_FLAG = 11;
  localparam int LINEAR_FLAG = 12,        WEIGHT_FLAG = 13;

  // The register bus, from the shell to the banks; see fdsic_switch.
  wire bus_write, bus_clear;
  wire [23:0] bus_word;
  wire [63:0] bus_wdata;
  wire [BANKS-1:0] select;
  wire [BANKS-1:0][63:0] rdata;
// END derived

  localparam int ORDERS = (ORDER + 1) / 2;
  localparam int COUNT = TAPS * ORDERS + 2;
  localparam int PRODUCT = complex_product_of(WEIGHT, BASIS);
  localparam int TOTAL = grown_by(PRODUCT, $clog2(TAPS * ORDERS));
  localparam int SHARE = complex_product_of(MIXED_ERROR, TX);
  localparam int MIXER_ERROR = grown_by(SHARE, $clog2(TAPS));

  wire start, total_valid, learn, propagated, done, predicting, propagating;
  wire [1:0] write;
  wire [9:0] forward_index, backward_index, update_index, tap_index, write_index;
  wire [2*width(TX)-1:0] tx, history;
  wire [2*width(TOTAL)-1:0] total;
  wire [2*width(RESIDUAL)-1:0] residual;
  wire [2*width(MIXED)-1:0] mixed;
  wire [width(ENVELOPE)-1:0] envelope;
  wire [2*width(BASIS)-1:0] basis;
  wire [2*width(WEIGHT)-1:0] weight;
  wire [width(WEIGHT)-1:0] next_weight;
  wire [2*width(MIXER_ERROR)-1:0] at_k1, at_k2;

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
      .adapt(), .start, .tx, .total_valid, .total, .learn, .residual, .done,
      .estimate_overflow(overflow[ESTIMATE_FLAG]),
      .residual_overflow(overflow[RESIDUAL_FLAG])
  );

  // The passes share one read port. Each sees zeros while it is another's turn, and so rests.
  wire updating = !predicting && !propagating;
  wire [9:0] basis_index = propagating ? backward_index : update_index;
  fdsic_bank #(.FORMAT(WEIGHT), .COUNT(COUNT)) weight_bank (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .select(select[WEIGHT_BANK]), .rdata(rdata[WEIGHT_BANK]),
      .read_index(predicting ? forward_index : basis_index), .read_data(weight), .write,
      .write_index, .write_data({2{next_weight}})
  );

  fdsic_mbnn_forward #(
      .TAPS(TAPS), .ORDERS(ORDERS), .ORDER_SHIFT(ORDER_SHIFT), .TX(TX), .MIXED(MIXED),
      .ENVELOPE(ENVELOPE), .BASIS(BASIS), .WEIGHT(WEIGHT)
  ) forward (
      .clk, .rst, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .history_select(select[HISTORY_BANK]), .history_rdata(rdata[HISTORY_BANK]),
      .start, .tx, .busy(predicting), .weight_index(forward_index),
      .weight(predicting ? weight : '0), .total_valid, .total, .tap_index, .history, .mixed,
      .envelope, .basis_index, .basis,
      .mixed_overflow(overflow[MIXED_FLAG]),
      .envelope_overflow(overflow[ENVELOPE_FLAG]),
      .basis_overflow(overflow[BASIS_FLAG])
  );

  fdsic_mbnn_backward #(
      .TAPS(TAPS), .ORDERS(ORDERS), .ORDER_SHIFT(ORDER_SHIFT), .TX(TX), .RESIDUAL(RESIDUAL),
      .MIXED(MIXED), .ENVELOPE(ENVELOPE), .BASIS(BASIS), .WEIGHT(WEIGHT), .BASIS_ERROR(BASIS_ERROR),
      .ENVELOPE_ERROR(ENVELOPE_ERROR), .MIXED_ERROR(MIXED_ERROR)
  ) backward (
      .clk, .rst, .start(learn), .residual, .busy(propagating), .tap_index, .history, .mixed,
      .envelope, .index(backward_index), .weight(propagating ? weight : '0),
      .basis(propagating ? basis : '0), .done(propagated), .at_k1, .at_k2,
      .basis_error_overflow(overflow[BASIS_ERROR_FLAG]),
      .envelope_error_overflow(overflow[ENVELOPE_ERROR_FLAG]),
      .mixed_error_overflow(overflow[MIXED_ERROR_FLAG])
  );

  fdsic_mbnn_update #(
      .TAPS(TAPS), .ORDERS(ORDERS), .RESIDUAL(RESIDUAL), .BASIS(BASIS), .MIXER_ERROR(MIXER_ERROR),
      .GRADIENT(GRADIENT), .ACCUMULATOR(ACCUMULATOR), .ROOT(ROOT), .LINEAR(LINEAR), .WEIGHT(WEIGHT),
      .RATE(RATE)
  ) update (
      .clk, .rst, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .accumulator_select(select[ACCUMULATOR_BANK]), .accumulator_rdata(rdata[ACCUMULATOR_BANK]),
      .root_select(select[ROOT_BANK]), .root_rdata(rdata[ROOT_BANK]),
      .linear_select(select[LINEAR_BANK]), .linear_rdata(rdata[LINEAR_BANK]),
      .rate_select(select[RATE_BANK]), .rate_rdata(rdata[RATE_BANK]),
      .threshold_select(select[THRESHOLD_BANK]), .threshold_rdata(rdata[THRESHOLD_BANK]),
      .offset_select(select[OFFSET_BANK]), .offset_rdata(rdata[OFFSET_BANK]),
      .start(propagated), .residual, .at_k1, .at_k2, .index(update_index),
      .basis(updating ? basis : '0), .weight(updating ? weight : '0), .write, .write_index,
      .next_weight, .done,
      .gradient_overflow(overflow[GRADIENT_FLAG]),
      .accumulator_overflow(overflow[ACCUMULATOR_FLAG]),
      .root_overflow(overflow[ROOT_FLAG]),
      .linear_overflow(overflow[LINEAR_FLAG]),
      .weight_overflow(overflow[WEIGHT_FLAG])
  );

  assign overflow[HISTORY_FLAG] = 1'b0;  // a copy of tx

`include "fdsic_formats.svh"
endmodule

`default_nettype wire
