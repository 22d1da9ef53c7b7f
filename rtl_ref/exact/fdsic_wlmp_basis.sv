// SPDX-License-Identifier: MIT
//
// The terms x^(2j+1) |x|^(2(k-j)) of one sample, in the order k = 0.., j = 0..k. Each is the term
// of the order below times the envelope, or for j = k times the square.
`default_nettype none

module fdsic_wlmp_basis #(
    parameter int ORDERS = 3,
    parameter int ORDER_SHIFT = 0,  // each order is 2^ORDER_SHIFT smaller than its value
    parameter int TX = signed_format(16, 12),
    parameter int ENVELOPE = unsigned_format(16, 12),
    parameter int SQUARE = signed_format(16, 12),
    parameter int BASIS = signed_format(16, 12)
) (
    input  wire                      clk,
    input  wire [2*width(TX)-1:0]    tx,          // x[n]
    input  wire [9:0]                order,       // k
    input  wire [9:0]                power,       // j
    input  wire                      term_taken,  // keep `term` for the next order
    output wire [2*width(BASIS)-1:0] term,

    // High when a word of that signal saturates or wraps.
    output wire envelope_overflow,
    output wire square_overflow,
    output wire basis_overflow
);
  localparam int SCALED = shifted_by(TX, -ORDER_SHIFT);
  localparam int BITS = width(BASIS);
  localparam int POWER_BITS = index_bits(ORDERS);

  wire [width(ENVELOPE)-1:0] envelope;
  wire [2*width(SQUARE)-1:0] square;
  wire envelope_outside, square_outside;
  fdsic_dot #(.A(TX), .B(SCALED), .OUT(ENVELOPE))
      mul_envelope (.a(tx), .b(tx), .out(envelope), .overflow(envelope_outside));
  fdsic_cmul3 #(.A(TX), .B(SCALED), .P(SQUARE))
      mul_square (.a(tx), .b(tx), .p(square), .overflow(square_outside));
  assign envelope_overflow = term_taken && envelope_outside;
  assign square_overflow = term_taken && square_outside;

  logic [2*width(BASIS)-1:0] below_reg[0:ORDERS-1];  // the latest term for each j
  logic [2*width(BASIS)-1:0] diagonal_reg;           // the latest term with j = k
  wire [POWER_BITS-1:0] j = term_taken ? power[POWER_BITS-1:0] : '0;
  wire [2*width(BASIS)-1:0] first, by_envelope, by_square;
  wire first_outside, by_envelope_outside, by_square_outside;
  fdsic_requantize #(.IN(TX), .OUT(BASIS), .PARTS(2))
      round_first (.in(tx), .out(first), .overflow(first_outside));
  fdsic_mul #(.A(BASIS), .B(ENVELOPE), .OUT(BASIS), .PARTS(2)) raise_by_envelope (
      .a(below_reg[j]), .b(envelope), .out(by_envelope), .overflow(by_envelope_outside)
  );
  fdsic_cmul3 #(.A(BASIS), .B(SQUARE), .P(BASIS))
      raise_by_square (.a(diagonal_reg), .b(square), .p(by_square), .overflow(by_square_outside));
  // Masks, not a multiplexer: behind one, Yosys merges multipliers of the two paths in an order
  // that shifts with unrelated formats, and the DSP count could not be foreseen.
  wire [2*width(BASIS)-1:0] on_diagonal = {2 * BITS{power == order}};
  assign term = order == '0 ? first : by_square & on_diagonal | by_envelope & ~on_diagonal;
  wire raised_outside =
      power == order && by_square_outside || power != order && by_envelope_outside;
  assign basis_overflow = term_taken && (order == '0 ? first_outside : raised_outside);

  always_ff @(posedge clk) begin
    if (term_taken) begin
      below_reg[j] <= term;
      if (power == order) diagonal_reg <= term;
    end
  end

`include "fdsic_formats.svh"
endmodule

`default_nettype wire
