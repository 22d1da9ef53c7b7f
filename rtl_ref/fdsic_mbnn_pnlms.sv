// The exact mbnn-pnlms core: the forward pass, one division and the update, for each sample.
`default_nettype none
`include "fdsic_defs.svh"

module fdsic_mbnn_pnlms #(
    parameter int TAPS = 3,         // M
    parameter int ORDER = 5,        // P
    parameter int ORDER_SHIFT = 0,  // S
    // The format of each signal, as docs/blocks/mbnn-pnlms.md names them.
    parameter int TX = `FX_ANY_SIGNED,
    parameter int RX = `FX_ANY_SIGNED,
    parameter int DC = `FX_ANY_SIGNED,
    parameter int ESTIMATE = `FX_ANY_SIGNED,
    parameter int RESIDUAL = `FX_ANY_SIGNED,
    parameter int MIXED = `FX_ANY_SIGNED,
    parameter int ENVELOPE = `FX_ANY_UNSIGNED,
    parameter int BASIS = `FX_ANY_SIGNED,
    parameter int WEIGHT = `FX_ANY_SIGNED,
    parameter int SENSITIVITY = `FX_ANY_SIGNED,
    parameter int DIRECTION = `FX_ANY_SIGNED,
    parameter int POWER = `FX_ANY_UNSIGNED,
    parameter int GAIN = `FX_ANY_UNSIGNED,
    parameter int CORRECTION = `FX_ANY_SIGNED
) (
`include "fdsic_core_ports.svh"
);
  `FDSIC_REQUIRE_SIZE(TAPS, ORDER)
  localparam int ORDERS = (ORDER + 1) / 2;
  localparam int TERMS = TAPS * ORDERS;
  localparam int PRODUCT = `FX_COMPLEX_PRODUCT(WEIGHT, BASIS);
  localparam int TOTAL = `FX_GROWN(PRODUCT, $clog2(TERMS));

  wire `FDSIC_BUS bus;
  wire [63:0] weight_rdata, forward_rdata, update_rdata;
  wire start, predicting, basis_valid, total_valid, learn, write, done;
  wire `FDSIC_INDEX basis_index, update_index;
  wire `FX_COMPLEX(TX) tx;
  wire `FX_COMPLEX(BASIS) basis;
  wire `FX_COMPLEX(SENSITIVITY) sensitivity;
  wire `FX_COMPLEX(TOTAL) total;
  wire `FX_COMPLEX(RESIDUAL) residual;
  wire `FX_COMPLEX(WEIGHT) weight, next_weight;

  fdsic_shell #(
      .TX(TX), .RX(RX), .DC(DC), .TOTAL(TOTAL), .ESTIMATE(ESTIMATE), .RESIDUAL(RESIDUAL),
      .CLEAR_COUNT(TERMS + 1)
  ) shell (.*, .bus_rdata(weight_rdata | forward_rdata | update_rdata));

  // The passes share one read port. Each sees zeros while it is the other's turn, and so rests.
  fdsic_bank #(.FORMAT(WEIGHT), .COUNT(TERMS + 1), .BANK(4)) weight_bank (
      .clk, .bus, .bus_rdata(weight_rdata),
      .read_index(predicting ? basis_index : update_index), .read_data(weight),
      .write({2{write}}), .write_index(update_index), .write_data(next_weight)
  );

  fdsic_pnlms_forward #(
      .TAPS(TAPS), .ORDERS(ORDERS), .ORDER_SHIFT(ORDER_SHIFT), .TX(TX), .MIXED(MIXED),
      .ENVELOPE(ENVELOPE), .BASIS(BASIS), .WEIGHT(WEIGHT), .SENSITIVITY(SENSITIVITY)
  ) forward (
      .*, .bus_rdata(forward_rdata), .busy(predicting), .index(basis_index),
      .weight(predicting ? weight : '0)
  );

  fdsic_pnlms_update #(
      .TERMS(TERMS), .RESIDUAL(RESIDUAL), .BASIS(BASIS), .WEIGHT(WEIGHT),
      .SENSITIVITY(SENSITIVITY), .DIRECTION(DIRECTION), .POWER(POWER), .GAIN(GAIN),
      .CORRECTION(CORRECTION)
  ) update (
      .*, .bus_rdata(update_rdata), .clear(start), .start(learn), .index(update_index),
      .weight(write ? weight : '0)
  );
endmodule

`default_nettype wire
