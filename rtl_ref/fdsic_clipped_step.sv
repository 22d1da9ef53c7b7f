// next_weight = weight + clip(gain descent, -limit, limit), for one real part. Combinational.
`default_nettype none
`include "fdsic_defs.svh"

module fdsic_clipped_step #(
    parameter int DESCENT = `FX_ANY_SIGNED,
    parameter int GAIN = `FX_ANY_UNSIGNED,
    parameter int LIMIT = `FX_ANY_UNSIGNED,
    parameter int WEIGHT = `FX_ANY_SIGNED
) (
    input  wire `FX_REAL(DESCENT) descent,
    input  wire `FX_REAL(GAIN)    gain,
    input  wire `FX_REAL(LIMIT)   limit,
    input  wire `FX_REAL(WEIGHT)  weight,
    output wire `FX_REAL(WEIGHT)  next_weight
);
  localparam int PRODUCT = `FX_PRODUCT(DESCENT, GAIN);
  localparam int COMMON = `FX_SUM(PRODUCT, LIMIT);  // holds either exactly
  localparam int CHANGE = `FX_EXACT(`FX_INTEGER(LIMIT) + `FX_FRAC(COMMON), `FX_FRAC(COMMON));

  wire signed `FX_REAL(COMMON) wanted, high;
  wire signed `FX_REAL(COMMON) low = -high;
  fdsic_mul #(.A(DESCENT), .B(GAIN), .OUT(COMMON)) mul_gain (.a(descent), .b(gain), .out(wanted));
  fdsic_requantize #(.IN(LIMIT), .OUT(COMMON)) align_limit (.in(limit), .out(high));

  wire `FX_REAL(CHANGE) change = wanted >= high ? high `FX_REAL(CHANGE)
                               : wanted < low   ? low `FX_REAL(CHANGE) : wanted `FX_REAL(CHANGE);
  fdsic_add #(.A(WEIGHT), .B(CHANGE), .OUT(WEIGHT))
      add_change (.a(weight), .b(change), .out(next_weight));
endmodule

`default_nettype wire
