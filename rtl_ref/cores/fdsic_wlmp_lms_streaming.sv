// SPDX-License-Identifier: MIT
//
// The streaming wlmp-lms core: a sample every two clocks, since the update and the filter share
// their multipliers. After the terms, a sample takes these clocks:
//
//   recall:      e[n - LAG] is fetched, a clock ahead of the terms
//   terms_valid: the delay lines move on; correction = step e[n - LAG]
//   updating:    the update's products
//   filtering:   the filter's products, and the weights change
//   then each line's sum, their total, its rounding, and the shell's subtraction
`default_nettype none
// verilator lint_off PINCONNECTEMPTY

// BEGIN derived from fdsic_hw/spec/blocks by `make derived`. Do not edit.
module fdsic_wlmp_lms_streaming #(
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
    parameter int WEIGHT = with_half_up(signed_format(27, 22)),  // w, as it is updated
    parameter int COEFFICIENT = with_floor(signed_format(18, 13)),  // w, as it filters
    parameter int ENVELOPE = unsigned_format(16, 15),  // |x|^2 / 2^S
    parameter int SQUARE = signed_format(17, 15),  // x^2 / 2^S
    parameter int STEP = unsigned_format(25, 22),  // 2 mu, for the highest order
    parameter int CORRECTION = signed_format(18, 19)  // step e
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
    output wire [8:0] overflow
);
  // A wrong parameter asks for a module that does not exist, which stops any tool.
  if (TAPS < 1 || TAPS > 32) begin : check_taps
    TAPS_must_be_1_to_32 stop ();
  end
  if (ORDER % 2 != 1 || ORDER > 9) begin : check_order
    ORDER_must_be_odd_and_at_most_9 stop ();
  end

  // Each state signal is a bank, and its number is the top byte of its addresses.
  localparam int ADAPT_BANK = 0,  DC_BANK = 1,     ERROR_BANK = 2;
  localparam int BASIS_BANK = 3,  WEIGHT_BANK = 4, STEP_BANK = 5;
  localparam int BANKS = 6;

  localparam int ESTIMATE_FLAG = 0,    RESIDUAL_FLAG = 1,    ERROR_FLAG = 2;
  localparam int BASIS_FLAG = 3,       WEIGHT_FLAG = 4,      COEFFICIENT_FLAG = 5;
  localparam int ENVELOPE_FLAG = 6,    SQUARE_FLAG = 7,      CORRECTION_FLAG = 8;

  // The register bus, from the shell to the banks; see fdsic_switch.
  wire bus_write, bus_clear;
  wire [23:0] bus_word;
  wire [63:0] bus_wdata;
  wire [BANKS-1:0] select;
  wire [BANKS-1:0][63:0] rdata;
// END derived

  localparam int LAG = 4;  // from blocks/streaming.py
  localparam int ORDERS = (ORDER + 1) / 2;
  localparam int LINES = ORDERS * (ORDERS + 1) / 2;
  localparam int LENGTH = TAPS + LAG;
  localparam int COUNT = 2 * TAPS * LINES;
  localparam int PRODUCT = product_of(COEFFICIENT, BASIS);
  localparam int SHARE = grown_by(PRODUCT, $clog2(2 * TAPS));
  localparam int TOTAL = grown_by(SHARE, $clog2(LINES));

  wire adapt, start, recall, terms_valid;
  wire [2*width(TX)-1:0] tx;
  wire [2*width(ERROR)-1:0] error;
  logic updating, filtering, products_valid, shares_valid, sum_valid, total_valid;
  logic [2*width(ESTIMATE)-1:0] total;
  fdsic_stream_shell #(
      .TX(TX), .RX(RX), .DC(DC), .TOTAL(ESTIMATE), .ESTIMATE(ESTIMATE), .RESIDUAL(RESIDUAL),
      .ERROR(ERROR), .LAG(LAG), .FOLDED(1), .BANKS(BANKS)
  ) shell (
      .clk, .rst,
      .s_axis_tvalid, .s_axis_tready, .s_axis_tdata,
      .m_axis_tvalid, .m_axis_tready, .m_axis_tdata,
      .reg_valid, .reg_ready, .reg_write, .reg_addr, .reg_wdata, .reg_rdata,
      .bus_write, .bus_clear, .bus_word, .bus_wdata, .select, .rdata,
      .adapt_select(select[ADAPT_BANK]), .adapt_rdata(rdata[ADAPT_BANK]),
      .dc_select(select[DC_BANK]), .dc_rdata(rdata[DC_BANK]),
      .error_select(select[ERROR_BANK]), .error_rdata(rdata[ERROR_BANK]),
      .adapt, .start, .tx, .recall, .error, .total_valid, .total, .retire(total_valid),
      .estimate_overflow(),
      .residual_overflow(overflow[RESIDUAL_FLAG]),
      .error_overflow(overflow[ERROR_FLAG])
  );

  wire [LINES-1:0][2*width(BASIS)-1:0] terms;
  wire [LINES-1:0][LENGTH*2*width(BASIS)-1:0] basis;
  fdsic_wlmp_terms #(
      .ORDERS(ORDERS), .ORDER_SHIFT(ORDER_SHIFT), .TX(TX), .ENVELOPE(ENVELOPE), .SQUARE(SQUARE),
      .BASIS(BASIS)
  ) front (
      .clk, .rst, .start, .tx, .terms_soon(recall), .terms_valid, .terms,
      .envelope_overflow(overflow[ENVELOPE_FLAG]),
      .square_overflow(overflow[SQUARE_FLAG]),
      .basis_overflow(overflow[BASIS_FLAG])
  );
  fdsic_lines #(.FORMAT(BASIS), .LINES(LINES), .LENGTH(LENGTH)) basis_bank (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .select(select[BASIS_BANK]), .rdata(rdata[BASIS_BANK]),
      .shift(terms_valid), .heads(terms), .words(basis)
  );

  logic [2*width(ERROR)-1:0] error_reg;
  wire [2*width(CORRECTION)-1:0] correction;
  // A line has two complex weights for each tap.
  wire [LINES-1:0][4*TAPS*width(WEIGHT)-1:0] weights, next_weights;
  wire [LINES-1:0][4*TAPS*width(COEFFICIENT)-1:0] coefficients;
  fdsic_correction #(.ERROR(ERROR), .STEP(STEP), .CORRECTION(CORRECTION)) scale (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .step_select(select[STEP_BANK]), .step_rdata(rdata[STEP_BANK]),
      .adapt, .recall(terms_valid), .error(error_reg), .correction,
      .correction_overflow(overflow[CORRECTION_FLAG])
  );
  fdsic_weights #(.WEIGHT(WEIGHT), .COEFFICIENT(COEFFICIENT), .COUNT(COUNT)) weight_bank (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .weight_select(select[WEIGHT_BANK]), .weight_rdata(rdata[WEIGHT_BANK]),
      .filtering, .weights, .coefficients, .write(filtering && adapt), .next_weights,
      .coefficient_overflow(overflow[COEFFICIENT_FLAG])
  );

  wire [LINES-1:0][2*width(SHARE)-1:0] shares;
  wire [LINES-1:0] weight_outside;
  for (genvar k = 0; k < ORDERS; k++) begin : order
    for (genvar i = k * (k + 1) / 2; i < (k + 1) * (k + 2) / 2; i++) begin : term
      fdsic_wlmp_line #(
          .TAPS(TAPS), .LAG(LAG), .SHIFT(2 * ORDER_SHIFT * (ORDERS - 1 - k)), .BASIS(BASIS),
          .WEIGHT(WEIGHT), .COEFFICIENT(COEFFICIENT), .CORRECTION(CORRECTION)
      ) taps (
          .clk, .updating, .line(basis[i]), .correction, .coefficients(coefficients[i]),
          .weights(weights[i]), .next_weights(next_weights[i]), .total(shares[i]),
          .overflow(weight_outside[i])
      );
    end
  end
  assign overflow[WEIGHT_FLAG] = adapt && filtering && weight_outside != '0;

  wire [2*width(TOTAL)-1:0] sum_next;
  logic [2*width(TOTAL)-1:0] sum_reg;
  wire [2*width(ESTIMATE)-1:0] total_next;
  wire estimate_outside;
  fdsic_sum #(.TERM(SHARE), .TERMS(LINES)) sum (.terms(shares), .total(sum_next));
  fdsic_requantize #(.IN(TOTAL), .OUT(ESTIMATE), .PARTS(2))
      round_estimate (.in(sum_reg), .out(total_next), .overflow(estimate_outside));
  assign overflow[ESTIMATE_FLAG] = sum_valid && estimate_outside;
  always_ff @(posedge clk) begin
    {updating, filtering, products_valid, shares_valid, sum_valid, total_valid} <=
        rst ? '0 : {terms_valid, updating, filtering, products_valid, shares_valid, sum_valid};
    {error_reg, sum_reg, total} <= {error, sum_next, total_next};
  end

`include "fdsic_formats.svh"
endmodule

`default_nettype wire
