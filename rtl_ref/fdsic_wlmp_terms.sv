// The terms x^(2j+1) |x|^(2(k-j)) of a sample, 2 ORDERS clocks later, by k and then j.
// Stage k adds order 2k + 1 to the terms that it is handed: one clock multiplies, the next rounds.
// Samples come at most every second clock, so the terms handed on need only one register a stage.
`default_nettype none
`include "fdsic_slices.svh"

module fdsic_wlmp_terms #(
    parameter int ORDERS = 3,
    parameter int ORDER_SHIFT = 0,  // each order is 2^ORDER_SHIFT smaller than its value
    parameter int TX = `FX_ANY_SIGNED,
    parameter int ENVELOPE = `FX_ANY_UNSIGNED,
    parameter int SQUARE = `FX_ANY_SIGNED,
    parameter int BASIS = `FX_ANY_SIGNED
) (
    input  wire                                        clk,
    input  wire                                        rst,
    input  wire                                        start,
    input  wire `FX_COMPLEX(TX)                        tx,          // held for two clocks
    output wire                                        terms_soon,  // a clock before terms_valid
    output wire                                        terms_valid,
    output wire `FX_WORD(BASIS, ORDERS * (ORDERS + 1)) terms
);
  localparam int SCALED = `FX_SHIFTED(TX, -ORDER_SHIFT);
  localparam int SECOND = `FX_COMPLEX_PRODUCT(TX, SCALED);
  localparam int BY_ENVELOPE = `FX_PRODUCT(BASIS, ENVELOPE);
  localparam int BY_SQUARE = `FX_COMPLEX_PRODUCT(BASIS, SQUARE);

  logic [2*ORDERS-1:0] valid_reg;
  always @(posedge clk) valid_reg <= rst ? '0 : {valid_reg[2*ORDERS-2:0], start};
  assign {terms_valid, terms_soon} = valid_reg[2*ORDERS-1-:2];

  for (genvar k = 0; k < ORDERS; k++) begin : stage
    localparam int FIRST = k * (k + 1) / 2;  // of the terms that this stage adds
    wire `FX_REAL(ENVELOPE) envelope_next;
    wire `FX_COMPLEX(SQUARE) square_next;
    wire `FX_WORD(BASIS, 2 * (FIRST + k + 1)) terms_next;
    logic `FX_REAL(ENVELOPE) envelope_reg;
    logic `FX_COMPLEX(SQUARE) square_reg;
    logic `FX_WORD(BASIS, 2 * (FIRST + k + 1)) terms_reg;
    always @(posedge clk) begin
      if (valid_reg[2*k]) begin
        {envelope_reg, square_reg, terms_reg} <= {envelope_next, square_next, terms_next};
      end
    end

    if (k == 0) begin : from_tx
      wire `FX_REAL(SECOND) envelope;
      wire `FX_COMPLEX(SECOND) square;
      logic `FX_REAL(SECOND) exact_envelope;
      logic `FX_COMPLEX(SECOND) exact_square;
      fdsic_dot #(.A(TX), .B(SCALED)) mul_envelope (.a(tx), .b(tx), .out(envelope));
      fdsic_cmul3 #(.A(TX), .B(SCALED)) mul_square (.a(tx), .b(tx), .p(square));
      always @(posedge clk) {exact_envelope, exact_square} <= {envelope, square};
      fdsic_requantize #(.IN(SECOND), .OUT(ENVELOPE))
          round_envelope (.in(exact_envelope), .out(envelope_next));
      fdsic_requantize #(.IN(SECOND), .OUT(SQUARE), .PARTS(2))
          round_square (.in(exact_square), .out(square_next));
      fdsic_requantize #(.IN(TX), .OUT(BASIS), .PARTS(2)) round_first (.in(tx), .out(terms_next));
    end else begin : from_below
      wire `FX_WORD(BASIS, 2 * FIRST) below = stage[k-1].terms_reg;
      assign envelope_next = stage[k-1].envelope_reg;
      assign square_next = stage[k-1].square_reg;
      assign terms_next `FX_SPAN(BASIS, 0, FIRST) = below;

      for (genvar j = 0; j < k; j++) begin : power
        wire `FX_COMPLEX(BY_ENVELOPE) raised;
        logic `FX_COMPLEX(BY_ENVELOPE) raised_reg;
        fdsic_mul #(.A(BASIS), .B(ENVELOPE), .PARTS(2)) raise_by_envelope (
            .a(below `FX_AT(BASIS, FIRST - k + j)), .b(envelope_next), .out(raised)
        );
        always @(posedge clk) raised_reg <= raised;
        fdsic_requantize #(.IN(BY_ENVELOPE), .OUT(BASIS), .PARTS(2))
            round (.in(raised_reg), .out(terms_next `FX_AT(BASIS, FIRST + j)));
      end

      wire `FX_COMPLEX(BY_SQUARE) highest;
      logic `FX_COMPLEX(BY_SQUARE) highest_reg;
      fdsic_cmul3 #(.A(BASIS), .B(SQUARE))
          raise_by_square (.a(below `FX_AT(BASIS, FIRST - 1)), .b(square_next), .p(highest));
      always @(posedge clk) highest_reg <= highest;
      fdsic_requantize #(.IN(BY_SQUARE), .OUT(BASIS), .PARTS(2))
          round (.in(highest_reg), .out(terms_next `FX_AT(BASIS, FIRST + k)));
    end
  end

  assign terms = stage[ORDERS-1].terms_reg;
  wire unused = &{1'b0, stage[ORDERS-1].envelope_reg, stage[ORDERS-1].square_reg};
endmodule

`default_nettype wire
