// The terms x^(2j+1) |x|^(2(k-j)) of a sample every clock, ORDERS clocks later, by k and then j.
// Stage k adds order 2k + 1 to the terms that it is handed.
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
    input  wire `FX_COMPLEX(TX)                        tx,
    output wire                                        terms_valid,
    output wire `FX_WORD(BASIS, ORDERS * (ORDERS + 1)) terms
);
  localparam int SCALED = `FX_SHIFTED(TX, -ORDER_SHIFT);

  for (genvar k = 0; k < ORDERS; k++) begin : stage
    localparam int FIRST = k * (k + 1) / 2;  // of the terms that this stage adds
    wire valid_next;
    wire `FX_REAL(ENVELOPE) envelope_next;
    wire `FX_COMPLEX(SQUARE) square_next;
    wire `FX_WORD(BASIS, 2 * (FIRST + k + 1)) terms_next;
    logic valid_reg;
    logic `FX_REAL(ENVELOPE) envelope_reg;
    logic `FX_COMPLEX(SQUARE) square_reg;
    logic `FX_WORD(BASIS, 2 * (FIRST + k + 1)) terms_reg;

    if (k == 0) begin : from_tx
      assign valid_next = start;
      fdsic_dot #(.A(TX), .B(SCALED), .OUT(ENVELOPE))
          mul_envelope (.a(tx), .b(tx), .out(envelope_next));
      fdsic_cmul3 #(.A(TX), .B(SCALED), .P(SQUARE)) mul_square (.a(tx), .b(tx), .p(square_next));
      fdsic_requantize #(.IN(TX), .OUT(BASIS), .PARTS(2)) round_first (.in(tx), .out(terms_next));
    end else begin : from_below
      wire `FX_WORD(BASIS, 2 * FIRST) below = stage[k-1].terms_reg;
      assign valid_next = stage[k-1].valid_reg;
      assign envelope_next = stage[k-1].envelope_reg;
      assign square_next = stage[k-1].square_reg;
      assign terms_next `FX_WORD(BASIS, 2 * FIRST) = below;
      for (genvar j = 0; j < k; j++) begin : power
        fdsic_mul #(.A(BASIS), .B(ENVELOPE), .OUT(BASIS), .PARTS(2)) raise_by_envelope (
            .a(below `FX_AT(BASIS, FIRST - k + j)), .b(envelope_next),
            .out(terms_next `FX_AT(BASIS, FIRST + j))
        );
      end
      fdsic_cmul3 #(.A(BASIS), .B(SQUARE), .P(BASIS)) raise_by_square (
          .a(below `FX_AT(BASIS, FIRST - 1)), .b(square_next),
          .p(terms_next `FX_AT(BASIS, FIRST + k))
      );
    end

    always @(posedge clk) begin
      valid_reg <= valid_next && !rst;
      {envelope_reg, square_reg, terms_reg} <= {envelope_next, square_next, terms_next};
    end
  end

  assign terms_valid = stage[ORDERS-1].valid_reg;
  assign terms = stage[ORDERS-1].terms_reg;
  wire unused = &{1'b0, stage[ORDERS-1].envelope_reg, stage[ORDERS-1].square_reg};
endmodule

`default_nettype wire
