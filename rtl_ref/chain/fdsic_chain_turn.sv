// SPDX-License-Identifier: MIT
//
// A complex word times digits, whose parts are from -2 to 1, exact. Combinational.
`default_nettype none

module fdsic_chain_turn #(
    parameter int WORD = signed_format(8, 5),
    parameter bit CONJUGATE = 0,  // 1 gives digits conj(word)
    parameter int OUT = grown_by(WORD, 3)  // derived
) (
    input  wire [3:0]               digits,
    input  wire [2*width(WORD)-1:0] word,
    output wire [2*width(OUT)-1:0]  out
);
  localparam int PART_BITS = width(WORD), BITS = width(OUT);

  function automatic logic [BITS-1:0] times(
      input logic [1:0] digit, input logic signed [PART_BITS-1:0] part
  );
    logic [BITS-1:0] size;
    size = digit[0] ? BITS'(part) : digit[1] ? BITS'(part) << 1 : '0;
    times = digit[1] ? -size : size;
  endfunction

  wire [PART_BITS-1:0] re = word[0+:PART_BITS], im = word[PART_BITS+:PART_BITS];
  wire [BITS-1:0] re_re = times(digits[1:0], re), re_im = times(digits[1:0], im);
  wire [BITS-1:0] im_re = times(digits[3:2], re), im_im = times(digits[3:2], im);
  assign out = CONJUGATE ? {im_re - re_im, re_re + im_im} : {im_re + re_im, re_re - im_im};

`include "fdsic_formats.svh"
endmodule

`default_nettype wire
