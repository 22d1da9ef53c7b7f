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
    parameter int CURVE = signed_format(26, 26),         // c
    parameter int MIXER = with_floor(signed_format(15, 16)),  // K, to multiply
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
    parameter int FLAW = with_floor(signed_format(14, 17)),  // r, to multiply
    parameter int HEARD = with_floor(signed_format(16, 12)),  // v
    parameter int EXCESS = with_floor(signed_format(17, 10)),  // |v|^2 - middle
    parameter int TERM = with_floor(signed_format(17, 9)),  // the cube, and conj(v)
    parameter int ERROR_HALF = with_floor(signed_format(21, 14)),  // e, half whitened
    parameter int BACKWARD = with_floor(signed_format(8, 6)),  // h, to go backwards
    parameter int LOUD = with_floor(unsigned_format(25, 22)),  // the mean of 2^octave
    parameter int MARK = with_floor(signed_format(24, 20))  // a weight at the last vote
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
