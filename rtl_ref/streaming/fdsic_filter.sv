// SPDX-License-Identifier: MIT
//
// The exact sum of TERMS products coefficient[i] operand[i]: one every clock, two clocks later.
`default_nettype none
// verilator lint_off PINCONNECTEMPTY

module fdsic_filter #(
    parameter int COEFFICIENT = signed_format(16, 12),
    parameter int OPERAND = signed_format(16, 12),
    parameter int TERMS = 2,
    parameter bit CONJUGATE = 0,  // 1 conjugates the operands
    // Derived.
    parameter int PRODUCT = complex_product_of(COEFFICIENT, OPERAND),
    parameter int TOTAL = grown_by(PRODUCT, $clog2(TERMS))
) (
    input  wire                                        clk,
    input  wire                                        rst,
    input  wire                                        valid,        // take the operands
    input  wire  [TERMS-1:0][2*width(COEFFICIENT)-1:0] coefficients,
    input  wire  [TERMS-1:0][2*width(OPERAND)-1:0]     operands,
    output logic                                       total_valid,  // for one clock
    output logic [2*width(TOTAL)-1:0]                  total         // their sum, exact
);
  wire [TERMS-1:0][2*width(PRODUCT)-1:0] products_next;
  for (genvar i = 0; i < TERMS; i++) begin : term
    fdsic_cmul3 #(.A(COEFFICIENT), .B(OPERAND), .CONJUGATE(CONJUGATE))
        mul (.a(coefficients[i]), .b(operands[i]), .p(products_next[i]), .overflow());
  end

  logic products_valid;
  logic [TERMS-1:0][2*width(PRODUCT)-1:0] products_reg;
  wire [2*width(TOTAL)-1:0] total_next;
  fdsic_sum #(.TERM(PRODUCT), .TERMS(TERMS)) sum (.terms(products_reg), .total(total_next));

  always_ff @(posedge clk) begin
    {total_valid, products_valid} <= rst ? 2'b00 : {products_valid, valid};
    products_reg <= products_next;
    total <= total_next;
  end

`include "fdsic_formats.svh"
endmodule

`default_nettype wire
