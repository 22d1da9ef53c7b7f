// The MBNN's forward pass: 2 clocks to fetch K1 and K2, then ORDERS + 2 for each tap.
// It moves the delay line on, and keeps each tap's values for the passes that follow.
`default_nettype none
`include "fdsic_defs.svh"

module fdsic_mbnn_forward #(
    parameter int TAPS = 3,
    parameter int ORDERS = 3,
    parameter int ORDER_SHIFT = 0,
    parameter int TX = `FX_ANY_SIGNED,
    parameter int MIXED = `FX_ANY_SIGNED,
    parameter int ENVELOPE = `FX_ANY_UNSIGNED,
    parameter int BASIS = `FX_ANY_SIGNED,
    parameter int WEIGHT = `FX_ANY_SIGNED,
    // Derived.
    parameter int PRODUCT = `FX_COMPLEX_PRODUCT(WEIGHT, BASIS),
    parameter int TOTAL = `FX_GROWN(PRODUCT, $clog2(TAPS * ORDERS))
) (
    input  wire                      clk,
    input  wire                      rst,
    input  wire  `FDSIC_BUS          bus,
    output wire  [63:0]              bus_rdata,
    input  wire                      start,
    input  wire  `FX_COMPLEX(TX)     tx,
    output wire                      busy,
    output logic `FDSIC_INDEX        weight_index,
    input  wire  `FX_COMPLEX(WEIGHT) weight,
    output logic                     total_valid,
    output wire  `FX_COMPLEX(TOTAL)  total,

    // The kept values, to read while not busy.
    input  wire  `FDSIC_INDEX        tap_index,
    output wire  `FX_COMPLEX(TX)     history,
    output wire  `FX_COMPLEX(MIXED)  mixed,
    output wire  `FX_REAL(ENVELOPE)  envelope,
    input  wire  `FDSIC_INDEX        basis_index,
    output wire  `FX_COMPLEX(BASIS)  basis
);
  localparam logic [2:0] IDLE = 0, FETCH_K1 = 1, FETCH_K2 = 2, MIX = 3, DETECT = 4, SUM = 5;
  localparam int TERMS = TAPS * ORDERS;
  localparam int TAP_BITS = `FX_MAX($clog2(TAPS), 1);
  localparam int TERM_BITS = `FX_MAX($clog2(TERMS), 1);
  localparam int PATH = `FX_COMPLEX_PRODUCT(WEIGHT, TX);

  logic [2:0] state_reg;
  logic `FDSIC_INDEX tap_reg;
  logic `FX_COMPLEX(WEIGHT) k1_reg, k2_reg;
  logic `FX_COMPLEX(TX) x_reg;
  logic `FX_COMPLEX(MIXED) mixed_reg, mixed_memory[0:TAPS-1];
  logic `FX_REAL(ENVELOPE) envelope_reg, envelope_memory[0:TAPS-1];
  logic `FX_COMPLEX(BASIS) basis_reg, basis_memory[0:TERMS-1];
  assign busy = state_reg != IDLE;
  assign mixed = mixed_memory[tap_index[TAP_BITS-1:0]];
  assign envelope = envelope_memory[tap_index[TAP_BITS-1:0]];
  assign basis = basis_memory[basis_index[TERM_BITS-1:0]];
  wire unused = &{1'b0, basis_index};

  fdsic_bank #(.FORMAT(TX), .COUNT(TAPS), .BANK(2)) history_bank (
      .clk, .bus, .bus_rdata,
      .read_index(busy ? tap_reg : tap_index), .read_data(history),
      .write({2{state_reg == MIX}}), .write_index(tap_reg), .write_data(x_reg)
  );

  wire `FX_COMPLEX(PATH) direct, image;
  wire `FX_COMPLEX(MIXED) mixed_next;
  fdsic_cmul3 #(.A(WEIGHT), .B(TX)) mul_k1 (.a(k1_reg), .b(x_reg), .p(direct));
  fdsic_cmul3 #(.A(WEIGHT), .B(TX), .CONJUGATE(1)) mul_k2 (.a(k2_reg), .b(x_reg), .p(image));
  fdsic_add #(.A(PATH), .B(PATH), .OUT(MIXED), .PARTS(2))
      add_paths (.a(direct), .b(image), .out(mixed_next));

  wire `FX_REAL(ENVELOPE) envelope_next;
  wire `FX_COMPLEX(BASIS) first, raised;
  fdsic_dot #(.A(MIXED), .B(`FX_SHIFTED(MIXED, -ORDER_SHIFT)), .OUT(ENVELOPE))
      mul_envelope (.a(mixed_reg), .b(mixed_reg), .out(envelope_next));
  fdsic_requantize #(.IN(MIXED), .OUT(BASIS), .PARTS(2)) round_first (.in(mixed_reg), .out(first));
  fdsic_mul #(.A(BASIS), .B(ENVELOPE), .OUT(BASIS), .PARTS(2))
      raise (.a(basis_reg), .b(envelope_reg), .out(raised));

  wire `FX_COMPLEX(PRODUCT) product;
  fdsic_cmul3 #(.A(WEIGHT), .B(BASIS)) mul_weight (.a(weight), .b(basis_reg), .p(product));
  fdsic_accumulate #(.TERM(PRODUCT), .TERMS(TERMS), .PARTS(2))
      sum (.clk, .clear(start), .enable(state_reg == SUM), .term(product), .total);

  always @(posedge clk) begin
    total_valid <= 1'b0;
    case (state_reg)
      IDLE: begin
        if (start) begin
          weight_index <= `FDSIC_AT(TERMS);
          tap_reg <= '0;
          x_reg <= tx;
          state_reg <= FETCH_K1;
        end
      end
      FETCH_K1: begin
        k1_reg <= weight;
        weight_index <= `FDSIC_AT(TERMS + 1);
        state_reg <= FETCH_K2;
      end
      FETCH_K2: begin
        k2_reg <= weight;
        state_reg <= MIX;
      end
      MIX: begin
        mixed_reg <= mixed_next;
        x_reg <= history;  // what this tap held belongs to the next
        state_reg <= DETECT;
      end
      DETECT: begin
        envelope_reg <= envelope_next;
        basis_reg <= first;
        mixed_memory[tap_reg[TAP_BITS-1:0]] <= mixed_reg;
        envelope_memory[tap_reg[TAP_BITS-1:0]] <= envelope_next;
        weight_index <= tap_reg;
        state_reg <= SUM;
      end
      default: begin
        basis_memory[weight_index[TERM_BITS-1:0]] <= basis_reg;
        if (weight_index + `FDSIC_AT(TAPS) < `FDSIC_AT(TERMS)) begin
          basis_reg <= raised;
          weight_index <= weight_index + `FDSIC_AT(TAPS);
        end else if (tap_reg != `FDSIC_AT(TAPS - 1)) begin
          tap_reg <= tap_reg + 1'b1;
          state_reg <= MIX;
        end else begin
          total_valid <= 1'b1;
          state_reg <= IDLE;
        end
      end
    endcase
    if (rst) {state_reg, total_valid} <= {IDLE, 1'b0};
  end
endmodule

`default_nettype wire
