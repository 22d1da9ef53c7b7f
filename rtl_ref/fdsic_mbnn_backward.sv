// Backpropagation to the mixer: ORDERS + 2 clocks for each tap, from the highest order down.
//
//   basis_error[k] = residual conj(weight[k]) + envelope basis_error[k+1]
//   envelope_error = sum of Re(basis_error[k+1] conj(basis[k]))
//   mixed_error    = basis_error[0] + 2^(1-S) mixed envelope_error
//   at_k1, at_k2   = sums over the taps of mixed_error conj(x), and of mixed_error x
`default_nettype none
`include "fdsic_defs.svh"

module fdsic_mbnn_backward #(
    parameter int TAPS = 3,
    parameter int ORDERS = 3,
    parameter int ORDER_SHIFT = 0,
    parameter int TX = `FX_ANY_SIGNED,
    parameter int RESIDUAL = `FX_ANY_SIGNED,
    parameter int MIXED = `FX_ANY_SIGNED,
    parameter int ENVELOPE = `FX_ANY_UNSIGNED,
    parameter int BASIS = `FX_ANY_SIGNED,
    parameter int WEIGHT = `FX_ANY_SIGNED,
    parameter int BASIS_ERROR = `FX_ANY_SIGNED,
    parameter int ENVELOPE_ERROR = `FX_ANY_SIGNED,
    parameter int MIXED_ERROR = `FX_ANY_SIGNED,
    // Derived.
    parameter int SHARE = `FX_COMPLEX_PRODUCT(MIXED_ERROR, TX),
    parameter int MIXER_ERROR = `FX_GROWN(SHARE, $clog2(TAPS))
) (
    input  wire                           clk,
    input  wire                           rst,
    input  wire                           start,
    input  wire  `FX_COMPLEX(RESIDUAL)    residual,
    output wire                           busy,
    output logic `FDSIC_INDEX             tap_index,
    input  wire  `FX_COMPLEX(TX)          history,
    input  wire  `FX_COMPLEX(MIXED)       mixed,
    input  wire  `FX_REAL(ENVELOPE)       envelope,
    output logic `FDSIC_INDEX             index,
    input  wire  `FX_COMPLEX(WEIGHT)      weight,
    input  wire  `FX_COMPLEX(BASIS)       basis,
    output logic                          done,
    output wire  `FX_COMPLEX(MIXER_ERROR) at_k1,
    output wire  `FX_COMPLEX(MIXER_ERROR) at_k2
);
  localparam logic [1:0] IDLE = 0, DESCEND = 1, JOIN = 2, SUM = 3;
  localparam int TOP = TAPS * (ORDERS - 1);
  localparam int DIRECT = `FX_COMPLEX_PRODUCT(RESIDUAL, WEIGHT);
  localparam int CARRIED = `FX_PRODUCT(BASIS_ERROR, ENVELOPE);
  localparam int DOT = `FX_COMPLEX_PRODUCT(BASIS_ERROR, BASIS);
  localparam int DOTS = `FX_GROWN(DOT, $clog2(ORDERS));
  localparam int DOUBLED = `FX_SHIFTED(MIXED, 1 - ORDER_SHIFT);
  localparam int THROUGH = `FX_PRODUCT(DOUBLED, ENVELOPE_ERROR);

  logic [1:0] state_reg;
  logic `FX_COMPLEX(BASIS_ERROR) basis_error_reg;  // zero above the highest order
  logic `FX_COMPLEX(MIXED_ERROR) mixed_error_reg;
  assign busy = state_reg != IDLE;

  wire `FX_COMPLEX(DIRECT) direct;
  wire `FX_COMPLEX(CARRIED) carried;
  wire `FX_COMPLEX(BASIS_ERROR) basis_error_next;
  fdsic_cmul3 #(.A(RESIDUAL), .B(WEIGHT), .CONJUGATE(1))
      mul_weight (.a(residual), .b(weight), .p(direct));
  fdsic_mul #(.A(BASIS_ERROR), .B(ENVELOPE), .PARTS(2))
      mul_envelope (.a(basis_error_reg), .b(envelope), .out(carried));
  fdsic_add #(.A(DIRECT), .B(CARRIED), .OUT(BASIS_ERROR), .PARTS(2))
      add_carried (.a(direct), .b(carried), .out(basis_error_next));

  wire `FX_REAL(DOT) dot;
  wire `FX_REAL(DOTS) dots;
  wire `FX_REAL(ENVELOPE_ERROR) envelope_error;
  fdsic_dot #(.A(BASIS_ERROR), .B(BASIS)) mul_basis (.a(basis_error_reg), .b(basis), .out(dot));
  fdsic_accumulate #(.TERM(DOT), .TERMS(ORDERS)) sum_dots (
      .clk, .clear(start || state_reg == SUM), .enable(state_reg == DESCEND), .term(dot), .total(dots)
  );
  fdsic_requantize #(.IN(DOTS), .OUT(ENVELOPE_ERROR)) round_dots (.in(dots), .out(envelope_error));

  wire `FX_COMPLEX(THROUGH) through;
  wire `FX_COMPLEX(MIXED_ERROR) mixed_error_next;
  fdsic_mul #(.A(DOUBLED), .B(ENVELOPE_ERROR), .PARTS(2))
      mul_mixed (.a(mixed), .b(envelope_error), .out(through));
  fdsic_add #(.A(BASIS_ERROR), .B(THROUGH), .OUT(MIXED_ERROR), .PARTS(2))
      add_through (.a(basis_error_reg), .b(through), .out(mixed_error_next));

  wire `FX_COMPLEX(SHARE) k1_share, k2_share;
  fdsic_cmul3 #(.A(MIXED_ERROR), .B(TX), .CONJUGATE(1))
      mul_k1 (.a(mixed_error_reg), .b(history), .p(k1_share));
  fdsic_cmul3 #(.A(MIXED_ERROR), .B(TX)) mul_k2 (.a(mixed_error_reg), .b(history), .p(k2_share));
  fdsic_accumulate #(.TERM(SHARE), .TERMS(TAPS), .PARTS(2))
      sum_k1 (.clk, .clear(start), .enable(state_reg == SUM), .term(k1_share), .total(at_k1));
  fdsic_accumulate #(.TERM(SHARE), .TERMS(TAPS), .PARTS(2))
      sum_k2 (.clk, .clear(start), .enable(state_reg == SUM), .term(k2_share), .total(at_k2));

  always @(posedge clk) begin
    done <= 1'b0;
    case (state_reg)
      IDLE: begin
        if (start) begin
          tap_index <= '0;
          index <= `FDSIC_AT(TOP);
          basis_error_reg <= '0;
          state_reg <= DESCEND;
        end
      end
      DESCEND: begin
        basis_error_reg <= basis_error_next;
        if (index == tap_index) state_reg <= JOIN;
        else index <= index - `FDSIC_AT(TAPS);
      end
      JOIN: begin
        mixed_error_reg <= mixed_error_next;
        state_reg <= SUM;
      end
      SUM: begin
        if (tap_index == `FDSIC_AT(TAPS - 1)) begin
          done <= 1'b1;
          state_reg <= IDLE;
        end else begin
          tap_index <= tap_index + 1'b1;
          index <= tap_index + `FDSIC_AT(TOP + 1);
          basis_error_reg <= '0;
          state_reg <= DESCEND;
        end
      end
    endcase
    if (rst) {state_reg, done} <= {IDLE, 1'b0};
  end
endmodule

`default_nettype wire
