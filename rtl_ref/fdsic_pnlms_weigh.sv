// One weight's direction q u, with q = 2^(shift - 24), and its share of the power, q |u|^2.
// Combinational.
`default_nettype none
`include "fdsic_defs.svh"

module fdsic_pnlms_weigh #(
    parameter int REGRESSOR = `FX_ANY_SIGNED,
    parameter int DIRECTION = `FX_ANY_SIGNED,
    parameter int SHARE = `FX_COMPLEX_PRODUCT(DIRECTION, REGRESSOR)  // exact, or wider
) (
    input  wire `FX_COMPLEX(REGRESSOR) regressor,
    input  wire [4:0]                  shift,
    output wire `FX_COMPLEX(DIRECTION) direction,
    output wire `FX_REAL(SHARE)        share
);
  fdsic_barrel_shift #(.IN(REGRESSOR), .OUT(DIRECTION), .PLACE_BITS(5), .BIAS(24))
      by_q (.in(regressor), .places(shift), .out(direction));
  fdsic_dot #(.A(DIRECTION), .B(REGRESSOR), .OUT(SHARE))
      mul_regressor (.a(direction), .b(regressor), .out(share));
endmodule

`default_nettype wire
