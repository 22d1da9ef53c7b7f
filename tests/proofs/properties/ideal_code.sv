// What docs/reference/arithmetic.md makes of a real number. On sign and size, it compares with the
// limits; the RTL adds to a two's complement word, shifts it and tests its high bits.
//
// In steps of FORMAT, the number's size is at least halves / 2, and below (halves + 1) / 2.
`default_nettype none

module ideal_code #(
    parameter int FORMAT = signed_format(16, 12),
    parameter int BITS = 32  // at least two more than FORMAT has
) (
    input  wire                    negative,
    input  wire         [BITS-1:0] halves,
    input  wire                    exact,    // the size is halves / 2
    output logic signed [BITS:0]   rounded,  // before any overflow
    output wire                    outside,  // the range of FORMAT
    output logic [width(FORMAT)-1:0] code
);
  localparam int FLOOR = 0, TOWARD_ZERO = 1, HALF_UP = 2, HALF_EVEN = 3;
  localparam int ROUNDING = FORMAT >> 25 & 3;
  localparam logic signed [BITS:0] COUNT = (BITS + 1)'(1) << width(FORMAT);
  localparam logic signed [BITS:0] LOWEST = is_signed(FORMAT) ? -COUNT / 2 : 0;
  localparam logic signed [BITS:0] HIGHEST = LOWEST + COUNT - 1;

  wire [BITS:0] whole = halves >> 1;
  wire no_fraction = !halves[0] && exact;
  wire tie = halves[0] && exact;
  wire past_half = halves[0] && !exact;

  assign outside = rounded > HIGHEST || rounded < LOWEST;

  logic away;  // from zero
  always @* begin
    case (ROUNDING)
      FLOOR:       away = negative && !no_fraction;
      TOWARD_ZERO: away = 1'b0;
      HALF_UP:     away = past_half || tie && !negative;
      HALF_EVEN:   away = past_half || tie && whole[0];
    endcase
    rounded = negative ? -(whole + away) : whole + away;

    if (!saturates(FORMAT)) code = rounded;
    else code = rounded > HIGHEST ? HIGHEST : rounded < LOWEST ? LOWEST : rounded;
  end

`include "fdsic_formats.svh"
endmodule
