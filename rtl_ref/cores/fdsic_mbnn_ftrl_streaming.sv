// SPDX-License-Identifier: MIT
//
// The streaming mbnn-ftrl core: a sample every clock. Beside the network's stages,
//
//   recall:    descent = e[n - LAG] conj(regressor)
//   filtering: weight += clip(gain descent), and one gain starts its refresh
`default_nettype none

// BEGIN derived from fdsic_hw/spec/blocks by `make derived`. Do not edit.
module fdsic_mbnn_ftrl_streaming #(
    // A format is (width, fraction bits). The defaults are the preset.
    parameter int TAPS = 3,                  // M, the taps of the channel
    parameter int ORDER = 5,                 // P, the highest order
    parameter int ORDER_SHIFT = 3,           // S: each order is held 2^S smaller than the one below
    parameter int TX = signed_format(16, 13),  // transmitted sample x
    parameter int RX = signed_format(18, 12),  // received sample, DC included
    parameter int DC = signed_format(18, 14),  // DC offset of rx
    parameter int ESTIMATE = signed_format(18, 12),  // self-interference estimate y
    parameter int RESIDUAL = signed_format(18, 12),  // e = rx - dc - estimate
    parameter int ERROR = signed_format(17, 12),  // e, waiting for its update
    parameter int BASIS = signed_format(17, 12),  // u, a delay line for each term
    parameter int WEIGHT = signed_format(24, 20),  // w, as it is updated
    parameter int COEFFICIENT = with_floor(signed_format(17, 13)),  // w, as it filters
    parameter int SENSITIVITY = signed_format(17, 13),  // dy/dK, waiting like e
    parameter int MIXED = signed_format(18, 14),  // z = x + K conj(x)
    parameter int ENVELOPE = unsigned_format(17, 15),  // |z|^2 / 2^S
    parameter int DESCENT = signed_format(18, 14),  // d = e conj(u)
    parameter int LIMIT = unsigned_format(16, 16),  // the clip, for each order
    parameter int GAIN = unsigned_format(17, 15),  // rate / (root + offset)
    parameter int ACCUMULATOR = unsigned_format(32, 22),  // n, leaky sum of |d|^2
    parameter int ROOT = unsigned_format(18, 13),  // sqrt(n)
    parameter int LEAK = unsigned_format(14, 14),  // share of n lost at each refresh
    parameter int RATE = unsigned_format(20, 18),  // alpha, for each order
    parameter int OFFSET = unsigned_format(20, 16)  // learning.beta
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
    output wire [16:0] overflow
);
  // A wrong parameter asks for a module that does not exist, which stops any tool.
  if (TAPS < 1 || TAPS > 32) begin : check_taps
    TAPS_must_be_1_to_32 stop ();
  end
  if (ORDER % 2 != 1 || ORDER > 9) begin : check_order
    ORDER_must_be_odd_and_at_most_9 stop ();
  end

  // Each state signal is a bank, and its number is the top byte of its addresses.
  localparam int ADAPT_BANK = 0,        DC_BANK = 1,           ERROR_BANK = 2;
  localparam int BASIS_BANK = 3,        WEIGHT_BANK = 4,       HISTORY_BANK = 5;
  localparam int MIXER_BANK = 6,        SENSITIVITY_BANK = 7,  LIMIT_BANK = 8;
  localparam int GAIN_BANK = 9,         TURN_BANK = 10,        NEXT_GAIN_BANK = 11;
  localparam int ACCUMULATOR_BANK = 12, LEAK_BANK = 13,        RATE_BANK = 14;
  localparam int OFFSET_BANK = 15;
  localparam int BANKS = 16;

  localparam int ESTIMATE_FLAG = 0,     RESIDUAL_FLAG = 1,     ERROR_FLAG = 2;
  localparam int BASIS_FLAG = 3,        WEIGHT_FLAG = 4,       COEFFICIENT_FLAG = 5;
  localparam int HISTORY_FLAG = 6,      MIXER_FLAG = 7,        SENSITIVITY_FLAG = 8;
  localparam int MIXED_FLAG = 9,        ENVELOPE_FLAG = 10,    DESCENT_FLAG = 11;
  localparam int GAIN_FLAG = 12,        TURN_FLAG = 13,        NEXT_GAIN_FLAG = 14;
  localparam int ACCUMULATOR_FLAG = 15, ROOT_FLAG = 16;

  // The register bus, from the shell to the banks; see fdsic_switch.
  wire bus_write, bus_clear;
  wire [23:0] bus_word;
  wire [63:0] bus_wdata;
  wire [BANKS-1:0] select;
  wire [BANKS-1:0][63:0] rdata;
// END derived

  localparam int LAG = 4;  // from blocks/streaming.py
  localparam int LEAST_SLOTS = 56;  // from blocks/mbnn_ftrl_streaming.py
  localparam int ORDERS = (ORDER + 1) / 2;
  localparam int TERMS = TAPS * ORDERS;
  localparam int COUNT = TERMS + 1;
  localparam int SLOTS = (LEAST_SLOTS + COUNT - 1) / COUNT * COUNT;
  localparam int PRODUCT = complex_product_of(COEFFICIENT, BASIS);
  localparam int TOTAL = grown_by(PRODUCT, $clog2(TERMS));

  wire adapt, start, recall, filtering, total_valid, retire;
  wire [2*width(TX)-1:0] tx;
  wire [2*width(ERROR)-1:0] error;
  wire [2*width(TOTAL)-1:0] total;
  // With at most SLOTS samples in flight, no slot's turn comes before its gain.
  fdsic_stream_shell #(
      .TX(TX), .RX(RX), .DC(DC), .TOTAL(TOTAL), .ESTIMATE(ESTIMATE), .RESIDUAL(RESIDUAL),
      .ERROR(ERROR), .LAG(LAG), .IN_FLIGHT(SLOTS), .BANKS(BANKS), .CLEAR_COUNT(SLOTS)
  ) shell (
      .clk, .rst,
      .s_axis_tvalid, .s_axis_tready, .s_axis_tdata,
      .m_axis_tvalid, .m_axis_tready, .m_axis_tdata,
      .reg_valid, .reg_ready, .reg_write, .reg_addr, .reg_wdata, .reg_rdata,
      .bus_write, .bus_clear, .bus_word, .bus_wdata, .select, .rdata,
      .adapt_select(select[ADAPT_BANK]), .adapt_rdata(rdata[ADAPT_BANK]),
      .dc_select(select[DC_BANK]), .dc_rdata(rdata[DC_BANK]),
      .error_select(select[ERROR_BANK]), .error_rdata(rdata[ERROR_BANK]),
      .adapt, .start, .tx, .recall, .error, .total_valid, .total, .retire,
      .estimate_overflow(overflow[ESTIMATE_FLAG]),
      .residual_overflow(overflow[RESIDUAL_FLAG]),
      .error_overflow(overflow[ERROR_FLAG])
  );

  wire [TERMS-1:0][2*width(BASIS)-1:0] regressors;
  wire [2*width(SENSITIVITY)-1:0] sensitivity;
  wire [COUNT-1:0][1:0][width(WEIGHT)-1:0] weights, next_weights;
  fdsic_mbnn_network #(
      .TAPS(TAPS), .ORDERS(ORDERS), .ORDER_SHIFT(ORDER_SHIFT), .LAG(LAG), .TX(TX), .BASIS(BASIS),
      .WEIGHT(WEIGHT), .COEFFICIENT(COEFFICIENT), .SENSITIVITY(SENSITIVITY), .MIXED(MIXED),
      .ENVELOPE(ENVELOPE)
  ) network (
      .clk, .rst, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .basis_select(select[BASIS_BANK]), .basis_rdata(rdata[BASIS_BANK]),
      .weight_select(select[WEIGHT_BANK]), .weight_rdata(rdata[WEIGHT_BANK]),
      .history_select(select[HISTORY_BANK]), .history_rdata(rdata[HISTORY_BANK]),
      .mixer_select(select[MIXER_BANK]), .mixer_rdata(rdata[MIXER_BANK]),
      .sensitivity_select(select[SENSITIVITY_BANK]), .sensitivity_rdata(rdata[SENSITIVITY_BANK]),
      .adapt, .start, .tx, .recall, .regressors, .sensitivity, .filtering, .weights, .next_weights,
      .total_valid, .total,
      .mixed_overflow(overflow[MIXED_FLAG]),
      .envelope_overflow(overflow[ENVELOPE_FLAG]),
      .basis_overflow(overflow[BASIS_FLAG]),
      .coefficient_overflow(overflow[COEFFICIENT_FLAG]),
      .sensitivity_overflow(overflow[SENSITIVITY_FLAG])
  );

  wire [COUNT-1:0][2*width(DESCENT)-1:0] descents_next;
  logic [COUNT-1:0][1:0][width(DESCENT)-1:0] descents;
  wire [COUNT-1:0] descent_outside;
  for (genvar i = 0; i < TERMS; i++) begin : term
    fdsic_cmul3 #(.A(ERROR), .B(BASIS), .P(DESCENT), .CONJUGATE(1)) mul_basis (
        .a(error), .b(regressors[i]), .p(descents_next[i]), .overflow(descent_outside[i])
    );
  end
  fdsic_cmul3 #(.A(ERROR), .B(SENSITIVITY), .P(DESCENT), .CONJUGATE(1)) mul_sensitivity (
      .a(error), .b(sensitivity), .p(descents_next[TERMS]), .overflow(descent_outside[TERMS])
  );
  always_ff @(posedge clk) if (recall) descents <= descents_next;
  assign overflow[DESCENT_FLAG] = adapt && recall && descent_outside != '0;

  wire [ORDERS-1:0][width(LIMIT)-1:0] limits;
  wire [COUNT-1:0][width(GAIN)-1:0] gains;
  fdsic_constants #(.FORMAT(LIMIT), .COUNT(ORDERS)) limit_bank (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .select(select[LIMIT_BANK]), .rdata(rdata[LIMIT_BANK]),
      .words(limits)
  );
  fdsic_mbnn_gains #(
      .TAPS(TAPS), .ORDERS(ORDERS), .SLOTS(SLOTS), .DESCENT(DESCENT), .GAIN(GAIN),
      .ACCUMULATOR(ACCUMULATOR), .ROOT(ROOT), .LEAK(LEAK), .RATE(RATE), .OFFSET(OFFSET)
  ) refresh (
      .clk, .rst, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .gain_select(select[GAIN_BANK]), .gain_rdata(rdata[GAIN_BANK]),
      .turn_select(select[TURN_BANK]), .turn_rdata(rdata[TURN_BANK]),
      .next_gain_select(select[NEXT_GAIN_BANK]), .next_gain_rdata(rdata[NEXT_GAIN_BANK]),
      .accumulator_select(select[ACCUMULATOR_BANK]), .accumulator_rdata(rdata[ACCUMULATOR_BANK]),
      .leak_select(select[LEAK_BANK]), .leak_rdata(rdata[LEAK_BANK]),
      .rate_select(select[RATE_BANK]), .rate_rdata(rdata[RATE_BANK]),
      .offset_select(select[OFFSET_BANK]), .offset_rdata(rdata[OFFSET_BANK]),
      .adapt, .valid(filtering), .descents, .gains, .retire,
      .accumulator_overflow(overflow[ACCUMULATOR_FLAG]),
      .root_overflow(overflow[ROOT_FLAG]),
      .next_gain_overflow(overflow[NEXT_GAIN_FLAG])
  );

  wire [2*COUNT-1:0] weight_outside;
  for (genvar i = 0; i < 2 * COUNT; i++) begin : part
    localparam int W = i / 2, PART = i % 2;  // of which weight, and which part
    fdsic_clipped_step #(.DESCENT(DESCENT), .GAIN(GAIN), .LIMIT(LIMIT), .WEIGHT(WEIGHT)) step (
        .descent(descents[W][PART]), .gain(gains[W]), .limit(limits[W/TAPS%ORDERS]),
        .weight(weights[W][PART]), .next_weight(next_weights[W][PART]),
        .overflow(weight_outside[i])
    );
  end
  assign overflow[WEIGHT_FLAG] = adapt && filtering && weight_outside != '0;

  // These hold copies, or a count that fits.
  assign overflow[HISTORY_FLAG] = 1'b0;
  assign overflow[MIXER_FLAG] = 1'b0;
  assign overflow[GAIN_FLAG] = 1'b0;
  assign overflow[TURN_FLAG] = 1'b0;

`include "fdsic_formats.svh"
endmodule

`default_nettype wire
