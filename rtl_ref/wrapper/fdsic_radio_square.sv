// SPDX-License-Identifier: MIT
//
// The exact square of a signed word. Combinational. A word that is a few bits too long for an 18-bit
// multiplier would take four of them, so its low bits go through adders:
//
//   in^2 = upper^2 + lower (in + upper),  where in = upper + lower
`default_nettype none

module fdsic_radio_square #(
    parameter int BITS = 18
) (
    input  wire [BITS-1:0]   in,
    output wire [2*BITS-1:0] out
);
  localparam int MULTIPLIER_BITS = 18, MOST_LOWER_BITS = 4;
  localparam int EXCESS = BITS - MULTIPLIER_BITS;
  localparam int LOWER = EXCESS > 0 && EXCESS <= MOST_LOWER_BITS ? EXCESS : 0;

  wire signed [BITS-LOWER-1:0] upper = in[BITS-1:LOWER];
  wire signed [2*(BITS-LOWER)-1:0] upper_squared = upper * upper;
  if (LOWER == 0) begin : whole
    assign out = upper_squared;
  end else begin : split
    wire [BITS:0] both = {upper, 1'b0, in[LOWER-1:0]};  // in + upper
    for (genvar i = 0; i < LOWER; i++) begin : row
      wire [BITS+LOWER:0] own = in[i] ? {{LOWER{both[BITS]}}, both} << i : '0;
      wire [BITS+LOWER:0] so_far;
      if (i == 0) begin : first
        assign so_far = own;
      end else begin : further
        assign so_far = row[i-1].so_far + own;
      end
    end
    wire signed [BITS+LOWER:0] rest = row[LOWER-1].so_far;
    assign out = {upper_squared, {2 * LOWER{1'b0}}} + $unsigned((2 * BITS)'(rest));
  end
endmodule

`default_nettype wire
