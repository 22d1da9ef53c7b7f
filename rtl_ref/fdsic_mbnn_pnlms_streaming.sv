// The streaming mbnn-pnlms core: a sample every clock. Beside the network's stages,
//
//   recall:    direction = q u, and power = delta + sum of q |u|^2, for sample n - LAG
//   filtering: correction = step e[n - LAG] / power, by a shift; weight += correction conj(direction)
`default_nettype none
`include "fdsic_slices.svh"

module fdsic_mbnn_pnlms_streaming #(
    parameter int TAPS = 3,         // M
    parameter int ORDER = 5,        // P
    parameter int ORDER_SHIFT = 0,  // S
    // The format of each signal, as docs/blocks/mbnn-pnlms-streaming.md names them.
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
    parameter int DIRECTION = `FX_ANY_SIGNED,
    parameter int POWER = `FX_ANY_UNSIGNED,
    parameter int STEP = `FX_ANY_UNSIGNED,
    parameter int CORRECTION = `FX_ANY_SIGNED
) (
`include "fdsic_core_ports.svh"
);
  `FDSIC_REQUIRE_SIZE(TAPS, ORDER)
  localparam int LAG = 4;
  localparam int ORDERS = (ORDER + 1) / 2;
  localparam int TERMS = TAPS * ORDERS;
  localparam int COUNT = TERMS + 1;
  localparam int PRODUCT = `FX_COMPLEX_PRODUCT(COEFFICIENT, BASIS);
  localparam int TOTAL = `FX_GROWN(PRODUCT, $clog2(TERMS));
  localparam int FRAC = `FX_MAX(`FX_FRAC(BASIS), `FX_FRAC(SENSITIVITY));
  localparam int INTEGER = `FX_MAX(`FX_INTEGER(BASIS), `FX_INTEGER(SENSITIVITY));
  localparam int SHARE = `FX_COMPLEX_PRODUCT(DIRECTION, `FX_EXACT(INTEGER + FRAC, FRAC));
  localparam int SHARES = `FX_GROWN(SHARE, $clog2(COUNT));
  localparam int SHARES_BITS = `FX_WIDTH(SHARES);
  localparam int CHANGE = `FX_COMPLEX_PRODUCT(CORRECTION, DIRECTION);

  wire `FDSIC_BUS bus;
  wire [63:0] network_rdata, shift_rdata, delta_rdata, step_rdata;
  wire adapt, start, recall, filtering, total_valid;
  wire `FX_COMPLEX(TX) tx;
  wire `FX_COMPLEX(ERROR) error;
  wire `FX_COMPLEX(TOTAL) total;
  fdsic_stream_shell #(
      .TX(TX), .RX(RX), .DC(DC), .TOTAL(TOTAL), .ESTIMATE(ESTIMATE), .RESIDUAL(RESIDUAL),
      .ERROR(ERROR), .LAG(LAG)
  ) shell (
      .*, .bus_rdata(network_rdata | shift_rdata | delta_rdata | step_rdata), .retire(total_valid)
  );

  wire `FX_WORD(WEIGHT, 2 * COUNT) weights, next_weights;
  wire `FX_WORD(BASIS, 2 * TERMS) regressors;
  wire `FX_COMPLEX(SENSITIVITY) sensitivity;
  fdsic_mbnn_network #(
      .TAPS(TAPS), .ORDERS(ORDERS), .ORDER_SHIFT(ORDER_SHIFT), .LAG(LAG),
      .TX(TX), .BASIS(BASIS), .WEIGHT(WEIGHT), .COEFFICIENT(COEFFICIENT),
      .SENSITIVITY(SENSITIVITY), .MIXED(MIXED), .ENVELOPE(ENVELOPE)
  ) network (.*, .bus_rdata(network_rdata));

  wire [5*COUNT-1:0] shifts;
  wire `FX_REAL(POWER) delta;
  fdsic_constants #(.FORMAT(`FX_UNSIGNED(5, 0, `FX_FLOOR, `FX_WRAP)), .COUNT(COUNT), .BANK(8))
      shift_bank (.clk, .bus, .bus_rdata(shift_rdata), .words(shifts));
  fdsic_constants #(.FORMAT(POWER), .BANK(9))
      delta_bank (.clk, .bus, .bus_rdata(delta_rdata), .words(delta));

  wire `FX_COMPLEX(CORRECTION) correction;
  wire `FX_WORD(SHARE, COUNT) share_row;
  for (genvar i = 0; i < COUNT; i++) begin : weight
    localparam int REGRESSOR = i < TERMS ? BASIS : SENSITIVITY;
    wire `FX_COMPLEX(REGRESSOR) regressor;
    if (i < TERMS) begin : of_tap
      assign regressor = regressors `FX_AT(BASIS, i);
    end else begin : of_mixer
      assign regressor = sensitivity;
    end

    wire `FX_COMPLEX(DIRECTION) direction_next;
    logic `FX_COMPLEX(DIRECTION) direction_reg;
    fdsic_pnlms_weigh #(.REGRESSOR(REGRESSOR), .DIRECTION(DIRECTION), .SHARE(SHARE)) weigh (
        .regressor, .shift(shifts[5*i+:5]), .direction(direction_next),
        .share(share_row `FX_PART(SHARE, i))
    );
    always @(posedge clk) if (recall) direction_reg <= direction_next;

    wire `FX_COMPLEX(CHANGE) change;
    fdsic_cmul3 #(.A(CORRECTION), .B(DIRECTION), .CONJUGATE(1))
        mul_direction (.a(correction), .b(direction_reg), .p(change));
    fdsic_add #(.A(WEIGHT), .B(CHANGE), .OUT(WEIGHT), .PARTS(2))
        add_change (.a(weights `FX_AT(WEIGHT, i)), .b(change), .out(next_weights `FX_AT(WEIGHT, i)));
  end

  function automatic logic `FX_REAL(SHARES) sum_of(input logic `FX_WORD(SHARE, COUNT) row);
    sum_of = '0;
    for (int i = 0; i < COUNT; i++) begin
      sum_of = sum_of + SHARES_BITS'($signed(row `FX_PART(SHARE, i)));
    end
  endfunction

  wire `FX_REAL(SHARES) shares = sum_of(share_row);
  wire `FX_REAL(POWER) power;
  fdsic_add #(.A(POWER), .B(SHARES), .OUT(POWER)) add_delta (.a(delta), .b(shares), .out(power));
  fdsic_pnlms_normalise #(.ERROR(ERROR), .POWER(POWER), .STEP(STEP), .CORRECTION(CORRECTION))
      normalise (.*, .bus_rdata(step_rdata));

  wire unused = &{1'b0, filtering};
endmodule

`default_nettype wire
