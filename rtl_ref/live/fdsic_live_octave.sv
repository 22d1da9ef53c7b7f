// SPDX-License-Identifier: MIT
//
// A complex word as 2^(exponent - 13) times a mantissa, after CUT clocks.
//
// The exponent is that of the larger part's leading one, held between 0 and 15. A part of the
// mantissa is its sign if that part is at least half that power of two, and otherwise zero.
`default_nettype none

module fdsic_live_octave #(
    parameter int FORMAT = signed_format(16, 12),
    parameter int CUT = 1
) (
    input  wire                       clk,
    input  wire [2*width(FORMAT)-1:0] in,
    output wire [3:0]                 exponent,
    output wire [3:0]                 mantissa  // {imaginary, real}: -1, 0 or 1
);
  localparam int BITS = width(FORMAT), FRAC = frac(FORMAT);

  // {the sign, a thermometer}: bit j is set if the size is at least 2^(j - 14).
  function automatic logic [17:0] reach_of(input logic [BITS-1:0] part);
    logic [BITS-1:0] size;
    size = (part ^ {BITS{part[BITS-1]}}) + BITS'(part[BITS-1]);
    reach_of[17] = part[BITS-1];
    for (int j = 0; j < 17; j++) reach_of[j] = (size >> (j + FRAC > 14 ? j + FRAC - 14 : 0)) != '0;
  endfunction

  function automatic logic [3:0] exponent_of(input logic [16:0] reach);
    exponent_of = '0;
    for (int j = 2; j < 17; j++) if (reach[j]) exponent_of = 4'(j - 1);
  endfunction

  // A part counts unless the other one reaches two octaves further.
  function automatic logic [1:0] digit_of(input logic sign, input logic [15:0] own, other_above);
    digit_of = own[0] && (other_above & ~own) == '0 ? {sign, 1'b1} : 2'd0;
  endfunction

  wire [17:0] re, im;
  fdsic_delay #(.BITS(36), .CLOCKS(CUT))
      cut (.clk, .in({reach_of(in[BITS+:BITS]), reach_of(in[0+:BITS])}), .out({im, re}));
  assign exponent = exponent_of(re[16:0] | im[16:0]);
  assign mantissa = {digit_of(im[17], im[15:0], re[16:1]), digit_of(re[17], re[15:0], im[16:1])};

`include "fdsic_formats.svh"
endmodule

`default_nettype wire
