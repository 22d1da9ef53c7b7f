// SPDX-License-Identifier: MIT
//
// The receiver's two terms, v (|v|^2 - middle) and conj(v), CLOCKS clocks after the echo.
`default_nettype none
// verilator lint_off PINCONNECTEMPTY

module fdsic_chain_terms #(
    parameter int ANTENNA = 0,  // its words follow those of the antennas before it
    parameter int FOLD = 1,
    parameter int ECHO = signed_format(40, 29),
    parameter int MIDDLE = unsigned_format(8, 4),
    parameter int HEARD = signed_format(16, 12),
    parameter int EXCESS = signed_format(17, 10),
    parameter int TERM = signed_format(17, 9),
    parameter int CLOCKS = 3 + 2 * pair_clocks(FOLD)  // derived
) (
    input  wire clk,
    input  wire rst,

    // The register bus; see fdsic_chain_port.
    input  wire        bus_write,
    input  wire        bus_clear,
    input  wire [23:0] bus_word,
    input  wire [63:0] bus_wdata,
    input  wire        select,
    output wire [63:0] rdata,

    input  wire [CLOCKS-1:0]        at,  // bit t: `echo` was new t clocks ago
    input  wire [2*width(ECHO)-1:0] echo,
    output wire [4*width(TERM)-1:0] terms,

    // High when a word of that signal has saturated or wrapped.
    output wire heard_overflow,
    output wire excess_overflow,
    output wire term_overflow
);
  localparam int PAIR = pair_clocks(FOLD), BITS = width(HEARD), TERM_BITS = 2 * width(TERM);
  localparam int SQUARE = product_of(HEARD, HEARD), POWER = sum_of(SQUARE, SQUARE);
  localparam int CUBE = product_of(HEARD, EXCESS);

  wire [width(MIDDLE)-1:0] middle;
  fdsic_chain_setting #(.FORMAT(MIDDLE), .FIRST(ANTENNA)) middle_bank (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata, .select, .rdata, .words(middle)
  );

  wire [BITS-1:0] re, im;
  wire [width(SQUARE)-1:0] re_square, im_square;
  wire [width(POWER)-1:0] power;
  wire [width(sum_of(POWER, MIDDLE))-1:0] exact_excess;
  wire [width(EXCESS)-1:0] excess;
  fdsic_chain_round #(.IN(ECHO), .OUT(HEARD))
      round_heard (.clk, .rst, .valid(at[0]), .in(echo), .out({im, re}), .overflow(heard_overflow));
  fdsic_chain_pair #(.A0(HEARD), .B0(HEARD), .FOLD(FOLD)) squares (
      .clk, .start(at[1]), .a0(re), .b0(re), .a1(im), .b1(im), .p0(re_square), .p1(im_square)
  );
  fdsic_add #(.A(SQUARE), .B(SQUARE))
      add_squares (.a(re_square), .b(im_square), .out(power), .overflow());
  fdsic_add #(.A(POWER), .B(MIDDLE), .SUBTRACT(1))
      sub_middle (.a(power), .b(middle), .out(exact_excess), .overflow());
  fdsic_chain_round #(.IN(sum_of(POWER, MIDDLE)), .OUT(EXCESS), .PARTS(1)) round_excess (
      .clk, .rst, .valid(at[1+PAIR]), .in(exact_excess), .out(excess), .overflow(excess_overflow)
  );

  wire [BITS-1:0] late_re, late_im;
  wire signed [BITS-1:0] last_re, last_im;
  wire [width(CUBE)-1:0] re_cube, im_cube;
  wire [1:0] outside;
  fdsic_delay #(.BITS(2 * BITS), .CLOCKS(PAIR + 1))
      delay_heard (.clk, .in({im, re}), .out({late_im, late_re}));
  fdsic_delay #(.BITS(2 * BITS), .CLOCKS(PAIR))
      delay_image (.clk, .in({late_im, late_re}), .out({last_im, last_re}));
  fdsic_chain_pair #(.A0(HEARD), .B0(EXCESS), .FOLD(FOLD)) cubes (
      .clk, .start(at[2+PAIR]), .a0(late_re), .b0(excess), .a1(late_im), .b1(excess),
      .p0(re_cube), .p1(im_cube)
  );
  fdsic_chain_round #(.IN(CUBE), .OUT(TERM)) round_cube (
      .clk, .rst, .valid(at[CLOCKS-1]), .in({im_cube, re_cube}), .out(terms[0+:TERM_BITS]),
      .overflow(outside[0])
  );
  fdsic_chain_round #(.IN(grown_by(HEARD, 1)), .OUT(TERM)) round_image (
      .clk, .rst, .valid(at[CLOCKS-1]), .in({-((BITS + 1)'(last_im)), (BITS + 1)'(last_re)}),
      .out(terms[TERM_BITS+:TERM_BITS]), .overflow(outside[1])
  );
  assign term_overflow = outside != '0;

  wire unused = &{1'b0, at};

`include "fdsic_formats.svh"
endmodule

`default_nettype wire
