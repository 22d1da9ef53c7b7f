// SPDX-License-Identifier: MIT
//
// projection = R conj(u) and power = u projection, an element of R every clock.
//
// RAM holds the upper triangle. A row walks down its column, conjugating, until it meets the
// diagonal, and then goes along. On the way each R[i,i] is held against its ceiling.
`default_nettype none
// verilator lint_off PINCONNECTEMPTY

module fdsic_rls_project #(
    parameter int COUNT = 4,  // N
    parameter int ORDERS = 1,
    parameter int REGRESSOR = signed_format(16, 12),
    parameter int MATRIX = signed_format(16, 12),
    parameter int PROJECTION = signed_format(16, 12),
    parameter int POWER = unsigned_format(16, 12),
    parameter int ADDRESS_BITS = $clog2(COUNT * (COUNT + 1) / 2)  // derived
) (
    input  wire  clk,
    input  wire  rst,

    // The register bus; see fdsic_switch.
    input  wire         bus_write,
    input  wire         bus_clear,
    input  wire  [23:0] bus_word,
    input  wire  [63:0] bus_wdata,
    input  wire         ceiling_select,
    output wire  [63:0] ceiling_rdata,

    // The regressors arrive in order. The work starts after the last.
    input  wire                           take,   // keep this regressor
    input  wire                           last,
    input  wire  [2*width(REGRESSOR)-1:0] regressor,
    input  wire  [9:0]                    order,  // its k

    output logic                       reading,  // the pass has the RAM
    output logic [ADDRESS_BITS-1:0]    address,
    input  wire  [2*width(MATRIX)-1:0] element,  // a clock after its address

    output logic                           projection_valid,
    output logic [9:0]                     projection_index,
    output wire  [2*width(PROJECTION)-1:0] projection,
    output logic                           done,        // for one clock, at the end
    output wire  [width(POWER)-1:0]        power,
    output logic                           at_ceiling,  // an R[i,i] exceeds its ceiling

    // High when a word of that signal saturates or wraps.
    output wire  projection_overflow,
    output wire  power_overflow
);
  localparam int BITS = width(MATRIX);
  localparam int INDEX_BITS = $clog2(COUNT);
  localparam int ELEMENT = grown_by(MATRIX, 1);  // holds the conjugate of the most negative value
  localparam int PRODUCT = complex_product_of(ELEMENT, REGRESSOR);
  localparam int ROW = grown_by(PRODUCT, $clog2(COUNT));
  localparam int WIDE = width(ROW);
  localparam int PRODUCT_BITS = width(PRODUCT);
  localparam int SHARE = complex_product_of(PROJECTION, REGRESSOR);
  localparam int SHARES = grown_by(SHARE, $clog2(COUNT));
  localparam logic [9:0] LAST = 10'(COUNT - 1);

  logic [2*width(REGRESSOR)-1:0] regressor_memory[0:COUNT-1];
  logic [9:0] order_memory[0:COUNT-1];
  logic [9:0] row_reg, column_reg;

  // First stage: the address.
  always_ff @(posedge clk) begin
    if (take || reading) column_reg <= column_reg == LAST ? '0 : column_reg + 1'b1;
    if (take) begin
      regressor_memory[column_reg[INDEX_BITS-1:0]] <= regressor;
      order_memory[column_reg[INDEX_BITS-1:0]] <= order;
      {row_reg, address} <= '0;
      reading <= last;
    end else if (reading) begin
      if (column_reg == LAST) begin
        row_reg <= row_reg + 1'b1;
        address <= ADDRESS_BITS'(row_reg + 1'b1);
        reading <= row_reg != LAST;
      end else if (column_reg < row_reg) address <= address + ADDRESS_BITS'(LAST - column_reg);
      else address <= address + 1'b1;
    end
    if (rst) {reading, column_reg} <= '0;
  end

  // Second stage: the product, and the sum along the row.
  logic summing_reg, mirrored_reg, diagonal_reg, first_reg, final_reg;
  logic [9:0] sum_row_reg, order_reg;
  logic [2*width(REGRESSOR)-1:0] column_regressor_reg, row_regressor_reg;
  logic [2*width(ROW)-1:0] sum_reg, row_sum_reg;

  logic signed [BITS:0] re, im;
  logic [2*width(ELEMENT)-1:0] placed;
  always @* begin
    re = {element[BITS-1], element[BITS-1:0]};
    im = {element[2*BITS-1], element[2*BITS-1:BITS]};
    placed = {mirrored_reg ? -im : im, re};
  end
  wire [2*width(PRODUCT)-1:0] product;
  fdsic_cmul3 #(.A(ELEMENT), .B(REGRESSOR), .CONJUGATE(1))
      mul_element (.a(placed), .b(column_regressor_reg), .p(product), .overflow());

  wire [BITS-2:0] ceiling;
  fdsic_setting #(.FORMAT(magnitude_of(MATRIX)), .COUNT(ORDERS)) ceiling_bank (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .select(ceiling_select), .rdata(ceiling_rdata),
      .index(order_reg), .value(ceiling)
  );

  logic [WIDE-1:0] sum_re, sum_im;
  always @* begin
    {sum_im, sum_re} = first_reg ? '0 : sum_reg;
    sum_re = sum_re + WIDE'($signed(product[0+:PRODUCT_BITS]));
    sum_im = sum_im + WIDE'($signed(product[PRODUCT_BITS+:PRODUCT_BITS]));
  end

  always_ff @(posedge clk) begin
    summing_reg <= reading;
    if (reading) begin
      column_regressor_reg <= regressor_memory[column_reg[INDEX_BITS-1:0]];
      mirrored_reg <= column_reg < row_reg;
      diagonal_reg <= column_reg == row_reg;
      first_reg <= column_reg == '0;
      final_reg <= column_reg == LAST;
      sum_row_reg <= row_reg;
      order_reg <= order_memory[row_reg[INDEX_BITS-1:0]];
    end
    projection_valid <= summing_reg && final_reg;
    if (summing_reg) begin
      sum_reg <= {sum_im, sum_re};
      if (diagonal_reg && re > $signed({2'b00, ceiling})) at_ceiling <= 1'b1;
      if (final_reg) begin
        row_sum_reg <= {sum_im, sum_re};
        row_regressor_reg <= regressor_memory[sum_row_reg[INDEX_BITS-1:0]];
        projection_index <= sum_row_reg;
      end
    end
    if (take) at_ceiling <= 1'b0;
    done <= projection_valid && projection_index == LAST;
    if (rst) {summing_reg, projection_valid, done} <= '0;
  end

  // Third stage: round the row, and add the real part of its product with u.
  wire projection_outside, power_outside;
  fdsic_requantize #(.IN(ROW), .OUT(PROJECTION), .PARTS(2))
      round_row (.in(row_sum_reg), .out(projection), .overflow(projection_outside));
  wire [2*width(SHARE)-1:0] share;
  wire [width(SHARES)-1:0] shares;
  fdsic_cmul3 #(.A(PROJECTION), .B(REGRESSOR))
      mul_share (.a(projection), .b(row_regressor_reg), .p(share), .overflow());
  fdsic_accumulate #(.TERM(SHARE), .TERMS(COUNT)) sum_shares (
      .clk, .clear(take), .enable(projection_valid), .term(share[width(SHARE)-1:0]), .total(shares)
  );
  fdsic_requantize #(.IN(SHARES), .OUT(POWER))
      round_power (.in(shares), .out(power), .overflow(power_outside));
  assign projection_overflow = projection_valid && projection_outside;
  assign power_overflow = done && power_outside;

  wire unused = &{1'b0, share};

`include "fdsic_formats.svh"
endmodule

`default_nettype wire
