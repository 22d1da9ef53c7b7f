// The exact mbnn-ftrl core: forward pass, backward pass and update, in turn, for each sample.
`default_nettype none
`include "fdsic_defs.svh"

module fdsic_mbnn_ftrl #(
    parameter int TAPS = 3,         // M
    parameter int ORDER = 5,        // P
    parameter int ORDER_SHIFT = 0,  // S
    // The format of each signal, as docs/blocks/mbnn-ftrl.md names them.
    parameter int TX = `FX_ANY_SIGNED,
    parameter int RX = `FX_ANY_SIGNED,
    parameter int DC = `FX_ANY_SIGNED,
    parameter int ESTIMATE = `FX_ANY_SIGNED,
    parameter int RESIDUAL = `FX_ANY_SIGNED,
    parameter int MIXED = `FX_ANY_SIGNED,
    parameter int ENVELOPE = `FX_ANY_UNSIGNED,
    parameter int BASIS = `FX_ANY_SIGNED,
    parameter int BASIS_ERROR = `FX_ANY_SIGNED,
    parameter int ENVELOPE_ERROR = `FX_ANY_SIGNED,
    parameter int MIXED_ERROR = `FX_ANY_SIGNED,
    parameter int GRADIENT = `FX_ANY_SIGNED,
    parameter int ACCUMULATOR = `FX_ANY_UNSIGNED,
    parameter int ROOT = `FX_ANY_UNSIGNED,
    parameter int LINEAR = `FX_ANY_SIGNED,
    parameter int WEIGHT = `FX_ANY_SIGNED,
    parameter int RATE = `FX_ANY_UNSIGNED
) (
`include "fdsic_core_ports.svh"
);
  `FDSIC_REQUIRE_SIZE(TAPS, ORDER)
  localparam int ORDERS = (ORDER + 1) / 2;
  localparam int COUNT = TAPS * ORDERS + 2;
  localparam int PRODUCT = `FX_COMPLEX_PRODUCT(WEIGHT, BASIS);
  localparam int TOTAL = `FX_GROWN(PRODUCT, $clog2(TAPS * ORDERS));
  localparam int SHARE = `FX_COMPLEX_PRODUCT(MIXED_ERROR, TX);
  localparam int MIXER_ERROR = `FX_GROWN(SHARE, $clog2(TAPS));

  wire `FDSIC_BUS bus;
  wire [63:0] weight_rdata, forward_rdata, update_rdata;
  wire start, total_valid, learn, propagated, done, predicting, propagating;
  wire [1:0] write;
  wire `FDSIC_INDEX forward_index, backward_index, update_index, tap_index, write_index;
  wire `FX_COMPLEX(TX) tx, history;
  wire `FX_COMPLEX(TOTAL) total;
  wire `FX_COMPLEX(RESIDUAL) residual;
  wire `FX_COMPLEX(MIXED) mixed;
  wire `FX_REAL(ENVELOPE) envelope;
  wire `FX_COMPLEX(BASIS) basis;
  wire `FX_COMPLEX(WEIGHT) weight;
  wire `FX_REAL(WEIGHT) next_weight;
  wire `FX_COMPLEX(MIXER_ERROR) at_k1, at_k2;

  fdsic_shell #(
      .TX(TX), .RX(RX), .DC(DC), .TOTAL(TOTAL), .ESTIMATE(ESTIMATE), .RESIDUAL(RESIDUAL),
      .CLEAR_COUNT(COUNT)
  ) shell (.*, .bus_rdata(weight_rdata | forward_rdata | update_rdata));

  // The passes share one read port. Each sees zeros while it is another's turn, and so rests.
  wire updating = !predicting && !propagating;
  wire `FDSIC_INDEX basis_index = propagating ? backward_index : update_index;
  fdsic_bank #(.FORMAT(WEIGHT), .COUNT(COUNT), .BANK(6)) weight_bank (
      .clk, .bus, .bus_rdata(weight_rdata),
      .read_index(predicting ? forward_index : basis_index), .read_data(weight),
      .write, .write_index, .write_data({2{next_weight}})
  );

  fdsic_mbnn_forward #(
      .TAPS(TAPS), .ORDERS(ORDERS), .ORDER_SHIFT(ORDER_SHIFT),
      .TX(TX), .MIXED(MIXED), .ENVELOPE(ENVELOPE), .BASIS(BASIS), .WEIGHT(WEIGHT)
  ) forward (
      .*, .bus_rdata(forward_rdata), .busy(predicting),
      .weight_index(forward_index), .weight(predicting ? weight : '0)
  );

  fdsic_mbnn_backward #(
      .TAPS(TAPS), .ORDERS(ORDERS), .ORDER_SHIFT(ORDER_SHIFT),
      .TX(TX), .RESIDUAL(RESIDUAL), .MIXED(MIXED), .ENVELOPE(ENVELOPE), .BASIS(BASIS),
      .WEIGHT(WEIGHT), .BASIS_ERROR(BASIS_ERROR), .ENVELOPE_ERROR(ENVELOPE_ERROR),
      .MIXED_ERROR(MIXED_ERROR)
  ) backward (
      .*, .start(learn), .busy(propagating), .done(propagated), .index(backward_index),
      .weight(propagating ? weight : '0), .basis(propagating ? basis : '0)
  );

  fdsic_mbnn_update #(
      .TAPS(TAPS), .ORDERS(ORDERS), .RESIDUAL(RESIDUAL), .BASIS(BASIS), .MIXER_ERROR(MIXER_ERROR),
      .GRADIENT(GRADIENT), .ACCUMULATOR(ACCUMULATOR), .ROOT(ROOT), .LINEAR(LINEAR), .WEIGHT(WEIGHT),
      .RATE(RATE)
  ) update (
      .*, .bus_rdata(update_rdata), .start(propagated), .index(update_index),
      .weight(updating ? weight : '0), .basis(updating ? basis : '0)
  );
endmodule

`default_nettype wire
