// SPDX-License-Identifier: MIT
//
// The streaming MBNN without its update rule: a sample every clock, through these stages.
//
//   start ..:  fdsic_mbnn_terms
//   recall:    `regressors` and `sensitivity` are those of sample n - LAG; the delay lines move on
//   filtering: the products, from the weights as they stand. An update rule writes them now
//   then the sums, and then total_valid
//
// Weight k TAPS + m is h_p[m] for p = 2k + 1, and the last is the mixer's K. Its regressor is the
// sensitivity dy/dK, taken through the linear taps: the sum of h_1[m] conj(x[n-m]).
`default_nettype none

module fdsic_mbnn_network #(
    parameter int TAPS = 3,
    parameter int ORDERS = 3,
    parameter int ORDER_SHIFT = 0,
    parameter int LAG = 4,  // at least 4
    parameter int TX = signed_format(16, 12),
    parameter int BASIS = signed_format(16, 12),
    parameter int WEIGHT = signed_format(16, 12),
    parameter int COEFFICIENT = signed_format(16, 12),
    parameter int SENSITIVITY = signed_format(16, 12),
    parameter int MIXED = signed_format(16, 12),
    parameter int ENVELOPE = unsigned_format(16, 12),
    // Derived.
    parameter int TERMS = TAPS * ORDERS,
    parameter int PRODUCT = complex_product_of(COEFFICIENT, BASIS),
    parameter int TOTAL = grown_by(PRODUCT, $clog2(TERMS))
) (
    input  wire  clk,
    input  wire  rst,

    // The register bus; see fdsic_switch.
    input  wire         bus_write,
    input  wire         bus_clear,
    input  wire  [23:0] bus_word,
    input  wire  [63:0] bus_wdata,
    input  wire         basis_select,
    output wire  [63:0] basis_rdata,
    input  wire         weight_select,
    output wire  [63:0] weight_rdata,
    input  wire         history_select,
    output wire  [63:0] history_rdata,
    input  wire         mixer_select,
    output wire  [63:0] mixer_rdata,
    input  wire         sensitivity_select,
    output wire  [63:0] sensitivity_rdata,

    input  wire                                        adapt,         // 0 freezes the weights
    input  wire                                        start,         // a new sample is in `tx`
    input  wire  [2*width(TX)-1:0]                     tx,            // x[n]
    output wire                                        recall,        // see the stages above
    output wire  [ORDERS-1:0][TAPS*2*width(BASIS)-1:0] regressors,
    output wire  [2*width(SENSITIVITY)-1:0]            sensitivity,   // dy/dK, of n - LAG
    output logic                                       filtering,
    output wire  [TERMS:0][2*width(WEIGHT)-1:0]        weights,       // K is the last
    input  wire  [TERMS:0][2*width(WEIGHT)-1:0]        next_weights,  // taken at `filtering`
    output wire                                        total_valid,   // for one clock
    output wire  [2*width(TOTAL)-1:0]                  total,         // the estimate, exact

    // High when a word of that signal saturates or wraps.
    output wire  mixed_overflow,
    output wire  envelope_overflow,
    output wire  basis_overflow,
    output wire  coefficient_overflow,
    output wire  sensitivity_overflow
);
  if (LAG < 4) begin : check_lag
    LAG_must_be_at_least_4 stop ();
  end

  localparam int LENGTH = TAPS + LAG - 1;
  localparam int BASIS_WORD = 2 * width(BASIS);
  localparam int COEFFICIENT_WORD = 2 * width(COEFFICIENT);
  localparam int PATH = complex_product_of(COEFFICIENT, TX);
  localparam int PATHS = grown_by(PATH, $clog2(TAPS));

  always_ff @(posedge clk) filtering <= recall && !rst;

  wire [(TERMS+1)*COEFFICIENT_WORD-1:0] coefficients;
  wire [2*width(COEFFICIENT)-1:0] mixer;
  fdsic_weights #(.WEIGHT(WEIGHT), .COEFFICIENT(COEFFICIENT), .COUNT(TERMS + 1)) weight_bank (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .weight_select, .weight_rdata,
      .filtering, .weights, .coefficients, .write(filtering && adapt), .next_weights,
      .coefficient_overflow
  );
  fdsic_lookback #(.FORMAT(COEFFICIENT), .LAG(ORDERS + 3)) mixer_bank (
      .clk, .rst, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .select(mixer_select), .rdata(mixer_rdata),
      .read(start), .oldest(mixer), .write(filtering),
      .newest(coefficients[TERMS*COEFFICIENT_WORD+:COEFFICIENT_WORD])
  );

  wire [ORDERS-1:0][2*width(BASIS)-1:0] terms;
  wire [2*width(TX)-1:0] terms_tx;
  fdsic_mbnn_terms #(
      .ORDERS(ORDERS), .ORDER_SHIFT(ORDER_SHIFT), .TX(TX), .COEFFICIENT(COEFFICIENT), .MIXED(MIXED),
      .ENVELOPE(ENVELOPE), .BASIS(BASIS)
  ) front (
      .clk, .rst, .start, .tx, .mixer, .terms_valid(recall), .terms, .terms_tx,
      .mixed_overflow, .envelope_overflow, .basis_overflow
  );

  wire [ORDERS-1:0][LENGTH*BASIS_WORD-1:0] basis;
  wire [ORDERS-1:0][TAPS*BASIS_WORD-1:0] operands;
  fdsic_lines #(.FORMAT(BASIS), .LINES(ORDERS), .LENGTH(LENGTH)) basis_bank (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .select(basis_select), .rdata(basis_rdata),
      .shift(recall), .heads(terms), .words(basis)
  );
  for (genvar k = 0; k < ORDERS; k++) begin : order
    assign operands[k] = basis[k][0+:TAPS*BASIS_WORD];
    assign regressors[k] = basis[k][(LAG-1)*BASIS_WORD+:TAPS*BASIS_WORD];
  end
  fdsic_filter #(.COEFFICIENT(COEFFICIENT), .OPERAND(BASIS), .TERMS(TERMS)) filter (
      .clk, .rst, .valid(filtering), .coefficients(coefficients[0+:TERMS*COEFFICIENT_WORD]),
      .operands, .total_valid, .total
  );

  wire paths_valid, sensitivity_outside;
  wire [TAPS-1:0][2*width(TX)-1:0] history;
  wire [2*width(PATHS)-1:0] paths;
  wire [2*width(SENSITIVITY)-1:0] sensitivity_next;
  fdsic_lines #(.FORMAT(TX), .LENGTH(TAPS)) history_bank (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .select(history_select), .rdata(history_rdata),
      .shift(recall), .heads(terms_tx), .words(history)
  );
  fdsic_filter #(.COEFFICIENT(COEFFICIENT), .OPERAND(TX), .TERMS(TAPS), .CONJUGATE(1)) to_mixer (
      .clk, .rst, .valid(filtering), .coefficients(coefficients[0+:TAPS*COEFFICIENT_WORD]),
      .operands(history), .total_valid(paths_valid), .total(paths)
  );
  fdsic_requantize #(.IN(PATHS), .OUT(SENSITIVITY), .PARTS(2))
      round_sensitivity (.in(paths), .out(sensitivity_next), .overflow(sensitivity_outside));
  assign sensitivity_overflow = paths_valid && sensitivity_outside;
  fdsic_lookback #(.FORMAT(SENSITIVITY), .LAG(LAG)) sensitivity_bank (
      .clk, .rst, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .select(sensitivity_select), .rdata(sensitivity_rdata),
      .read(recall), .oldest(sensitivity), .write(paths_valid), .newest(sensitivity_next)
  );

  wire unused = &{1'b0, basis};  // with few taps, the middle of a line only delays

`include "fdsic_formats.svh"
endmodule

`default_nettype wire
