// SPDX-License-Identifier: MIT
//
// A weight's next value, without a multiplier:
//
//   weight + digits conj(direction) 2^(min(places + gain, MOST_PLACES) - CHANGE_BIAS)
//
// If places + gain < 0 the change is lost. It takes a clock for each cut, and `weight` is read
// after them.
`default_nettype none

module fdsic_live_descend #(
    parameter int WEIGHT = signed_format(30, 26),
    parameter int DIRECTION = signed_format(8, 5),
    parameter int CUT_TURNED = 1,
    parameter int CUT_CHANGE = 1
) (
    input  wire                                 clk,
    input  wire        [3:0]                    digits,  // {imaginary, real}, each from -2 to 1
    input  wire signed [6:0]                    places,
    input  wire signed [3:0]                    gain,
    input  wire        [2*width(DIRECTION)-1:0] direction,
    input  wire        [2*width(WEIGHT)-1:0]    weight,
    output wire        [2*width(WEIGHT)-1:0]    next_weight,
    output wire                                 overflow
);
  localparam int MOST_PLACES = 15, CHANGE_BIAS = 21;  // from blocks/mbnn_live.py
  localparam int PART_BITS = width(DIRECTION);
  localparam int TURNED_BITS = PART_BITS + 3;  // (-2 - 2j) conj(lowest) is four times as large
  localparam int CHANGE_BITS = TURNED_BITS + MOST_PLACES;
  localparam int CHANGE = exact_format(CHANGE_BITS, frac(DIRECTION) + CHANGE_BIAS);

  // digit times part, less one if it is to be negated: the caller adds that back.
  function automatic logic [TURNED_BITS-1:0] times(
      input logic [1:0] digit, input logic signed [PART_BITS-1:0] part, input logic negated
  );
    logic [TURNED_BITS-1:0] size;
    size = digit[0] ? TURNED_BITS'(part) : digit[1] ? TURNED_BITS'(part) << 1 : '0;
    times = size ^ {TURNED_BITS{negated}};
  endfunction

  function automatic logic [2*TURNED_BITS-1:0] turn(
      input logic [1:0] c_re, c_im, input logic [PART_BITS-1:0] d_re, d_im
  );
    logic [1:0] re_ones, im_ones;
    re_ones = {c_re[1] && c_im[1], c_re[1] != c_im[1]};
    im_ones = {!c_re[1] && c_im[1], c_re[1] == c_im[1]};
    turn = {
      times(c_im, d_re, c_im[1]) + times(c_re, d_im, !c_re[1]) + TURNED_BITS'(im_ones),
      times(c_re, d_re, c_re[1]) + times(c_im, d_im, c_im[1]) + TURNED_BITS'(re_ones)
    };
  endfunction

  function automatic logic [CHANGE_BITS-1:0] shifted(
      input logic signed [TURNED_BITS-1:0] part, input logic none, input logic [3:0] by
  );
    logic signed [TURNED_BITS-1:0] kept;
    kept = none ? '0 : part;
    shifted = CHANGE_BITS'(kept) << by;
  endfunction

  // The sum is at most 22, so bit 4 tells if it is beyond MOST_PLACES.
  wire signed [6:0] wanted = places + 7'(gain);
  wire lost_next = wanted[6];  // its sign
  wire [3:0] shift_next = wanted[3:0] | {4{wanted[4]}};
  wire [2*TURNED_BITS-1:0] turned_next = turn(
      digits[1:0], digits[3:2], direction[0+:PART_BITS], direction[PART_BITS+:PART_BITS]
  );

  wire lost;
  wire [3:0] shift;
  wire [TURNED_BITS-1:0] re, im;
  wire [2*CHANGE_BITS-1:0] change;
  fdsic_delay #(.BITS(2 * TURNED_BITS + 5), .CLOCKS(CUT_TURNED))
      cut_turned (.clk, .in({lost_next, shift_next, turned_next}), .out({lost, shift, im, re}));
  fdsic_delay #(.BITS(2 * CHANGE_BITS), .CLOCKS(CUT_CHANGE))
      cut_change (.clk, .in({shifted(im, lost, shift), shifted(re, lost, shift)}), .out(change));
  fdsic_add #(.A(WEIGHT), .B(CHANGE), .OUT(WEIGHT), .PARTS(2))
      add_change (.a(weight), .b(change), .out(next_weight), .overflow);

  wire unused = wanted[5];

`include "fdsic_formats.svh"
endmodule

`default_nettype wire
