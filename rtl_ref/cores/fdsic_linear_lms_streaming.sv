// SPDX-License-Identifier: MIT
//
// The streaming linear-lms core: a sample every clock.
//
//   start:     the delay line moves on; correction = step e[n - LAG]
//   filtering: the products; weight += correction conj(x[n - LAG - m])
//   then the sum, and then the shell's subtraction
`default_nettype none
// verilator lint_off PINCONNECTEMPTY

// BEGIN derived from fdsic_hw/spec/blocks by `make derived`. Do not edit.
module fdsic_linear_lms_streaming #(
    // A format is (width, fraction bits). The defaults are the preset.
    parameter int TAPS = 3,                                         // M, the taps of the channel
    parameter int TX = signed_format(16, 13),                       // transmitted sample x
    parameter int RX = signed_format(18, 12),                       // received sample, DC included
    parameter int DC = signed_format(18, 14),                       // DC offset of rx
    parameter int ESTIMATE = signed_format(18, 12),                 // self-interference estimate y
    parameter int RESIDUAL = signed_format(18, 12),                 // e = rx - dc - estimate
    parameter int ERROR = signed_format(17, 12),                    // e, waiting for its update
    parameter int BASIS = signed_format(16, 13),                    // u, a delay line for each term
    parameter int WEIGHT = signed_format(26, 22),                   // w, as it is updated
    parameter int COEFFICIENT = with_floor(signed_format(17, 13)),  // w, as it filters
    parameter int STEP = unsigned_format(23, 22),                   // mu
    parameter int CORRECTION = signed_format(17, 19)                // mu e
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
    output wire [6:0] overflow
);
  // A wrong parameter asks for a module that does not exist, which stops any tool.
  if (TAPS < 1 || TAPS > 32) begin : check_taps
    TAPS_must_be_1_to_32 stop ();
  end

  // Each state signal is a bank, and its number is the top byte of its addresses.
  localparam int ADAPT_BANK = 0,  DC_BANK = 1,     ERROR_BANK = 2;
  localparam int BASIS_BANK = 3,  WEIGHT_BANK = 4, STEP_BANK = 5;
  localparam int BANKS = 6;

  localparam int ESTIMATE_FLAG = 0,    RESIDUAL_FLAG = 1,    ERROR_FLAG = 2;
  localparam int BASIS_FLAG = 3,       WEIGHT_FLAG = 4,      COEFFICIENT_FLAG = 5;
  localparam int CORRECTION_FLAG = 6;

  // The register bus, from the shell to the banks; see fdsic_switch.
  wire bus_write, bus_clear;
  wire [23:0] bus_word;
  wire [63:0] bus_wdata;
  wire [BANKS-1:0] select;
  wire [BANKS-1:0][63:0] rdata;
// END derived

  localparam int LAG = 4;  // from blocks/streaming.py
  localparam int WORD = 2 * width(BASIS);
  localparam int PRODUCT = complex_product_of(COEFFICIENT, BASIS);
  localparam int TOTAL = grown_by(PRODUCT, $clog2(TAPS));
  localparam int CHANGE = complex_product_of(CORRECTION, BASIS);

  wire adapt, start, total_valid;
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
      .adapt, .start, .tx, .recall(start), .error, .total_valid, .total, .retire(total_valid),
      .estimate_overflow(overflow[ESTIMATE_FLAG]),
      .residual_overflow(overflow[RESIDUAL_FLAG]),
      .error_overflow(overflow[ERROR_FLAG])
  );

  logic filtering;
  always_ff @(posedge clk) filtering <= start && !rst;

  wire [2*width(BASIS)-1:0] head;
  wire [LAG+TAPS-1:0][WORD-1:0] basis;
  wire [(LAG+TAPS)*WORD-1:0] line;
  assign basis = line;
  wire head_outside;
  fdsic_requantize #(.IN(TX), .OUT(BASIS), .PARTS(2))
      round_head (.in(tx), .out(head), .overflow(head_outside));
  assign overflow[BASIS_FLAG] = start && head_outside;
  fdsic_lines #(.FORMAT(BASIS), .LENGTH(TAPS + LAG)) basis_bank (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .select(select[BASIS_BANK]), .rdata(rdata[BASIS_BANK]),
      .shift(start), .heads(head), .words(line)
  );

  wire [TAPS-1:0][2*width(WEIGHT)-1:0] weights, next_weights;
  wire [TAPS-1:0][2*width(COEFFICIENT)-1:0] coefficients;
  fdsic_weights #(.WEIGHT(WEIGHT), .COEFFICIENT(COEFFICIENT), .COUNT(TAPS)) weight_bank (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .weight_select(select[WEIGHT_BANK]), .weight_rdata(rdata[WEIGHT_BANK]),
      .filtering, .weights, .coefficients, .write(filtering && adapt), .next_weights,
      .coefficient_overflow(overflow[COEFFICIENT_FLAG])
  );
  fdsic_filter #(.COEFFICIENT(COEFFICIENT), .OPERAND(BASIS), .TERMS(TAPS)) filter (
      .clk, .rst, .valid(filtering), .coefficients, .operands(line[0+:TAPS*WORD]), .total_valid,
      .total
  );

  wire [2*width(CORRECTION)-1:0] correction;
  fdsic_correction #(.ERROR(ERROR), .STEP(STEP), .CORRECTION(CORRECTION)) scale (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .step_select(select[STEP_BANK]), .step_rdata(rdata[STEP_BANK]),
      .adapt, .recall(start), .error, .correction,
      .correction_overflow(overflow[CORRECTION_FLAG])
  );

  wire [TAPS-1:0] weight_outside;
  for (genvar m = 0; m < TAPS; m++) begin : tap
    wire [2*width(CHANGE)-1:0] change;
    fdsic_cmul3 #(.A(CORRECTION), .B(BASIS), .CONJUGATE(1))
        mul_basis (.a(correction), .b(basis[LAG+m]), .p(change), .overflow());
    fdsic_add #(.A(WEIGHT), .B(CHANGE), .OUT(WEIGHT), .PARTS(2)) add_change (
        .a(weights[m]), .b(change), .out(next_weights[m]), .overflow(weight_outside[m])
    );
  end
  assign overflow[WEIGHT_FLAG] = adapt && filtering && weight_outside != '0;

  wire unused = &{1'b0, basis};  // with few taps, the middle of the line only delays

`include "fdsic_formats.svh"
endmodule

`default_nettype wire
