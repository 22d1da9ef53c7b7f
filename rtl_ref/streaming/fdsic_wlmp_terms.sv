// SPDX-License-Identifier: MIT
//
// The terms x^(2j+1) |x|^(2(k-j)) of a sample, 2 ORDERS clocks later, by k and then j.
// Stage k adds order 2k + 1 to the terms that it is handed: one clock multiplies, the next rounds.
// Samples come at most every second clock, so the terms handed on need only one register a stage.
`default_nettype none
// verilator lint_off PINCONNECTEMPTY

module fdsic_wlmp_terms #(
    parameter int ORDERS = 3,
    parameter int ORDER_SHIFT = 0,  // each order is 2^ORDER_SHIFT smaller than its value
    parameter int TX = signed_format(16, 12),
    parameter int ENVELOPE = unsigned_format(16, 12),
    parameter int SQUARE = signed_format(16, 12),
    parameter int BASIS = signed_format(16, 12)
) (
    input  wire                                               clk,
    input  wire                                               rst,
    input  wire                                               start,       // a new sample
    input  wire [2*width(TX)-1:0]                             tx,          // held for two clocks
    output wire                                               terms_soon,  // valid in a clock
    output wire                                               terms_valid,
    output wire [ORDERS*(ORDERS+1)/2-1:0][2*width(BASIS)-1:0] terms,

    // High when a word of that signal saturates or wraps.
    output wire envelope_overflow,
    output wire square_overflow,
    output wire basis_overflow
);
  localparam int WORD = 2 * width(BASIS);  // one term
  localparam int SCALED = shifted_by(TX, -ORDER_SHIFT);
  localparam int SECOND = complex_product_of(TX, SCALED);
  localparam int BY_ENVELOPE = product_of(BASIS, ENVELOPE);
  localparam int BY_SQUARE = complex_product_of(BASIS, SQUARE);

  logic [2*ORDERS-1:0] valid_reg;
  always_ff @(posedge clk) valid_reg <= rst ? '0 : {valid_reg[2*ORDERS-2:0], start};
  assign {terms_valid, terms_soon} = valid_reg[2*ORDERS-1-:2];

  wire [ORDERS-1:0] stage_overflow;
  assign basis_overflow = stage_overflow != '0;
  for (genvar k = 0; k < ORDERS; k++) begin : stage
    localparam int FIRST = k * (k + 1) / 2;  // of the terms that this stage adds
    wire [width(ENVELOPE)-1:0] envelope_next;
    wire [2*width(SQUARE)-1:0] square_next;
    wire [(k+1)*WORD-1:0] added;
    wire [k:0] outside;
    wire [(FIRST+k+1)*WORD-1:0] terms_next;
    logic [width(ENVELOPE)-1:0] envelope_reg;
    logic [2*width(SQUARE)-1:0] square_reg;
    logic [(FIRST+k+1)*WORD-1:0] terms_reg;
    always_ff @(posedge clk) begin
      if (valid_reg[2*k]) begin
        {envelope_reg, square_reg, terms_reg} <= {envelope_next, square_next, terms_next};
      end
    end
    assign stage_overflow[k] = valid_reg[2*k] && outside != '0;

    if (k == 0) begin : from_tx
      wire [width(SECOND)-1:0] envelope;
      wire [2*width(SECOND)-1:0] square;
      logic [width(SECOND)-1:0] exact_envelope;
      logic [2*width(SECOND)-1:0] exact_square;
      wire envelope_outside, square_outside;
      fdsic_dot #(.A(TX), .B(SCALED)) mul_envelope (.a(tx), .b(tx), .out(envelope), .overflow());
      fdsic_cmul3 #(.A(TX), .B(SCALED)) mul_square (.a(tx), .b(tx), .p(square), .overflow());
      always_ff @(posedge clk) {exact_envelope, exact_square} <= {envelope, square};
      fdsic_requantize #(.IN(SECOND), .OUT(ENVELOPE))
          round_envelope (.in(exact_envelope), .out(envelope_next), .overflow(envelope_outside));
      fdsic_requantize #(.IN(SECOND), .OUT(SQUARE), .PARTS(2))
          round_square (.in(exact_square), .out(square_next), .overflow(square_outside));
      fdsic_requantize #(.IN(TX), .OUT(BASIS), .PARTS(2))
          round_first (.in(tx), .out(added), .overflow(outside));
      assign terms_next = added;
      assign envelope_overflow = valid_reg[0] && envelope_outside;
      assign square_overflow = valid_reg[0] && square_outside;
    end else begin : from_below
      wire [FIRST*WORD-1:0] below = stage[k-1].terms_reg;
      assign envelope_next = stage[k-1].envelope_reg;
      assign square_next = stage[k-1].square_reg;
      assign terms_next = {added, below};

      for (genvar j = 0; j < k; j++) begin : power
        wire [2*width(BY_ENVELOPE)-1:0] raised;
        logic [2*width(BY_ENVELOPE)-1:0] raised_reg;
        fdsic_mul #(.A(BASIS), .B(ENVELOPE), .PARTS(2)) raise_by_envelope (
            .a(below[(FIRST-k+j)*WORD+:WORD]), .b(envelope_next), .out(raised), .overflow()
        );
        always_ff @(posedge clk) raised_reg <= raised;
        fdsic_requantize #(.IN(BY_ENVELOPE), .OUT(BASIS), .PARTS(2))
            round (.in(raised_reg), .out(added[j*WORD+:WORD]), .overflow(outside[j]));
      end

      wire [2*width(BY_SQUARE)-1:0] highest;
      logic [2*width(BY_SQUARE)-1:0] highest_reg;
      fdsic_cmul3 #(.A(BASIS), .B(SQUARE)) raise_by_square (
          .a(below[(FIRST-1)*WORD+:WORD]), .b(square_next), .p(highest), .overflow()
      );
      always_ff @(posedge clk) highest_reg <= highest;
      fdsic_requantize #(.IN(BY_SQUARE), .OUT(BASIS), .PARTS(2))
          round (.in(highest_reg), .out(added[k*WORD+:WORD]), .overflow(outside[k]));
    end
  end

  assign terms = stage[ORDERS-1].terms_reg;
  wire unused = &{1'b0, stage[ORDERS-1].envelope_reg, stage[ORDERS-1].square_reg};

`ifdef FDSIC_ASSERTIONS
  always @(posedge clk) if (!rst && start) assert (!valid_reg[0]) else $error("no idle clock");
`endif

`include "fdsic_formats.svh"
endmodule

`default_nettype wire
