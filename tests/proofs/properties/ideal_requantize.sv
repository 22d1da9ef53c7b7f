// One real word in another format. Its lemma holds ideal_code to each mode's inequalities.
`default_nettype none
`include "fdsic_defs.svh"

module ideal_requantize #(
    parameter int IN = `FX_ANY_SIGNED,
    parameter int OUT = `FX_ANY_SIGNED
) (
    input  wire `FX_REAL(IN)  in,
    output wire `FX_REAL(OUT) out
);
  // A binary point at which `in` and half a step of OUT are both integers.
  localparam int FRAC = `FX_MAX(`FX_FRAC(IN), `FX_FRAC(OUT) + 1);
  localparam int HALF_BIT = FRAC - `FX_FRAC(OUT) - 1;
  localparam int BITS = `FX_MAX(`FX_INTEGER(IN), `FX_INTEGER(OUT)) + FRAC + 3;
  localparam logic signed [BITS-1:0] HALF = BITS'(1) << HALF_BIT, STEP = 2 * HALF;

  wire negative = `FX_SIGN(IN) == 1 && in[`FX_WIDTH(IN)-1];
  wire signed [BITS-1:0] value = $signed({negative, in}) <<< FRAC - `FX_FRAC(IN);
  wire [BITS-1:0] size = negative ? -value : value;
  wire [BITS-1:0] halves = size >> HALF_BIT;
  wire signed [BITS:0] rounded;
  ideal_code #(.FORMAT(OUT), .BITS(BITS))
      ideal (.negative, .halves, .exact(halves << HALF_BIT == size), .rounded, .code(out));

  wire signed [BITS+HALF_BIT+2:0] lost = value - (rounded <<< HALF_BIT + 1);
  logic near;
  always @* begin
    case (`FX_ROUNDING(OUT))
      `FX_FLOOR:       near = 0 <= lost && lost < STEP;
      `FX_TOWARD_ZERO: near = negative ? -STEP < lost && lost <= 0 : 0 <= lost && lost < STEP;
      `FX_HALF_UP:     near = -HALF <= lost && lost < HALF;
      `FX_HALF_EVEN:   near = rounded[0] ? -HALF < lost && lost < HALF : -HALF <= lost && lost <= HALF;
    endcase
  end
  lemma nearest (1'b1, near);
endmodule
