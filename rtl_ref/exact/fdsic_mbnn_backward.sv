// SPDX-License-Identifier: MIT
//
// Backpropagation to the mixer: ORDERS + 2 clocks for each tap, from the highest order down.
//
//   basis_error[k] = residual conj(weight[k]) + envelope basis_error[k+1]
//   envelope_error = sum of Re(basis_error[k+1] conj(basis[k]))
//   mixed_error    = basis_error[0] + 2^(1-S) mixed envelope_error
//   at_k1, at_k2   = sums over the taps of mixed_error conj(x), and of mixed_error x
`default_nettype none
// verilator lint_off PINCONNECTEMPTY

module fdsic_mbnn_backward #(
    parameter int TAPS = 3,
    parameter int ORDERS = 3,
    parameter int ORDER_SHIFT = 0,
    parameter int TX = signed_format(16, 12),
    parameter int RESIDUAL = signed_format(16, 12),
    parameter int MIXED = signed_format(16, 12),
    parameter int ENVELOPE = unsigned_format(16, 12),
    parameter int BASIS = signed_format(16, 12),
    parameter int WEIGHT = signed_format(16, 12),
    parameter int BASIS_ERROR = signed_format(16, 12),
    parameter int ENVELOPE_ERROR = signed_format(16, 12),
    parameter int MIXED_ERROR = signed_format(16, 12),
    // Derived.
    parameter int SHARE = complex_product_of(MIXED_ERROR, TX),
    parameter int MIXER_ERROR = grown_by(SHARE, $clog2(TAPS))
) (
    input  wire                             clk,
    input  wire                             rst,
    input  wire                             start,      // `residual` is ready
    input  wire  [2*width(RESIDUAL)-1:0]    residual,   // e[n]
    output wire                             busy,       // a pass is under way
    output logic [9:0]                      tap_index,  // m, of the next three
    input  wire  [2*width(TX)-1:0]          history,    // x[n-m]
    input  wire  [2*width(MIXED)-1:0]       mixed,      // z
    input  wire  [width(ENVELOPE)-1:0]      envelope,   // |z|^2 / 2^S
    output logic [9:0]                      index,      // k TAPS + m, of the next two
    input  wire  [2*width(WEIGHT)-1:0]      weight,
    input  wire  [2*width(BASIS)-1:0]       basis,
    output logic                            done,       // for one clock, at the end
    output wire  [2*width(MIXER_ERROR)-1:0] at_k1,      // the error, back at K1
    output wire  [2*width(MIXER_ERROR)-1:0] at_k2,      // and at K2

    // High when a word of that signal saturates or wraps.
    output wire  basis_error_overflow,
    output wire  envelope_error_overflow,
    output wire  mixed_error_overflow
);
  localparam int TOP = TAPS * (ORDERS - 1);
  localparam int DIRECT = complex_product_of(RESIDUAL, WEIGHT);
  localparam int CARRIED = product_of(BASIS_ERROR, ENVELOPE);
  localparam int DOT = complex_product_of(BASIS_ERROR, BASIS);
  localparam int DOTS = grown_by(DOT, $clog2(ORDERS));
  localparam int DOUBLED = shifted_by(MIXED, 1 - ORDER_SHIFT);
  localparam int THROUGH = product_of(DOUBLED, ENVELOPE_ERROR);

  enum logic [1:0] {IDLE, DESCEND, JOIN, SUM} state_reg;
  logic [2*width(BASIS_ERROR)-1:0] basis_error_reg;  // zero above the highest order
  logic [2*width(MIXED_ERROR)-1:0] mixed_error_reg;
  assign busy = state_reg != IDLE;

  wire [2*width(DIRECT)-1:0] direct;
  wire [2*width(CARRIED)-1:0] carried;
  wire [2*width(BASIS_ERROR)-1:0] basis_error_next;
  wire basis_error_outside;
  fdsic_cmul3 #(.A(RESIDUAL), .B(WEIGHT), .CONJUGATE(1))
      mul_weight (.a(residual), .b(weight), .p(direct), .overflow());
  fdsic_mul #(.A(BASIS_ERROR), .B(ENVELOPE), .PARTS(2))
      mul_envelope (.a(basis_error_reg), .b(envelope), .out(carried), .overflow());
  fdsic_add #(.A(DIRECT), .B(CARRIED), .OUT(BASIS_ERROR), .PARTS(2))
      add_carried (.a(direct), .b(carried), .out(basis_error_next), .overflow(basis_error_outside));
  assign basis_error_overflow = state_reg == DESCEND && basis_error_outside;

  wire [width(DOT)-1:0] dot;
  wire [width(DOTS)-1:0] dots;
  wire [width(ENVELOPE_ERROR)-1:0] envelope_error;
  wire envelope_error_outside;
  fdsic_dot #(.A(BASIS_ERROR), .B(BASIS))
      mul_basis (.a(basis_error_reg), .b(basis), .out(dot), .overflow());
  fdsic_accumulate #(.TERM(DOT), .TERMS(ORDERS)) sum_dots (
      .clk, .clear(start || state_reg == SUM), .enable(state_reg == DESCEND), .term(dot),
      .total(dots)
  );
  fdsic_requantize #(.IN(DOTS), .OUT(ENVELOPE_ERROR))
      round_dots (.in(dots), .out(envelope_error), .overflow(envelope_error_outside));
  assign envelope_error_overflow = state_reg == JOIN && envelope_error_outside;

  wire [2*width(THROUGH)-1:0] through;
  wire [2*width(MIXED_ERROR)-1:0] mixed_error_next;
  wire mixed_error_outside;
  fdsic_mul #(.A(DOUBLED), .B(ENVELOPE_ERROR), .PARTS(2))
      mul_mixed (.a(mixed), .b(envelope_error), .out(through), .overflow());
  fdsic_add #(.A(BASIS_ERROR), .B(THROUGH), .OUT(MIXED_ERROR), .PARTS(2)) add_through (
      .a(basis_error_reg), .b(through), .out(mixed_error_next), .overflow(mixed_error_outside)
  );
  assign mixed_error_overflow = state_reg == JOIN && mixed_error_outside;

  wire [2*width(SHARE)-1:0] k1_share, k2_share;
  fdsic_cmul3 #(.A(MIXED_ERROR), .B(TX), .CONJUGATE(1))
      mul_k1 (.a(mixed_error_reg), .b(history), .p(k1_share), .overflow());
  fdsic_cmul3 #(.A(MIXED_ERROR), .B(TX))
      mul_k2 (.a(mixed_error_reg), .b(history), .p(k2_share), .overflow());
  fdsic_accumulate #(.TERM(SHARE), .TERMS(TAPS), .PARTS(2))
      sum_k1 (.clk, .clear(start), .enable(state_reg == SUM), .term(k1_share), .total(at_k1));
  fdsic_accumulate #(.TERM(SHARE), .TERMS(TAPS), .PARTS(2))
      sum_k2 (.clk, .clear(start), .enable(state_reg == SUM), .term(k2_share), .total(at_k2));

  always_ff @(posedge clk) begin
    done <= 1'b0;
    case (state_reg)
      IDLE: begin
        if (start) begin
          tap_index <= '0;
          index <= 10'(TOP);
          basis_error_reg <= '0;
          state_reg <= DESCEND;
        end
      end
      DESCEND: begin
        basis_error_reg <= basis_error_next;
        if (index == tap_index) state_reg <= JOIN;
        else index <= index - 10'(TAPS);
      end
      JOIN: begin
        mixed_error_reg <= mixed_error_next;
        state_reg <= SUM;
      end
      SUM: begin
        if (tap_index == 10'(TAPS - 1)) begin
          done <= 1'b1;
          state_reg <= IDLE;
        end else begin
          tap_index <= tap_index + 1'b1;
          index <= tap_index + 10'(TOP + 1);
          basis_error_reg <= '0;
          state_reg <= DESCEND;
        end
      end
    endcase
    if (rst) {state_reg, done} <= {IDLE, 1'b0};
  end

`include "fdsic_formats.svh"
endmodule

`default_nettype wire
