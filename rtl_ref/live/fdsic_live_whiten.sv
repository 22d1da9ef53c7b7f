// SPDX-License-Identifier: MIT
//
// v[n] - a v[n-1] + b v[n-2], exact, from the clock after a line has shifted, and CUT clocks more.
// The two older terms are summed as the line shifts, so they add nothing to the loop's length.
`default_nettype none
// verilator lint_off PINCONNECTEMPTY

module fdsic_live_whiten #(
    parameter int LINE = signed_format(16, 12),
    parameter int WHITENING = unsigned_format(3, 2),
    parameter int CUT = 1,
    parameter int OUT = sum_of(LINE, product_of(LINE, WHITENING))  // derived
) (
    input  wire                          clk,
    input  wire [2*width(WHITENING)-1:0] whitening,  // {b, a}
    input  wire                          shift,
    input  wire [4*width(LINE)-1:0]      front,  // the line's two newest words, the newer one low
    output wire [2*width(OUT)-1:0]       out
);
  // The difference of the products is smaller than a full-scale word times a full-scale factor
  // and a sign, which is what their own format holds.
  localparam int PRODUCT = product_of(LINE, WHITENING);
  localparam int BITS = 2 * width(LINE), FACTOR_BITS = width(WHITENING);

  wire [2*width(PRODUCT)-1:0] of_a, of_b, tail_next;
  logic [2*width(PRODUCT)-1:0] tail_reg;
  fdsic_shift_add #(.A(LINE), .B(WHITENING))
      mul_a (.a(front[0+:BITS]), .b(whitening[0+:FACTOR_BITS]), .out(of_a));
  fdsic_shift_add #(.A(LINE), .B(WHITENING))
      mul_b (.a(front[BITS+:BITS]), .b(whitening[FACTOR_BITS+:FACTOR_BITS]), .out(of_b));
  fdsic_add #(.A(PRODUCT), .B(PRODUCT), .OUT(PRODUCT), .PARTS(2), .SUBTRACT(1))
      sub_a (.a(of_b), .b(of_a), .out(tail_next), .overflow());
  always_ff @(posedge clk) if (shift) tail_reg <= tail_next;

  wire [2*width(OUT)-1:0] whitened;
  fdsic_add #(.A(LINE), .B(PRODUCT), .PARTS(2))
      add_newest (.a(front[0+:BITS]), .b(tail_reg), .out(whitened), .overflow());
  fdsic_delay #(.BITS(2 * width(OUT)), .CLOCKS(CUT)) cut (.clk, .in(whitened), .out);

`include "fdsic_formats.svh"
endmodule

`default_nettype wire
