// What docs/arithmetic.md makes of a real number. It works on sign and size, and compares with the
// limits; the RTL adds to a two's complement word, shifts it and tests its high bits.
//
// In steps of FORMAT, the number's size is at least halves / 2, and below (halves + 1) / 2.
`default_nettype none
`include "fdsic_defs.svh"

module ideal_code #(
    parameter int FORMAT = `FX_ANY_SIGNED,
    parameter int BITS = 32  // at least two more than FORMAT has
) (
    input  wire                    negative,
    input  wire         [BITS-1:0] halves,
    input  wire                    exact,    // the size is halves / 2
    output logic signed [BITS:0]   rounded,  // before any overflow
    output logic `FX_REAL(FORMAT)  code
);
  localparam logic signed [BITS:0] COUNT = (BITS + 1)'(1) << `FX_WIDTH(FORMAT);
  localparam logic signed [BITS:0] LOWEST = `FX_SIGN(FORMAT) == 1 ? -COUNT / 2 : 0;
  localparam logic signed [BITS:0] HIGHEST = LOWEST + COUNT - 1;

  wire [BITS:0] whole = halves >> 1;
  wire no_fraction = !halves[0] && exact;
  wire tie = halves[0] && exact;
  wire past_half = halves[0] && !exact;

  logic away;  // from zero
  always @* begin
    case (`FX_ROUNDING(FORMAT))
      `FX_FLOOR:       away = negative && !no_fraction;
      `FX_TOWARD_ZERO: away = 1'b0;
      `FX_HALF_UP:     away = past_half || tie && !negative;
      `FX_HALF_EVEN:   away = past_half || tie && whole[0];
    endcase
    rounded = negative ? -(whole + away) : whole + away;

    if (`FX_OVERFLOW(FORMAT) == `FX_WRAP) code = rounded;
    else code = rounded > HIGHEST ? HIGHEST : rounded < LOWEST ? LOWEST : rounded;
  end
endmodule
