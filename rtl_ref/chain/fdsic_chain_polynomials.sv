// SPDX-License-Identifier: MIT
//
// From z to the real polynomials of its envelope, which all follow it by basis_clocks:
//
//   t       = min(|z|^2, crest)
//   P_(k+1) = 2^(scale_k - SCALE_BIAS) ((t - centre_k) P_k - coupling_k P_(k-1)), from P_0 = 1
`default_nettype none
// verilator lint_off PINCONNECTEMPTY

module fdsic_chain_polynomials #(
    parameter int ANTENNA = 0,  // its words follow those of the antennas before it
    parameter int CURVES = 2,
    parameter int FOLD = 1,
    parameter int MIXED = signed_format(17, 14),
    parameter int CREST = unsigned_format(8, 4),
    parameter int CENTRE = unsigned_format(12, 8),
    parameter int COUPLING = unsigned_format(12, 8),
    parameter int ENVELOPE = unsigned_format(17, 13),
    parameter int BASIS = signed_format(18, 10),
    parameter int CLOCKS = basis_clocks(CURVES, FOLD)  // derived
) (
    input  wire clk,
    input  wire rst,

    // The register bus; see fdsic_chain_port.
    input  wire        bus_write,
    input  wire        bus_clear,
    input  wire [23:0] bus_word,
    input  wire [63:0] bus_wdata,
    input  wire        crest_select,
    input  wire        centre_select,
    input  wire        coupling_select,
    input  wire        scale_select,
    output wire [63:0] rdata,

    input  wire [CLOCKS-1:0]              at,  // bit t: `mixed` was new t clocks ago
    input  wire [2*width(MIXED)-1:0]      mixed,
    output wire [CURVES*width(BASIS)-1:0] bases,

    // High when a word of that signal has saturated or wrapped.
    output wire envelope_overflow,
    output wire basis_overflow
);
  localparam int SCALE_BIAS = 3, MOST_SCALE = 7;  // from blocks/mbnn_chain.py
  localparam int PAIR = pair_clocks(FOLD), STAGE = PAIR + 2;
  localparam int SQUARE = product_of(MIXED, MIXED), POWER = sum_of(SQUARE, SQUARE);
  localparam int HELD = sum_of(POWER, CREST);  // holds either
  // The difference of two words that are never negative needs no guard bit.
  localparam int WIDE = sum_of(ENVELOPE, CENTRE);
  localparam int FACTOR = exact_format(width(WIDE) - 1, frac(WIDE));
  localparam int BITS = width(BASIS), MIXED_BITS = width(MIXED);

  wire [width(CREST)-1:0] crest;
  wire [CURVES*width(CENTRE)-1:0] centres;
  wire [max_of(CURVES-1, 1)*width(COUPLING)-1:0] couplings;
  wire [CURVES*3-1:0] scales;
  wire [63:0] crest_rdata, centre_rdata, coupling_rdata, scale_rdata;
  fdsic_chain_setting #(.FORMAT(CREST), .FIRST(ANTENNA)) crest_bank (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .select(crest_select), .rdata(crest_rdata), .words(crest)
  );
  fdsic_chain_setting #(.FORMAT(CENTRE), .COUNT(CURVES), .FIRST(ANTENNA * CURVES)) centre_bank (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .select(centre_select), .rdata(centre_rdata), .words(centres)
  );
  fdsic_chain_setting #(
      .FORMAT(unsigned_format(3, 0)), .COUNT(CURVES), .FIRST(ANTENNA * CURVES)
  ) scale_bank (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .select(scale_select), .rdata(scale_rdata), .words(scales)
  );
  if (CURVES > 1) begin : coupled
    fdsic_chain_setting #(
        .FORMAT(COUPLING), .COUNT(CURVES - 1), .FIRST(ANTENNA * (CURVES - 1))
    ) coupling_bank (
        .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata,
        .select(coupling_select), .rdata(coupling_rdata), .words(couplings)
    );
  end else begin : uncoupled
    assign {coupling_rdata, couplings} = '0;
    wire unused = &{1'b0, coupling_select, couplings};
  end
  assign rdata = crest_rdata | centre_rdata | coupling_rdata | scale_rdata;

  wire [MIXED_BITS-1:0] re = mixed[0+:MIXED_BITS], im = mixed[MIXED_BITS+:MIXED_BITS];
  wire [width(SQUARE)-1:0] re_square, im_square;
  wire [width(HELD)-1:0] power_next, most;
  logic [width(HELD)-1:0] power_reg;
  wire [width(ENVELOPE)-1:0] envelope;
  fdsic_chain_pair #(.A0(MIXED), .B0(MIXED), .FOLD(FOLD)) squares (
      .clk, .start(at[0]), .a0(re), .b0(re), .a1(im), .b1(im), .p0(re_square), .p1(im_square)
  );
  fdsic_add #(.A(SQUARE), .B(SQUARE), .OUT(HELD))
      add_squares (.a(re_square), .b(im_square), .out(power_next), .overflow());
  fdsic_requantize #(.IN(CREST), .OUT(HELD)) widen_crest (.in(crest), .out(most), .overflow());
  always_ff @(posedge clk) if (at[PAIR]) power_reg <= power_next;
  fdsic_chain_round #(.IN(HELD), .OUT(ENVELOPE), .PARTS(1)) round_envelope (
      .clk, .rst, .valid(at[PAIR+1]), .in(power_reg > most ? most : power_reg), .out(envelope),
      .overflow(envelope_overflow)
  );

  wire [CURVES-1:0] outside;
  for (genvar k = 0; k < CURVES; k++) begin : order
    localparam int READY = STAGE + 2 + k * STAGE;  // of P_(k+1)
    localparam int OLDER = k > 1 ? BASIS : signed_format(2, 0);
    localparam int UPPER = product_of(FACTOR, BASIS), LOWER = product_of(COUPLING, OLDER);
    localparam int ABOVE = k == 0 ? FACTOR : sum_of(UPPER, LOWER);
    localparam int SCALED = shifted_by(grown_by(ABOVE, MOST_SCALE), -SCALE_BIAS);
    localparam int SCALED_BITS = width(SCALED);

    wire [width(ENVELOPE)-1:0] late_envelope;
    wire [width(FACTOR)-1:0] factor_next;
    logic [width(FACTOR)-1:0] factor_reg;
    wire signed [width(ABOVE)-1:0] above;
    wire [BITS-1:0] basis;
    fdsic_delay #(.BITS(width(ENVELOPE)), .CLOCKS(k == 0 ? 0 : 1 + (k - 1) * STAGE))
        delay_envelope (.clk, .in(envelope), .out(late_envelope));
    fdsic_add #(.A(ENVELOPE), .B(CENTRE), .OUT(FACTOR), .SUBTRACT(1)) sub_centre (
        .a(late_envelope), .b(centres[k*width(CENTRE)+:width(CENTRE)]), .out(factor_next),
        .overflow()
    );
    always_ff @(posedge clk) factor_reg <= factor_next;

    if (k == 0) begin : third
      assign above = factor_reg;
    end else begin : higher
      wire [width(OLDER)-1:0] older;
      wire [width(UPPER)-1:0] upper;
      wire [width(LOWER)-1:0] lower;
      wire [width(ABOVE)-1:0] above_next;
      logic [width(ABOVE)-1:0] above_reg;
      if (k == 1) begin : fifth
        assign older = 2'd1;
      end else begin : seventh_and_up
        fdsic_delay #(.BITS(BITS), .CLOCKS(STAGE))
            delay_older (.clk, .in(order[k-2].basis), .out(older));
      end
      fdsic_chain_pair #(.A0(FACTOR), .B0(BASIS), .A1(COUPLING), .B1(OLDER), .FOLD(FOLD)) products (
          .clk, .start(at[READY-STAGE]), .a0(factor_reg), .b0(order[k-1].basis),
          .a1({1'b0, couplings[(k-1)*width(COUPLING)+:width(COUPLING)]}), .b1(older),
          .p0(upper), .p1(lower)
      );
      fdsic_add #(.A(UPPER), .B(LOWER), .SUBTRACT(1))
          sub_lower (.a(upper), .b(lower), .out(above_next), .overflow());
      always_ff @(posedge clk) if (at[READY-2]) above_reg <= above_next;
      assign above = above_reg;
    end
    fdsic_chain_round #(.IN(SCALED), .OUT(BASIS), .PARTS(1)) round (
        .clk, .rst, .valid(at[READY-1]), .in(SCALED_BITS'(above) << scales[3*k+:3]), .out(basis),
        .overflow(outside[k])
    );
    fdsic_delay #(.BITS(BITS), .CLOCKS(CLOCKS - READY))
        wait_for_highest (.clk, .in(basis), .out(bases[k*BITS+:BITS]));
  end
  assign basis_overflow = outside != '0;

  wire unused = &{1'b0, at};

`include "fdsic_formats.svh"
endmodule

`default_nettype wire
