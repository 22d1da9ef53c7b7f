// SPDX-License-Identifier: MIT
//
// The update of R's upper triangle, an element every clock.
//
//   reduced = R[i,j] - gain[i] conj(projection[j])       real on the diagonal
//   R[i,j]  = reduced + growth reduced                   plus the loading on the diagonal
`default_nettype none
// verilator lint_off PINCONNECTEMPTY

module fdsic_rls_downdate #(
    parameter int COUNT = 4,  // N
    parameter int MATRIX = signed_format(16, 12),
    parameter int PROJECTION = signed_format(16, 12),
    parameter int GAIN = signed_format(16, 12),
    parameter int GROWTH = unsigned_format(16, 12),
    parameter int ADDRESS_BITS = $clog2(COUNT * (COUNT + 1) / 2)  // derived
) (
    input  wire  clk,
    input  wire  rst,

    // The register bus; see fdsic_switch.
    input  wire         bus_write,
    input  wire         bus_clear,
    input  wire  [23:0] bus_word,
    input  wire  [63:0] bus_wdata,
    input  wire         growth_select,
    output wire  [63:0] growth_rdata,
    input  wire         loading_select,
    output wire  [63:0] loading_rdata,

    input  wire                            start,         // the gains are ready
    input  wire                            at_ceiling,    // forgetting pauses
    output logic [9:0]                     row,           // i
    output logic [9:0]                     column,        // j
    input  wire  [2*width(GAIN)-1:0]       gain,          // of the row  // i
    input  wire  [2*width(PROJECTION)-1:0] projection,    // of the column  // j
    output logic [ADDRESS_BITS-1:0]        address,
    input  wire  [2*width(MATRIX)-1:0]     element,       // a clock after its address
    output logic                           write,
    output logic [ADDRESS_BITS-1:0]        write_address,
    output wire  [2*width(MATRIX)-1:0]     next_element,  // the new R[i,j]
    output wire                            done,          // for one clock, at the end

    // High when a word of that signal saturates or wraps.
    output wire  reduced_overflow,
    output wire  matrix_overflow
);
  localparam int BITS = width(MATRIX);
  localparam int CHANGE = complex_product_of(GAIN, PROJECTION);
  localparam int GROWN = product_of(MATRIX, GROWTH);
  localparam int LOADED = grown_by(MATRIX, 1);
  localparam logic [9:0] LAST = 10'(COUNT - 1);

  logic reading_reg, reducing_reg, diagonal_reg, write_diagonal_reg;
  logic [ADDRESS_BITS-1:0] address_reg;
  logic [2*width(GAIN)-1:0] gain_reg;
  logic [2*width(PROJECTION)-1:0] projection_reg;
  logic [2*width(MATRIX)-1:0] reduced_reg;
  wire [1:0][BITS-1:0] reduced;
  assign done = write && !reducing_reg;

  always_ff @(posedge clk) begin
    if (start) begin
      {row, column, address} <= '0;
      reading_reg <= 1'b1;
    end else if (reading_reg) begin
      if (row == LAST) reading_reg <= 1'b0;
      else begin
        address <= address + 1'b1;
        column <= column == LAST ? row + 1'b1 : column + 1'b1;
        if (column == LAST) row <= row + 1'b1;
      end
      {gain_reg, projection_reg} <= {gain, projection};
      {address_reg, diagonal_reg} <= {address, row == column};
    end
    reducing_reg <= reading_reg;
    if (reducing_reg) begin
      reduced_reg <= {diagonal_reg ? {BITS{1'b0}} : reduced[1], reduced[0]};
      {write_address, write_diagonal_reg} <= {address_reg, diagonal_reg};
    end
    write <= reducing_reg;
    if (rst) {reading_reg, reducing_reg, write} <= '0;
  end

  wire [1:0][width(CHANGE)-1:0] change;
  wire [1:0][BITS-1:0] held = reducing_reg ? element : '0;
  wire [1:0] reduced_outside;
  fdsic_cmul3 #(.A(GAIN), .B(PROJECTION), .CONJUGATE(1))
      mul_gain (.a(gain_reg), .b(projection_reg), .p(change), .overflow());
  for (genvar i = 0; i < 2; i++) begin : part
    fdsic_add #(.A(MATRIX), .B(CHANGE), .OUT(MATRIX), .SUBTRACT(1))
        sub_change (.a(held[i]), .b(change[i]), .out(reduced[i]), .overflow(reduced_outside[i]));
  end
  // The diagonal's imaginary part is dropped, and so cannot overflow.
  assign reduced_overflow =
      reducing_reg && (reduced_outside[0] || reduced_outside[1] && !diagonal_reg);

  wire [width(GROWTH)-1:0] growth;
  wire [BITS-2:0] loading;
  fdsic_setting #(.FORMAT(GROWTH)) growth_bank (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .select(growth_select), .rdata(growth_rdata),
      .index(10'd0), .value(growth)
  );
  fdsic_setting #(.FORMAT(magnitude_of(MATRIX))) loading_bank (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .select(loading_select), .rdata(loading_rdata),
      .index(10'd0), .value(loading)
  );

  logic [2*width(LOADED)-1:0] loaded;
  always @* begin
    loaded[2*BITS+1:BITS+1] = {reduced_reg[2*BITS-1], reduced_reg[2*BITS-1:BITS]};
    loaded[BITS:0] = {reduced_reg[BITS-1], reduced_reg[BITS-1:0]};
    if (write_diagonal_reg) loaded[BITS:0] = loaded[BITS:0] + {2'b00, loading};
  end
  wire [2*width(GROWN)-1:0] grown;
  wire matrix_outside;
  fdsic_mul #(.A(MATRIX), .B(GROWTH), .PARTS(2))
      mul_growth (.a(reduced_reg), .b(at_ceiling ? '0 : growth), .out(grown), .overflow());
  fdsic_add #(.A(LOADED), .B(GROWN), .OUT(MATRIX), .PARTS(2))
      add_growth (.a(loaded), .b(grown), .out(next_element), .overflow(matrix_outside));
  assign matrix_overflow = write && matrix_outside;

`include "fdsic_formats.svh"
endmodule

`default_nettype wire
