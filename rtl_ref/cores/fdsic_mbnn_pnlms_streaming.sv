// SPDX-License-Identifier: MIT
//
// The streaming mbnn-pnlms core: a sample every clock. Beside the network's stages,
//
//   recall:    direction = q u, and power = delta + sum of q |u|^2, for sample n - LAG
//   filtering: correction = step e[n - LAG] / power, by a shift, and
//              weight += correction conj(direction)
`default_nettype none
// verilator lint_off PINCONNECTEMPTY

// BEGIN derived from fdsic_hw/spec/blocks by `make derived`. Do not edit.
module fdsic_mbnn_pnlms_streaming #(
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
    parameter int DIRECTION = with_floor(signed_format(17, 11)),  // q u
    parameter int POWER = with_floor(unsigned_format(17, 6)),  // delta + sum of q |u|^2
    parameter int STEP = unsigned_format(8, 8),  // mu
    parameter int CORRECTION = with_floor(signed_format(17, 16))  // mu e 2^(headroom - 11)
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
    output wire [14:0] overflow
);
  // A wrong parameter asks for a module that does not exist, which stops any tool.
  if (TAPS < 1 || TAPS > 32) begin : check_taps
    TAPS_must_be_1_to_32 stop ();
  end
  if (ORDER % 2 != 1 || ORDER > 9) begin : check_order
    ORDER_must_be_odd_and_at_most_9 stop ();
  end

  // Each state signal is a bank, and its number is the top byte of its addresses.
  localparam int ADAPT_BANK = 0,       DC_BANK = 1,          ERROR_BANK = 2;
  localparam int BASIS_BANK = 3,       WEIGHT_BANK = 4,      HISTORY_BANK = 5;
  localparam int MIXER_BANK = 6,       SENSITIVITY_BANK = 7, SHIFT_BANK = 8;
  localparam int DELTA_BANK = 9,       STEP_BANK = 10;
  localparam int BANKS = 11;

  localparam int ESTIMATE_FLAG = 0,    RESIDUAL_FLAG = 1,    ERROR_FLAG = 2;
  localparam int BASIS_FLAG = 3,       WEIGHT_FLAG = 4,      COEFFICIENT_FLAG = 5;
  localparam int HISTORY_FLAG = 6,     MIXER_FLAG = 7,       SENSITIVITY_FLAG = 8;
  localparam int MIXED_FLAG = 9,       ENVELOPE_FLAG = 10,   DIRECTION_FLAG = 11;
  localparam int POWER_FLAG = 12,      HEADROOM_FLAG = 13,   CORRECTION_FLAG = 14;

  // The register bus, from the shell to the banks; see fdsic_switch.
  wire bus_write, bus_clear;
  wire [23:0] bus_word;
  wire [63:0] bus_wdata;
  wire [BANKS-1:0] select;
  wire [BANKS-1:0][63:0] rdata;
// END derived

  localparam int LAG = 4;  // from blocks/streaming.py
  localparam int ORDERS = (ORDER + 1) / 2;
  localparam int TERMS = TAPS * ORDERS;
  localparam int COUNT = TERMS + 1;
  localparam int PRODUCT = complex_product_of(COEFFICIENT, BASIS);
  localparam int TOTAL = grown_by(PRODUCT, $clog2(TERMS));
  localparam int FRAC = max_of(frac(BASIS), frac(SENSITIVITY));
  localparam int INTEGER = max_of(integer_bits(BASIS), integer_bits(SENSITIVITY));
  localparam int SHARE = complex_product_of(DIRECTION, exact_format(INTEGER + FRAC, FRAC));
  localparam int SHARES = grown_by(SHARE, $clog2(COUNT));
  localparam int SHARE_BITS = width(SHARE), SHARES_BITS = width(SHARES);
  localparam int CHANGE = complex_product_of(CORRECTION, DIRECTION);

  wire adapt, start, recall, filtering, total_valid;
  wire [2*width(TX)-1:0] tx;
  wire [2*width(ERROR)-1:0] error;
  wire [2*width(TOTAL)-1:0] total;
  fdsic_stream_shell #(
      .TX(TX), .RX(RX), .DC(DC), .TOTAL(TOTAL), .ESTIMATE(ESTIMATE), .RESIDUAL(RESIDUAL),
      .ERROR(ERROR), .LAG(LAG), .BANKS(BANKS)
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
      .estimate_overflow(overflow[ESTIMATE_FLAG]),
      .residual_overflow(overflow[RESIDUAL_FLAG]),
      .error_overflow(overflow[ERROR_FLAG])
  );

  wire [COUNT-1:0][2*width(WEIGHT)-1:0] weights, next_weights;
  wire [TERMS-1:0][2*width(BASIS)-1:0] regressors;
  wire [2*width(SENSITIVITY)-1:0] sensitivity;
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

  wire [COUNT-1:0][4:0] shifts;
  wire [width(POWER)-1:0] delta;
  fdsic_constants #(.FORMAT(unsigned_format(5, 0)), .COUNT(COUNT)) shift_bank (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .select(select[SHIFT_BANK]), .rdata(rdata[SHIFT_BANK]),
      .words(shifts)
  );
  fdsic_constants #(.FORMAT(POWER)) delta_bank (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .select(select[DELTA_BANK]), .rdata(rdata[DELTA_BANK]),
      .words(delta)
  );

  wire [2*width(CORRECTION)-1:0] correction;
  wire [COUNT-1:0][width(SHARE)-1:0] share_row;
  wire [COUNT-1:0] direction_outside, weight_outside;
  for (genvar i = 0; i < COUNT; i++) begin : weight
    localparam int REGRESSOR = i < TERMS ? BASIS : SENSITIVITY;
    wire [2*width(REGRESSOR)-1:0] regressor;
    if (i < TERMS) begin : of_tap
      assign regressor = regressors[i];
    end else begin : of_mixer
      assign regressor = sensitivity;
    end

    wire [2*width(DIRECTION)-1:0] direction_next;
    logic [2*width(DIRECTION)-1:0] direction_reg;
    fdsic_pnlms_weigh #(.REGRESSOR(REGRESSOR), .DIRECTION(DIRECTION), .SHARE(SHARE)) weigh (
        .regressor, .shift(shifts[i]), .direction(direction_next), .share(share_row[i]),
        .overflow(direction_outside[i])
    );
    always_ff @(posedge clk) if (recall) direction_reg <= direction_next;

    wire [2*width(CHANGE)-1:0] change;
    fdsic_cmul3 #(.A(CORRECTION), .B(DIRECTION), .CONJUGATE(1))
        mul_direction (.a(correction), .b(direction_reg), .p(change), .overflow());
    fdsic_add #(.A(WEIGHT), .B(CHANGE), .OUT(WEIGHT), .PARTS(2)) add_change (
        .a(weights[i]), .b(change), .out(next_weights[i]), .overflow(weight_outside[i])
    );
  end
  assign overflow[DIRECTION_FLAG] = adapt && recall && direction_outside != '0;
  assign overflow[WEIGHT_FLAG] = adapt && filtering && weight_outside != '0;

  function automatic logic [SHARES_BITS-1:0] added_up(input logic [COUNT*SHARE_BITS-1:0] row);
    added_up = '0;
    for (int i = 0; i < COUNT; i++) begin
      added_up = added_up + SHARES_BITS'($signed(row[i*SHARE_BITS+:SHARE_BITS]));
    end
  endfunction

  wire [width(SHARES)-1:0] shares = added_up(share_row);
  wire [width(POWER)-1:0] power;
  wire power_outside, correction_outside;
  fdsic_add #(.A(POWER), .B(SHARES), .OUT(POWER))
      add_delta (.a(delta), .b(shares), .out(power), .overflow(power_outside));
  fdsic_pnlms_normalise #(
      .ERROR(ERROR), .POWER(POWER), .STEP(STEP), .CORRECTION(CORRECTION)
  ) normalise (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .step_select(select[STEP_BANK]), .step_rdata(rdata[STEP_BANK]),
      .recall, .error, .power, .correction, .overflow(correction_outside)
  );
  assign overflow[POWER_FLAG] = adapt && recall && power_outside;
  assign overflow[CORRECTION_FLAG] = adapt && filtering && correction_outside;

  // These hold copies, or a count that fits.
  assign overflow[HISTORY_FLAG] = 1'b0;
  assign overflow[MIXER_FLAG] = 1'b0;
  assign overflow[HEADROOM_FLAG] = 1'b0;

`include "fdsic_formats.svh"
endmodule

`default_nettype wire
