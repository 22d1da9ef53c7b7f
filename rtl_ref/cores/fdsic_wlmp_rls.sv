// SPDX-License-Identifier: MIT
//
// The exact wlmp-rls core. For each sample, in turn: predict; hand the regressors over; project;
// divide once; update the weights, keeping each gain; update the matrix.
`default_nettype none
// verilator lint_off PINCONNECTEMPTY

// BEGIN derived from fdsic_hw/spec/blocks by `make derived`. Do not edit.
module fdsic_wlmp_rls #(
    // A format is (width, fraction bits). The defaults are the preset.
    parameter int TAPS = 3,                  // M, the taps of the channel
    parameter int ORDER = 5,                 // P, the highest order
    parameter int ORDER_SHIFT = 2,           // S: each order is held 2^S smaller than the one below
    parameter int TX = signed_format(16, 13),  // transmitted sample x
    parameter int RX = signed_format(18, 12),  // received sample, DC included
    parameter int DC = signed_format(18, 14),  // DC offset of rx
    parameter int ESTIMATE = signed_format(18, 12),  // self-interference estimate y
    parameter int RESIDUAL = signed_format(18, 12),  // e = rx - dc - estimate
    parameter int ENVELOPE = unsigned_format(17, 15),  // |x|^2 / 2^S
    parameter int SQUARE = signed_format(18, 15),  // x^2 / 2^S
    parameter int BASIS = signed_format(20, 13),  // x^q conj(x)^(p-q)
    parameter int WEIGHT = signed_format(26, 20),  // g_pq[m]
    parameter int MATRIX = signed_format(40, 32),  // R: inverse covariance
    parameter int GROWTH = unsigned_format(16, 19),  // 1 / lambda - 1
    parameter int PROJECTION = signed_format(42, 28),  // R conj(u)
    parameter int POWER = unsigned_format(40, 22),  // u R conj(u)
    parameter int RECIPROCAL = unsigned_format(37, 36),  // 1 / (1 + power)
    parameter int GAIN = signed_format(35, 30)  // projection reciprocal
) (
    input  wire clk,
    input  wire rst,  // synchronous, active high

    // Samples in: {rx_im, rx_re, tx_im, tx_re}. Each part fills whole bytes.
    input  wire                          s_axis_tvalid,
    output wire                          s_axis_tready,
    input  wire [tdata_bits(TX, RX)-1:0] s_axis_tdata,

    // Results out: {residual_im, residual_re, estimate_im, estimate_re}, likewise.
    output wire                                      m_axis_tvalid,
    input  wire                                      m_axis_tready,
    output wire [tdata_bits(ESTIMATE, RESIDUAL)-1:0] m_axis_tdata,

    // The register port.
    input  wire        reg_valid,  // hold the request until reg_ready
    output wire        reg_ready,
    input  wire        reg_write,  // 1 writes, 0 reads
    input  wire [31:0] reg_addr,   // {bank[7:0], word[23:0]}
    input  wire [63:0] reg_wdata,
    output wire [63:0] reg_rdata,  // valid with reg_ready

    // Bit NAME_FLAG is high in a clock in which the signal NAME saturates or wraps.
    output wire [11:0] overflow
);
  // A wrong parameter asks for a module that does not exist, which stops any tool.
  if (TAPS < 1 || TAPS > 32) begin : check_taps
    TAPS_must_be_1_to_32 stop ();
  end
  if (ORDER % 2 != 1 || ORDER > 9) begin : check_order
    ORDER_must_be_odd_and_at_most_9 stop ();
  end

  // Each state signal is a bank, and its number is the top byte of its addresses.
  localparam int ADAPT_BANK = 0,   DC_BANK = 1,      BASIS_BANK = 2;
  localparam int WEIGHT_BANK = 3,  MATRIX_BANK = 4,  GROWTH_BANK = 5;
  localparam int CEILING_BANK = 6, LOADING_BANK = 7;
  localparam int BANKS = 8;

  localparam int ESTIMATE_FLAG = 0,   RESIDUAL_FLAG = 1,   ENVELOPE_FLAG = 2;
  localparam int SQUARE_FLAG = 3,     BASIS_FLAG = 4,      WEIGHT_FLAG = 5;
  localparam int MATRIX_FLAG = 6,     PROJECTION_FLAG = 7, POWER_FLAG = 8;
  localparam int RECIPROCAL_FLAG = 9, GAIN_FLAG = 10,      REDUCED_FLAG = 11;

  // The register bus, from the shell to the banks; see fdsic_switch.
  wire bus_write, bus_clear;
  wire [23:0] bus_word;
  wire [63:0] bus_wdata;
  wire [BANKS-1:0] select;
  wire [BANKS-1:0][63:0] rdata;
// END derived

  localparam int ORDERS = (ORDER + 1) / 2;
  localparam int COUNT = TAPS * ORDERS * (ORDERS + 1);
  localparam int UPPER = COUNT * (COUNT + 1) / 2;
  localparam int INDEX_BITS = $clog2(COUNT);
  localparam int ADDRESS_BITS = $clog2(UPPER);
  localparam int REGRESSOR = grown_by(BASIS, 1);
  localparam int PRODUCT = complex_product_of(WEIGHT, REGRESSOR);
  localparam int TOTAL = grown_by(PRODUCT, $clog2(COUNT));
  localparam int ONE = unsigned_format(1, 0);
  localparam int DIVISOR = sum_of(ONE, POWER);
  localparam int CHANGE = complex_product_of(GAIN, RESIDUAL);

  wire start, total_valid, learn, done, revisiting, last, term_taken, divided;
  wire [9:0] order, exponent;
  wire [2*width(TX)-1:0] tx;
  wire [2*width(BASIS)-1:0] term;
  wire [2*width(TOTAL)-1:0] total;
  wire [2*width(RESIDUAL)-1:0] residual;
  wire [2*width(REGRESSOR)-1:0] regressor;
  wire [2*width(WEIGHT)-1:0] weight, next_weight;

  logic correcting_reg;  // the sweep of the weights is the one that writes them
  wire correcting = revisiting && correcting_reg;

  fdsic_shell #(
      .TX(TX), .RX(RX), .DC(DC), .TOTAL(TOTAL), .ESTIMATE(ESTIMATE), .RESIDUAL(RESIDUAL),
      .BANKS(BANKS), .CLEAR_COUNT(UPPER)
  ) shell (
      .clk, .rst,
      .s_axis_tvalid, .s_axis_tready, .s_axis_tdata,
      .m_axis_tvalid, .m_axis_tready, .m_axis_tdata,
      .reg_valid, .reg_ready, .reg_write, .reg_addr, .reg_wdata, .reg_rdata,
      .bus_write, .bus_clear, .bus_word, .bus_wdata, .select, .rdata,
      .adapt_select(select[ADAPT_BANK]), .adapt_rdata(rdata[ADAPT_BANK]),
      .dc_select(select[DC_BANK]), .dc_rdata(rdata[DC_BANK]),
      .adapt(), .start, .tx, .total_valid, .total, .learn, .residual, .done,
      .estimate_overflow(overflow[ESTIMATE_FLAG]),
      .residual_overflow(overflow[RESIDUAL_FLAG])
  );

  fdsic_wlmp_basis #(
      .ORDERS(ORDERS), .ORDER_SHIFT(ORDER_SHIFT), .TX(TX), .ENVELOPE(ENVELOPE), .SQUARE(SQUARE),
      .BASIS(BASIS)
  ) terms (
      .clk, .tx, .order, .power(exponent), .term_taken, .term,
      .envelope_overflow(overflow[ENVELOPE_FLAG]),
      .square_overflow(overflow[SQUARE_FLAG]),
      .basis_overflow(overflow[BASIS_FLAG])
  );

  fdsic_regression #(
      .TAPS(TAPS), .ORDERS(ORDERS), .IMAGES(2), .BASIS(BASIS), .WEIGHT(WEIGHT)
  ) regression (
      .clk, .rst, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .basis_select(select[BASIS_BANK]), .basis_rdata(rdata[BASIS_BANK]),
      .weight_select(select[WEIGHT_BANK]), .weight_rdata(rdata[WEIGHT_BANK]),
      .start, .term_taken, .order, .power(exponent), .term, .total_valid, .total,
      .revisit(learn || divided), .revisiting, .last, .regressor, .weight, .write(correcting),
      .next_weight
  );

  wire projecting, projected, projection_valid, at_ceiling, write;
  wire [ADDRESS_BITS-1:0] project_address, downdate_address, write_address;
  wire [9:0] projection_index, row, column;
  wire [2*width(MATRIX)-1:0] element, next_element;
  wire [2*width(PROJECTION)-1:0] new_projection;
  wire [width(POWER)-1:0] power;
  fdsic_ram_bank #(.FORMAT(MATRIX), .COUNT(UPPER)) matrix_bank (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .select(select[MATRIX_BANK]), .rdata(rdata[MATRIX_BANK]),
      .read_index(projecting ? project_address : downdate_address), .read_data(element), .write,
      .write_index(write_address), .write_data(next_element)
  );

  fdsic_rls_project #(
      .COUNT(COUNT), .ORDERS(ORDERS), .REGRESSOR(REGRESSOR), .MATRIX(MATRIX),
      .PROJECTION(PROJECTION), .POWER(POWER)
  ) project (
      .clk, .rst, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .ceiling_select(select[CEILING_BANK]), .ceiling_rdata(rdata[CEILING_BANK]),
      .take(revisiting && !correcting_reg), .last, .regressor, .order, .reading(projecting),
      .address(project_address), .element(correcting_reg ? '0 : element), .projection_valid,
      .projection_index, .projection(new_projection), .done(projected), .power, .at_ceiling,
      .projection_overflow(overflow[PROJECTION_FLAG]),
      .power_overflow(overflow[POWER_FLAG])
  );

  wire [width(DIVISOR)-1:0] divisor;
  wire [width(RECIPROCAL)-1:0] reciprocal;
  wire reciprocal_outside;
  fdsic_add #(.A(ONE), .B(POWER)) add_one (.a(1'b1), .b(power), .out(divisor), .overflow());
  fdsic_div #(.DIVIDEND(ONE), .DIVISOR(DIVISOR), .QUOTIENT(RECIPROCAL)) divider (
      .clk, .rst, .in_valid(projected), .in_ready(), .dividend(1'b1), .divisor, .in_tag(1'b0),
      .out_valid(divided), .out_ready(1'b1), .quotient(reciprocal), .out_tag(),
      .overflow(reciprocal_outside)
  );
  assign overflow[RECIPROCAL_FLAG] = divided && reciprocal_outside;

  logic [2*width(PROJECTION)-1:0] projection_memory[0:COUNT-1];
  logic [2*width(GAIN)-1:0] gain_memory[0:COUNT-1];
  logic [INDEX_BITS-1:0] index_reg;
  wire [INDEX_BITS-1:0] projection_at = correcting ? index_reg : column[INDEX_BITS-1:0];
  wire [2*width(PROJECTION)-1:0] projection = projection_memory[projection_at];
  wire [2*width(GAIN)-1:0] gain;
  wire [2*width(CHANGE)-1:0] change;
  wire gain_outside, weight_outside;
  fdsic_mul #(.A(PROJECTION), .B(RECIPROCAL), .OUT(GAIN), .PARTS(2)) mul_reciprocal (
      .a(correcting ? projection : '0), .b(reciprocal), .out(gain), .overflow(gain_outside)
  );
  fdsic_cmul3 #(.A(GAIN), .B(RESIDUAL))
      mul_residual (.a(gain), .b(residual), .p(change), .overflow());
  fdsic_add #(.A(WEIGHT), .B(CHANGE), .OUT(WEIGHT), .PARTS(2)) add_change (
      .a(correcting ? weight : '0), .b(change), .out(next_weight), .overflow(weight_outside)
  );
  assign overflow[GAIN_FLAG] = correcting && gain_outside;
  assign overflow[WEIGHT_FLAG] = correcting && weight_outside;

  always_ff @(posedge clk) begin
    if (projection_valid) projection_memory[projection_index[INDEX_BITS-1:0]] <= new_projection;
    if (correcting) begin
      gain_memory[index_reg] <= gain;
      index_reg <= index_reg + 1'b1;
    end
    if (divided) {correcting_reg, index_reg} <= {1'b1, {INDEX_BITS{1'b0}}};
    if (done || rst) correcting_reg <= 1'b0;
  end

  fdsic_rls_downdate #(
      .COUNT(COUNT), .MATRIX(MATRIX), .PROJECTION(PROJECTION), .GAIN(GAIN), .GROWTH(GROWTH)
  ) downdate (
      .clk, .rst, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .growth_select(select[GROWTH_BANK]), .growth_rdata(rdata[GROWTH_BANK]),
      .loading_select(select[LOADING_BANK]), .loading_rdata(rdata[LOADING_BANK]),
      .start(correcting && last), .at_ceiling, .row, .column,
      .gain(gain_memory[row[INDEX_BITS-1:0]]), .projection, .address(downdate_address), .element,
      .write, .write_address, .next_element, .done,
      .reduced_overflow(overflow[REDUCED_FLAG]),
      .matrix_overflow(overflow[MATRIX_FLAG])
  );

  wire unused = &{1'b0, projection_index, row, column};

`include "fdsic_formats.svh"
endmodule

`default_nettype wire
