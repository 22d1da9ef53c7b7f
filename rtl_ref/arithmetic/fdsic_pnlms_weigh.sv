// SPDX-License-Identifier: MIT
//
// One weight's direction q u, with q = 2^(shift - MAX_EXPONENT), and its share of the power,
// q |u|^2. Combinational.
`default_nettype none
// verilator lint_off PINCONNECTEMPTY

module fdsic_pnlms_weigh #(
    parameter int REGRESSOR = signed_format(16, 12),
    parameter int DIRECTION = signed_format(16, 12),
    parameter int SHARE = complex_product_of(DIRECTION, REGRESSOR)  // exact, or wider
) (
    input  wire [2*width(REGRESSOR)-1:0] regressor,
    input  wire [4:0]                    shift,    // MAX_EXPONENT + log2 q
    output wire [2*width(DIRECTION)-1:0] direction,
    output wire [width(SHARE)-1:0]       share,
    output wire                          overflow  // direction saturated or wrapped
);
  localparam int MAX_EXPONENT = 24;  // from blocks/pnlms.py

  fdsic_barrel_shift #(.IN(REGRESSOR), .OUT(DIRECTION), .PLACE_BITS(5), .BIAS(MAX_EXPONENT))
      by_q (.in(regressor), .places(shift), .out(direction), .overflow);
  fdsic_dot #(.A(DIRECTION), .B(REGRESSOR), .OUT(SHARE))
      mul_regressor (.a(direction), .b(regressor), .out(share), .overflow());

`include "fdsic_formats.svh"
endmodule

`default_nettype wire
