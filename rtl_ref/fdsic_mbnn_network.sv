// The streaming MBNN without its update rule: a sample every clock, through these stages.
//
//   start ..:  fdsic_mbnn_terms
//   recall:    `regressors` and `sensitivity` are those of sample n - LAG; the delay lines move on
//   filtering: the products, from the weights as they stand. An update rule writes them now
//   then the sums, and then total_valid
//
// Weight k TAPS + m is h_p[m] for p = 2k + 1, and the last is the mixer's K. Its regressor is the
// sensitivity dy/dK, taken through the linear taps: the sum of h_1[m] conj(x[n-m]).
`default_nettype none
`include "fdsic_slices.svh"

module fdsic_mbnn_network #(
    parameter int TAPS = 3,
    parameter int ORDERS = 3,
    parameter int ORDER_SHIFT = 0,
    parameter int LAG = 4,  // at least 4
    parameter int TX = `FX_ANY_SIGNED,
    parameter int BASIS = `FX_ANY_SIGNED,
    parameter int WEIGHT = `FX_ANY_SIGNED,
    parameter int COEFFICIENT = `FX_ANY_SIGNED,
    parameter int SENSITIVITY = `FX_ANY_SIGNED,
    parameter int MIXED = `FX_ANY_SIGNED,
    parameter int ENVELOPE = `FX_ANY_UNSIGNED,
    // Derived.
    parameter int TERMS = TAPS * ORDERS,
    parameter int PRODUCT = `FX_COMPLEX_PRODUCT(COEFFICIENT, BASIS),
    parameter int TOTAL = `FX_GROWN(PRODUCT, $clog2(TERMS))
) (
    input  wire                                    clk,
    input  wire                                    rst,
    input  wire  `FDSIC_BUS                        bus,
    output wire  [63:0]                            bus_rdata,
    input  wire                                    adapt,
    input  wire                                    start,
    input  wire  `FX_COMPLEX(TX)                   tx,
    output wire                                    recall,
    output wire  `FX_WORD(BASIS, 2 * TERMS)        regressors,
    output wire  `FX_COMPLEX(SENSITIVITY)          sensitivity,
    output logic                                   filtering,
    output wire  `FX_WORD(WEIGHT, 2 * (TERMS + 1)) weights,
    input  wire  `FX_WORD(WEIGHT, 2 * (TERMS + 1)) next_weights,
    output wire                                    total_valid,
    output wire  `FX_COMPLEX(TOTAL)                total
);
  `FDSIC_REQUIRE(check_lag, LAG >= 4, "fdsic_mbnn_network: LAG must be at least 4")
  localparam int LENGTH = TAPS + LAG - 1;
  localparam int PATH = `FX_COMPLEX_PRODUCT(COEFFICIENT, TX);
  localparam int PATHS = `FX_GROWN(PATH, $clog2(TAPS));

  wire [63:0] basis_rdata, weight_rdata, history_rdata, mixer_rdata, sensitivity_rdata;
  assign bus_rdata = basis_rdata | weight_rdata | history_rdata | mixer_rdata | sensitivity_rdata;
  always @(posedge clk) filtering <= recall && !rst;

  wire `FX_WORD(COEFFICIENT, 2 * (TERMS + 1)) coefficients;
  wire `FX_COMPLEX(COEFFICIENT) mixer;
  fdsic_weights #(.WEIGHT(WEIGHT), .COEFFICIENT(COEFFICIENT), .COUNT(TERMS + 1))
      weight_bank (.*, .bus_rdata(weight_rdata), .write(filtering && adapt));
  fdsic_lookback #(.FORMAT(COEFFICIENT), .LAG(ORDERS + 3), .BANK(6)) mixer_bank (
      .clk, .rst, .bus, .bus_rdata(mixer_rdata),
      .read(start), .oldest(mixer), .write(filtering), .newest(coefficients `FX_AT(COEFFICIENT, TERMS))
  );

  wire `FX_WORD(BASIS, 2 * ORDERS) terms;
  wire `FX_COMPLEX(TX) terms_tx;
  fdsic_mbnn_terms #(
      .ORDERS(ORDERS), .ORDER_SHIFT(ORDER_SHIFT), .TX(TX), .COEFFICIENT(COEFFICIENT),
      .MIXED(MIXED), .ENVELOPE(ENVELOPE), .BASIS(BASIS)
  ) front (.*, .terms_valid(recall));

  wire `FX_WORD(BASIS, 2 * ORDERS * LENGTH) basis;
  wire `FX_WORD(BASIS, 2 * TERMS) operands;
  fdsic_lines #(.FORMAT(BASIS), .LINES(ORDERS), .LENGTH(LENGTH), .BANK(3))
      basis_bank (.clk, .bus, .bus_rdata(basis_rdata), .shift(recall), .heads(terms), .words(basis));
  for (genvar k = 0; k < ORDERS; k++) begin : order
    assign operands `FX_SPAN(BASIS, k * TAPS, TAPS) = basis `FX_SPAN(BASIS, k * LENGTH, TAPS);
    assign regressors `FX_SPAN(BASIS, k * TAPS, TAPS) =
        basis `FX_SPAN(BASIS, k * LENGTH + LAG - 1, TAPS);
  end
  fdsic_filter #(.COEFFICIENT(COEFFICIENT), .OPERAND(BASIS), .TERMS(TERMS))
      filter (.*, .valid(filtering), .coefficients(coefficients `FX_SPAN(COEFFICIENT, 0, TERMS)));

  wire paths_valid;
  wire `FX_WORD(TX, 2 * TAPS) history;
  wire `FX_COMPLEX(PATHS) paths;
  wire `FX_COMPLEX(SENSITIVITY) sensitivity_next;
  fdsic_lines #(.FORMAT(TX), .LENGTH(TAPS), .BANK(5)) history_bank (
      .clk, .bus, .bus_rdata(history_rdata), .shift(recall), .heads(terms_tx), .words(history)
  );
  fdsic_filter #(.COEFFICIENT(COEFFICIENT), .OPERAND(TX), .TERMS(TAPS), .CONJUGATE(1)) to_mixer (
      .clk, .rst, .valid(filtering), .coefficients(coefficients `FX_SPAN(COEFFICIENT, 0, TAPS)),
      .operands(history), .total_valid(paths_valid), .total(paths)
  );
  fdsic_requantize #(.IN(PATHS), .OUT(SENSITIVITY), .PARTS(2))
      round_sensitivity (.in(paths), .out(sensitivity_next));
  fdsic_lookback #(.FORMAT(SENSITIVITY), .LAG(LAG), .BANK(7)) sensitivity_bank (
      .clk, .rst, .bus, .bus_rdata(sensitivity_rdata),
      .read(recall), .oldest(sensitivity), .write(paths_valid), .newest(sensitivity_next)
  );

  wire unused = &{1'b0, basis};  // with few taps, the middle of a line only delays
endmodule

`default_nettype wire
