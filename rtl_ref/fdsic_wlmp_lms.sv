// The exact wlmp-lms core: a sweep of the weights to predict, and another to update.
`default_nettype none
`include "fdsic_defs.svh"

module fdsic_wlmp_lms #(
    parameter int TAPS = 3,         // M
    parameter int ORDER = 5,        // P
    parameter int ORDER_SHIFT = 0,  // S
    // The format of each signal, as docs/blocks/wlmp-lms.md names them.
    parameter int TX = `FX_ANY_SIGNED,
    parameter int RX = `FX_ANY_SIGNED,
    parameter int DC = `FX_ANY_SIGNED,
    parameter int ESTIMATE = `FX_ANY_SIGNED,
    parameter int RESIDUAL = `FX_ANY_SIGNED,
    parameter int ENVELOPE = `FX_ANY_UNSIGNED,
    parameter int SQUARE = `FX_ANY_SIGNED,
    parameter int BASIS = `FX_ANY_SIGNED,
    parameter int WEIGHT = `FX_ANY_SIGNED,
    parameter int STEP = `FX_ANY_UNSIGNED,
    parameter int CORRECTION = `FX_ANY_SIGNED
) (
`include "fdsic_core_ports.svh"
);
  `FDSIC_REQUIRE_SIZE(TAPS, ORDER)
  localparam int ORDERS = (ORDER + 1) / 2;
  localparam int COUNT = TAPS * ORDERS * (ORDERS + 1);
  localparam int REGRESSOR = `FX_GROWN(BASIS, 1);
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

  fdsic_wlmp_basis #(
      .ORDERS(ORDERS), .ORDER_SHIFT(ORDER_SHIFT),
      .TX(TX), .ENVELOPE(ENVELOPE), .SQUARE(SQUARE), .BASIS(BASIS)
  ) terms (.*);

  fdsic_regression #(.TAPS(TAPS), .ORDERS(ORDERS), .IMAGES(2), .BASIS(BASIS), .WEIGHT(WEIGHT))
      regression (.*, .bus_rdata(regression_rdata), .revisit(learn), .write(revisiting));

  fdsic_lms #(
      .ORDERS(ORDERS), .RESIDUAL(RESIDUAL), .STEP(STEP), .CORRECTION(CORRECTION),
      .REGRESSOR(REGRESSOR), .WEIGHT(WEIGHT)
  ) lms (.*, .bus_rdata(lms_rdata), .enable(revisiting));
endmodule

`default_nettype wire
