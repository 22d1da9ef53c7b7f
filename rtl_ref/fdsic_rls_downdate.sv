// The update of R's upper triangle, an element every clock.
//
//   reduced = R[i,j] - gain[i] conj(projection[j])       real on the diagonal
//   R[i,j]  = reduced + growth reduced                   plus the loading on the diagonal
`default_nettype none
`include "fdsic_defs.svh"

module fdsic_rls_downdate #(
    parameter int COUNT = 4,  // N
    parameter int MATRIX = `FX_ANY_SIGNED,
    parameter int PROJECTION = `FX_ANY_SIGNED,
    parameter int GAIN = `FX_ANY_SIGNED,
    parameter int GROWTH = `FX_ANY_UNSIGNED,
    parameter int ADDRESS_BITS = $clog2(COUNT * (COUNT + 1) / 2)  // derived
) (
    input  wire                          clk,
    input  wire                          rst,
    input  wire  `FDSIC_BUS              bus,
    output wire  [63:0]                  bus_rdata,
    input  wire                          start,
    input  wire                          at_ceiling,  // forgetting pauses
    output logic `FDSIC_INDEX            row,
    output logic `FDSIC_INDEX            column,
    input  wire  `FX_COMPLEX(GAIN)       gain,        // of the row
    input  wire  `FX_COMPLEX(PROJECTION) projection,  // of the column
    output logic [ADDRESS_BITS-1:0]      address,
    input  wire  `FX_COMPLEX(MATRIX)     element,     // a clock after its address
    output logic                         write,
    output logic [ADDRESS_BITS-1:0]      write_address,
    output wire  `FX_COMPLEX(MATRIX)     next_element,
    output wire                          done
);
  localparam int BITS = `FX_WIDTH(MATRIX);
  localparam int CHANGE = `FX_COMPLEX_PRODUCT(GAIN, PROJECTION);
  localparam int GROWN = `FX_PRODUCT(MATRIX, GROWTH);
  localparam int LOADED = `FX_GROWN(MATRIX, 1);
  localparam logic `FDSIC_INDEX LAST = `FDSIC_AT(COUNT - 1);

  logic reading_reg, reducing_reg, diagonal_reg, write_diagonal_reg;
  logic [ADDRESS_BITS-1:0] address_reg;
  logic `FX_COMPLEX(GAIN) gain_reg;
  logic `FX_COMPLEX(PROJECTION) projection_reg;
  logic `FX_COMPLEX(MATRIX) reduced_reg;
  wire `FX_COMPLEX(MATRIX) reduced;
  assign done = write && !reducing_reg;

  always @(posedge clk) begin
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
      {gain_reg, projection_reg, address_reg, diagonal_reg} <= {gain, projection, address, row == column};
    end
    reducing_reg <= reading_reg;
    if (reducing_reg) begin
      reduced_reg <= {diagonal_reg ? {BITS{1'b0}} : reduced[2*BITS-1:BITS], reduced[BITS-1:0]};
      {write_address, write_diagonal_reg} <= {address_reg, diagonal_reg};
    end
    write <= reducing_reg;
    if (rst) {reading_reg, reducing_reg, write} <= '0;
  end

  wire `FX_COMPLEX(CHANGE) change;
  fdsic_cmul3 #(.A(GAIN), .B(PROJECTION), .CONJUGATE(1))
      mul_gain (.a(gain_reg), .b(projection_reg), .p(change));
  fdsic_add #(.A(MATRIX), .B(CHANGE), .OUT(MATRIX), .PARTS(2), .SUBTRACT(1))
      sub_change (.a(reducing_reg ? element : '0), .b(change), .out(reduced));

  wire `FX_REAL(GROWTH) growth;
  wire [BITS-2:0] loading;
  wire [63:0] growth_rdata, loading_rdata;
  assign bus_rdata = growth_rdata | loading_rdata;
  fdsic_setting #(.FORMAT(GROWTH), .BANK(5))
      growth_bank (.clk, .bus, .bus_rdata(growth_rdata), .index(`FDSIC_AT(0)), .value(growth));
  fdsic_setting #(.FORMAT(`FX_MAGNITUDE(MATRIX)), .BANK(7))
      loading_bank (.clk, .bus, .bus_rdata(loading_rdata), .index(`FDSIC_AT(0)), .value(loading));

  logic `FX_COMPLEX(LOADED) loaded;
  always @* begin
    loaded = {reduced_reg[2*BITS-1], reduced_reg[2*BITS-1:BITS], reduced_reg[BITS-1], reduced_reg[BITS-1:0]};
    if (write_diagonal_reg) loaded[BITS:0] = loaded[BITS:0] + {2'b00, loading};
  end
  wire `FX_COMPLEX(GROWN) grown;
  fdsic_mul #(.A(MATRIX), .B(GROWTH), .PARTS(2))
      mul_growth (.a(reduced_reg), .b(at_ceiling ? '0 : growth), .out(grown));
  fdsic_add #(.A(LOADED), .B(GROWN), .OUT(MATRIX), .PARTS(2))
      add_growth (.a(loaded), .b(grown), .out(next_element));
endmodule

`default_nettype wire
