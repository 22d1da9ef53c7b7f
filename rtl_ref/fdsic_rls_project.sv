// projection = R conj(u) and power = u projection, an element of R every clock.
//
// RAM holds the upper triangle. A row walks down its column, conjugating, until it meets the
// diagonal, and then goes along. On the way each R[i,i] is held against its ceiling.
`default_nettype none
`include "fdsic_defs.svh"

module fdsic_rls_project #(
    parameter int COUNT = 4,  // N
    parameter int ORDERS = 1,
    parameter int REGRESSOR = `FX_ANY_SIGNED,
    parameter int MATRIX = `FX_ANY_SIGNED,
    parameter int PROJECTION = `FX_ANY_SIGNED,
    parameter int POWER = `FX_ANY_UNSIGNED,
    parameter int ADDRESS_BITS = $clog2(COUNT * (COUNT + 1) / 2)  // derived
) (
    input  wire                          clk,
    input  wire                          rst,
    input  wire  `FDSIC_BUS              bus,
    output wire  [63:0]                  bus_rdata,

    // The regressors arrive in order. The work starts after the last.
    input  wire                          take,
    input  wire                          last,
    input  wire  `FX_COMPLEX(REGRESSOR)  regressor,
    input  wire  `FDSIC_INDEX            order,

    output logic                         reading,
    output logic [ADDRESS_BITS-1:0]      address,
    input  wire  `FX_COMPLEX(MATRIX)     element,  // a clock after its address

    output logic                         projection_valid,
    output logic `FDSIC_INDEX            projection_index,
    output wire  `FX_COMPLEX(PROJECTION) projection,
    output logic                         done,
    output wire  `FX_REAL(POWER)         power,
    output logic                         at_ceiling
);
  localparam int BITS = `FX_WIDTH(MATRIX);
  localparam int INDEX_BITS = $clog2(COUNT);
  localparam int ELEMENT = `FX_GROWN(MATRIX, 1);  // holds the conjugate of the most negative value
  localparam int PRODUCT = `FX_COMPLEX_PRODUCT(ELEMENT, REGRESSOR);
  localparam int ROW = `FX_GROWN(PRODUCT, $clog2(COUNT));
  localparam int WIDE = `FX_WIDTH(ROW);
  localparam int SHARE = `FX_COMPLEX_PRODUCT(PROJECTION, REGRESSOR);
  localparam int SHARES = `FX_GROWN(SHARE, $clog2(COUNT));
  localparam logic `FDSIC_INDEX LAST = `FDSIC_AT(COUNT - 1);

  logic `FX_COMPLEX(REGRESSOR) regressor_memory[0:COUNT-1];
  logic `FDSIC_INDEX order_memory[0:COUNT-1];
  logic `FDSIC_INDEX row_reg, column_reg;

  // First stage: the address.
  always @(posedge clk) begin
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
  logic `FDSIC_INDEX sum_row_reg, order_reg;
  logic `FX_COMPLEX(REGRESSOR) column_regressor_reg, row_regressor_reg;
  logic `FX_COMPLEX(ROW) sum_reg, row_sum_reg;

  logic signed [BITS:0] re, im;
  logic `FX_COMPLEX(ELEMENT) placed;
  always @* begin
    re = {element[BITS-1], element[BITS-1:0]};
    im = {element[2*BITS-1], element[2*BITS-1:BITS]};
    placed = {mirrored_reg ? -im : im, re};
  end
  wire `FX_COMPLEX(PRODUCT) product;
  fdsic_cmul3 #(.A(ELEMENT), .B(REGRESSOR), .CONJUGATE(1))
      mul_element (.a(placed), .b(column_regressor_reg), .p(product));

  wire [BITS-2:0] ceiling;
  fdsic_setting #(.FORMAT(`FX_MAGNITUDE(MATRIX)), .COUNT(ORDERS), .BANK(6))
      ceiling_bank (.clk, .bus, .bus_rdata, .index(order_reg), .value(ceiling));

  logic [WIDE-1:0] sum_re, sum_im;
  always @* begin
    {sum_im, sum_re} = first_reg ? '0 : sum_reg;
    sum_re = sum_re + WIDE'($signed(product[0+:`FX_WIDTH(PRODUCT)]));
    sum_im = sum_im + WIDE'($signed(product[`FX_WIDTH(PRODUCT)+:`FX_WIDTH(PRODUCT)]));
  end

  always @(posedge clk) begin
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
  fdsic_requantize #(.IN(ROW), .OUT(PROJECTION), .PARTS(2))
      round_row (.in(row_sum_reg), .out(projection));
  wire `FX_COMPLEX(SHARE) share;
  wire `FX_REAL(SHARES) shares;
  fdsic_cmul3 #(.A(PROJECTION), .B(REGRESSOR))
      mul_share (.a(projection), .b(row_regressor_reg), .p(share));
  fdsic_accumulate #(.TERM(SHARE), .TERMS(COUNT)) sum_shares (
      .clk, .clear(take), .enable(projection_valid), .term(share[`FX_WIDTH(SHARE)-1:0]), .total(shares)
  );
  fdsic_requantize #(.IN(SHARES), .OUT(POWER)) round_power (.in(shares), .out(power));

  wire unused = &{1'b0, share};
endmodule

`default_nettype wire
