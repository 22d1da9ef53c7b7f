// The LMS update of the weight that fdsic_regression is showing. Combinational.
//
//   correction  = step[order] residual
//   next_weight = weight + correction conj(regressor)
`default_nettype none
`include "fdsic_defs.svh"

module fdsic_lms #(
    parameter int ORDERS = 3,
    parameter int RESIDUAL = `FX_ANY_SIGNED,
    parameter int STEP = `FX_ANY_UNSIGNED,
    parameter int CORRECTION = `FX_ANY_SIGNED,
    parameter int REGRESSOR = `FX_ANY_SIGNED,
    parameter int WEIGHT = `FX_ANY_SIGNED
) (
    input  wire                        clk,
    input  wire `FDSIC_BUS             bus,
    output wire [63:0]                 bus_rdata,
    input  wire                        enable,  // while low, the multipliers rest
    input  wire `FX_COMPLEX(RESIDUAL)  residual,
    input  wire `FDSIC_INDEX           order,
    input  wire `FX_COMPLEX(REGRESSOR) regressor,
    input  wire `FX_COMPLEX(WEIGHT)    weight,
    output wire `FX_COMPLEX(WEIGHT)    next_weight
);
  localparam int CHANGE = `FX_COMPLEX_PRODUCT(CORRECTION, REGRESSOR);

  wire `FX_REAL(STEP) step;
  wire `FX_COMPLEX(CORRECTION) correction;
  wire `FX_COMPLEX(CHANGE) change;
  fdsic_setting #(.FORMAT(STEP), .COUNT(ORDERS), .BANK(4))
      step_bank (.clk, .bus, .bus_rdata, .index(enable ? order : '0), .value(step));
  fdsic_mul #(.A(RESIDUAL), .B(STEP), .OUT(CORRECTION), .PARTS(2))
      mul_step (.a(residual), .b(step), .out(correction));
  fdsic_cmul3 #(.A(CORRECTION), .B(REGRESSOR), .CONJUGATE(1))
      mul_regressor (.a(correction), .b(enable ? regressor : '0), .p(change));
  fdsic_add #(.A(WEIGHT), .B(CHANGE), .OUT(WEIGHT), .PARTS(2))
      add_change (.a(enable ? weight : '0), .b(change), .out(next_weight));
endmodule

`default_nettype wire
