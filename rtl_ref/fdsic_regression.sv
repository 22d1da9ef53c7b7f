// The basis delay lines and the weights of a canceller that is linear in its weights.
//
// It sweeps the weights, one a clock: every term's taps, then with IMAGES = 2 the same again for
// the conjugates. The sweep after `start` moves the delay lines on and sums the estimate. A sweep
// after `revisit` shows each regressor and weight to the update, which may write the weight.
`default_nettype none
`include "fdsic_defs.svh"

module fdsic_regression #(
    parameter int TAPS = 3,
    parameter int ORDERS = 3,  // order 2k + 1 has k + 1 terms
    parameter int IMAGES = 2,
    parameter int BASIS = `FX_ANY_SIGNED,
    parameter int WEIGHT = `FX_ANY_SIGNED,
    // Derived. The conjugate of the most negative value takes one more bit.
    parameter int COUNT = IMAGES * TAPS * ORDERS * (ORDERS + 1) / 2,
    parameter int REGRESSOR = `FX_GROWN(BASIS, IMAGES - 1),
    parameter int PRODUCT = `FX_COMPLEX_PRODUCT(WEIGHT, REGRESSOR),
    parameter int TOTAL = `FX_GROWN(PRODUCT, $clog2(COUNT))
) (
    input  wire                         clk,
    input  wire                         rst,
    input  wire  `FDSIC_BUS             bus,
    output wire  [63:0]                 bus_rdata,

    input  wire                         start,
    output wire                         term_taken,  // `term` enters its delay line on this clock
    output logic `FDSIC_INDEX           order,       // k of the current weight
    output logic `FDSIC_INDEX           power,       // j of the current weight, 0 to k
    input  wire  `FX_COMPLEX(BASIS)     term,
    output logic                        total_valid,
    output wire  `FX_COMPLEX(TOTAL)     total,

    input  wire                         revisit,
    output logic                        revisiting,
    output wire                         last,
    output logic `FX_COMPLEX(REGRESSOR) regressor,
    output wire  `FX_COMPLEX(WEIGHT)    weight,
    input  wire                         write,
    input  wire  `FX_COMPLEX(WEIGHT)    next_weight
);
  localparam int BITS = `FX_WIDTH(BASIS);
  localparam int WIDE_BITS = `FX_WIDTH(REGRESSOR);
  localparam int BASIS_COUNT = COUNT / IMAGES;

  logic predicting_reg, image_reg;
  logic `FDSIC_INDEX index_reg, basis_index_reg, tap_reg;
  assign last = index_reg == `FDSIC_AT(COUNT - 1);

  always @(posedge clk) begin
    total_valid <= predicting_reg && last;
    if (predicting_reg || revisiting) begin
      index_reg <= index_reg + 1'b1;
      basis_index_reg <= basis_index_reg + 1'b1;
      tap_reg <= tap_reg + 1'b1;
      if (tap_reg == `FDSIC_AT(TAPS - 1)) begin
        tap_reg <= '0;
        power <= power == order ? '0 : power + 1'b1;
        if (power == order) order <= order + 1'b1;
        if (basis_index_reg == `FDSIC_AT(BASIS_COUNT - 1)) begin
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
  wire `FX_COMPLEX(BASIS) stored;
  logic `FX_COMPLEX(BASIS) carry_reg, basis;
  always @(posedge clk) if (shifting) carry_reg <= stored;

  logic signed [WIDE_BITS-1:0] re, im;
  always @* begin
    basis = term_taken ? term : shifting ? carry_reg : stored;
    re = WIDE_BITS'($signed(basis[BITS-1:0]));
    im = WIDE_BITS'($signed(basis[2*BITS-1:BITS]));
    regressor = {image_reg ? -im : im, re};
  end

  wire [63:0] basis_rdata, weight_rdata;
  assign bus_rdata = basis_rdata | weight_rdata;
  fdsic_bank #(.FORMAT(BASIS), .COUNT(BASIS_COUNT), .BANK(2)) basis_bank (
      .clk, .bus, .bus_rdata(basis_rdata),
      .read_index(basis_index_reg), .read_data(stored),
      .write({2{shifting}}), .write_index(basis_index_reg), .write_data(basis)
  );
  fdsic_bank #(.FORMAT(WEIGHT), .COUNT(COUNT), .BANK(3)) weight_bank (
      .clk, .bus, .bus_rdata(weight_rdata),
      .read_index(index_reg), .read_data(weight),
      .write({2{write}}), .write_index(index_reg), .write_data(next_weight)
  );

  wire `FX_COMPLEX(PRODUCT) product;
  fdsic_cmul3 #(.A(WEIGHT), .B(REGRESSOR)) mul_weight (
      .a(predicting_reg ? weight : '0), .b(predicting_reg ? regressor : '0), .p(product)
  );
  fdsic_accumulate #(.TERM(PRODUCT), .TERMS(COUNT), .PARTS(2))
      sum (.clk, .clear(start), .enable(predicting_reg), .term(product), .total);
endmodule

`default_nettype wire
