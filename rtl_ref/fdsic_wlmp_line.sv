// One delay line of the streaming WLMP. Each real or imaginary part on it has a complex weight,
// and two multipliers that serve the update and the filter in turn:
//
//   updating:      product = correction part[LAG + m]
//   a clock later: next_weight = weight + product / 2^SHIFT, and product = coefficient part[m]
//   a clock later: the products are added; a clock after that their sum is on `total`
`default_nettype none
`include "fdsic_slices.svh"

module fdsic_wlmp_line #(
    parameter int TAPS = 3,
    parameter int LAG = 4,
    parameter int SHIFT = 0,  // this order's step is 2^SHIFT smaller than the highest order's
    parameter int BASIS = `FX_ANY_SIGNED,
    parameter int WEIGHT = `FX_ANY_SIGNED,
    parameter int COEFFICIENT = `FX_ANY_SIGNED,
    parameter int CORRECTION = `FX_ANY_SIGNED,
    // Derived.
    parameter int PRODUCT = `FX_PRODUCT(COEFFICIENT, BASIS),
    parameter int TOTAL = `FX_GROWN(PRODUCT, $clog2(2 * TAPS))
) (
    input  wire                                   clk,
    input  wire                                   updating,
    input  wire  `FX_WORD(BASIS, 2 * (TAPS + LAG)) line,
    input  wire  `FX_COMPLEX(CORRECTION)          correction,
    input  wire  `FX_WORD(COEFFICIENT, 4 * TAPS)  coefficients,
    input  wire  `FX_WORD(WEIGHT, 4 * TAPS)       weights,
    output wire  `FX_WORD(WEIGHT, 4 * TAPS)       next_weights,
    output logic `FX_COMPLEX(TOTAL)               total
);
  localparam int BASIS_BITS = `FX_WIDTH(BASIS);
  localparam int FACTOR_BITS = `FX_MAX(`FX_WIDTH(COEFFICIENT), `FX_WIDTH(CORRECTION));
  localparam int BITS = FACTOR_BITS + BASIS_BITS;
  localparam int CHANGE = `FX_SHIFTED(`FX_PRODUCT(CORRECTION, BASIS), -SHIFT);
  // Rounding half up is a floor with a 1 appended to the weight, which needs no second adder.
  localparam bit HALF_UP = `FX_ROUNDING(WEIGHT) == `FX_HALF_UP;
  localparam int APPENDED = `FX_EXACT(`FX_WIDTH(WEIGHT) + 1, `FX_FRAC(WEIGHT) + 1);
  localparam int FLOORED =
      `FX_SIGNED(`FX_WIDTH(WEIGHT), `FX_FRAC(WEIGHT), `FX_FLOOR, `FX_OVERFLOW(WEIGHT));

  wire `FX_WORD(PRODUCT, 4 * TAPS) products;
  for (genvar i = 0; i < 2 * TAPS; i++) begin : regressor
    wire signed [BASIS_BITS-1:0] part =
        updating ? line `FX_PART(BASIS, 2 * LAG + i) : line `FX_PART(BASIS, i);
    for (genvar j = 0; j < 2; j++) begin : weight_part
      wire signed [FACTOR_BITS-1:0] factor = updating
          ? FACTOR_BITS'($signed(correction `FX_PART(CORRECTION, j)))
          : FACTOR_BITS'($signed(coefficients `FX_PART(COEFFICIENT, 2 * i + j)));
      logic signed [BITS-1:0] product_reg;
      always @(posedge clk) product_reg <= factor * part;
      assign products `FX_PART(PRODUCT, 2 * i + j) = product_reg `FX_REAL(PRODUCT);
      fdsic_add #(.A(APPENDED), .B(CHANGE), .OUT(HALF_UP ? FLOORED : WEIGHT)) add_change (
          .a({weights `FX_PART(WEIGHT, 2 * i + j), HALF_UP}), .b(product_reg `FX_REAL(CHANGE)),
          .out(next_weights `FX_PART(WEIGHT, 2 * i + j))
      );
    end
  end

  wire `FX_COMPLEX(TOTAL) total_next;
  fdsic_sum #(.TERM(PRODUCT), .TERMS(2 * TAPS)) sum (.terms(products), .total(total_next));
  always @(posedge clk) total <= total_next;

  wire unused = &{1'b0, line};  // with few taps, the middle of the line only delays
endmodule

`default_nettype wire
