// The streaming mbnn-ftrl core: a sample every clock. Beside the network's stages,
//
//   recall:    descent = e[n - LAG] conj(regressor)
//   filtering: weight += clip(gain descent), and one gain starts its refresh
`default_nettype none
`include "fdsic_slices.svh"

module fdsic_mbnn_ftrl_streaming #(
    parameter int TAPS = 3,         // M
    parameter int ORDER = 5,        // P
    parameter int ORDER_SHIFT = 0,  // S
    // The format of each signal, as docs/blocks/mbnn-ftrl-streaming.md names them.
    parameter int TX = `FX_ANY_SIGNED,
    parameter int RX = `FX_ANY_SIGNED,
    parameter int DC = `FX_ANY_SIGNED,
    parameter int ESTIMATE = `FX_ANY_SIGNED,
    parameter int RESIDUAL = `FX_ANY_SIGNED,
    parameter int ERROR = `FX_ANY_SIGNED,
    parameter int BASIS = `FX_ANY_SIGNED,
    parameter int WEIGHT = `FX_ANY_SIGNED,
    parameter int COEFFICIENT = `FX_ANY_SIGNED,
    parameter int SENSITIVITY = `FX_ANY_SIGNED,
    parameter int MIXED = `FX_ANY_SIGNED,
    parameter int ENVELOPE = `FX_ANY_UNSIGNED,
    parameter int DESCENT = `FX_ANY_SIGNED,
    parameter int LIMIT = `FX_ANY_UNSIGNED,
    parameter int GAIN = `FX_ANY_UNSIGNED,
    parameter int ACCUMULATOR = `FX_ANY_UNSIGNED,
    parameter int ROOT = `FX_ANY_UNSIGNED,
    parameter int LEAK = `FX_ANY_UNSIGNED,
    parameter int RATE = `FX_ANY_UNSIGNED,
    parameter int OFFSET = `FX_ANY_UNSIGNED
) (
`include "fdsic_core_ports.svh"
);
  `FDSIC_REQUIRE_SIZE(TAPS, ORDER)
  localparam int LAG = 4;
  localparam int ORDERS = (ORDER + 1) / 2;
  localparam int TERMS = TAPS * ORDERS;
  localparam int COUNT = TERMS + 1;
  localparam int SLOTS = (56 + COUNT - 1) / COUNT * COUNT;
  localparam int PRODUCT = `FX_COMPLEX_PRODUCT(COEFFICIENT, BASIS);
  localparam int TOTAL = `FX_GROWN(PRODUCT, $clog2(TERMS));

  wire `FDSIC_BUS bus;
  wire [63:0] network_rdata, limit_rdata, gains_rdata;
  wire adapt, start, recall, filtering, total_valid, retire;
  wire `FX_COMPLEX(TX) tx;
  wire `FX_COMPLEX(ERROR) error;
  wire `FX_COMPLEX(TOTAL) total;
  // With at most SLOTS samples in flight, no slot's turn comes before its gain.
  fdsic_stream_shell #(
      .TX(TX), .RX(RX), .DC(DC), .TOTAL(TOTAL), .ESTIMATE(ESTIMATE), .RESIDUAL(RESIDUAL),
      .ERROR(ERROR), .LAG(LAG), .IN_FLIGHT(SLOTS), .CLEAR_COUNT(SLOTS)
  ) shell (.*, .bus_rdata(network_rdata | limit_rdata | gains_rdata));

  wire `FX_WORD(BASIS, 2 * TERMS) regressors;
  wire `FX_COMPLEX(SENSITIVITY) sensitivity;
  wire `FX_WORD(WEIGHT, 2 * COUNT) weights, next_weights;
  fdsic_mbnn_network #(
      .TAPS(TAPS), .ORDERS(ORDERS), .ORDER_SHIFT(ORDER_SHIFT), .LAG(LAG),
      .TX(TX), .BASIS(BASIS), .WEIGHT(WEIGHT), .COEFFICIENT(COEFFICIENT),
      .SENSITIVITY(SENSITIVITY), .MIXED(MIXED), .ENVELOPE(ENVELOPE)
  ) network (.*, .bus_rdata(network_rdata));

  wire `FX_WORD(DESCENT, 2 * COUNT) descents_next;
  logic `FX_WORD(DESCENT, 2 * COUNT) descents;
  for (genvar i = 0; i < TERMS; i++) begin : term
    fdsic_cmul3 #(.A(ERROR), .B(BASIS), .P(DESCENT), .CONJUGATE(1))
        mul_basis (.a(error), .b(regressors `FX_AT(BASIS, i)), .p(descents_next `FX_AT(DESCENT, i)));
  end
  fdsic_cmul3 #(.A(ERROR), .B(SENSITIVITY), .P(DESCENT), .CONJUGATE(1))
      mul_sensitivity (.a(error), .b(sensitivity), .p(descents_next `FX_AT(DESCENT, TERMS)));
  always @(posedge clk) if (recall) descents <= descents_next;

  wire `FX_WORD(LIMIT, ORDERS) limits;
  wire `FX_WORD(GAIN, COUNT) gains;
  fdsic_constants #(.FORMAT(LIMIT), .COUNT(ORDERS), .BANK(8))
      limit_bank (.clk, .bus, .bus_rdata(limit_rdata), .words(limits));
  fdsic_mbnn_gains #(
      .TAPS(TAPS), .ORDERS(ORDERS), .SLOTS(SLOTS), .DESCENT(DESCENT), .GAIN(GAIN),
      .ACCUMULATOR(ACCUMULATOR), .ROOT(ROOT), .LEAK(LEAK), .RATE(RATE), .OFFSET(OFFSET)
  ) refresh (.*, .bus_rdata(gains_rdata), .valid(filtering));

  for (genvar i = 0; i < 2 * COUNT; i++) begin : part
    fdsic_clipped_step #(.DESCENT(DESCENT), .GAIN(GAIN), .LIMIT(LIMIT), .WEIGHT(WEIGHT)) step (
        .descent(descents `FX_PART(DESCENT, i)), .gain(gains `FX_PART(GAIN, i / 2)),
        .limit(limits `FX_PART(LIMIT, i / 2 / TAPS % ORDERS)),
        .weight(weights `FX_PART(WEIGHT, i)), .next_weight(next_weights `FX_PART(WEIGHT, i))
    );
  end
endmodule

`default_nettype wire
