// The exact sum of TERMS products coefficient[i] operand[i]: one every clock, two clocks later.
`default_nettype none
`include "fdsic_slices.svh"

module fdsic_filter #(
    parameter int COEFFICIENT = `FX_ANY_SIGNED,
    parameter int OPERAND = `FX_ANY_SIGNED,
    parameter int TERMS = 2,
    parameter bit CONJUGATE = 0,  // 1 conjugates the operands
    // Derived.
    parameter int PRODUCT = `FX_COMPLEX_PRODUCT(COEFFICIENT, OPERAND),
    parameter int TOTAL = `FX_GROWN(PRODUCT, $clog2(TERMS))
) (
    input  wire                                   clk,
    input  wire                                   rst,
    input  wire                                   valid,
    input  wire  `FX_WORD(COEFFICIENT, 2 * TERMS) coefficients,
    input  wire  `FX_WORD(OPERAND, 2 * TERMS)     operands,
    output logic                                  total_valid,
    output logic `FX_COMPLEX(TOTAL)               total
);
  wire `FX_WORD(PRODUCT, 2 * TERMS) products_next;
  for (genvar i = 0; i < TERMS; i++) begin : term
    fdsic_cmul3 #(.A(COEFFICIENT), .B(OPERAND), .CONJUGATE(CONJUGATE)) mul (
        .a(coefficients `FX_AT(COEFFICIENT, i)), .b(operands `FX_AT(OPERAND, i)),
        .p(products_next `FX_AT(PRODUCT, i))
    );
  end

  logic products_valid;
  logic `FX_WORD(PRODUCT, 2 * TERMS) products_reg;
  wire `FX_COMPLEX(TOTAL) total_next;
  fdsic_sum #(.TERM(PRODUCT), .TERMS(TERMS)) sum (.terms(products_reg), .total(total_next));

  always @(posedge clk) begin
    {total_valid, products_valid} <= rst ? 2'b00 : {products_valid, valid};
    products_reg <= products_next;
    total <= total_next;
  end
endmodule

`default_nettype wire
