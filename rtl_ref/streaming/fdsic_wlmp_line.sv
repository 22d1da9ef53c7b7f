// SPDX-License-Identifier: MIT
//
// One delay line of the streaming WLMP. Each real or imaginary part on it has a complex weight,
// and two multipliers that serve the update and the filter in turn:
//
//   updating:      product = correction part[LAG + m]
//   a clock later: next_weight = weight + product / 2^SHIFT, and product = coefficient part[m]
//   a clock later: the products are added; a clock after that their sum is on `total`
`default_nettype none

module fdsic_wlmp_line #(
    parameter int TAPS = 3,
    parameter int LAG = 4,
    parameter int SHIFT = 0,  // this order's step is 2^SHIFT smaller than the highest order's
    parameter int BASIS = signed_format(16, 12),
    parameter int WEIGHT = signed_format(16, 12),
    parameter int COEFFICIENT = signed_format(16, 12),
    parameter int CORRECTION = signed_format(16, 12),
    // Derived.
    parameter int PRODUCT = product_of(COEFFICIENT, BASIS),
    parameter int TOTAL = grown_by(PRODUCT, $clog2(2 * TAPS))
) (
    input  wire                                            clk,
    input  wire                                            updating,  // 0 filters
    input  wire  [2*(TAPS+LAG)-1:0][width(BASIS)-1:0]      line,      // the newest first
    input  wire  [1:0][width(CORRECTION)-1:0]              correction,
    input  wire  [2*TAPS-1:0][1:0][width(COEFFICIENT)-1:0] coefficients,
    input  wire  [2*TAPS-1:0][1:0][width(WEIGHT)-1:0]      weights,
    output wire  [2*TAPS-1:0][1:0][width(WEIGHT)-1:0]      next_weights,
    output logic [2*width(TOTAL)-1:0]                      total,     // its share of y
    output wire                                            overflow   // in one of next_weights
);
  localparam int BASIS_BITS = width(BASIS);
  localparam int FACTOR_BITS = max_of(width(COEFFICIENT), width(CORRECTION));
  localparam int BITS = FACTOR_BITS + BASIS_BITS;
  localparam int CHANGE = shifted_by(product_of(CORRECTION, BASIS), -SHIFT);
  // Rounding half up is a floor with a 1 appended to the weight, which needs no second adder.
  localparam bit HALF_UP = rounds_half_up(WEIGHT);
  localparam int APPENDED = exact_format(width(WEIGHT) + 1, frac(WEIGHT) + 1);

  wire [2*TAPS-1:0][1:0][width(PRODUCT)-1:0] products;
  wire [2*TAPS-1:0][1:0] outside;
  assign overflow = outside != '0;
  for (genvar i = 0; i < 2 * TAPS; i++) begin : regressor
    wire signed [BASIS_BITS-1:0] part = updating ? line[2*LAG+i] : line[i];
    for (genvar j = 0; j < 2; j++) begin : weight_part
      wire signed [FACTOR_BITS-1:0] factor = updating
          ? FACTOR_BITS'($signed(correction[j]))
          : FACTOR_BITS'($signed(coefficients[i][j]));
      logic signed [BITS-1:0] product_reg;
      always_ff @(posedge clk) product_reg <= factor * part;
      assign products[i][j] = product_reg[width(PRODUCT)-1:0];
      fdsic_add #(
          .A(APPENDED), .B(CHANGE), .OUT(HALF_UP ? with_floor(WEIGHT) : WEIGHT)
      ) add_change (
          .a({weights[i][j], HALF_UP}), .b(product_reg[width(CHANGE)-1:0]),
          .out(next_weights[i][j]), .overflow(outside[i][j])
      );
    end
  end

  wire [2*width(TOTAL)-1:0] total_next;
  fdsic_sum #(.TERM(PRODUCT), .TERMS(2 * TAPS)) sum (.terms(products), .total(total_next));
  always_ff @(posedge clk) total <= total_next;

  wire unused = &{1'b0, line};  // with few taps, the middle of the line only delays

`include "fdsic_formats.svh"
endmodule

`default_nettype wire
