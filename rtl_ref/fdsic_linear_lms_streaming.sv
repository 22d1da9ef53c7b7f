// The streaming linear-lms core: a sample every clock.
//
//   start:     the delay line moves on; correction = step e[n - LAG]
//   filtering: the products; weight += correction conj(x[n - LAG - m])
//   then the sum, and then the shell's subtraction
`default_nettype none
`include "fdsic_slices.svh"

module fdsic_linear_lms_streaming #(
    parameter int TAPS = 3,  // M
    // The format of each signal, as docs/blocks/linear-lms-streaming.md names them.
    parameter int TX = `FX_ANY_SIGNED,
    parameter int RX = `FX_ANY_SIGNED,
    parameter int DC = `FX_ANY_SIGNED,
    parameter int ESTIMATE = `FX_ANY_SIGNED,
    parameter int RESIDUAL = `FX_ANY_SIGNED,
    parameter int ERROR = `FX_ANY_SIGNED,
    parameter int BASIS = `FX_ANY_SIGNED,
    parameter int WEIGHT = `FX_ANY_SIGNED,
    parameter int COEFFICIENT = `FX_ANY_SIGNED,
    parameter int STEP = `FX_ANY_UNSIGNED,
    parameter int CORRECTION = `FX_ANY_SIGNED
) (
`include "fdsic_core_ports.svh"
);
  `FDSIC_REQUIRE_SIZE(TAPS, 1)
  localparam int LAG = 4;
  localparam int PRODUCT = `FX_COMPLEX_PRODUCT(COEFFICIENT, BASIS);
  localparam int TOTAL = `FX_GROWN(PRODUCT, $clog2(TAPS));
  localparam int CHANGE = `FX_COMPLEX_PRODUCT(CORRECTION, BASIS);

  wire `FDSIC_BUS bus;
  wire [63:0] basis_rdata, weight_rdata, step_rdata;
  wire adapt, start, total_valid;
  wire `FX_COMPLEX(TX) tx;
  wire `FX_COMPLEX(ERROR) error;
  wire `FX_COMPLEX(TOTAL) total;
  fdsic_stream_shell #(
      .TX(TX), .RX(RX), .DC(DC), .TOTAL(TOTAL), .ESTIMATE(ESTIMATE), .RESIDUAL(RESIDUAL),
      .ERROR(ERROR), .LAG(LAG)
  ) shell (
      .*, .bus_rdata(basis_rdata | weight_rdata | step_rdata), .recall(start), .retire(total_valid)
  );

  logic filtering;
  always @(posedge clk) filtering <= start && !rst;

  wire `FX_COMPLEX(BASIS) head;
  wire `FX_WORD(BASIS, 2 * (TAPS + LAG)) basis;
  fdsic_requantize #(.IN(TX), .OUT(BASIS), .PARTS(2)) round_head (.in(tx), .out(head));
  fdsic_lines #(.FORMAT(BASIS), .LENGTH(TAPS + LAG), .BANK(3))
      basis_bank (.clk, .bus, .bus_rdata(basis_rdata), .shift(start), .heads(head), .words(basis));

  wire `FX_WORD(WEIGHT, 2 * TAPS) weights, next_weights;
  wire `FX_WORD(COEFFICIENT, 2 * TAPS) coefficients;
  fdsic_weights #(.WEIGHT(WEIGHT), .COEFFICIENT(COEFFICIENT), .COUNT(TAPS))
      weight_bank (.*, .bus_rdata(weight_rdata), .write(filtering && adapt));
  fdsic_filter #(.COEFFICIENT(COEFFICIENT), .OPERAND(BASIS), .TERMS(TAPS))
      filter (.*, .valid(filtering), .operands(basis `FX_WORD(BASIS, 2 * TAPS)));

  wire `FX_COMPLEX(CORRECTION) correction;
  fdsic_correction #(.ERROR(ERROR), .STEP(STEP), .CORRECTION(CORRECTION))
      scale (.*, .bus_rdata(step_rdata), .recall(start));
  for (genvar m = 0; m < TAPS; m++) begin : tap
    wire `FX_COMPLEX(CHANGE) change;
    fdsic_cmul3 #(.A(CORRECTION), .B(BASIS), .CONJUGATE(1))
        mul_basis (.a(correction), .b(basis `FX_AT(BASIS, LAG + m)), .p(change));
    fdsic_add #(.A(WEIGHT), .B(CHANGE), .OUT(WEIGHT), .PARTS(2))
        add_change (.a(weights `FX_AT(WEIGHT, m)), .b(change), .out(next_weights `FX_AT(WEIGHT, m)));
  end

  wire unused = &{1'b0, basis};  // with few taps, the middle of the line only delays
endmodule

`default_nettype wire
