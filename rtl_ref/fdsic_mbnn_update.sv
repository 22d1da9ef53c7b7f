// The MBNN's gradients and FTRL state. One real parameter enters the shared FTRL pipeline every
// clock, and the results are written back in the same order.
`default_nettype none
`include "fdsic_defs.svh"

module fdsic_mbnn_update #(
    parameter int TAPS = 3,
    parameter int ORDERS = 3,
    parameter int RESIDUAL = `FX_ANY_SIGNED,
    parameter int BASIS = `FX_ANY_SIGNED,
    parameter int MIXER_ERROR = `FX_ANY_SIGNED,  // of at_k1 and at_k2
    parameter int GRADIENT = `FX_ANY_SIGNED,
    parameter int ACCUMULATOR = `FX_ANY_UNSIGNED,
    parameter int ROOT = `FX_ANY_UNSIGNED,
    parameter int LINEAR = `FX_ANY_SIGNED,
    parameter int WEIGHT = `FX_ANY_SIGNED,
    parameter int RATE = `FX_ANY_UNSIGNED
) (
    input  wire                          clk,
    input  wire                          rst,
    input  wire `FDSIC_BUS               bus,
    output wire [63:0]                   bus_rdata,
    input  wire                          start,
    input  wire `FX_COMPLEX(RESIDUAL)    residual,
    input  wire `FX_COMPLEX(MIXER_ERROR) at_k1,
    input  wire `FX_COMPLEX(MIXER_ERROR) at_k2,
    output wire `FDSIC_INDEX             index,
    input  wire `FX_COMPLEX(BASIS)       basis,
    input  wire `FX_COMPLEX(WEIGHT)      weight,
    output wire [1:0]                    write,
    output wire `FDSIC_INDEX             write_index,
    output wire `FX_REAL(WEIGHT)         next_weight,
    output wire                          done
);
  localparam int TERMS = TAPS * ORDERS;
  localparam int COUNT = TERMS + 2;
  localparam int THRESHOLD = `FX_MAGNITUDE(LINEAR);
  localparam int SLOT_BITS = `FDSIC_INDEX_BITS + 1;
  localparam logic [SLOT_BITS-1:0] LAST = SLOT_BITS'(2 * COUNT - 1);

  logic feeding_reg;
  logic [SLOT_BITS-1:0] in_reg, out_reg;  // {weight index, part}
  logic `FDSIC_INDEX tap_reg, order_reg;
  wire in_ready, out_valid;
  wire imaginary = in_reg[0];
  assign index = in_reg[SLOT_BITS-1:1];
  assign write_index = out_reg[SLOT_BITS-1:1];
  assign write = {out_valid && out_reg[0], out_valid && !out_reg[0]};
  assign done = out_valid && out_reg == LAST;

  always @(posedge clk) begin
    if (feeding_reg && in_ready) begin
      if (in_reg == LAST) {feeding_reg, in_reg, tap_reg, order_reg} <= '0;
      else begin
        in_reg <= in_reg + 1'b1;
        if (imaginary) tap_reg <= tap_reg == `FDSIC_AT(TAPS - 1) ? '0 : tap_reg + 1'b1;
        if (imaginary && tap_reg == `FDSIC_AT(TAPS - 1)) order_reg <= order_reg + 1'b1;
      end
    end
    if (out_valid) out_reg <= done ? '0 : out_reg + 1'b1;
    if (start) feeding_reg <= 1'b1;
    if (rst) {feeding_reg, in_reg, out_reg, tap_reg, order_reg} <= '0;
  end

  // gradient = -2 residual conj(basis), or -2 at_k: negated first, since rounding is not symmetric.
  localparam int DOUBLE_RESIDUAL = `FX_SHIFTED(RESIDUAL, 1);
  localparam int DOUBLE_MIXER = `FX_SHIFTED(MIXER_ERROR, 1);
  localparam int NEGATED = `FX_SUM(DOUBLE_RESIDUAL, DOUBLE_RESIDUAL);
  wire mixer = index >= `FDSIC_AT(TERMS);
  wire `FX_COMPLEX(NEGATED) negated;
  wire `FX_COMPLEX(GRADIENT) of_tap, of_mixer;
  fdsic_add #(.A(DOUBLE_RESIDUAL), .B(DOUBLE_RESIDUAL), .PARTS(2), .SUBTRACT(1))
      negate_residual (.a({2 * `FX_WIDTH(RESIDUAL){1'b0}}), .b(residual), .out(negated));
  fdsic_cmul3 #(.A(NEGATED), .B(BASIS), .P(GRADIENT), .CONJUGATE(1))
      mul_basis (.a(negated), .b(basis), .p(of_tap));
  fdsic_add #(.A(DOUBLE_MIXER), .B(DOUBLE_MIXER), .OUT(GRADIENT), .PARTS(2), .SUBTRACT(1))
      negate_mixer (
          .a({2 * `FX_WIDTH(MIXER_ERROR){1'b0}}),
          .b(!mixer ? '0 : index == `FDSIC_AT(TERMS) ? at_k1 : at_k2),
          .out(of_mixer)
      );
  wire `FX_COMPLEX(GRADIENT) gradient = mixer ? of_mixer : of_tap;

  wire `FX_COMPLEX(ACCUMULATOR) accumulator;
  wire `FX_COMPLEX(ROOT) root;
  wire `FX_COMPLEX(LINEAR) linear;
  wire `FX_REAL(ACCUMULATOR) next_accumulator;
  wire `FX_REAL(ROOT) next_root, offset;
  wire `FX_REAL(LINEAR) next_linear;
  wire `FX_REAL(RATE) rate;
  wire `FX_REAL(THRESHOLD) threshold;
  wire [63:0] accumulator_rdata, root_rdata, linear_rdata, rate_rdata, threshold_rdata, offset_rdata;
  assign bus_rdata =
      accumulator_rdata | root_rdata | linear_rdata | rate_rdata | threshold_rdata | offset_rdata;

  fdsic_bank #(.FORMAT(ACCUMULATOR), .COUNT(COUNT), .BANK(3)) accumulator_bank (
      .clk, .bus, .bus_rdata(accumulator_rdata), .read_index(index), .read_data(accumulator),
      .write, .write_index, .write_data({2{next_accumulator}})
  );
  fdsic_bank #(.FORMAT(ROOT), .COUNT(COUNT), .BANK(4)) root_bank (
      .clk, .bus, .bus_rdata(root_rdata), .read_index(index), .read_data(root),
      .write, .write_index, .write_data({2{next_root}})
  );
  fdsic_bank #(.FORMAT(LINEAR), .COUNT(COUNT), .BANK(5)) linear_bank (
      .clk, .bus, .bus_rdata(linear_rdata), .read_index(index), .read_data(linear),
      .write, .write_index, .write_data({2{next_linear}})
  );

  wire `FDSIC_INDEX order = mixer ? '0 : order_reg;  // K1 and K2 learn as the first order does
  fdsic_setting #(.FORMAT(RATE), .COUNT(ORDERS), .BANK(7))
      rate_bank (.clk, .bus, .bus_rdata(rate_rdata), .index(order), .value(rate));
  fdsic_setting #(.FORMAT(THRESHOLD), .COUNT(ORDERS), .BANK(8))
      threshold_bank (.clk, .bus, .bus_rdata(threshold_rdata), .index(order), .value(threshold));
  fdsic_setting #(.FORMAT(ROOT), .COUNT(ORDERS), .BANK(9))
      offset_bank (.clk, .bus, .bus_rdata(offset_rdata), .index(order), .value(offset));

`define FDSIC_PART(word, f) (imaginary ? word[`FX_WIDTH(f)+:`FX_WIDTH(f)] : word[0+:`FX_WIDTH(f)])
  fdsic_ftrl #(
      .GRADIENT(GRADIENT), .RATE(RATE), .ACCUMULATOR(ACCUMULATOR), .ROOT(ROOT), .LINEAR(LINEAR),
      .WEIGHT(WEIGHT)
  ) ftrl (
      .clk, .rst, .in_valid(feeding_reg), .in_ready, .rate, .threshold, .offset,
      .gradient(`FDSIC_PART(gradient, GRADIENT)),
      .accumulator(`FDSIC_PART(accumulator, ACCUMULATOR)),
      .root(`FDSIC_PART(root, ROOT)),
      .linear(`FDSIC_PART(linear, LINEAR)),
      .weight(`FDSIC_PART(weight, WEIGHT)),
      .out_valid, .out_ready(1'b1), .next_accumulator, .next_root, .next_linear, .next_weight
  );
`undef FDSIC_PART
endmodule

`default_nettype wire
