// The exact linear-lms core: a sweep of the taps to predict, and another to update.
`default_nettype none
`include "fdsic_defs.svh"

module fdsic_linear_lms #(
    parameter int TAPS = 3,  // M
    // The format of each signal, as docs/blocks/linear-lms.md names them.
    parameter int TX = `FX_ANY_SIGNED,
    parameter int RX = `FX_ANY_SIGNED,
    parameter int DC = `FX_ANY_SIGNED,
    parameter int ESTIMATE = `FX_ANY_SIGNED,
    parameter int RESIDUAL = `FX_ANY_SIGNED,
    parameter int BASIS = `FX_ANY_SIGNED,
    parameter int WEIGHT = `FX_ANY_SIGNED,
    parameter int STEP = `FX_ANY_UNSIGNED,
    parameter int CORRECTION = `FX_ANY_SIGNED
) (
`include "fdsic_core_ports.svh"
);
  `FDSIC_REQUIRE_SIZE(TAPS, 1)
  localparam int COUNT = TAPS;
  localparam int REGRESSOR = `FX_GROWN(BASIS, 0);
  localparam int PRODUCT = `FX_COMPLEX_PRODUCT(WEIGHT, REGRESSOR);
  localparam int TOTAL = `FX_GROWN(PRODUCT, $clog2(COUNT));

  wire `FDSIC_BUS bus;
  wire [63:0] regression_rdata, lms_rdata;
  wire start, total_valid, learn, revisiting, last, term_taken;
  wire `FDSIC_INDEX order, power;
  wire `FX_COMPLEX(TX) tx;
  wire `FX_COMPLEX(BASIS) term;
  wire `FX_COMPLEX(TOTAL) total;
  wire `FX_COMPLEX(RESIDUAL) residual;
  wire `FX_COMPLEX(REGRESSOR) regressor;
  wire `FX_COMPLEX(WEIGHT) weight, next_weight;

  fdsic_shell #(
      .TX(TX), .RX(RX), .DC(DC), .TOTAL(TOTAL), .ESTIMATE(ESTIMATE), .RESIDUAL(RESIDUAL),
      .CLEAR_COUNT(COUNT)
  ) shell (.*, .bus_rdata(regression_rdata | lms_rdata), .done(revisiting && last));

  fdsic_requantize #(.IN(TX), .OUT(BASIS), .PARTS(2)) round_term (.in(tx), .out(term));
  wire unused = &{1'b0, term_taken, power};

  fdsic_regression #(.TAPS(TAPS), .ORDERS(1), .IMAGES(1), .BASIS(BASIS), .WEIGHT(WEIGHT))
      regression (.*, .bus_rdata(regression_rdata), .revisit(learn), .write(revisiting));

  fdsic_lms #(
      .ORDERS(1), .RESIDUAL(RESIDUAL), .STEP(STEP), .CORRECTION(CORRECTION),
      .REGRESSOR(REGRESSOR), .WEIGHT(WEIGHT)
  ) lms (.*, .bus_rdata(lms_rdata), .enable(revisiting));
endmodule

`default_nettype wire
