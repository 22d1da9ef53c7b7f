// SPDX-License-Identifier: MIT
//
// A transmitter, and how it learns: the mixer, and the amplifier behind it.
//
//   z = x[n - LEAD] + leak + the sum of K_j conj(x[n - j])
//
// `tx` comes with `tags`. `amplified` follows `sent_tags` by three clocks. The error that was sent
// back to it waits here for LAG samples.
`default_nettype none
// verilator lint_off PINCONNECTEMPTY

module fdsic_chain_transmitter #(
    parameter int ANTENNA = 0,  // its words follow those of the antennas before it
    parameter int IMAGE_TAPS = 1,
    parameter int LEAD = 0,
    parameter int CURVES = 2,
    parameter int FIRST_IMAGE = 0,  // where the images, and the curves, begin among the gains
    parameter int FIRST_CURVE = 1,
    parameter int LAG = 54,
    parameter int REACH = 56,  // the age of the sample whose error that is
    parameter int FOLD = 1,
    parameter int TX = signed_format(17, 14),
    parameter int LEAK = signed_format(12, 14),
    parameter int IMAGE = signed_format(25, 26),
    parameter int MIXER = signed_format(15, 16),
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
    input  wire        leak_select,
    input  wire        crest_select,
    input  wire        centre_select,
    input  wire        coupling_select,
    input  wire        scale_select,
    input  wire        backoff_select,
    input  wire        fed_select,
    input  wire        image_select,
    input  wire        curve_select,
    input  wire        fed_pending_select,
    input  wire        basis_pending_select,
    input  wire        digits_select,
    input  wire        size_select,
    input  wire [2:0]  common_select,
    output wire [63:0] mixer_rdata,
    output wire [63:0] amplifier_rdata,

    input  wire                          adapt,
    input  wire [10:0]                   head,
    input  wire                          rewind,
    input  wire [3:0]                    tags,
    input  wire [2*width(TX)-1:0]        tx,
    output wire [3:0]                    sent_tags,
    output wire [2*width(AMPLIFIED)-1:0] amplified,
    input  wire                          error_valid,
    input  wire [8:0]                    error,  // see fdsic_chain_queue
    output wire [7:0]                    turned,

    // High when a word of that signal has saturated or wrapped.
    output wire image_overflow,
    output wire mixer_overflow,
    output wire mixed_overflow,
    output wire fed_pending_overflow,
    output wire envelope_overflow,
    output wire basis_overflow,
    output wire basis_pending_overflow,
    output wire curve_overflow,
    output wire bend_overflow,
    output wire mark_overflow,
    output wire amplifier_overflow,
    output wire amplified_overflow
);
  localparam int LOWEST_OCTAVE = -13;  // from blocks/mbnn_live.py
  localparam int SUMMED = 4 + dot_clocks(IMAGE_TAPS, FOLD, 0), MIXED_AT = SUMMED + 2;
  localparam int LENGTH = ring_length(REACH + IMAGE_TAPS), LANES = lanes_of(IMAGE_TAPS, FOLD);
  localparam int PART_BITS = width(TX), BITS = 2 * PART_BITS, PENDING_BITS = 2 * width(PENDING);
  localparam int TOTAL = grown_by(complex_product_of(MIXER, TX), $clog2(IMAGE_TAPS));
  localparam int DIRECT = sum_of(TX, LEAK), EXACT = sum_of(TOTAL, DIRECT);
  localparam logic [6*32-1:0] NEIGHBOURS = {32'd5, 32'd4, 32'd3, 32'd2, 32'd1, 32'd0};

  wire [4*(MIXED_AT+1)-1:0] later;
  wire [MIXED_AT:0] at;
  fdsic_chain_clocks #(.CLOCKS(MIXED_AT)) clocks (.clk, .rst, .tags, .later, .at);

  // Half of conj(x) waits for its error.
  wire signed [PART_BITS:0] re = (PART_BITS + 1)'($signed(tx[0+:PART_BITS]));
  wire signed [PART_BITS:0] im = (PART_BITS + 1)'($signed(tx[PART_BITS+:PART_BITS]));
  wire [PENDING_BITS-1:0] newest;
  wire [IMAGE_TAPS*PENDING_BITS-1:0] recalled;
  wire [63:0] leak_rdata, fed_rdata, pending_rdata, queue_rdata, image_rdata;
  wire pending_outside;
  fdsic_chain_coarse #(.IN(shifted_by(grown_by(TX, 1), -1)), .OUT(PENDING))
      coarse (.in({-im, re}), .out(newest), .overflow(pending_outside));
  assign fed_pending_overflow = at[0] && pending_outside;
  fdsic_chain_ring #(
      .FORMAT(PENDING), .LENGTH(LENGTH), .FIRST(ANTENNA * LENGTH), .READS(IMAGE_TAPS),
      .DELAY(REACH), .FURTHER(NEIGHBOURS)
  ) pending_bank (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .select(fed_pending_select), .rdata(pending_rdata),
      .head, .rewind, .read(at[0]), .earlier(recalled), .write(at[0]), .newest
  );

  wire [3:0] digits;
  wire [6:0] size;
  wire clear, image_mark_overflow, curve_mark_overflow;
  wire [LANES*PENDING_BITS-1:0] directions;
  wire [LANES*2*width(MIXER)-1:0] mixers;
  wire [7:0] image_turned, curve_turned;
  fdsic_chain_queue #(.ANTENNA(ANTENNA), .LAG(LAG)) queue (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata, .digits_select, .size_select,
      .rdata(queue_rdata), .head, .rewind, .write(error_valid), .newest(error), .recall(at[0]),
      .digits, .size, .clear
  );
  fdsic_chain_deal #(.BITS(PENDING_BITS), .COUNT(IMAGE_TAPS), .FOLD(FOLD))
      deal_directions (.clk, .rst, .start(at[0]), .words(recalled), .dealt(directions));
  fdsic_chain_learner #(
      .WEIGHT(IMAGE), .COEFFICIENT(MIXER), .DIRECTION(PENDING), .MARK(MARK), .COUNT(IMAGE_TAPS),
      .SHARE(ANTENNA), .FIRST(FIRST_IMAGE), .FOLD(FOLD)
  ) image (
      .clk, .rst, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .weight_select(image_select), .common_select, .rdata(image_rdata),
      .adapt, .tags(later[4+:4]), .digits, .size, .clear, .directions,
      .weights(), .coefficients(mixers), .turned(image_turned),
      .weight_overflow(image_overflow), .coefficient_overflow(mixer_overflow),
      .mark_overflow(image_mark_overflow)
  );
  assign turned = image_turned + curve_turned;
  assign mark_overflow = image_mark_overflow || curve_mark_overflow;

  wire [BITS-1:0] late_tx;
  wire [IMAGE_TAPS*BITS-1:0] fed;
  wire [LANES*BITS-1:0] dealt;
  wire [2*width(TOTAL)-1:0] total;
  fdsic_delay #(.BITS(BITS), .CLOCKS(3)) delay_tx (.clk, .in(tx), .out(late_tx));
  fdsic_chain_words #(
      .FORMAT(TX), .PARTS(2), .COUNT(IMAGE_TAPS), .FIRST(ANTENNA * IMAGE_TAPS)
  ) fed_bank (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata, .select(fed_select), .rdata(fed_rdata),
      .words(fed), .write(at[3]), .next_words((IMAGE_TAPS * BITS)'({fed, late_tx}))
  );
  fdsic_chain_deal #(.BITS(BITS), .COUNT(IMAGE_TAPS), .FOLD(FOLD))
      deal_fed (.clk, .rst, .start(at[3]), .words(fed), .dealt);
  fdsic_chain_dot #(.A(MIXER), .B(TX), .CONJUGATE(1), .COUNT(IMAGE_TAPS), .FOLD(FOLD))
      sum_image (.clk, .start(at[4]), .a(mixers), .b(dealt), .total);

  wire [2*width(LEAK)-1:0] leak;
  wire [2*width(DIRECT)-1:0] direct_next, direct;
  wire [2*width(EXACT)-1:0] exact_next;
  logic [2*width(EXACT)-1:0] exact_reg;
  wire [2*width(MIXED)-1:0] mixed;
  fdsic_chain_setting #(.FORMAT(LEAK), .PARTS(2), .FIRST(ANTENNA)) leak_bank (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .select(leak_select), .rdata(leak_rdata), .words(leak)
  );
  fdsic_add #(.A(TX), .B(LEAK), .PARTS(2))
      add_leak (.a(fed[LEAD*BITS+:BITS]), .b(leak), .out(direct_next), .overflow());
  fdsic_delay #(.BITS(2 * width(DIRECT)), .CLOCKS(SUMMED - 4))
      delay_direct (.clk, .in(direct_next), .out(direct));
  fdsic_add #(.A(TOTAL), .B(DIRECT), .PARTS(2))
      add_image (.a(total), .b(direct), .out(exact_next), .overflow());
  always_ff @(posedge clk) if (at[SUMMED]) exact_reg <= exact_next;
  fdsic_chain_round #(.IN(EXACT), .OUT(MIXED)) round_mixed (
      .clk, .rst, .valid(at[SUMMED+1]), .in(exact_reg), .out(mixed), .overflow(mixed_overflow)
  );
  assign mixer_rdata = leak_rdata | fed_rdata | pending_rdata | queue_rdata | image_rdata;

  if (CURVES > 0) begin : bent
    // The curve's slope is x P. The error takes up x and is rounded again, which leaves P.
    localparam int ALONG = grown_by(PENDING, 3);
    logic [PENDING_BITS-1:0] slope_reg;
    wire [2*width(ALONG)-1:0] along_next;
    logic [2*width(ALONG)-1:0] along_reg;
    wire [3:0] exponent, along_digits;
    wire [6:0] late_size;
    wire late_clear;
    wire [11:0] along_error;
    always_ff @(posedge clk) begin
      if (at[1]) slope_reg <= recalled[LEAD*PENDING_BITS+:PENDING_BITS];
      along_reg <= along_next;
    end
    fdsic_chain_turn #(.WORD(PENDING)) turn (.digits, .word(slope_reg), .out(along_next));
    fdsic_live_octave #(.FORMAT(ALONG))
        octave (.clk, .in(along_reg), .exponent, .mantissa(along_digits));
    fdsic_delay #(.BITS(8), .CLOCKS(2))
        delay_size (.clk, .in({clear, size}), .out({late_clear, late_size}));
    fdsic_delay #(.BITS(12), .CLOCKS(MIXED_AT - 4)) delay_error (
        .clk, .in({late_clear, late_size + 7'(exponent) + 7'(LOWEST_OCTAVE), along_digits}),
        .out(along_error)
    );

    fdsic_chain_amplifier #(
        .ANTENNA(ANTENNA), .CURVES(CURVES), .FIRST(FIRST_CURVE), .REACH(REACH), .LENGTH(LENGTH),
        .FOLD(FOLD), .MIXED(MIXED), .CREST(CREST), .CENTRE(CENTRE), .COUPLING(COUPLING),
        .BACKOFF(BACKOFF), .ENVELOPE(ENVELOPE), .BASIS(BASIS), .CURVE(CURVE), .BEND(BEND),
        .AMPLIFIER(AMPLIFIER), .AMPLIFIED(AMPLIFIED), .PENDING(PENDING), .MARK(MARK)
    ) amplifier (
        .clk, .rst, .bus_write, .bus_clear, .bus_word, .bus_wdata,
        .crest_select, .centre_select, .coupling_select, .scale_select, .backoff_select,
        .curve_select, .pending_select(basis_pending_select), .common_select,
        .rdata(amplifier_rdata),
        .adapt, .head, .rewind, .tags(later[4*MIXED_AT+:4]), .mixed, .error(along_error),
        .sent_tags, .amplified, .turned(curve_turned),
        .envelope_overflow, .basis_overflow, .pending_overflow(basis_pending_overflow),
        .curve_overflow, .bend_overflow, .mark_overflow(curve_mark_overflow),
        .amplifier_overflow, .amplified_overflow
    );
  end else begin : linear
    fdsic_chain_round #(.IN(MIXED), .OUT(AMPLIFIED)) round_amplified (
        .clk, .rst, .valid(at[MIXED_AT]), .in(mixed), .out(amplified), .overflow(amplified_overflow)
    );
    assign sent_tags = later[4*(MIXED_AT-2)+:4];
    assign {amplifier_rdata, curve_turned, curve_mark_overflow} = '0;
    assign {envelope_overflow, basis_overflow, basis_pending_overflow} = '0;
    assign {curve_overflow, bend_overflow, amplifier_overflow} = '0;
    wire unused = &{
      1'b0, crest_select, centre_select, coupling_select, scale_select, backoff_select,
      curve_select, basis_pending_select
    };
  end

  wire unused_clocks = &{1'b0, later, at};

`include "fdsic_formats.svh"
endmodule

`default_nettype wire
