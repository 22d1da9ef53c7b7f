// SPDX-License-Identifier: MIT
//
// The forward pass of mbnn-pnlms: 2 clocks to mix and detect, then one for each h_p[m].
// It moves the delay lines on as it goes, and takes the sensitivity dy/dK along the first order.
`default_nettype none
// verilator lint_off PINCONNECTEMPTY

module fdsic_pnlms_forward #(
    parameter int TAPS = 3,
    parameter int ORDERS = 3,
    parameter int ORDER_SHIFT = 0,
    parameter int TX = signed_format(16, 12),
    parameter int MIXED = signed_format(16, 12),
    parameter int ENVELOPE = unsigned_format(16, 12),
    parameter int BASIS = signed_format(16, 12),
    parameter int WEIGHT = signed_format(16, 12),
    parameter int SENSITIVITY = signed_format(16, 12),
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
    input  wire         basis_select,
    output wire  [63:0] basis_rdata,

    input  wire                             adapt,        // 0 freezes the weights
    input  wire                             start,        // a new sample is in `tx`
    input  wire  [2*width(TX)-1:0]          tx,           // x[n]
    output wire                             busy,         // a pass is under way
    output logic [9:0]                      index,        // the weight to fetch
    input  wire  [2*width(WEIGHT)-1:0]      weight,       // that weight
    output wire                             basis_valid,
    output logic [2*width(BASIS)-1:0]       basis,        // that of weight `index`
    output logic                            total_valid,  // for one clock
    output wire  [2*width(TOTAL)-1:0]       total,        // the estimate, exact
    output wire  [2*width(SENSITIVITY)-1:0] sensitivity,  // from total_valid to the next start

    // High when a word of that signal saturates or wraps.
    output wire  mixed_overflow,
    output wire  envelope_overflow,
    output wire  basis_overflow,
    output wire  sensitivity_overflow
);
  localparam int TERMS = TAPS * ORDERS;
  localparam int PATH = complex_product_of(WEIGHT, TX);
  localparam int PATHS = grown_by(PATH, $clog2(TAPS));

  enum logic [1:0] {IDLE, MIX, DETECT, SUM} state_reg;
  logic [9:0] tap_reg;
  logic [2*width(TX)-1:0] x_reg;
  logic [2*width(MIXED)-1:0] mixed_reg;
  logic [width(ENVELOPE)-1:0] envelope_reg;
  logic [2*width(BASIS)-1:0] head_reg;  // the newest basis of the order at hand
  assign busy = state_reg != IDLE;
  assign basis_valid = state_reg == SUM;
  wire linear = basis_valid && index < 10'(TAPS);

  // What a place in a line held belongs to the next place.
  wire [2*width(TX)-1:0] older_x;
  wire [2*width(BASIS)-1:0] older_basis;
  fdsic_bank #(.FORMAT(TX), .COUNT(TAPS)) history_bank (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .select(history_select), .rdata(history_rdata),
      .read_index(tap_reg), .read_data(older_x), .write({2{linear}}), .write_index(tap_reg),
      .write_data(x_reg)
  );
  fdsic_bank #(.FORMAT(BASIS), .COUNT(TERMS)) basis_bank (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .select(basis_select), .rdata(basis_rdata),
      .read_index(index), .read_data(older_basis), .write({2{basis_valid}}), .write_index(index),
      .write_data(basis)
  );

  // One multiplier gives K conj(x), and then each h_1[m] conj(x[n-m]).
  wire [2*width(PATH)-1:0] path;
  wire [2*width(PATHS)-1:0] paths;
  wire [2*width(MIXED)-1:0] mixed_next;
  wire mixed_outside, sensitivity_outside;
  fdsic_cmul3 #(.A(WEIGHT), .B(TX), .CONJUGATE(1))
      mul_x (.a(weight), .b(x_reg), .p(path), .overflow());
  fdsic_add #(.A(TX), .B(PATH), .OUT(MIXED), .PARTS(2))
      add_image (.a(x_reg), .b(path), .out(mixed_next), .overflow(mixed_outside));
  fdsic_accumulate #(.TERM(PATH), .TERMS(TAPS), .PARTS(2))
      sum_paths (.clk, .clear(start), .enable(linear), .term(path), .total(paths));
  fdsic_requantize #(.IN(PATHS), .OUT(SENSITIVITY), .PARTS(2))
      round_paths (.in(paths), .out(sensitivity), .overflow(sensitivity_outside));
  assign mixed_overflow = state_reg == MIX && mixed_outside;
  assign sensitivity_overflow = adapt && total_valid && sensitivity_outside;

  wire [width(ENVELOPE)-1:0] envelope_next;
  wire [2*width(BASIS)-1:0] lowest, higher;
  wire envelope_outside, lowest_outside, higher_outside;
  wire raising = basis_valid && tap_reg == 10'(TAPS - 1) && index != 10'(TERMS - 1);
  fdsic_dot #(.A(MIXED), .B(shifted_by(MIXED, -ORDER_SHIFT)), .OUT(ENVELOPE))
      detect (.a(mixed_reg), .b(mixed_reg), .out(envelope_next), .overflow(envelope_outside));
  fdsic_requantize #(.IN(MIXED), .OUT(BASIS), .PARTS(2))
      round_mixed (.in(mixed_reg), .out(lowest), .overflow(lowest_outside));
  fdsic_mul #(.A(BASIS), .B(ENVELOPE), .OUT(BASIS), .PARTS(2))
      raise (.a(head_reg), .b(envelope_reg), .out(higher), .overflow(higher_outside));
  assign envelope_overflow = state_reg == DETECT && envelope_outside;
  assign basis_overflow = state_reg == DETECT && lowest_outside || raising && higher_outside;

  wire [2*width(PRODUCT)-1:0] product;
  fdsic_cmul3 #(.A(WEIGHT), .B(BASIS)) mul_basis (.a(weight), .b(basis), .p(product), .overflow());
  fdsic_accumulate #(.TERM(PRODUCT), .TERMS(TERMS), .PARTS(2))
      sum_products (.clk, .clear(start), .enable(basis_valid), .term(product), .total);

  always_ff @(posedge clk) begin
    total_valid <= 1'b0;
    case (state_reg)
      IDLE: begin
        if (start) begin
          index <= 10'(TERMS);
          x_reg <= tx;
          state_reg <= MIX;
        end
      end
      MIX: begin
        mixed_reg <= mixed_next;
        state_reg <= DETECT;
      end
      DETECT: begin
        envelope_reg <= envelope_next;
        {head_reg, basis} <= {2{lowest}};
        {index, tap_reg} <= '0;
        state_reg <= SUM;
      end
      SUM: begin
        if (linear) x_reg <= older_x;
        if (index == 10'(TERMS - 1)) begin
          total_valid <= 1'b1;
          state_reg <= IDLE;
        end else if (tap_reg == 10'(TAPS - 1)) begin
          {head_reg, basis} <= {2{higher}};
          {index, tap_reg} <= {index + 1'b1, 10'd0};
        end else begin
          basis <= older_basis;
          {index, tap_reg} <= {index + 1'b1, tap_reg + 1'b1};
        end
      end
    endcase
    if (rst) {state_reg, total_valid} <= {IDLE, 1'b0};
  end

`include "fdsic_formats.svh"
endmodule

`default_nettype wire
