// The exact wlmp-rls core. For each sample, in turn: predict; hand the regressors over; project;
// divide once; update the weights, keeping each gain; update the matrix.
`default_nettype none
`include "fdsic_defs.svh"

module fdsic_wlmp_rls #(
    parameter int TAPS = 3,         // M
    parameter int ORDER = 5,        // P
    parameter int ORDER_SHIFT = 0,  // S
    // The format of each signal, as docs/blocks/wlmp-rls.md names them.
    parameter int TX = `FX_ANY_SIGNED,
    parameter int RX = `FX_ANY_SIGNED,
    parameter int DC = `FX_ANY_SIGNED,
    parameter int ESTIMATE = `FX_ANY_SIGNED,
    parameter int RESIDUAL = `FX_ANY_SIGNED,
    parameter int ENVELOPE = `FX_ANY_UNSIGNED,
    parameter int SQUARE = `FX_ANY_SIGNED,
    parameter int BASIS = `FX_ANY_SIGNED,
    parameter int WEIGHT = `FX_ANY_SIGNED,
    parameter int MATRIX = `FX_ANY_SIGNED,
    parameter int GROWTH = `FX_ANY_UNSIGNED,
    parameter int PROJECTION = `FX_ANY_SIGNED,
    parameter int POWER = `FX_ANY_UNSIGNED,
    parameter int RECIPROCAL = `FX_ANY_UNSIGNED,
    parameter int GAIN = `FX_ANY_SIGNED
) (
`include "fdsic_core_ports.svh"
);
  `FDSIC_REQUIRE_SIZE(TAPS, ORDER)
  localparam int ORDERS = (ORDER + 1) / 2;
  localparam int COUNT = TAPS * ORDERS * (ORDERS + 1);
  localparam int UPPER = COUNT * (COUNT + 1) / 2;
  localparam int INDEX_BITS = $clog2(COUNT);
  localparam int ADDRESS_BITS = $clog2(UPPER);
  localparam int REGRESSOR = `FX_GROWN(BASIS, 1);
  localparam int PRODUCT = `FX_COMPLEX_PRODUCT(WEIGHT, REGRESSOR);
  localparam int TOTAL = `FX_GROWN(PRODUCT, $clog2(COUNT));
  localparam int ONE = `FX_UNSIGNED(1, 0, `FX_FLOOR, `FX_WRAP);
  localparam int DIVISOR = `FX_SUM(ONE, POWER);
  localparam int CHANGE = `FX_COMPLEX_PRODUCT(GAIN, RESIDUAL);

  wire `FDSIC_BUS bus;
  wire [63:0] regression_rdata, matrix_rdata, project_rdata, downdate_rdata;
  wire start, total_valid, learn, done, revisiting, last, term_taken, divided;
  wire `FDSIC_INDEX order, exponent;
  wire `FX_COMPLEX(TX) tx;
  wire `FX_COMPLEX(BASIS) term;
  wire `FX_COMPLEX(TOTAL) total;
  wire `FX_COMPLEX(RESIDUAL) residual;
  wire `FX_COMPLEX(REGRESSOR) regressor;
  wire `FX_COMPLEX(WEIGHT) weight, next_weight;

  logic correcting_reg;  // the sweep of the weights is the one that writes them
  wire correcting = revisiting && correcting_reg;

  fdsic_shell #(
      .TX(TX), .RX(RX), .DC(DC), .TOTAL(TOTAL), .ESTIMATE(ESTIMATE), .RESIDUAL(RESIDUAL),
      .CLEAR_COUNT(UPPER)
  ) shell (.*, .bus_rdata(regression_rdata | matrix_rdata | project_rdata | downdate_rdata));

  fdsic_wlmp_basis #(
      .ORDERS(ORDERS), .ORDER_SHIFT(ORDER_SHIFT),
      .TX(TX), .ENVELOPE(ENVELOPE), .SQUARE(SQUARE), .BASIS(BASIS)
  ) terms (.*, .power(exponent));

  fdsic_regression #(.TAPS(TAPS), .ORDERS(ORDERS), .IMAGES(2), .BASIS(BASIS), .WEIGHT(WEIGHT))
      regression (
          .*, .bus_rdata(regression_rdata), .power(exponent), .revisit(learn || divided),
          .write(correcting)
      );

  wire projecting, projected, projection_valid, at_ceiling, write;
  wire [ADDRESS_BITS-1:0] project_address, downdate_address, write_address;
  wire `FDSIC_INDEX projection_index, row, column;
  wire `FX_COMPLEX(MATRIX) element, next_element;
  wire `FX_COMPLEX(PROJECTION) new_projection;
  wire `FX_REAL(POWER) power;
  fdsic_ram_bank #(.FORMAT(MATRIX), .COUNT(UPPER), .BANK(4)) matrix_bank (
      .clk, .bus, .bus_rdata(matrix_rdata),
      .read_index(projecting ? project_address : downdate_address), .read_data(element),
      .write, .write_index(write_address), .write_data(next_element)
  );

  fdsic_rls_project #(
      .COUNT(COUNT), .ORDERS(ORDERS), .REGRESSOR(REGRESSOR), .MATRIX(MATRIX),
      .PROJECTION(PROJECTION), .POWER(POWER)
  ) project (
      .*, .bus_rdata(project_rdata), .take(revisiting && !correcting_reg),
      .reading(projecting), .address(project_address), .element(correcting_reg ? '0 : element),
      .projection(new_projection), .done(projected)
  );

  wire `FX_REAL(DIVISOR) divisor;
  wire `FX_REAL(RECIPROCAL) reciprocal;
  wire unused_ready, unused_tag;
  fdsic_add #(.A(ONE), .B(POWER)) add_one (.a(1'b1), .b(power), .out(divisor));
  fdsic_div #(.DIVIDEND(ONE), .DIVISOR(DIVISOR), .QUOTIENT(RECIPROCAL)) divider (
      .clk, .rst, .in_valid(projected), .in_ready(unused_ready), .dividend(1'b1), .divisor,
      .in_tag(1'b0), .out_valid(divided), .out_ready(1'b1), .quotient(reciprocal),
      .out_tag(unused_tag)
  );

  logic `FX_COMPLEX(PROJECTION) projection_memory[0:COUNT-1];
  logic `FX_COMPLEX(GAIN) gain_memory[0:COUNT-1];
  logic [INDEX_BITS-1:0] index_reg;
  wire [INDEX_BITS-1:0] projection_at = correcting ? index_reg : column[INDEX_BITS-1:0];
  wire `FX_COMPLEX(PROJECTION) projection = projection_memory[projection_at];
  wire `FX_COMPLEX(GAIN) gain;
  wire `FX_COMPLEX(CHANGE) change;
  fdsic_mul #(.A(PROJECTION), .B(RECIPROCAL), .OUT(GAIN), .PARTS(2))
      mul_reciprocal (.a(correcting ? projection : '0), .b(reciprocal), .out(gain));
  fdsic_cmul3 #(.A(GAIN), .B(RESIDUAL)) mul_residual (.a(gain), .b(residual), .p(change));
  fdsic_add #(.A(WEIGHT), .B(CHANGE), .OUT(WEIGHT), .PARTS(2))
      add_change (.a(correcting ? weight : '0), .b(change), .out(next_weight));

  always @(posedge clk) begin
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
      .*, .bus_rdata(downdate_rdata), .start(correcting && last),
      .gain(gain_memory[row[INDEX_BITS-1:0]]), .address(downdate_address)
  );

  wire unused = &{1'b0, projection_index, row, column};
endmodule

`default_nettype wire
