// SPDX-License-Identifier: MIT
//
// The mbnn-chain core: a sample every FOLD clocks, through a pipeline that never stalls.
//
//   start -> gate -> transmitter -> feed -> echo -> receiver -> residual -> errors
//                         ^                  ^         ^                      |
//                         +---- loudest -----+---------+---- rings, in RAM ---+
//
// There is a transmitter and a feed for each tx, and all that follows for each rx. Each echo takes
// every feed, and each transmitter the loudest of the errors that the receivers send back.
//
// Each part keeps its own weights, and the error that waits for them. It passes the sample's tags
// on to the next, so none needs to know how long the others take.
`default_nettype none

// BEGIN derived from fdsic_hw/spec/blocks by `make derived`. Do not edit.
module fdsic_mbnn_chain #(
    // A format is (width, fraction bits). The defaults are the preset.
    parameter int TAPS = 3,                              // M, the taps of all clusters
    parameter int ORDER = 5,                             // P, the highest order
    parameter int START_1 = 0,                           // the first tap of cluster 1
    parameter int TAPS_1 = 3,                            // how many taps cluster 1 has
    parameter int START_2 = 0,                           // the first tap of cluster 2
    parameter int TAPS_2 = 0,                            // how many taps cluster 2 has
    parameter int START_3 = 0,                           // the first tap of cluster 3
    parameter int TAPS_3 = 0,                            // how many taps cluster 3 has
    parameter int START_4 = 0,                           // the first tap of cluster 4
    parameter int TAPS_4 = 0,                            // how many taps cluster 4 has
    parameter int STRONGEST = 0,                         // the tap of the strongest path
    parameter int IMAGE_TAPS = 1,                        // I, the mixer's taps
    parameter int RECEIVER = 0,                          // 1 for the receiver's cube and image
    parameter int LAG = 24,                              // L, samples from a residual to its update
    parameter int FOLD = 1,                              // F, clocks a sample
    parameter int TX = signed_format(17, 14),            // transmitted sample x
    parameter int RX = signed_format(20, 14),            // received sample, DC included
    parameter int DC = signed_format(18, 14),            // DC offset of rx
    parameter int ESTIMATE = signed_format(20, 14),      // self-interference estimate y
    parameter int RESIDUAL = signed_format(20, 14),      // e = rx - dc - estimate
    parameter int LEAK = signed_format(12, 14),          // the oscillator's leak
    parameter int CREST = unsigned_format(8, 4),         // the most that t can be
    parameter int CENTRE = unsigned_format(12, 8),       // a, from order 3
    parameter int COUPLING = unsigned_format(12, 8),     // b, from order 5
    parameter int BACKOFF = unsigned_format(4, 4),       // 1 - the mean of G
    parameter int IMAGE = signed_format(25, 26),         // K
    parameter int CURVE = with_wrap(signed_format(26, 26)),  // c
    parameter int MIXER = with_floor(signed_format(16, 17)),  // K, to multiply
    parameter int MIXED = signed_format(17, 14),         // z
    parameter int ENVELOPE = with_floor(unsigned_format(17, 13)),  // t
    parameter int BASIS = with_floor(signed_format(18, 10)),  // P, from order 3
    parameter int BEND = with_floor(signed_format(17, 17)),  // c, to multiply
    parameter int AMPLIFIER = with_floor(signed_format(17, 14)),  // G
    parameter int AMPLIFIED = signed_format(17, 14),     // u
    parameter int WHITENING = unsigned_format(3, 2),     // a, b of each filter
    parameter int WEIGHT = signed_format(28, 26),        // h
    parameter int COEFFICIENT = with_floor(signed_format(17, 15)),  // h, to multiply
    parameter int RECENT_HALF = with_floor(signed_format(16, 11)),  // u, half whitened
    parameter int PENDING = with_floor(signed_format(8, 5)),  // h's direction
    parameter int MIDDLE = unsigned_format(8, 4),        // twice the power of v
    parameter int OFFSET = signed_format(25, 21),        // the offset beside dc
    parameter int DISTORTION = signed_format(23, 26),    // r
    parameter int FLAW = with_floor(signed_format(16, 19)),  // r, to multiply
    parameter int HEARD = with_floor(signed_format(16, 12)),  // v
    parameter int EXCESS = with_floor(signed_format(17, 10)),  // |v|^2 - middle
    parameter int TERM = with_floor(signed_format(17, 9)),  // the cube, and conj(v)
    parameter int ERROR_HALF = with_floor(signed_format(21, 14)),  // e, half whitened
    parameter int BACKWARD = with_floor(signed_format(8, 6)),  // h, to go backwards
    parameter int LOUD = with_floor(unsigned_format(25, 22)),  // the mean of 2^octave
    parameter int MARK = with_floor(signed_format(24, 20)),  // a weight at the last vote
    parameter int TRANSMITTERS = 1,                      // T, each with an amplifier of its own
    parameter int RECEIVERS = 1                          // R, each with taps from every transmitter
) (
    input  wire clk,
    input  wire rst,  // synchronous, active high

    // Samples in: {rx_im, rx_re, tx_im, tx_re}. Each part fills whole bytes. Several antennas have
    // a word each, as in {rx1, rx0, tx1, tx0}.
    input  wire s_axis_tvalid,
    output wire s_axis_tready,
    input  wire [2*(TRANSMITTERS*field_bits(TX)+RECEIVERS*field_bits(RX))-1:0] s_axis_tdata,

    // Results out: {residual_im, residual_re, estimate_im, estimate_re}, likewise.
    output wire m_axis_tvalid,
    input  wire m_axis_tready,
    output wire [RECEIVERS*tdata_bits(ESTIMATE, RESIDUAL)-1:0] m_axis_tdata,

    // The register port.
    input  wire        reg_valid,  // hold the request until reg_ready
    output wire        reg_ready,
    input  wire        reg_write,  // 1 writes, 0 reads
    input  wire [31:0] reg_addr,   // {bank[7:0], word[23:0]}
    input  wire [63:0] reg_wdata,
    output wire [63:0] reg_rdata,  // valid with reg_ready

    // Bit NAME_FLAG is high in a clock in which the signal NAME saturates or wraps.
    output wire [49:0] overflow
);
  // A wrong parameter asks for a module that does not exist, which stops any tool.
  if (TAPS < 1 || TAPS > 64) begin : check_taps
    TAPS_must_be_1_to_64 stop ();
  end
  if (ORDER % 2 != 1 || ORDER > 13) begin : check_order
    ORDER_must_be_odd_and_at_most_13 stop ();
  end
  if (STRONGEST < 0 || STRONGEST > 1023) begin : check_strongest
    STRONGEST_must_be_0_to_1023 stop ();
  end
  if (IMAGE_TAPS < 1 || IMAGE_TAPS > 5) begin : check_image_taps
    IMAGE_TAPS_must_be_1_to_5 stop ();
  end
  if (LAG < 1 || LAG > 64) begin : check_lag
    LAG_must_be_1_to_64 stop ();
  end
  if (FOLD < 1 || FOLD > 16) begin : check_fold
    FOLD_must_be_1_to_16 stop ();
  end
  if (TRANSMITTERS < 1 || TRANSMITTERS > 4) begin : check_transmitters
    TRANSMITTERS_must_be_1_to_4 stop ();
  end
  if (RECEIVERS < 1 || RECEIVERS > 4) begin : check_receivers
    RECEIVERS_must_be_1_to_4 stop ();
  end

  // Each state signal is a bank, and its number is the top byte of its addresses.
  localparam int ADAPT_BANK = 0,           DC_BANK = 1,              LEAK_BANK = 2;
  localparam int CREST_BANK = 3,           CENTRE_BANK = 4,          COUPLING_BANK = 5;
  localparam int SCALE_BANK = 6,           BACKOFF_BANK = 7,         FED_BANK = 8;
  localparam int IMAGE_BANK = 9,           CURVE_BANK = 10,          FED_PENDING_BANK = 11;
  localparam int BASIS_PENDING_BANK = 12,  HEADROOM_BANK = 13,       WHITENING_BANK = 14;
  localparam int BOOST_BANK = 15,          WEIGHT_BANK = 16,         SENT_BANK = 17;
  localparam int PAST_BANK = 18,           RECENT_BANK = 19,         RECENT_HALF_BANK = 20;
  localparam int PENDING_BANK = 21,        DIRECTION_BANK = 22,      MIDDLE_BANK = 23;
  localparam int OFFSET_BANK = 24,         DISTORTION_BANK = 25,     TERM_PENDING_BANK = 26;
  localparam int GAIN_BANK = 27,           FLOOR_BANK = 28,          HEAD_BANK = 29;
  localparam int HOLD_BANK = 30,           ERROR_BANK = 31,          ERROR_HALF_BANK = 32;
  localparam int TRAIL_BANK = 33,          TRAIL_EXPONENT_BANK = 34, TAP_DIGITS_BANK = 35;
  localparam int TAP_SIZE_BANK = 36,       TX_DIGITS_BANK = 37,      TX_SIZE_BANK = 38;
  localparam int RX_DIGITS_BANK = 39,      RX_SIZE_BANK = 40,        LOUD_BANK = 41;
  localparam int LEVEL_BANK = 42,          PACE_BANK = 43,           TURN_BANK = 44;
  localparam int MARK_BANK = 45,           HEADING_BANK = 46,        HARM_BANK = 47;
  localparam int BANKS = 48;

  localparam int ESTIMATE_FLAG = 0,        RESIDUAL_FLAG = 1,        FED_FLAG = 2;
  localparam int IMAGE_FLAG = 3,           CURVE_FLAG = 4,           MIXER_FLAG = 5;
  localparam int MIXED_FLAG = 6,           ENVELOPE_FLAG = 7,        BASIS_FLAG = 8;
  localparam int BEND_FLAG = 9,            AMPLIFIER_FLAG = 10,      AMPLIFIED_FLAG = 11;
  localparam int FED_PENDING_FLAG = 12,    BASIS_PENDING_FLAG = 13,  WEIGHT_FLAG = 14;
  localparam int COEFFICIENT_FLAG = 15,    SENT_FLAG = 16,           PAST_FLAG = 17;
  localparam int RECENT_FLAG = 18,         RECENT_HALF_FLAG = 19,    PENDING_FLAG = 20;
  localparam int DIRECTION_FLAG = 21,      OFFSET_FLAG = 22,         DISTORTION_FLAG = 23;
  localparam int FLAW_FLAG = 24,           HEARD_FLAG = 25,          EXCESS_FLAG = 26;
  localparam int TERM_FLAG = 27,           TERM_PENDING_FLAG = 28,   HEAD_FLAG = 29;
  localparam int HOLD_FLAG = 30,           HEEDED_FLAG = 31,         ERROR_FLAG = 32;
  localparam int ERROR_HALF_FLAG = 33,     BACKWARD_FLAG = 34,       TRAIL_FLAG = 35;
  localparam int TRAIL_EXPONENT_FLAG = 36, TAP_DIGITS_FLAG = 37,     TAP_SIZE_FLAG = 38;
  localparam int TX_DIGITS_FLAG = 39,      TX_SIZE_FLAG = 40,        RX_DIGITS_FLAG = 41;
  localparam int RX_SIZE_FLAG = 42,        LOUD_FLAG = 43,           LEVEL_FLAG = 44;
  localparam int PACE_FLAG = 45,           TURN_FLAG = 46,           MARK_FLAG = 47;
  localparam int HEADING_FLAG = 48,        HARM_FLAG = 49;

  // The register bus, from the shell to the banks; see fdsic_switch.
  wire bus_write, bus_clear;
  wire [23:0] bus_word;
  wire [63:0] bus_wdata;
  wire [BANKS-1:0] select;
  wire [BANKS-1:0][63:0] rdata;
// END derived

  localparam int SENSED_TAPS = 3, TX_LOOP = 24, ORDER_LOOP = 3;  // from blocks/chain_layout.py
  localparam int LOOP = 24, RECEIVER_LOOP = 8, FOLDED_RECEIVER_LOOP = 14;  // from blocks/chain_layout.py
  localparam int ANTENNAS_LOOP = 2;  // from blocks/chain_layout.py
  localparam int OWN_LOOP = LOOP + (TRANSMITTERS * RECEIVERS > 1 ? ANTENNAS_LOOP : 0);
  localparam logic [6*32-1:0] WINDOWS = {
    64'd0, tap_window(START_4, TAPS_4), tap_window(START_3, TAPS_3), tap_window(START_2, TAPS_2),
    tap_window(START_1, TAPS_1)
  };
  localparam int CLUSTERS = TAPS_4 > 0 ? 4 : TAPS_3 > 0 ? 3 : TAPS_2 > 0 ? 2 : 1;
  localparam int CURVES = (ORDER - 1) / 2, LANES = lanes_of(TAPS, FOLD);

  // Where each kind of weight begins among the gains, the marks and the headings.
  localparam int FIRST_IMAGE = RECEIVERS * TRANSMITTERS * TAPS;
  localparam int FIRST_CURVE = FIRST_IMAGE + TRANSMITTERS * IMAGE_TAPS;
  localparam int FIRST_OFFSET = FIRST_CURVE + TRANSMITTERS * CURVES;
  localparam int OTHERS = FIRST_OFFSET - FIRST_IMAGE + 1 + 2 * RECEIVER;  // that vote at a receiver

  // The residual goes backwards through the taps around the strongest, within its cluster.
  localparam int HOME = TAPS_4 > 0 && STRONGEST >= START_4 ? 3 : TAPS_3 > 0 && STRONGEST >= START_3 ? 2
      : TAPS_2 > 0 && STRONGEST >= START_2 ? 1 : 0;
  localparam int HOME_START = first_tap_of(WINDOWS, HOME), HOME_TAPS = tap_count_of(WINDOWS, HOME);
  localparam int SENSED = HOME_TAPS < SENSED_TAPS ? HOME_TAPS : SENSED_TAPS;
  localparam int CENTRED = max_of(STRONGEST - HOME_START - SENSED / 2, 0);
  localparam int SENSED_PLACE = CENTRED + SENSED > HOME_TAPS ? HOME_TAPS - SENSED : CENTRED;
  localparam int TX_LAG = LAG + TX_LOOP + ORDER_LOOP * CURVES;
  localparam int TX_REACH = TX_LAG + HOME_START + SENSED_PLACE + SENSED - 1 - START_1;
  localparam int FARTHEST = first_tap_of(WINDOWS, CLUSTERS - 1) - START_1;
  localparam int HEAD_BITS = $clog2(max_of(LAG + FARTHEST, TX_REACH + IMAGE_TAPS));

  if (TAPS != taps_before(WINDOWS, 4)) begin : check_clusters
    TAPS_must_be_those_of_all_clusters stop ();
  end
  for (genvar c = 0; c < CLUSTERS; c++) begin : cluster
    localparam int START = first_tap_of(WINDOWS, c), STOP = START + tap_count_of(WINDOWS, c);
    if (STOP == START || STOP > 1024 || c + 1 < CLUSTERS && STOP >= first_tap_of(WINDOWS, c + 1))
    begin : check_cluster
      clusters_must_rise_with_gaps_and_end_by_tap_1023 stop ();
    end
  end
  if (START_1 >= IMAGE_TAPS) begin : check_lead
    START_1_must_be_below_IMAGE_TAPS stop ();
  end
  if (STRONGEST < HOME_START || STRONGEST >= HOME_START + HOME_TAPS) begin : check_home
    STRONGEST_must_lie_in_a_cluster stop ();
  end
  if (RECEIVER != 0 && RECEIVER != 1) begin : check_receiver
    RECEIVER_must_be_0_or_1 stop ();
  end
  if (FOLD == 1 ? LAG < OWN_LOOP + RECEIVER_LOOP * RECEIVER
      : (LAG - 1) * FOLD < OWN_LOOP + FOLDED_RECEIVER_LOOP * RECEIVER) begin : check_loop
    LAG_must_be_longer_at_this_FOLD stop ();
  end

  localparam logic [63:0] PEEKED = 64'd1 << WEIGHT_BANK | 64'd1 << IMAGE_BANK | 64'd1 << CURVE_BANK
      | 64'd1 << OFFSET_BANK | 64'd1 << DISTORTION_BANK;
  localparam int ECHO = grown_by(
      complex_product_of(COEFFICIENT, AMPLIFIED), $clog2(TAPS) + $clog2(TRANSMITTERS) + 3
  );
  localparam int TX_BITS = 2 * width(TX), ESTIMATE_BITS = 2 * width(ESTIMATE);
  localparam int RESIDUAL_BITS = 2 * width(RESIDUAL);
  localparam int SENT_BITS = LANES * 2 * width(AMPLIFIED), PENDING_BITS = LANES * 2 * width(PENDING);

  // Each part answers for all its banks, in a row of its own.
  wire [63:0] shell_rdata, gate_rdata, guard_rdata, whitening_rdata, boost_rdata, headroom_rdata;
  wire [TRANSMITTERS*64-1:0] mixer_rdata, amplifier_rdata, feed_rdata;
  wire [RECEIVERS*64-1:0] echo_rdata, receiver_rdata, errors_rdata;
  assign rdata = (BANKS * 64)'({
    shell_rdata | gate_rdata | guard_rdata | whitening_rdata | boost_rdata | headroom_rdata,
    mixer_rdata, amplifier_rdata, feed_rdata, echo_rdata, receiver_rdata, errors_rdata
  });
  wire [2:0] common_select = {select[HEADING_BANK], select[MARK_BANK], select[GAIN_BANK]};

  wire adapt, start, peek, rewind, harmful;
  wire [10:0] head;
  wire [3:0] tags, last_tags;
  wire [TRANSMITTERS*TX_BITS-1:0] tx, gated_tx;
  wire [RECEIVERS*2*width(RX)-1:0] rx;
  wire [RECEIVERS*ESTIMATE_BITS-1:0] estimate;
  wire [RECEIVERS*RESIDUAL_BITS-1:0] residual;
  // All antennas keep step, so what they share follows the first.
  wire [TRANSMITTERS*4-1:0] sent_tags;
  wire [RECEIVERS*4-1:0] estimate_tags, error_tags;
  wire [RECEIVERS-1:0] estimate_valid, steers, is_wild;
  fdsic_chain_shell #(
      .TRANSMITTERS(TRANSMITTERS), .RECEIVERS(RECEIVERS), .TX(TX), .RX(RX), .DC(DC),
      .ESTIMATE(ESTIMATE), .RESIDUAL(RESIDUAL), .FOLD(FOLD), .BANKS(BANKS), .PEEKED(PEEKED),
      .CLEAR_BITS(HEAD_BITS), .QUEUE_BITS(FOLD == 1 ? 7 : FOLD < 5 ? 6 : 5)
  ) shell (
      .clk, .rst,
      .s_axis_tvalid, .s_axis_tready, .s_axis_tdata,
      .m_axis_tvalid, .m_axis_tready, .m_axis_tdata,
      .reg_valid, .reg_ready, .reg_write, .reg_addr, .reg_wdata, .reg_rdata,
      .bus_write, .bus_clear, .bus_word, .bus_wdata, .select, .rdata,
      .adapt_select(select[ADAPT_BANK]), .dc_select(select[DC_BANK]), .own_rdata(shell_rdata),
      .adapt, .start, .peek, .tx, .rx, .fetch(estimate_tags[0]), .estimate_valid(estimate_valid[0]),
      .estimate, .residual, .residual_overflow(overflow[RESIDUAL_FLAG]),
      .retire(last_tags[0]), .peeked(last_tags[1])
  );
  fdsic_chain_gate #(
      .TRANSMITTERS(TRANSMITTERS), .RECEIVERS(RECEIVERS), .TX(TX), .RX(RX), .HEAD_BITS(HEAD_BITS)
  ) gate (
      .clk, .rst, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .head_select(select[HEAD_BANK]), .hold_select(select[HOLD_BANK]),
      .turn_select(select[TURN_BANK]), .rdata(gate_rdata),
      .adapt, .start, .peek, .tx, .rx, .tags, .head, .rewind
  );
  fdsic_delay #(.BITS(TRANSMITTERS * TX_BITS), .CLOCKS(2)) delay_tx (.clk, .in(tx), .out(gated_tx));
  fdsic_chain_guard guard (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .select(select[HARM_BANK]), .rdata(guard_rdata),
      .counts(steers[0] && adapt), .is_wild(is_wild != '0), .harmful
  );

  wire [4*width(WHITENING)-1:0] whitening;
  wire [1:0] boost, headroom;
  fdsic_chain_setting #(.FORMAT(WHITENING), .COUNT(4)) whitening_bank (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .select(select[WHITENING_BANK]), .rdata(whitening_rdata), .words(whitening)
  );
  fdsic_chain_setting #(.FORMAT(unsigned_format(2, 0))) boost_bank (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .select(select[BOOST_BANK]), .rdata(boost_rdata), .words(boost)
  );
  fdsic_chain_setting #(.FORMAT(unsigned_format(2, 0))) headroom_bank (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .select(select[HEADROOM_BANK]), .rdata(headroom_rdata), .words(headroom)
  );

  wire [TRANSMITTERS*SENT_BITS-1:0] sent;
  wire [TRANSMITTERS*PENDING_BITS-1:0] directions;
  wire [RECEIVERS*TRANSMITTERS*9-1:0] tx_errors;
  wire [TRANSMITTERS-1:0] image_outside, mixer_outside, mixed_outside, fed_pending_outside;
  wire [TRANSMITTERS-1:0] envelope_outside, basis_outside, basis_pending_outside, curve_outside;
  wire [TRANSMITTERS-1:0] bend_outside, amplifier_outside, amplified_outside, tx_mark_outside;
  wire [TRANSMITTERS-1:0] recent_half_outside, pending_outside;
  for (genvar t = 0; t < TRANSMITTERS; t++) begin : sender
    wire [RECEIVERS*9-1:0] errors;
    wire [8:0] error;
    for (genvar r = 0; r < RECEIVERS; r++) begin : pair
      assign errors[9*r+:9] = tx_errors[9*(r*TRANSMITTERS+t)+:9];
    end
    fdsic_chain_loudest #(.RECEIVERS(RECEIVERS)) loudest (.clk, .errors, .error);

    wire [2*width(AMPLIFIED)-1:0] amplified;
    wire [7:0] turned, turned_so_far;
    fdsic_chain_transmitter #(
        .ANTENNA(t), .IMAGE_TAPS(IMAGE_TAPS), .LEAD(START_1), .CURVES(CURVES),
        .FIRST_IMAGE(FIRST_IMAGE), .FIRST_CURVE(FIRST_CURVE), .LAG(TX_LAG), .REACH(TX_REACH),
        .FOLD(FOLD), .TX(TX), .LEAK(LEAK), .IMAGE(IMAGE), .MIXER(MIXER), .MIXED(MIXED),
        .CREST(CREST), .CENTRE(CENTRE), .COUPLING(COUPLING), .BACKOFF(BACKOFF),
        .ENVELOPE(ENVELOPE), .BASIS(BASIS), .CURVE(CURVE), .BEND(BEND), .AMPLIFIER(AMPLIFIER),
        .AMPLIFIED(AMPLIFIED), .PENDING(PENDING), .MARK(MARK)
    ) transmitter (
        .clk, .rst, .bus_write, .bus_clear, .bus_word, .bus_wdata,
        .leak_select(select[LEAK_BANK]), .crest_select(select[CREST_BANK]),
        .centre_select(select[CENTRE_BANK]), .coupling_select(select[COUPLING_BANK]),
        .scale_select(select[SCALE_BANK]), .backoff_select(select[BACKOFF_BANK]),
        .fed_select(select[FED_BANK]), .image_select(select[IMAGE_BANK]),
        .curve_select(select[CURVE_BANK]), .fed_pending_select(select[FED_PENDING_BANK]),
        .basis_pending_select(select[BASIS_PENDING_BANK]), .digits_select(select[TX_DIGITS_BANK]),
        .size_select(select[TX_SIZE_BANK]), .common_select,
        .mixer_rdata(mixer_rdata[64*t+:64]), .amplifier_rdata(amplifier_rdata[64*t+:64]),
        .adapt, .head, .rewind, .tags, .tx(gated_tx[t*TX_BITS+:TX_BITS]),
        .sent_tags(sent_tags[4*t+:4]), .amplified, .error_valid(last_tags[0]), .error, .turned,
        .image_overflow(image_outside[t]), .mixer_overflow(mixer_outside[t]),
        .mixed_overflow(mixed_outside[t]), .fed_pending_overflow(fed_pending_outside[t]),
        .envelope_overflow(envelope_outside[t]), .basis_overflow(basis_outside[t]),
        .basis_pending_overflow(basis_pending_outside[t]), .curve_overflow(curve_outside[t]),
        .bend_overflow(bend_outside[t]), .mark_overflow(tx_mark_outside[t]),
        .amplifier_overflow(amplifier_outside[t]), .amplified_overflow(amplified_outside[t])
    );
    if (t == 0) begin : first
      assign turned_so_far = turned;
    end else begin : further
      fdsic_delay #(.BITS(8)) cut (.clk, .in(sender[t-1].turned_so_far + turned), .out(turned_so_far));
    end

    fdsic_chain_feed #(
        .ANTENNA(t), .CLUSTERS(CLUSTERS), .WINDOWS(WINDOWS), .TAPS(TAPS), .LAG(LAG), .FOLD(FOLD),
        .AMPLIFIED(AMPLIFIED), .WHITENING(WHITENING), .RECENT_HALF(RECENT_HALF), .PENDING(PENDING)
    ) feed (
        .clk, .rst, .bus_write, .bus_clear, .bus_word, .bus_wdata,
        .sent_select(select[SENT_BANK]), .past_select(select[PAST_BANK]),
        .recent_select(select[RECENT_BANK]), .recent_half_select(select[RECENT_HALF_BANK]),
        .pending_select(select[PENDING_BANK]), .direction_select(select[DIRECTION_BANK]),
        .rdata(feed_rdata[64*t+:64]),
        .head, .rewind, .whitening, .boost, .tags(sent_tags[4*t+:4]), .amplified,
        .sent(sent[t*SENT_BITS+:SENT_BITS]), .directions(directions[t*PENDING_BITS+:PENDING_BITS]),
        .recent_half_overflow(recent_half_outside[t]), .pending_overflow(pending_outside[t])
    );
  end

  wire [RECEIVERS-1:0] weight_outside, coefficient_outside, backward_outside, taps_mark_outside;
  wire [RECEIVERS-1:0] offset_outside, distortion_outside, flaw_outside, heard_outside;
  wire [RECEIVERS-1:0] excess_outside, term_outside, term_pending_outside, rx_mark_outside;
  wire [RECEIVERS-1:0] estimate_outside, error_half_outside, loud_outside;
  for (genvar r = 0; r < RECEIVERS; r++) begin : hearer
    wire [3:0] echo_tags;
    wire [2*width(ECHO)-1:0] echo;
    wire [TRANSMITTERS*SENSED*2*width(BACKWARD)-1:0] backward;
    wire [8:0] tap_error, rx_error;
    wire [9:0] taps_turned;
    wire [7:0] rx_turned;
    wire near_valid, backward_wanted;
    fdsic_chain_echo #(
        .ANTENNA(r), .TRANSMITTERS(TRANSMITTERS), .TAPS(TAPS),
        .SENSED_START(taps_before(WINDOWS, HOME) + SENSED_PLACE), .SENSED(SENSED), .LAG(LAG),
        .FOLD(FOLD), .AMPLIFIED(AMPLIFIED), .WEIGHT(WEIGHT), .COEFFICIENT(COEFFICIENT),
        .PENDING(PENDING), .BACKWARD(BACKWARD), .MARK(MARK)
    ) taps (
        .clk, .rst, .bus_write, .bus_clear, .bus_word, .bus_wdata,
        .weight_select(select[WEIGHT_BANK]), .digits_select(select[TAP_DIGITS_BANK]),
        .size_select(select[TAP_SIZE_BANK]), .common_select, .rdata(echo_rdata[64*r+:64]),
        .adapt, .head, .rewind, .headroom, .tags(sent_tags[3:0]), .sent, .directions,
        .echo_tags, .echo, .error_valid(near_valid), .error(tap_error), .backward_wanted, .backward,
        .turned(taps_turned),
        .weight_overflow(weight_outside[r]), .coefficient_overflow(coefficient_outside[r]),
        .backward_overflow(backward_outside[r]), .mark_overflow(taps_mark_outside[r])
    );

    fdsic_chain_receiver #(
        .ANTENNA(r), .DISTORTS(RECEIVER == 1), .FIRST_OFFSET(FIRST_OFFSET),
        .FIRST_DISTORTION(FIRST_OFFSET + RECEIVERS), .LAG(LAG), .FOLD(FOLD), .ECHO(ECHO),
        .OFFSET(OFFSET), .MIDDLE(MIDDLE), .DISTORTION(DISTORTION), .FLAW(FLAW), .HEARD(HEARD),
        .EXCESS(EXCESS), .TERM(TERM), .ESTIMATE(ESTIMATE), .PENDING(PENDING), .MARK(MARK)
    ) receiver (
        .clk, .rst, .bus_write, .bus_clear, .bus_word, .bus_wdata,
        .middle_select(select[MIDDLE_BANK]), .offset_select(select[OFFSET_BANK]),
        .distortion_select(select[DISTORTION_BANK]), .pending_select(select[TERM_PENDING_BANK]),
        .digits_select(select[RX_DIGITS_BANK]), .size_select(select[RX_SIZE_BANK]),
        .common_select, .rdata(receiver_rdata[64*r+:64]),
        .adapt, .head, .rewind, .tags(echo_tags), .echo, .estimate_tags(estimate_tags[4*r+:4]),
        .estimate(estimate[r*ESTIMATE_BITS+:ESTIMATE_BITS]),
        .error_valid(near_valid), .error(rx_error), .turned(rx_turned),
        .offset_overflow(offset_outside[r]), .distortion_overflow(distortion_outside[r]),
        .flaw_overflow(flaw_outside[r]), .heard_overflow(heard_outside[r]),
        .excess_overflow(excess_outside[r]), .term_overflow(term_outside[r]),
        .pending_overflow(term_pending_outside[r]), .mark_overflow(rx_mark_outside[r]),
        .estimate_overflow(estimate_outside[r])
    );

    logic [7:0] others_turned;
    always_ff @(posedge clk) others_turned <= sender[TRANSMITTERS-1].turned_so_far + rx_turned;
    fdsic_chain_errors #(
        .ANTENNA(r), .TRANSMITTERS(TRANSMITTERS), .TAPS(TRANSMITTERS * TAPS), .OTHERS(OTHERS),
        .SENSED(SENSED), .ESTIMATE(ESTIMATE), .RESIDUAL(RESIDUAL), .ERROR_HALF(ERROR_HALF),
        .WHITENING(WHITENING), .BACKWARD(BACKWARD), .LOUD(LOUD)
    ) errors (
        .clk, .rst, .bus_write, .bus_clear, .bus_word, .bus_wdata,
        .error_select(select[ERROR_BANK]), .error_half_select(select[ERROR_HALF_BANK]),
        .trail_select(select[TRAIL_BANK]), .trail_exponent_select(select[TRAIL_EXPONENT_BANK]),
        .floor_select(select[FLOOR_BANK]), .loud_select(select[LOUD_BANK]),
        .level_select(select[LEVEL_BANK]), .pace_select(select[PACE_BANK]),
        .rdata(errors_rdata[64*r+:64]),
        .adapt, .whitening, .boost, .tags(estimate_tags[4*r+:4]), .estimate_valid(estimate_valid[r]),
        .estimate(estimate[r*ESTIMATE_BITS+:ESTIMATE_BITS]),
        .residual(residual[r*RESIDUAL_BITS+:RESIDUAL_BITS]),
        .backward_wanted, .backward, .taps_turned, .others_turned(10'(others_turned)),
        .steers(steers[r]), .is_wild(is_wild[r]), .harmful, .near_valid, .tap_error, .rx_error,
        .tx_errors(tx_errors[r*TRANSMITTERS*9+:TRANSMITTERS*9]), .last_tags(error_tags[4*r+:4]),
        .error_half_overflow(error_half_outside[r]), .loud_overflow(loud_outside[r])
    );
  end

  if (RECEIVERS > 1) begin : choosing
    logic [3:0] tags_reg;
    always_ff @(posedge clk) tags_reg <= rst ? '0 : error_tags[3:0];
    assign last_tags = tags_reg;
  end else begin : at_once
    assign last_tags = error_tags;
  end

  assign overflow[ESTIMATE_FLAG] = estimate_outside != '0;
  assign overflow[IMAGE_FLAG] = image_outside != '0;
  assign overflow[CURVE_FLAG] = curve_outside != '0;
  assign overflow[MIXER_FLAG] = mixer_outside != '0;
  assign overflow[MIXED_FLAG] = mixed_outside != '0;
  assign overflow[ENVELOPE_FLAG] = envelope_outside != '0;
  assign overflow[BASIS_FLAG] = basis_outside != '0;
  assign overflow[BEND_FLAG] = bend_outside != '0;
  assign overflow[AMPLIFIER_FLAG] = amplifier_outside != '0;
  assign overflow[AMPLIFIED_FLAG] = amplified_outside != '0;
  assign overflow[FED_PENDING_FLAG] = fed_pending_outside != '0;
  assign overflow[BASIS_PENDING_FLAG] = basis_pending_outside != '0;
  assign overflow[WEIGHT_FLAG] = weight_outside != '0;
  assign overflow[COEFFICIENT_FLAG] = coefficient_outside != '0;
  assign overflow[RECENT_HALF_FLAG] = recent_half_outside != '0;
  assign overflow[PENDING_FLAG] = pending_outside != '0;
  assign overflow[OFFSET_FLAG] = offset_outside != '0;
  assign overflow[DISTORTION_FLAG] = distortion_outside != '0;
  assign overflow[FLAW_FLAG] = flaw_outside != '0;
  assign overflow[HEARD_FLAG] = heard_outside != '0;
  assign overflow[EXCESS_FLAG] = excess_outside != '0;
  assign overflow[TERM_FLAG] = term_outside != '0;
  assign overflow[TERM_PENDING_FLAG] = term_pending_outside != '0;
  assign overflow[ERROR_HALF_FLAG] = error_half_outside != '0;
  assign overflow[BACKWARD_FLAG] = backward_outside != '0;
  assign overflow[LOUD_FLAG] = loud_outside != '0;
  assign overflow[MARK_FLAG] = {tx_mark_outside, taps_mark_outside, rx_mark_outside} != '0;

  // These hold copies, or counts that fit.
  assign overflow[FED_FLAG] = 1'b0;
  assign overflow[SENT_FLAG] = 1'b0;
  assign overflow[PAST_FLAG] = 1'b0;
  assign overflow[RECENT_FLAG] = 1'b0;
  assign overflow[DIRECTION_FLAG] = 1'b0;
  assign overflow[HEAD_FLAG] = 1'b0;
  assign overflow[HOLD_FLAG] = 1'b0;
  assign overflow[HEEDED_FLAG] = 1'b0;
  assign overflow[ERROR_FLAG] = 1'b0;
  assign overflow[TRAIL_FLAG] = 1'b0;
  assign overflow[TRAIL_EXPONENT_FLAG] = 1'b0;
  assign overflow[TAP_DIGITS_FLAG] = 1'b0;
  assign overflow[TAP_SIZE_FLAG] = 1'b0;
  assign overflow[TX_DIGITS_FLAG] = 1'b0;
  assign overflow[TX_SIZE_FLAG] = 1'b0;
  assign overflow[RX_DIGITS_FLAG] = 1'b0;
  assign overflow[RX_SIZE_FLAG] = 1'b0;
  assign overflow[LEVEL_FLAG] = 1'b0;
  assign overflow[PACE_FLAG] = 1'b0;
  assign overflow[TURN_FLAG] = 1'b0;
  assign overflow[HEADING_FLAG] = 1'b0;
  assign overflow[HARM_FLAG] = 1'b0;

  wire unused = &{1'b0, last_tags, error_tags, estimate_valid, steers};

`include "fdsic_formats.svh"
endmodule

`default_nettype wire
