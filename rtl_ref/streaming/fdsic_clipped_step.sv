// SPDX-License-Identifier: MIT
//
// next_weight = weight + clip(gain descent, -limit, limit), for one real part. Combinational.
`default_nettype none
// verilator lint_off PINCONNECTEMPTY

module fdsic_clipped_step #(
    parameter int DESCENT = signed_format(16, 12),
    parameter int GAIN = unsigned_format(16, 12),
    parameter int LIMIT = unsigned_format(16, 12),
    parameter int WEIGHT = signed_format(16, 12)
) (
    input  wire [width(DESCENT)-1:0] descent,
    input  wire [width(GAIN)-1:0]    gain,
    input  wire [width(LIMIT)-1:0]   limit,
    input  wire [width(WEIGHT)-1:0]  weight,
    output wire [width(WEIGHT)-1:0]  next_weight,  // its new value
    output wire                      overflow      // next_weight saturated or wrapped
);
  localparam int PRODUCT = product_of(DESCENT, GAIN);
  localparam int COMMON = sum_of(PRODUCT, LIMIT);  // holds either exactly
  localparam int CHANGE = exact_format(integer_bits(LIMIT) + frac(COMMON), frac(COMMON));

  wire signed [width(COMMON)-1:0] wanted, high;
  wire signed [width(COMMON)-1:0] low = -high;
  fdsic_mul #(.A(DESCENT), .B(GAIN), .OUT(COMMON))
      mul_gain (.a(descent), .b(gain), .out(wanted), .overflow());
  fdsic_requantize #(.IN(LIMIT), .OUT(COMMON)) align_limit (.in(limit), .out(high), .overflow());

  localparam int BITS = width(CHANGE);
  wire [BITS-1:0] change = wanted >= high ? high[BITS-1:0]
                         : wanted < low   ? low[BITS-1:0] : wanted[BITS-1:0];
  fdsic_add #(.A(WEIGHT), .B(CHANGE), .OUT(WEIGHT))
      add_change (.a(weight), .b(change), .out(next_weight), .overflow);

`include "fdsic_formats.svh"
endmodule

`default_nettype wire
