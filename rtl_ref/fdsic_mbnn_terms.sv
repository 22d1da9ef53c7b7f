// The terms z |z|^(p-1) of a sample every clock, ORDERS + 1 clocks later, beside the sample itself.
// One clock mixes, z = x + K conj(x); stage k then adds order 2k + 1 to the terms it is handed.
`default_nettype none
`include "fdsic_slices.svh"

module fdsic_mbnn_terms #(
    parameter int ORDERS = 3,
    parameter int ORDER_SHIFT = 0,  // each order is 2^ORDER_SHIFT smaller than its value
    parameter int TX = `FX_ANY_SIGNED,
    parameter int COEFFICIENT = `FX_ANY_SIGNED,
    parameter int MIXED = `FX_ANY_SIGNED,
    parameter int ENVELOPE = `FX_ANY_UNSIGNED,
    parameter int BASIS = `FX_ANY_SIGNED
) (
    input  wire                             clk,
    input  wire                             rst,
    input  wire                             start,
    input  wire `FX_COMPLEX(TX)             tx,
    input  wire `FX_COMPLEX(COEFFICIENT)    mixer,
    output wire                             terms_valid,
    output wire `FX_WORD(BASIS, 2 * ORDERS) terms,
    output wire `FX_COMPLEX(TX)             terms_tx
);
  localparam int IMAGE = `FX_COMPLEX_PRODUCT(COEFFICIENT, TX);

  wire `FX_COMPLEX(IMAGE) image;
  wire `FX_COMPLEX(MIXED) mixed_next;
  logic `FX_COMPLEX(MIXED) mixed_reg;
  fdsic_cmul3 #(.A(COEFFICIENT), .B(TX), .CONJUGATE(1)) mul_mixer (.a(mixer), .b(tx), .p(image));
  fdsic_add #(.A(TX), .B(IMAGE), .OUT(MIXED), .PARTS(2))
      add_image (.a(tx), .b(image), .out(mixed_next));

  logic [ORDERS:0] valid_reg;
  logic `FX_WORD(TX, 2 * (ORDERS + 1)) tx_reg;
  always @(posedge clk) begin
    valid_reg <= rst ? '0 : {valid_reg[ORDERS-1:0], start};
    tx_reg <= {tx_reg `FX_SPAN(TX, 0, ORDERS), tx};
    if (start) mixed_reg <= mixed_next;
  end

  for (genvar k = 0; k < ORDERS; k++) begin : stage
    wire `FX_REAL(ENVELOPE) envelope_next;
    wire `FX_WORD(BASIS, 2 * (k + 1)) terms_next;
    logic `FX_REAL(ENVELOPE) envelope_reg;
    logic `FX_WORD(BASIS, 2 * (k + 1)) terms_reg;
    always @(posedge clk) {envelope_reg, terms_reg} <= {envelope_next, terms_next};

    if (k == 0) begin : from_mixed
      fdsic_dot #(.A(MIXED), .B(`FX_SHIFTED(MIXED, -ORDER_SHIFT)), .OUT(ENVELOPE))
          mul_envelope (.a(mixed_reg), .b(mixed_reg), .out(envelope_next));
      fdsic_requantize #(.IN(MIXED), .OUT(BASIS), .PARTS(2))
          round_first (.in(mixed_reg), .out(terms_next));
    end else begin : from_below
      wire `FX_WORD(BASIS, 2 * k) below = stage[k-1].terms_reg;
      wire `FX_COMPLEX(BASIS) raised;
      assign envelope_next = stage[k-1].envelope_reg;
      assign terms_next = {raised, below};
      fdsic_mul #(.A(BASIS), .B(ENVELOPE), .OUT(BASIS), .PARTS(2))
          raise (.a(below `FX_AT(BASIS, k - 1)), .b(envelope_next), .out(raised));
    end
  end

  assign terms_valid = valid_reg[ORDERS];
  assign terms = stage[ORDERS-1].terms_reg;
  assign terms_tx = tx_reg `FX_AT(TX, ORDERS);
  wire unused = &{1'b0, stage[ORDERS-1].envelope_reg};
endmodule

`default_nettype wire
