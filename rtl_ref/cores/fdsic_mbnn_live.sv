// SPDX-License-Identifier: MIT
//
// The mbnn-live core: a sample every FOLD clocks, through a pipeline that never stalls.
//
//   start -> basis -> UPDATE -> filter -> estimate -> residual -> whiten -> octave -> QUEUE
//                       ^                                                               |
//                    descend <- RECALL <-------------- LAG samples ---------------------+
//
// The loop has four registers that it cannot do without: the queue, the recalled error, the weights
// and the residual. Every further clock that LAG and FOLD leave it becomes a cut, in the order in
// which the cuts shorten the clock most. No cut changes a bit.
`default_nettype none
// verilator lint_off PINCONNECTEMPTY

// BEGIN derived from fdsic_hw/spec/blocks by `make derived`. Do not edit.
module fdsic_mbnn_live #(
    // A format is (width, fraction bits). The defaults are the preset.
    parameter int TAPS = 3,                  // M, the taps of the channel
    parameter int ORDER = 5,                 // P, the highest order
    parameter int ORDER_SHIFT = 2,           // S: each order is held 2^S smaller than the one below
    parameter int START_3 = 0,               // the first tap of order 3
    parameter int TAPS_3 = 3,                // how many taps order 3 has
    parameter int START_5 = 0,               // the first tap of order 5
    parameter int TAPS_5 = 3,                // how many taps order 5 has
    parameter int START_7 = 0,               // the first tap of order 7
    parameter int TAPS_7 = 0,                // how many taps order 7 has
    parameter int START_9 = 0,               // the first tap of order 9
    parameter int TAPS_9 = 0,                // how many taps order 9 has
    parameter int SPACING = 1,               // D: order 1 has every D-th tap
    parameter int LAG = 12,                  // L, samples from a residual to its update
    parameter int FOLD = 1,                  // F, clocks a sample
    parameter int TX = signed_format(16, 13),  // transmitted sample x
    parameter int RX = signed_format(18, 12),  // received sample, DC included
    parameter int DC = signed_format(18, 14),  // DC offset of rx
    parameter int ESTIMATE = signed_format(18, 12),  // self-interference estimate y
    parameter int RESIDUAL = signed_format(18, 12),  // e = rx - dc - estimate
    parameter int WHITENING = unsigned_format(3, 2),  // a, b
    parameter int WEIGHT = signed_format(30, 26),  // h_p[m], then the offset
    parameter int COEFFICIENT = with_floor(signed_format(17, 13)),  // w, to filter
    parameter int IMAGE = signed_format(25, 26),  // K
    parameter int MIXER = with_floor(signed_format(12, 13)),  // K, delayed
    parameter int MIXED = signed_format(18, 14),  // z = x + K conj(x)
    parameter int ENVELOPE = unsigned_format(17, 14),  // t / 2^S
    parameter int BASIS = signed_format(17, 10),  // u, a line for each order
    parameter int SENSITIVITY = with_floor(signed_format(11, 6)),  // dy/dK
    parameter int PENDING = with_floor(signed_format(8, 5)),  // d, waiting
    parameter int LOUD = with_floor(unsigned_format(25, 22)),  // the mean of 2^octave
    parameter int MARK = with_floor(signed_format(24, 20))  // h at the last vote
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
    output wire [24:0] overflow
);
  // A wrong parameter asks for a module that does not exist, which stops any tool.
  if (TAPS < 1 || TAPS > 32) begin : check_taps
    TAPS_must_be_1_to_32 stop ();
  end
  if (ORDER % 2 != 1 || ORDER > 9) begin : check_order
    ORDER_must_be_odd_and_at_most_9 stop ();
  end
  if (SPACING < 1 || SPACING > 4) begin : check_spacing
    SPACING_must_be_1_to_4 stop ();
  end
  if (LAG < 4 || LAG > 32) begin : check_lag
    LAG_must_be_4_to_32 stop ();
  end
  if (FOLD < 1 || FOLD > 16) begin : check_fold
    FOLD_must_be_1_to_16 stop ();
  end

  // Each state signal is a bank, and its number is the top byte of its addresses.
  localparam int ADAPT_BANK = 0,       DC_BANK = 1,          WHITENING_BANK = 2;
  localparam int BOOST_BANK = 3,       GAIN_BANK = 4,        WEIGHT_BANK = 5;
  localparam int IMAGE_BANK = 6,       MIXER_BANK = 7,       BASIS_BANK = 8;
  localparam int SENSITIVITY_BANK = 9, ERROR_BANK = 10,      HOLD_BANK = 11;
  localparam int PENDING_BANK = 12,    DIRECTION_BANK = 13,  MANTISSA_BANK = 14;
  localparam int EXPONENT_BANK = 15,   WORSE_BANK = 16,      HARM_BANK = 17;
  localparam int LOUD_BANK = 18,       LEVEL_BANK = 19,      TRUST_BANK = 20;
  localparam int TURN_BANK = 21,       MARK_BANK = 22,       HEADING_BANK = 23;
  localparam int NUDGE_BANK = 24;
  localparam int BANKS = 25;

  localparam int ESTIMATE_FLAG = 0,    RESIDUAL_FLAG = 1,    WEIGHT_FLAG = 2;
  localparam int COEFFICIENT_FLAG = 3, IMAGE_FLAG = 4,       MIXER_FLAG = 5;
  localparam int MIXED_FLAG = 6,       ENVELOPE_FLAG = 7,    BASIS_FLAG = 8;
  localparam int SENSITIVITY_FLAG = 9, ERROR_FLAG = 10,      HOLD_FLAG = 11;
  localparam int PENDING_FLAG = 12,    DIRECTION_FLAG = 13,  MANTISSA_FLAG = 14;
  localparam int EXPONENT_FLAG = 15,   WORSE_FLAG = 16,      HARM_FLAG = 17;
  localparam int LOUD_FLAG = 18,       LEVEL_FLAG = 19,      TRUST_FLAG = 20;
  localparam int TURN_FLAG = 21,       MARK_FLAG = 22,       HEADING_FLAG = 23;
  localparam int NUDGE_FLAG = 24;

  // The register bus, from the shell to the banks; see fdsic_switch.
  wire bus_write, bus_clear;
  wire [23:0] bus_word;
  wire [63:0] bus_wdata;
  wire [BANKS-1:0] select;
  wire [BANKS-1:0][63:0] rdata;
// END derived

  localparam int WHITENING_TAPS = 3, LINEAR_LIMIT = 2, NONLINEAR_LIMIT = 1;  // from blocks/mbnn_live.py
  localparam int ORDERS = (ORDER + 1) / 2;
  // A line for each order, and then one for K's direction.
  localparam int OF_MIXER = tap_window(0, 1);
  localparam logic [6*32-1:0] WINDOWS = {
    OF_MIXER,
    ORDER >= 9 ? tap_window(START_9, TAPS_9) : OF_MIXER,
    ORDER >= 7 ? tap_window(START_7, TAPS_7) : OF_MIXER,
    ORDER >= 5 ? tap_window(START_5, TAPS_5) : OF_MIXER,
    ORDER >= 3 ? tap_window(START_3, TAPS_3) : OF_MIXER,
    tap_window(0, TAPS)
  };
  localparam int LINEAR = (TAPS + SPACING - 1) / SPACING;  // the weights of order 1
  localparam int TERMS = LINEAR + (ORDER >= 3 ? TAPS_3 : 0) + (ORDER >= 5 ? TAPS_5 : 0)
      + (ORDER >= 7 ? TAPS_7 : 0) + (ORDER >= 9 ? TAPS_9 : 0);
  // dy/dK is taken over the weights of order 1 whose taps span the highest order's window.
  localparam int HIGHEST_START = first_tap_of(WINDOWS, ORDERS - 1);
  localparam int HIGHEST_STOP = HIGHEST_START + tap_count_of(WINDOWS, ORDERS - 1);
  localparam int SENSED_START = HIGHEST_START / SPACING;
  localparam int SPANNING = (HIGHEST_STOP + 2 * SPACING - 2) / SPACING;
  localparam int SENSED = (SPANNING < LINEAR ? SPANNING : LINEAR) - SENSED_START;
  for (genvar k = 1; k < ORDERS; k++) begin : window
    localparam int COUNT = tap_count_of(WINDOWS, k);
    if (COUNT == 0 || first_tap_of(WINDOWS, k) + COUNT > TAPS) begin : check_window
      each_window_must_hold_a_tap_and_lie_within_TAPS stop ();
    end
  end

  localparam int SPARE = (LAG - 1) * FOLD - 3;
  localparam int CUT_PRODUCTS = SPARE >= 1 ? 1 : 0;
  localparam int CUT_TOTAL = SPARE >= 2 ? 1 : 0;
  localparam int CUT_CHANGE = SPARE >= 3 ? 1 : 0;
  localparam int CUT_OPERANDS = SPARE >= 4 ? 1 : 0;
  localparam int CUT_WHITENED = SPARE >= 5 ? 1 : 0;
  localparam int CUT_LEAVES = SPARE >= 6 ? 1 : 0;
  localparam int CUT_ESTIMATE = SPARE >= 7 ? 1 : 0;
  localparam int CUT_TURNED = SPARE >= 8 ? 1 : 0;
  localparam int CUT_BRANCHES = SPARE >= 9 ? 1 : 0;
  localparam int CUT_OCTAVE = SPARE >= 10 ? 1 : 0;
  localparam int CUT_RESULT = SPARE >= 11 ? 1 : 0;

  // Clocks from `start`. What a stage writes stands from the next clock.
  localparam int UPDATE = 7 + 2 * ORDERS;
  localparam int RECALL = UPDATE - CUT_CHANGE - CUT_TURNED - 1;
  localparam int FILTER = UPDATE + 1;
  localparam int SUMMED = FILTER + FOLD - 1 + CUT_OPERANDS + CUT_PRODUCTS + CUT_RESULT
      + CUT_LEAVES + CUT_BRANCHES + CUT_TOTAL;
  localparam int SUBTRACT = SUMMED + CUT_ESTIMATE;
  localparam int QUEUE = SUBTRACT + 1 + CUT_WHITENED + CUT_OCTAVE;
  localparam int VOTED = FILTER + 4;
  localparam int RETIRE = max_of(QUEUE, VOTED);

  wire adapt, start;
  logic [RETIRE:1] at_reg;
  wire [RETIRE:0] at = {at_reg, start};  // bit t: a sample started t clocks ago
  always_ff @(posedge clk) at_reg <= rst ? '0 : at[RETIRE-1:0];

  wire [2*width(TX)-1:0] tx;
  wire [2*width(RX)-1:0] rx;
  wire [2*width(ESTIMATE)-1:0] estimate;
  wire [2*width(RESIDUAL)-1:0] residual;
  fdsic_live_shell #(
      .TX(TX), .RX(RX), .DC(DC), .ESTIMATE(ESTIMATE), .RESIDUAL(RESIDUAL), .FOLD(FOLD),
      .BANKS(BANKS)
  ) shell (
      .clk, .rst,
      .s_axis_tvalid, .s_axis_tready, .s_axis_tdata,
      .m_axis_tvalid, .m_axis_tready, .m_axis_tdata,
      .reg_valid, .reg_ready, .reg_write, .reg_addr, .reg_wdata, .reg_rdata,
      .bus_write, .bus_clear, .bus_word, .bus_wdata, .select, .rdata,
      .adapt_select(select[ADAPT_BANK]), .adapt_rdata(rdata[ADAPT_BANK]),
      .dc_select(select[DC_BANK]), .dc_rdata(rdata[DC_BANK]),
      .adapt, .start, .tx, .rx, .fetch(at[SUBTRACT-1]), .estimate_valid(at[SUBTRACT]), .estimate,
      .residual, .residual_overflow(overflow[RESIDUAL_FLAG]), .retire(at[RETIRE])
  );

  wire [2*width(WHITENING)-1:0] whitening;
  wire [1:0] boost;
  fdsic_constants #(.FORMAT(WHITENING), .COUNT(2)) whitening_bank (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .select(select[WHITENING_BANK]), .rdata(rdata[WHITENING_BANK]),
      .words(whitening)
  );
  fdsic_constants #(.FORMAT(unsigned_format(2, 0))) boost_bank (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .select(select[BOOST_BANK]), .rdata(rdata[BOOST_BANK]),
      .words(boost)
  );

  // From tx to the basis.
  localparam int BASIS_BITS = 2 * width(BASIS);
  wire [2*width(IMAGE)-1:0] image;
  wire [2*width(MIXER)-1:0] mixer, newest_mixer;
  wire mixer_outside;
  fdsic_requantize #(.IN(IMAGE), .OUT(MIXER), .PARTS(2))
      round_mixer (.in(image), .out(newest_mixer), .overflow(mixer_outside));
  assign overflow[MIXER_FLAG] = at[FILTER] && mixer_outside;
  fdsic_ring #(.FORMAT(MIXER), .LENGTH(FILTER + 1)) mixer_bank (
      .clk, .rst, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .select(select[MIXER_BANK]), .rdata(rdata[MIXER_BANK]),
      .read(start), .oldest(mixer), .write(at[FILTER]), .newest(newest_mixer)
  );

  wire [ORDERS*BASIS_BITS-1:0] heads;
  wire [ORDERS*2*BASIS_BITS-1:0] fronts;
  wire [TERMS*BASIS_BITS-1:0] bases;
  fdsic_live_basis #(
      .ORDERS(ORDERS), .ORDER_SHIFT(ORDER_SHIFT), .TX(TX), .MIXER(MIXER), .MIXED(MIXED),
      .ENVELOPE(ENVELOPE), .BASIS(BASIS)
  ) basis (
      .clk, .at(at[UPDATE-1:0]), .tx, .mixer, .boost, .heads,
      .mixed_overflow(overflow[MIXED_FLAG]),
      .envelope_overflow(overflow[ENVELOPE_FLAG]),
      .basis_overflow(overflow[BASIS_FLAG])
  );
  fdsic_live_taps #(
      .FORMAT(BASIS), .LINES(ORDERS), .WINDOWS(WINDOWS), .SPACING(SPACING),
      .LEAST(WHITENING_TAPS), .TERMS(TERMS)
  ) basis_bank (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .select(select[BASIS_BANK]), .rdata(rdata[BASIS_BANK]),
      .shift(at[UPDATE]), .heads, .terms(bases), .fronts
  );

  // The estimate, and dy/dK.
  localparam int WEIGHT_BITS = 2 * width(WEIGHT);
  wire [(TERMS+1)*WEIGHT_BITS-1:0] weights;
  wire [2*width(SENSITIVITY)-1:0] sensitivity;
  fdsic_live_filter #(
      .TERMS(TERMS), .SENSED_START(SENSED_START), .SENSED(SENSED), .FOLD(FOLD), .WEIGHT(WEIGHT),
      .COEFFICIENT(COEFFICIENT), .BASIS(BASIS), .ESTIMATE(ESTIMATE), .SENSITIVITY(SENSITIVITY),
      .CUT_OPERANDS(CUT_OPERANDS), .CUT_PRODUCTS(CUT_PRODUCTS), .CUT_RESULT(CUT_RESULT),
      .CUT_LEAVES(CUT_LEAVES), .CUT_BRANCHES(CUT_BRANCHES), .CUT_TOTAL(CUT_TOTAL),
      .CUT_ESTIMATE(CUT_ESTIMATE)
  ) filter (
      .clk, .rst, .start(at[FILTER]), .weights, .bases, .summed(at[SUMMED]), .estimate,
      .sensitivity,
      .coefficient_overflow(overflow[COEFFICIENT_FLAG]),
      .estimate_overflow(overflow[ESTIMATE_FLAG]),
      .sensitivity_overflow(overflow[SENSITIVITY_FLAG])
  );
  wire [WHITENING_TAPS*2*width(SENSITIVITY)-1:0] sensitivities;
  fdsic_lines #(.FORMAT(SENSITIVITY), .LENGTH(WHITENING_TAPS)) sensitivity_bank (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .select(select[SENSITIVITY_BANK]), .rdata(rdata[SENSITIVITY_BANK]),
      .shift(at[SUBTRACT]), .heads(sensitivity), .words(sensitivities)
  );

  // The directions wait for their error: a line for each order, and one for K.
  localparam int DIRECTION_BITS = 2 * width(PENDING);
  wire [(ORDERS+1)*DIRECTION_BITS-1:0] recalled;
  wire [(TERMS+1)*DIRECTION_BITS-1:0] directions;
  wire [ORDERS:0] pending_outside;
  for (genvar k = 0; k <= ORDERS; k++) begin : line
    localparam int LINE = k < ORDERS ? BASIS : SENSITIVITY;
    localparam int SHIFT = k < ORDERS ? UPDATE : SUBTRACT;
    localparam int CUT = k < ORDERS ? CUT_PRODUCTS : CUT_WHITENED;
    localparam int LIMIT = k % ORDERS == 0 ? LINEAR_LIMIT : NONLINEAR_LIMIT;
    wire [4*width(LINE)-1:0] front;
    wire [63:0] own_rdata, rdata_so_far;
    if (k < ORDERS) begin : of_order
      assign front = fronts[k*2*BASIS_BITS+:2*BASIS_BITS];
    end else begin : of_mixer
      assign front = sensitivities[4*width(LINE)-1:0];
    end
    fdsic_live_direction #(
        .LINE(LINE), .WHITENING(WHITENING), .PENDING(PENDING), .LIMIT(LIMIT),
        .LAG(LAG), .FIRST(k * LAG), .CUT(CUT)
    ) direction (
        .clk, .rst, .bus_write, .bus_clear, .bus_word, .bus_wdata,
        .select(select[PENDING_BANK]), .rdata(own_rdata),
        .whitening, .shift(at[SHIFT]), .front, .write(at[SHIFT+1+CUT]), .recall(at[RECALL]),
        .oldest(recalled[k*DIRECTION_BITS+:DIRECTION_BITS]), .overflow(pending_outside[k])
    );
    if (k == 0) begin : first
      assign rdata_so_far = own_rdata;
    end else begin : further
      assign rdata_so_far = line[k-1].rdata_so_far | own_rdata;
    end
  end
  assign rdata[PENDING_BANK] = line[ORDERS].rdata_so_far;
  assign overflow[PENDING_FLAG] = pending_outside != '0;
  fdsic_live_taps #(
      .FORMAT(PENDING), .LINES(ORDERS + 1), .WINDOWS(WINDOWS), .SPACING(SPACING), .TERMS(TERMS + 1)
  ) direction_bank (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .select(select[DIRECTION_BANK]), .rdata(rdata[DIRECTION_BANK]),
      .shift(at[RECALL]), .heads(recalled), .terms(directions), .fronts()
  );

  // The error waits likewise.
  wire heeded_early, heeded, worse;
  wire [3:0] rx_exponent_early, rx_exponent, mantissa, exponent;
  fdsic_live_gate #(.TAPS(TAPS), .TX(TX), .RX(RX)) gate (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .hold_select(select[HOLD_BANK]), .hold_rdata(rdata[HOLD_BANK]),
      .start, .tx, .rx, .heeded(heeded_early), .rx_exponent(rx_exponent_early)
  );
  fdsic_delay #(.BITS(5), .CLOCKS(QUEUE - 2))
      delay_gate (.clk, .in({heeded_early, rx_exponent_early}), .out({heeded, rx_exponent}));
  fdsic_live_error #(
      .RESIDUAL(RESIDUAL), .WHITENING(WHITENING), .LAG(LAG), .CUT_WHITENED(CUT_WHITENED),
      .CUT_OCTAVE(CUT_OCTAVE)
  ) error (
      .clk, .rst, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .error_select(select[ERROR_BANK]), .error_rdata(rdata[ERROR_BANK]),
      .mantissa_select(select[MANTISSA_BANK]), .mantissa_rdata(rdata[MANTISSA_BANK]),
      .exponent_select(select[EXPONENT_BANK]), .exponent_rdata(rdata[EXPONENT_BANK]),
      .worse_select(select[WORSE_BANK]), .worse_rdata(rdata[WORSE_BANK]),
      .whitening, .residual_valid(at[SUBTRACT]), .residual, .write(at[QUEUE]), .heeded,
      .rx_exponent, .recall(at[RECALL]), .mantissa, .exponent, .worse
  );

  // The update, and the steering of its step.
  wire [3:0] digits;
  wire [6:0] places;
  wire [9:0] nudge;
  wire restart, vote_early, vote, loud_outside, weight_outside, image_outside, mark_outside;
  fdsic_live_steer #(.LOUD(LOUD)) steer (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .harm_select(select[HARM_BANK]), .harm_rdata(rdata[HARM_BANK]),
      .loud_select(select[LOUD_BANK]), .loud_rdata(rdata[LOUD_BANK]),
      .level_select(select[LEVEL_BANK]), .level_rdata(rdata[LEVEL_BANK]),
      .trust_select(select[TRUST_BANK]), .trust_rdata(rdata[TRUST_BANK]),
      .turn_select(select[TURN_BANK]), .turn_rdata(rdata[TURN_BANK]),
      .adapt, .recall(at[RECALL]), .mantissa, .exponent, .worse, .nudge(nudge),
      .digits, .places(places), .restart, .vote(vote_early), .loud_overflow(loud_outside)
  );
  fdsic_live_weights #(
      .TERMS(TERMS), .WEIGHT(WEIGHT), .IMAGE(IMAGE), .DIRECTION(PENDING),
      .CUT_TURNED(CUT_TURNED), .CUT_CHANGE(CUT_CHANGE)
  ) update (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .gain_select(select[GAIN_BANK]), .gain_rdata(rdata[GAIN_BANK]),
      .weight_select(select[WEIGHT_BANK]), .weight_rdata(rdata[WEIGHT_BANK]),
      .image_select(select[IMAGE_BANK]), .image_rdata(rdata[IMAGE_BANK]),
      .digits, .places(places), .directions, .restart, .write(at[UPDATE]), .weights, .image,
      .weight_overflow(weight_outside), .image_overflow(image_outside)
  );
  fdsic_delay #(.CLOCKS(UPDATE - RECALL)) delay_vote (.clk, .in(vote_early), .out(vote));
  fdsic_live_vote #(.WEIGHT(WEIGHT), .MARK(MARK), .VOTERS(TERMS)) ballot (
      .clk, .rst, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .mark_select(select[MARK_BANK]), .mark_rdata(rdata[MARK_BANK]),
      .heading_select(select[HEADING_BANK]), .heading_rdata(rdata[HEADING_BANK]),
      .nudge_select(select[NUDGE_BANK]), .nudge_rdata(rdata[NUDGE_BANK]),
      .vote, .weights(weights[TERMS*WEIGHT_BITS-1:0]), .write(at[VOTED]), .recall(at[RECALL]),
      .nudge, .mark_overflow(mark_outside)
  );

  // These come from registers that a reset does not clear.
  assign overflow[LOUD_FLAG] = at[RECALL+1] && loud_outside;
  assign overflow[WEIGHT_FLAG] = at[FILTER] && weight_outside;
  assign overflow[IMAGE_FLAG] = at[FILTER] && image_outside;
  assign overflow[MARK_FLAG] = at[FILTER] && mark_outside;

  // These hold copies, or counts that fit.
  assign overflow[ERROR_FLAG] = 1'b0;
  assign overflow[HOLD_FLAG] = 1'b0;
  assign overflow[DIRECTION_FLAG] = 1'b0;
  assign overflow[MANTISSA_FLAG] = 1'b0;
  assign overflow[EXPONENT_FLAG] = 1'b0;
  assign overflow[WORSE_FLAG] = 1'b0;
  assign overflow[HARM_FLAG] = 1'b0;
  assign overflow[LEVEL_FLAG] = 1'b0;
  assign overflow[TRUST_FLAG] = 1'b0;
  assign overflow[TURN_FLAG] = 1'b0;
  assign overflow[HEADING_FLAG] = 1'b0;
  assign overflow[NUDGE_FLAG] = 1'b0;

  wire unused = &{1'b0, sensitivities};

`include "fdsic_formats.svh"
endmodule

`default_nettype wire
