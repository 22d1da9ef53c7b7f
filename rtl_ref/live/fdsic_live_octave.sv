// SPDX-License-Identifier: MIT
//
// A complex word as 2^(exponent + LOWEST_OCTAVE) times a mantissa, after CUT clocks.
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
  localparam int LOWEST_OCTAVE = -13, HIGHEST_OCTAVE = 2;  // from blocks/mbnn_live.py
  localparam int BITS = width(FORMAT);
  localparam int HALF = frac(FORMAT) + LOWEST_OCTAVE - 1;  // the place of half the lowest octave
  localparam int RUNGS = HIGHEST_OCTAVE - LOWEST_OCTAVE + 2, SIGN = RUNGS;

  // {the sign, a thermometer}: rung j is set if the size is at least 2^(j + LOWEST_OCTAVE - 1).
  function automatic logic [SIGN:0] reach_of(input logic [BITS-1:0] part);
    logic [BITS-1:0] size;
    size = (part ^ {BITS{part[BITS-1]}}) + BITS'(part[BITS-1]);
    reach_of[SIGN] = part[BITS-1];
    for (int j = 0; j < RUNGS; j++) reach_of[j] = (size >> (j + HALF > 0 ? j + HALF : 0)) != '0;
  endfunction

  function automatic logic [3:0] exponent_of(input logic [RUNGS-1:0] reach);
    exponent_of = '0;
    for (int j = 2; j < RUNGS; j++) if (reach[j]) exponent_of = 4'(j - 1);
  endfunction

  // A part counts unless the other one reaches two octaves further.
  function automatic logic [1:0] digit_of(input logic sign, input logic [RUNGS-2:0] own, other_above);
    digit_of = own[0] && (other_above & ~own) == '0 ? {sign, 1'b1} : 2'd0;
  endfunction

  wire [SIGN:0] re, im;
  fdsic_delay #(.BITS(2 * (RUNGS + 1)), .CLOCKS(CUT))
      cut (.clk, .in({reach_of(in[BITS+:BITS]), reach_of(in[0+:BITS])}), .out({im, re}));
  assign exponent = exponent_of(re[RUNGS-1:0] | im[RUNGS-1:0]);
  assign mantissa = {
    digit_of(im[SIGN], im[RUNGS-2:0], re[RUNGS-1:1]),
    digit_of(re[SIGN], re[RUNGS-2:0], im[RUNGS-1:1])
  };

`include "fdsic_formats.svh"
endmodule

`default_nettype wire
