// SPDX-License-Identifier: MIT
//
// The basis delay lines and the weights of a canceller that is linear in its weights.
//
// It sweeps the weights, one a clock: every term's taps, then with IMAGES = 2 the same again for
// the conjugates. The sweep after `start` moves the delay lines on and sums the estimate. A sweep
// after `revisit` shows each regressor and weight to the update, which may write the weight.
`default_nettype none
// verilator lint_off PINCONNECTEMPTY

module fdsic_regression #(
    parameter int TAPS = 3,
    parameter int ORDERS = 3,  // order 2k + 1 has k + 1 terms
    parameter int IMAGES = 2,
    parameter int BASIS = signed_format(16, 12),
    parameter int WEIGHT = signed_format(16, 12),
    // Derived. The conjugate of the most negative value takes one more bit.
    parameter int COUNT = IMAGES * TAPS * ORDERS * (ORDERS + 1) / 2,
    parameter int REGRESSOR = grown_by(BASIS, IMAGES - 1),
    parameter int PRODUCT = complex_product_of(WEIGHT, REGRESSOR),
    parameter int TOTAL = grown_by(PRODUCT, $clog2(COUNT))
) (
    input  wire  clk,
    input  wire  rst,

    // The register bus; see fdsic_switch.
    input  wire         bus_write,
    input  wire         bus_clear,
    input  wire  [23:0] bus_word,
    input  wire  [63:0] bus_wdata,
    input  wire         basis_select,
    output wire  [63:0] basis_rdata,
    input  wire         weight_select,
    output wire  [63:0] weight_rdata,

    input  wire                       start,        // begin the sweep that predicts
    output wire                       term_taken,   // `term` enters its delay line on this clock
    output logic [9:0]                order,        // k of the current weight
    output logic [9:0]                power,        // j of the current weight, 0 to k
    input  wire  [2*width(BASIS)-1:0] term,
    output logic                      total_valid,  // for one clock
    output wire  [2*width(TOTAL)-1:0] total,        // the estimate, exact

    input  wire                           revisit,     // begin another sweep
    output logic                          revisiting,  // that sweep is under way
    output wire                           last,        // this is its last weight
    output logic [2*width(REGRESSOR)-1:0] regressor,   // u of the current weight
    output wire  [2*width(WEIGHT)-1:0]    weight,
    input  wire                           write,       // replace that weight
    input  wire  [2*width(WEIGHT)-1:0]    next_weight  // its new value
);
  localparam int BITS = width(BASIS);
  localparam int WIDE_BITS = width(REGRESSOR);
  localparam int BASIS_COUNT = COUNT / IMAGES;

  logic predicting_reg, image_reg;
  logic [9:0] index_reg, basis_index_reg, tap_reg;
  assign last = index_reg == 10'(COUNT - 1);

  always_ff @(posedge clk) begin
    total_valid <= predicting_reg && last;
    if (predicting_reg || revisiting) begin
      index_reg <= index_reg + 1'b1;
      basis_index_reg <= basis_index_reg + 1'b1;
      tap_reg <= tap_reg + 1'b1;
      if (tap_reg == 10'(TAPS - 1)) begin
        tap_reg <= '0;
        power <= power == order ? '0 : power + 1'b1;
        if (power == order) order <= order + 1'b1;
        if (basis_index_reg == 10'(BASIS_COUNT - 1)) begin
          {basis_index_reg, order} <= '0;
          image_reg <= !last;
        end
        if (last) {index_reg, predicting_reg, revisiting} <= '0;
      end
    end
    if (start) predicting_reg <= 1'b1;
    if (revisit) revisiting <= 1'b1;
    if (rst) begin
      {predicting_reg, revisiting, total_valid, image_reg} <= '0;
      {index_reg, basis_index_reg, tap_reg, order, power} <= '0;
    end
  end

  // Each tap takes what the tap before it held, so the delay line moves in the same sweep.
  wire shifting = predicting_reg && !image_reg;
  assign term_taken = shifting && tap_reg == '0;
  wire [2*width(BASIS)-1:0] stored;
  logic [2*width(BASIS)-1:0] carry_reg, basis;
  always_ff @(posedge clk) if (shifting) carry_reg <= stored;

  logic signed [WIDE_BITS-1:0] re, im;
  always @* begin
    basis = term_taken ? term : shifting ? carry_reg : stored;
    re = WIDE_BITS'($signed(basis[BITS-1:0]));
    im = WIDE_BITS'($signed(basis[2*BITS-1:BITS]));
    regressor = {image_reg ? -im : im, re};
  end

  fdsic_bank #(.FORMAT(BASIS), .COUNT(BASIS_COUNT)) basis_bank (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .select(basis_select), .rdata(basis_rdata),
      .read_index(basis_index_reg), .read_data(stored), .write({2{shifting}}),
      .write_index(basis_index_reg), .write_data(basis)
  );
  fdsic_bank #(.FORMAT(WEIGHT), .COUNT(COUNT)) weight_bank (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .select(weight_select), .rdata(weight_rdata),
      .read_index(index_reg), .read_data(weight), .write({2{write}}), .write_index(index_reg),
      .write_data(next_weight)
  );

  wire [2*width(PRODUCT)-1:0] product;
  fdsic_cmul3 #(.A(WEIGHT), .B(REGRESSOR)) mul_weight (
      .a(predicting_reg ? weight : '0), .b(predicting_reg ? regressor : '0), .p(product),
      .overflow()
  );
  fdsic_accumulate #(.TERM(PRODUCT), .TERMS(COUNT), .PARTS(2))
      sum (.clk, .clear(start), .enable(predicting_reg), .term(product), .total);

`include "fdsic_formats.svh"
endmodule

`default_nettype wire
