// The streaming wlmp-lms core: a sample every two clocks, since the update and the filter share
// their multipliers. After the terms, a sample takes these clocks:
//
//   recall:      e[n - LAG] is fetched, a clock ahead of the terms
//   terms_valid: the delay lines move on; correction = step e[n - LAG]
//   updating:    the update's products
//   filtering:   the filter's products, and the weights change
//   then each line's sum, their total, its rounding, and the shell's subtraction
`default_nettype none
`include "fdsic_slices.svh"

module fdsic_wlmp_lms_streaming #(
    parameter int TAPS = 3,         // M
    parameter int ORDER = 5,        // P
    parameter int ORDER_SHIFT = 0,  // S
    // The format of each signal, as docs/blocks/wlmp-lms-streaming.md names them.
    parameter int TX = `FX_ANY_SIGNED,
    parameter int RX = `FX_ANY_SIGNED,
    parameter int DC = `FX_ANY_SIGNED,
    parameter int ESTIMATE = `FX_ANY_SIGNED,
    parameter int RESIDUAL = `FX_ANY_SIGNED,
    parameter int ERROR = `FX_ANY_SIGNED,
    parameter int BASIS = `FX_ANY_SIGNED,
    parameter int WEIGHT = `FX_ANY_SIGNED,
    parameter int COEFFICIENT = `FX_ANY_SIGNED,
    parameter int ENVELOPE = `FX_ANY_UNSIGNED,
    parameter int SQUARE = `FX_ANY_SIGNED,
    parameter int STEP = `FX_ANY_UNSIGNED,
    parameter int CORRECTION = `FX_ANY_SIGNED
) (
`include "fdsic_core_ports.svh"
);
  `FDSIC_REQUIRE_SIZE(TAPS, ORDER)
  localparam int LAG = 4;
  localparam int ORDERS = (ORDER + 1) / 2;
  localparam int LINES = ORDERS * (ORDERS + 1) / 2;
  localparam int LENGTH = TAPS + LAG;
  localparam int COUNT = 2 * TAPS * LINES;
  localparam int PRODUCT = `FX_PRODUCT(COEFFICIENT, BASIS);
  localparam int SHARE = `FX_GROWN(PRODUCT, $clog2(2 * TAPS));
  localparam int TOTAL = `FX_GROWN(SHARE, $clog2(LINES));

  wire `FDSIC_BUS bus;
  wire [63:0] basis_rdata, weight_rdata, step_rdata;
  wire adapt, start, recall, terms_valid;
  wire `FX_COMPLEX(TX) tx;
  wire `FX_COMPLEX(ERROR) error;
  logic updating, filtering, products_valid, shares_valid, sum_valid, total_valid;
  logic `FX_COMPLEX(ESTIMATE) total;
  fdsic_stream_shell #(
      .TX(TX), .RX(RX), .DC(DC), .TOTAL(ESTIMATE), .ESTIMATE(ESTIMATE), .RESIDUAL(RESIDUAL),
      .ERROR(ERROR), .LAG(LAG), .FOLDED(1)
  ) shell (.*, .bus_rdata(basis_rdata | weight_rdata | step_rdata), .retire(total_valid));

  wire `FX_WORD(BASIS, 2 * LINES) terms;
  wire `FX_WORD(BASIS, 2 * LINES * LENGTH) basis;
  fdsic_wlmp_terms #(
      .ORDERS(ORDERS), .ORDER_SHIFT(ORDER_SHIFT),
      .TX(TX), .ENVELOPE(ENVELOPE), .SQUARE(SQUARE), .BASIS(BASIS)
  ) front (.*, .terms_soon(recall));
  fdsic_lines #(.FORMAT(BASIS), .LINES(LINES), .LENGTH(LENGTH), .BANK(3)) basis_bank (
      .clk, .bus, .bus_rdata(basis_rdata), .shift(terms_valid), .heads(terms), .words(basis)
  );

  logic `FX_COMPLEX(ERROR) error_reg;
  wire `FX_COMPLEX(CORRECTION) correction;
  wire `FX_WORD(WEIGHT, 2 * COUNT) weights, next_weights;
  wire `FX_WORD(COEFFICIENT, 2 * COUNT) coefficients;
  fdsic_correction #(.ERROR(ERROR), .STEP(STEP), .CORRECTION(CORRECTION))
      scale (.*, .bus_rdata(step_rdata), .recall(terms_valid), .error(error_reg));
  fdsic_weights #(.WEIGHT(WEIGHT), .COEFFICIENT(COEFFICIENT), .COUNT(COUNT))
      weight_bank (.*, .bus_rdata(weight_rdata), .write(filtering && adapt));

  wire `FX_WORD(SHARE, 2 * LINES) shares;
  for (genvar k = 0; k < ORDERS; k++) begin : order
    for (genvar i = k * (k + 1) / 2; i < (k + 1) * (k + 2) / 2; i++) begin : term
      fdsic_wlmp_line #(
          .TAPS(TAPS), .LAG(LAG), .SHIFT(2 * ORDER_SHIFT * (ORDERS - 1 - k)),
          .BASIS(BASIS), .WEIGHT(WEIGHT), .COEFFICIENT(COEFFICIENT), .CORRECTION(CORRECTION)
      ) taps (
          .clk, .updating, .correction,
          .line(basis `FX_SPAN(BASIS, i * LENGTH, LENGTH)),
          .coefficients(coefficients `FX_SPAN(COEFFICIENT, 2 * TAPS * i, 2 * TAPS)),
          .weights(weights `FX_SPAN(WEIGHT, 2 * TAPS * i, 2 * TAPS)),
          .next_weights(next_weights `FX_SPAN(WEIGHT, 2 * TAPS * i, 2 * TAPS)),
          .total(shares `FX_AT(SHARE, i))
      );
    end
  end

  wire `FX_COMPLEX(TOTAL) sum_next;
  logic `FX_COMPLEX(TOTAL) sum_reg;
  wire `FX_COMPLEX(ESTIMATE) total_next;
  fdsic_sum #(.TERM(SHARE), .TERMS(LINES)) sum (.terms(shares), .total(sum_next));
  fdsic_requantize #(.IN(TOTAL), .OUT(ESTIMATE), .PARTS(2))
      round_estimate (.in(sum_reg), .out(total_next));
  always @(posedge clk) begin
    {updating, filtering, products_valid, shares_valid, sum_valid, total_valid} <=
        rst ? '0 : {terms_valid, updating, filtering, products_valid, shares_valid, sum_valid};
    {error_reg, sum_reg, total} <= {error, sum_next, total_next};
  end
endmodule

`default_nettype wire
