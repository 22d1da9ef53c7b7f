// SPDX-License-Identifier: MIT
//
// From tx to the newest word of each order's basis, in 7 + 2 ORDERS clocks.
//
//   mixed    = x + K conj(x)                                               after clock 5
//   envelope = |mixed|^2 2^boost / 2^S                                     8
//   u_k      = u_(k-1) (envelope - 2k / 2^S) - u_(k-2) k (k - 1) / 4^S     9 + 2k, from u_0 = mixed
`default_nettype none
// verilator lint_off PINCONNECTEMPTY

module fdsic_live_basis #(
    parameter int ORDERS = 3,
    parameter int ORDER_SHIFT = 2,
    parameter int TX = signed_format(16, 12),
    parameter int MIXER = signed_format(16, 12),
    parameter int MIXED = signed_format(16, 12),
    parameter int ENVELOPE = unsigned_format(16, 12),
    parameter int BASIS = signed_format(16, 12),
    parameter int CLOCKS = 7 + 2 * ORDERS  // derived
) (
    input  wire                             clk,
    input  wire [CLOCKS-1:0]                at,  // bit t: a sample came in t clocks ago
    input  wire [2*width(TX)-1:0]           tx,
    input  wire [2*width(MIXER)-1:0]        mixer,
    input  wire [1:0]                       boost,
    output wire [ORDERS*2*width(BASIS)-1:0] heads,

    // High when a word of that signal saturates or wraps.
    output wire mixed_overflow,
    output wire envelope_overflow,
    output wire basis_overflow
);
  localparam int TX_BITS = 2 * width(TX), MIXED_BITS = width(MIXED), BITS = 2 * width(BASIS);
  localparam int IMAGE = complex_product_of(MIXER, TX);
  localparam int SQUARE = product_of(MIXED, MIXED);
  localparam int BOOSTED = grown_by(SQUARE, 4), BOOSTED_BITS = width(BOOSTED);

  logic [TX_BITS-1:0] x_reg;
  logic [2*width(MIXER)-1:0] mixer_reg;
  always_ff @(posedge clk) if (at[0]) {x_reg, mixer_reg} <= {tx, mixer};

  wire [2*width(IMAGE)-1:0] image;
  wire [TX_BITS-1:0] x;
  wire [2*MIXED_BITS-1:0] mixed_next;
  wire mixed_outside;
  fdsic_cmul3_staged #(.A(MIXER), .B(TX), .CONJUGATE(1))
      mul_mixer (.clk, .a(mixer_reg), .b(x_reg), .p(image));
  fdsic_delay #(.BITS(TX_BITS), .CLOCKS(3)) delay_x (.clk, .in(x_reg), .out(x));
  fdsic_add #(.A(TX), .B(IMAGE), .OUT(MIXED), .PARTS(2))
      add_image (.a(x), .b(image), .out(mixed_next), .overflow(mixed_outside));
  assign mixed_overflow = at[4] && mixed_outside;

  logic signed [MIXED_BITS-1:0] re_reg, im_reg;
  logic signed [width(SQUARE)-1:0] re_square_reg, im_square_reg;
  logic [BOOSTED_BITS-1:0] boosted_reg;
  logic [width(ENVELOPE)-1:0] envelope_reg;
  wire [width(ENVELOPE)-1:0] envelope_next;
  wire envelope_outside;
  fdsic_requantize #(.IN(shifted_by(BOOSTED, -ORDER_SHIFT)), .OUT(ENVELOPE))
      round_envelope (.in(boosted_reg), .out(envelope_next), .overflow(envelope_outside));
  assign envelope_overflow = at[7] && envelope_outside;
  always_ff @(posedge clk) begin
    {im_reg, re_reg} <= mixed_next;
    re_square_reg <= re_reg * re_reg;
    im_square_reg <= im_reg * im_reg;
    boosted_reg <= (BOOSTED_BITS'(re_square_reg) + BOOSTED_BITS'(im_square_reg)) << boost;
    envelope_reg <= envelope_next;
  end

  wire [ORDERS-1:0] outside;
  for (genvar k = 0; k < ORDERS; k++) begin : order
    wire [BITS-1:0] term_next, term;  // u_k, after clock 9 + 2k
    wire term_outside;
    if (k == 0) begin : linear
      fdsic_requantize #(.IN(MIXED), .OUT(BASIS), .PARTS(2))
          round_term (.in({im_reg, re_reg}), .out(term_next), .overflow(term_outside));
    end else begin : higher
      // The difference of two words that are never negative needs no guard bit.
      localparam int CENTRE = unsigned_format($clog2(2 * k + 1), ORDER_SHIFT);
      localparam int WIDE = sum_of(ENVELOPE, CENTRE);
      localparam int FACTOR = exact_format(width(WIDE) - 1, frac(WIDE));
      localparam int PRODUCT = product_of(BASIS, FACTOR);
      localparam int CENTRE_BITS = width(CENTRE);
      wire [width(ENVELOPE)-1:0] envelope;
      wire [width(FACTOR)-1:0] factor_next;
      wire [2*width(PRODUCT)-1:0] product_next;
      logic [width(FACTOR)-1:0] factor_reg;
      logic [2*width(PRODUCT)-1:0] product_reg;
      fdsic_delay #(.BITS(width(ENVELOPE)), .CLOCKS(2 * k - 2))
          delay_envelope (.clk, .in(envelope_reg), .out(envelope));
      fdsic_add #(.A(ENVELOPE), .B(CENTRE), .OUT(FACTOR), .SUBTRACT(1))
          sub_centre (.a(envelope), .b(CENTRE_BITS'(2 * k)), .out(factor_next), .overflow());
      fdsic_mul #(.A(BASIS), .B(FACTOR), .PARTS(2))
          mul_factor (.a(order[k-1].term), .b(factor_reg), .out(product_next), .overflow());
      always_ff @(posedge clk) {factor_reg, product_reg} <= {factor_next, product_next};

      if (k == 1) begin : third
        fdsic_requantize #(.IN(PRODUCT), .OUT(BASIS), .PARTS(2))
            round_term (.in(product_reg), .out(term_next), .overflow(term_outside));
      end else begin : fifth_and_up
        localparam int COUNT = unsigned_format(4, 2 * ORDER_SHIFT);
        localparam int LOWER = product_of(BASIS, COUNT);
        wire [BITS-1:0] below;
        wire [2*width(LOWER)-1:0] lower_next;
        logic [2*width(LOWER)-1:0] lower_reg;
        fdsic_delay #(.BITS(BITS), .CLOCKS(2))
            delay_below (.clk, .in(order[k-2].term), .out(below));
        fdsic_shift_add #(.A(BASIS), .B(COUNT))
            mul_count (.a(below), .b(4'(k * (k - 1))), .out(lower_next));
        always_ff @(posedge clk) lower_reg <= lower_next;
        fdsic_add #(.A(PRODUCT), .B(LOWER), .OUT(BASIS), .PARTS(2), .SUBTRACT(1))
            sub_lower (.a(product_reg), .b(lower_reg), .out(term_next), .overflow(term_outside));
      end
    end
    localparam int ROUNDED_AT = k == 0 ? 5 : 8 + 2 * k;
    assign outside[k] = at[ROUNDED_AT] && term_outside;
    fdsic_delay #(.BITS(BITS), .CLOCKS(9 + 2 * k - ROUNDED_AT))
        hold_term (.clk, .in(term_next), .out(term));
    fdsic_delay #(.BITS(BITS), .CLOCKS(2 * (ORDERS - 1 - k)))
        wait_for_highest (.clk, .in(term), .out(heads[k*BITS+:BITS]));
  end
  assign basis_overflow = outside != '0;

  wire unused = &{1'b0, at, envelope_reg};

`include "fdsic_formats.svh"
endmodule

`default_nettype wire
