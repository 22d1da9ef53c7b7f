// One real word in another format. Its lemma holds ideal_code to each mode's inequalities.
`default_nettype none

module ideal_requantize #(
    parameter int IN = signed_format(16, 12),
    parameter int OUT = signed_format(16, 12)
) (
    input  wire [width(IN)-1:0]  in,
    output wire [width(OUT)-1:0] out,
    output wire outside
);
  localparam int FLOOR = 0, TOWARD_ZERO = 1, HALF_UP = 2, HALF_EVEN = 3;
  localparam int ROUNDING = OUT >> 25 & 3;
  // A binary point at which `in` and half a step of OUT are both integers.
  localparam int FRAC = max_of(frac(IN), frac(OUT) + 1);
  localparam int HALF_BIT = FRAC - frac(OUT) - 1;
  localparam int BITS = max_of(integer_bits(IN), integer_bits(OUT)) + FRAC + 3;
  localparam logic signed [BITS-1:0] HALF = BITS'(1) << HALF_BIT, STEP = 2 * HALF;

  wire negative = is_signed(IN) && in[width(IN)-1];
  wire signed [BITS-1:0] value = $signed({negative, in}) <<< FRAC - frac(IN);
  wire [BITS-1:0] size = negative ? -value : value;
  wire [BITS-1:0] halves = size >> HALF_BIT;
  wire signed [BITS:0] rounded;
  ideal_code #(.FORMAT(OUT), .BITS(BITS))
      ideal (.negative, .halves, .exact(halves << HALF_BIT == size), .rounded, .outside, .code(out));

  wire signed [BITS+HALF_BIT+2:0] lost = value - (rounded <<< HALF_BIT + 1);
  logic near;
  always @* begin
    case (ROUNDING)
      FLOOR:       near = 0 <= lost && lost < STEP;
      TOWARD_ZERO: near = negative ? -STEP < lost && lost <= 0 : 0 <= lost && lost < STEP;
      HALF_UP:     near = -HALF <= lost && lost < HALF;
      HALF_EVEN:   near = rounded[0] ? -HALF < lost && lost < HALF : -HALF <= lost && lost <= HALF;
    endcase
  end
  lemma nearest (1'b1, near);

`include "fdsic_formats.svh"
endmodule
