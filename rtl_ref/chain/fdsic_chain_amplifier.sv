// SPDX-License-Identifier: MIT
//
// The amplifier, and how it learns: u = z G, with G = 1 - backoff + the sum of c_k P_k.
//
// `mixed` and the error come with `tags`. `amplified` follows `sent_tags` by three clocks.
`default_nettype none
// verilator lint_off PINCONNECTEMPTY

module fdsic_chain_amplifier #(
    parameter int ANTENNA = 0,  // its words follow those of the antennas before it
    parameter int CURVES = 2,
    parameter int FIRST = 0,  // where the curves begin among the gains
    parameter int REACH = 64,  // the age of the sample whose error this is
    parameter int LENGTH = 64,  // of each ring
    parameter int FOLD = 1,
    parameter int MIXED = signed_format(17, 14),
    parameter int CREST = unsigned_format(8, 4),
    parameter int CENTRE = unsigned_format(12, 8),
    parameter int COUPLING = unsigned_format(12, 8),
    parameter int BACKOFF = unsigned_format(4, 4),
    parameter int ENVELOPE = unsigned_format(17, 13),
    parameter int BASIS = signed_format(18, 10),
    parameter int CURVE = signed_format(26, 26),
    parameter int BEND = signed_format(17, 17),
    parameter int AMPLIFIER = signed_format(17, 14),
    parameter int AMPLIFIED = signed_format(17, 14),
    parameter int PENDING = signed_format(8, 5),
    parameter int MARK = signed_format(24, 20)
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
    input  wire        backoff_select,
    input  wire        curve_select,
    input  wire        pending_select,
    input  wire [2:0]  common_select,
    output wire [63:0] rdata,

    input  wire                          adapt,
    input  wire [10:0]                   head,
    input  wire                          rewind,
    input  wire [3:0]                    tags,
    input  wire [2*width(MIXED)-1:0]     mixed,
    input  wire [11:0]                   error,  // {clear, size, digits}
    output wire [3:0]                    sent_tags,
    output wire [2*width(AMPLIFIED)-1:0] amplified,
    output wire [7:0]                    turned,

    // High when a word of that signal has saturated or wrapped.
    output wire envelope_overflow,
    output wire basis_overflow,
    output wire pending_overflow,
    output wire curve_overflow,
    output wire bend_overflow,
    output wire mark_overflow,
    output wire amplifier_overflow,
    output wire amplified_overflow
);
  localparam int BASES = basis_clocks(CURVES, FOLD);
  localparam int BENT = BASES + dot_clocks(CURVES, FOLD, 1), PRODUCT_AT = BENT + 4;
  localparam int LANES = lanes_of(CURVES, FOLD), BITS = width(BASIS), PENDING_BITS = width(PENDING);
  localparam int TOTAL = grown_by(complex_product_of(BEND, BASIS), $clog2(CURVES));
  localparam int ONE = unsigned_format(1, 0), MEAN = sum_of(ONE, BACKOFF);
  localparam int PRODUCT = complex_product_of(AMPLIFIER, MIXED);

  wire [4*(PRODUCT_AT+1)-1:0] later;
  wire [PRODUCT_AT:0] at;
  fdsic_chain_clocks #(.CLOCKS(PRODUCT_AT)) clocks (.clk, .rst, .tags, .later, .at);
  assign sent_tags = later[4*(PRODUCT_AT-2)+:4];

  wire [CURVES*BITS-1:0] bases;
  wire [63:0] polynomials_rdata, backoff_rdata, curve_rdata;
  fdsic_chain_polynomials #(
      .ANTENNA(ANTENNA), .CURVES(CURVES), .FOLD(FOLD), .MIXED(MIXED), .CREST(CREST),
      .CENTRE(CENTRE), .COUPLING(COUPLING), .ENVELOPE(ENVELOPE), .BASIS(BASIS)
  ) polynomials (
      .clk, .rst, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .crest_select, .centre_select, .coupling_select, .scale_select, .rdata(polynomials_rdata),
      .at(at[BASES-1:0]), .mixed, .bases, .envelope_overflow, .basis_overflow
  );

  // Half of each polynomial waits for its error.
  wire [CURVES*2*PENDING_BITS-1:0] recalled;
  wire [CURVES-1:0] pending_outside;
  for (genvar k = 0; k < CURVES; k++) begin : order
    wire [PENDING_BITS-1:0] newest, earlier;
    wire [63:0] own_rdata, rdata_so_far;
    fdsic_chain_coarse #(.IN(shifted_by(BASIS, -1)), .OUT(PENDING), .PARTS(1))
        coarse (.in(bases[k*BITS+:BITS]), .out(newest), .overflow(pending_outside[k]));
    fdsic_chain_ring #(
        .FORMAT(PENDING), .PARTS(1), .LENGTH(LENGTH), .FIRST((ANTENNA * CURVES + k) * LENGTH),
        .DELAY(REACH)
    ) ring (
        .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata,
        .select(pending_select), .rdata(own_rdata),
        .head, .rewind, .read(at[BASES-4]), .earlier, .write(at[BASES]), .newest
    );
    assign recalled[2*k*PENDING_BITS+:2*PENDING_BITS] = {PENDING_BITS'(0), earlier};
    if (k == 0) begin : first
      assign rdata_so_far = own_rdata;
    end else begin : further
      assign rdata_so_far = order[k-1].rdata_so_far | own_rdata;
    end
  end
  assign pending_overflow = at[BASES] && pending_outside != '0;

  wire [LANES*2*PENDING_BITS-1:0] directions;
  wire [LANES*2*width(BEND)-1:0] bends;
  wire [3:0] digits;
  wire [6:0] size;
  wire clear;
  fdsic_chain_deal #(.BITS(2 * PENDING_BITS), .COUNT(CURVES), .FOLD(FOLD))
      deal_directions (.clk, .rst, .start(at[BASES-4]), .words(recalled), .dealt(directions));
  fdsic_delay #(.BITS(12), .CLOCKS(BASES - 2))
      delay_error (.clk, .in(error), .out({clear, size, digits}));
  fdsic_chain_learner #(
      .WEIGHT(CURVE), .COEFFICIENT(BEND), .DIRECTION(PENDING), .MARK(MARK), .COUNT(CURVES),
      .SHARE(ANTENNA), .FIRST(FIRST), .FOLD(FOLD)
  ) curve (
      .clk, .rst, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .weight_select(curve_select), .common_select, .rdata(curve_rdata),
      .adapt, .tags(later[4*(BASES-3)+:4]), .digits, .size, .clear, .directions,
      .weights(), .coefficients(bends), .turned,
      .weight_overflow(curve_overflow), .coefficient_overflow(bend_overflow), .mark_overflow
  );

  wire [LANES*BITS-1:0] dealt_bases;
  wire [2*width(TOTAL)-1:0] bent;
  fdsic_chain_deal #(.BITS(BITS), .COUNT(CURVES), .FOLD(FOLD))
      deal_bases (.clk, .rst, .start(at[BASES-1]), .words(bases), .dealt(dealt_bases));
  fdsic_chain_dot #(.A(BEND), .B(BASIS), .REAL_B(1), .COUNT(CURVES), .FOLD(FOLD))
      sum_orders (.clk, .start(at[BASES]), .a(bends), .b(dealt_bases), .total(bent));

  wire [width(BACKOFF)-1:0] backoff;
  wire [width(MEAN)-1:0] mean_next;
  logic [width(MEAN)-1:0] mean_reg;
  wire [2*width(sum_of(TOTAL, MEAN))-1:0] exact_gain;
  wire [2*width(AMPLIFIER)-1:0] gain;
  fdsic_chain_setting #(.FORMAT(BACKOFF), .FIRST(ANTENNA)) backoff_bank (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .select(backoff_select), .rdata(backoff_rdata), .words(backoff)
  );
  fdsic_add #(.A(ONE), .B(BACKOFF), .SUBTRACT(1))
      sub_backoff (.a(1'b1), .b(backoff), .out(mean_next), .overflow());
  always_ff @(posedge clk) mean_reg <= mean_next;
  fdsic_add #(.A(TOTAL), .B(MEAN), .PARTS(2))
      add_mean (.a(bent), .b({{width(MEAN){1'b0}}, mean_reg}), .out(exact_gain), .overflow());
  fdsic_chain_round #(.IN(sum_of(TOTAL, MEAN)), .OUT(AMPLIFIER)) round_gain (
      .clk, .rst, .valid(at[BENT]), .in(exact_gain), .out(gain), .overflow(amplifier_overflow)
  );

  wire [2*width(MIXED)-1:0] late_mixed;
  wire [2*width(PRODUCT)-1:0] product;
  fdsic_delay #(.BITS(2 * width(MIXED)), .CLOCKS(BENT + 1))
      delay_mixed (.clk, .in(mixed), .out(late_mixed));
  fdsic_cmul3_piped #(.A(AMPLIFIER), .B(MIXED)) mul_gain (.clk, .a(gain), .b(late_mixed), .p(product));
  fdsic_chain_round #(.IN(PRODUCT), .OUT(AMPLIFIED)) round_amplified (
      .clk, .rst, .valid(at[PRODUCT_AT]), .in(product), .out(amplified),
      .overflow(amplified_overflow)
  );

  assign rdata = polynomials_rdata | backoff_rdata | curve_rdata | order[CURVES-1].rdata_so_far;

  wire unused = &{1'b0, later, at};

`include "fdsic_formats.svh"
endmodule

`default_nettype wire
