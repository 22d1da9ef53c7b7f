// SPDX-License-Identifier: MIT
//
// The terms z |z|^(p-1) of a sample every clock, ORDERS + 1 clocks later, beside the sample itself.
// One clock mixes, z = x + K conj(x); stage k then adds order 2k + 1 to the terms it is handed.
`default_nettype none
// verilator lint_off PINCONNECTEMPTY

module fdsic_mbnn_terms #(
    parameter int ORDERS = 3,
    parameter int ORDER_SHIFT = 0,  // each order is 2^ORDER_SHIFT smaller than its value
    parameter int TX = signed_format(16, 12),
    parameter int COEFFICIENT = signed_format(16, 12),
    parameter int MIXED = signed_format(16, 12),
    parameter int ENVELOPE = unsigned_format(16, 12),
    parameter int BASIS = signed_format(16, 12)
) (
    input  wire                                  clk,
    input  wire                                  rst,
    input  wire                                  start,     // a new sample is in `tx`
    input  wire [2*width(TX)-1:0]                tx,        // x[n]
    input  wire [2*width(COEFFICIENT)-1:0]       mixer,     // K
    output wire                                  terms_valid,
    output wire [ORDERS-1:0][2*width(BASIS)-1:0] terms,     // the lowest order first
    output wire [2*width(TX)-1:0]                terms_tx,  // their sample

    // High when a word of that signal saturates or wraps.
    output wire mixed_overflow,
    output wire envelope_overflow,
    output wire basis_overflow
);
  localparam int WORD = 2 * width(BASIS);  // one term
  localparam int TX_WORD = 2 * width(TX);
  localparam int IMAGE = complex_product_of(COEFFICIENT, TX);

  wire [2*width(IMAGE)-1:0] image;
  wire [2*width(MIXED)-1:0] mixed_next;
  logic [2*width(MIXED)-1:0] mixed_reg;
  wire mixed_outside;
  fdsic_cmul3 #(.A(COEFFICIENT), .B(TX), .CONJUGATE(1))
      mul_mixer (.a(mixer), .b(tx), .p(image), .overflow());
  fdsic_add #(.A(TX), .B(IMAGE), .OUT(MIXED), .PARTS(2))
      add_image (.a(tx), .b(image), .out(mixed_next), .overflow(mixed_outside));
  assign mixed_overflow = start && mixed_outside;

  logic [ORDERS:0] valid_reg;
  logic [(ORDERS+1)*TX_WORD-1:0] tx_reg;
  always_ff @(posedge clk) begin
    valid_reg <= rst ? '0 : {valid_reg[ORDERS-1:0], start};
    tx_reg <= {tx_reg[0+:ORDERS*TX_WORD], tx};
    if (start) mixed_reg <= mixed_next;
  end

  wire envelope_outside;
  wire [ORDERS-1:0] basis_outside;
  for (genvar k = 0; k < ORDERS; k++) begin : stage
    wire [width(ENVELOPE)-1:0] envelope_next;
    wire [(k+1)*WORD-1:0] terms_next;
    logic [width(ENVELOPE)-1:0] envelope_reg;
    logic [(k+1)*WORD-1:0] terms_reg;
    always_ff @(posedge clk) {envelope_reg, terms_reg} <= {envelope_next, terms_next};

    if (k == 0) begin : from_mixed
      fdsic_dot #(.A(MIXED), .B(shifted_by(MIXED, -ORDER_SHIFT)), .OUT(ENVELOPE)) mul_envelope (
          .a(mixed_reg), .b(mixed_reg), .out(envelope_next), .overflow(envelope_outside)
      );
      fdsic_requantize #(.IN(MIXED), .OUT(BASIS), .PARTS(2))
          round_first (.in(mixed_reg), .out(terms_next), .overflow(basis_outside[k]));
    end else begin : from_below
      wire [k*WORD-1:0] below = stage[k-1].terms_reg;
      wire [WORD-1:0] raised;
      assign envelope_next = stage[k-1].envelope_reg;
      assign terms_next = {raised, below};
      fdsic_mul #(.A(BASIS), .B(ENVELOPE), .OUT(BASIS), .PARTS(2)) raise (
          .a(below[(k-1)*WORD+:WORD]), .b(envelope_next), .out(raised),
          .overflow(basis_outside[k])
      );
    end
  end

  assign envelope_overflow = valid_reg[0] && envelope_outside;
  assign basis_overflow = (valid_reg[ORDERS-1:0] & basis_outside) != '0;

  assign terms_valid = valid_reg[ORDERS];
  assign terms = stage[ORDERS-1].terms_reg;
  assign terms_tx = tx_reg[ORDERS*TX_WORD+:TX_WORD];
  wire unused = &{1'b0, stage[ORDERS-1].envelope_reg};

`include "fdsic_formats.svh"
endmodule

`default_nettype wire
