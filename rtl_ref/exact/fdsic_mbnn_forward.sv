// SPDX-License-Identifier: MIT
//
// The MBNN's forward pass: 2 clocks to fetch K1 and K2, then ORDERS + 2 for each tap.
// It moves the delay line on, and keeps each tap's values for the passes that follow.
`default_nettype none
// verilator lint_off PINCONNECTEMPTY

module fdsic_mbnn_forward #(
    parameter int TAPS = 3,
    parameter int ORDERS = 3,
    parameter int ORDER_SHIFT = 0,
    parameter int TX = signed_format(16, 12),
    parameter int MIXED = signed_format(16, 12),
    parameter int ENVELOPE = unsigned_format(16, 12),
    parameter int BASIS = signed_format(16, 12),
    parameter int WEIGHT = signed_format(16, 12),
    // Derived.
    parameter int PRODUCT = complex_product_of(WEIGHT, BASIS),
    parameter int TOTAL = grown_by(PRODUCT, $clog2(TAPS * ORDERS))
) (
    input  wire  clk,
    input  wire  rst,

    // The register bus; see fdsic_switch.
    input  wire         bus_write,
    input  wire         bus_clear,
    input  wire  [23:0] bus_word,
    input  wire  [63:0] bus_wdata,
    input  wire         history_select,
    output wire  [63:0] history_rdata,

    input  wire                        start,         // a new sample is in `tx`
    input  wire  [2*width(TX)-1:0]     tx,            // x[n]
    output wire                        busy,          // a pass is under way
    output logic [9:0]                 weight_index,  // the weight to fetch
    input  wire  [2*width(WEIGHT)-1:0] weight,        // that weight
    output logic                       total_valid,   // for one clock
    output wire  [2*width(TOTAL)-1:0]  total,         // the estimate, exact

    // The kept values, to read while not busy.
    input  wire  [9:0]                 tap_index,    // m
    output wire  [2*width(TX)-1:0]     history,      // x[n-m]
    output wire  [2*width(MIXED)-1:0]  mixed,        // z
    output wire  [width(ENVELOPE)-1:0] envelope,     // |z|^2 / 2^S
    input  wire  [9:0]                 basis_index,  // k TAPS + m
    output wire  [2*width(BASIS)-1:0]  basis,

    // High when a word of that signal saturates or wraps.
    output wire  mixed_overflow,
    output wire  envelope_overflow,
    output wire  basis_overflow
);
  localparam int TERMS = TAPS * ORDERS;
  localparam int TAP_BITS = index_bits(TAPS);
  localparam int TERM_BITS = index_bits(TERMS);
  localparam int PATH = complex_product_of(WEIGHT, TX);

  enum logic [2:0] {IDLE, FETCH_K1, FETCH_K2, MIX, DETECT, SUM} state_reg;
  logic [9:0] tap_reg;
  logic [2*width(WEIGHT)-1:0] k1_reg, k2_reg;
  logic [2*width(TX)-1:0] x_reg;
  logic [2*width(MIXED)-1:0] mixed_reg, mixed_memory[0:TAPS-1];
  logic [width(ENVELOPE)-1:0] envelope_reg, envelope_memory[0:TAPS-1];
  logic [2*width(BASIS)-1:0] basis_reg, basis_memory[0:TERMS-1];
  assign busy = state_reg != IDLE;
  assign mixed = mixed_memory[tap_index[TAP_BITS-1:0]];
  assign envelope = envelope_memory[tap_index[TAP_BITS-1:0]];
  assign basis = basis_memory[basis_index[TERM_BITS-1:0]];
  wire unused = &{1'b0, basis_index};

  fdsic_bank #(.FORMAT(TX), .COUNT(TAPS)) history_bank (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .select(history_select), .rdata(history_rdata),
      .read_index(busy ? tap_reg : tap_index), .read_data(history), .write({2{state_reg == MIX}}),
      .write_index(tap_reg), .write_data(x_reg)
  );

  wire [2*width(PATH)-1:0] direct, image;
  wire [2*width(MIXED)-1:0] mixed_next;
  wire mixed_outside;
  fdsic_cmul3 #(.A(WEIGHT), .B(TX)) mul_k1 (.a(k1_reg), .b(x_reg), .p(direct), .overflow());
  fdsic_cmul3 #(.A(WEIGHT), .B(TX), .CONJUGATE(1))
      mul_k2 (.a(k2_reg), .b(x_reg), .p(image), .overflow());
  fdsic_add #(.A(PATH), .B(PATH), .OUT(MIXED), .PARTS(2))
      add_paths (.a(direct), .b(image), .out(mixed_next), .overflow(mixed_outside));
  assign mixed_overflow = state_reg == MIX && mixed_outside;

  wire [width(ENVELOPE)-1:0] envelope_next;
  wire [2*width(BASIS)-1:0] first, raised;
  wire envelope_outside, first_outside, raised_outside;
  wire raising = state_reg == SUM && weight_index + 10'(TAPS) < 10'(TERMS);
  fdsic_dot #(.A(MIXED), .B(shifted_by(MIXED, -ORDER_SHIFT)), .OUT(ENVELOPE))
      mul_envelope (.a(mixed_reg), .b(mixed_reg), .out(envelope_next), .overflow(envelope_outside));
  fdsic_requantize #(.IN(MIXED), .OUT(BASIS), .PARTS(2))
      round_first (.in(mixed_reg), .out(first), .overflow(first_outside));
  fdsic_mul #(.A(BASIS), .B(ENVELOPE), .OUT(BASIS), .PARTS(2))
      raise (.a(basis_reg), .b(envelope_reg), .out(raised), .overflow(raised_outside));
  assign envelope_overflow = state_reg == DETECT && envelope_outside;
  assign basis_overflow = state_reg == DETECT && first_outside || raising && raised_outside;

  wire [2*width(PRODUCT)-1:0] product;
  fdsic_cmul3 #(.A(WEIGHT), .B(BASIS))
      mul_weight (.a(weight), .b(basis_reg), .p(product), .overflow());
  fdsic_accumulate #(.TERM(PRODUCT), .TERMS(TERMS), .PARTS(2))
      sum (.clk, .clear(start), .enable(state_reg == SUM), .term(product), .total);

  always_ff @(posedge clk) begin
    total_valid <= 1'b0;
    case (state_reg)
      IDLE: begin
        if (start) begin
          weight_index <= 10'(TERMS);
          tap_reg <= '0;
          x_reg <= tx;
          state_reg <= FETCH_K1;
        end
      end
      FETCH_K1: begin
        k1_reg <= weight;
        weight_index <= 10'(TERMS + 1);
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
        if (raising) begin
          basis_reg <= raised;
          weight_index <= weight_index + 10'(TAPS);
        end else if (tap_reg != 10'(TAPS - 1)) begin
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

`include "fdsic_formats.svh"
endmodule

`default_nettype wire
