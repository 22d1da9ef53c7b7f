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
  if (TAPS < 1 || TAPS > 32) begin : check_taps
    initial $fatal(1, "TAPS must be 1 to 32");
  end
  if (ORDER % 2 != 1 || ORDER > 9) begin : check_order
    initial $fatal(1, "ORDER must be odd, and at most 9");
  end
  if (LAG < 4 || LAG > 32) begin : check_lag
    initial $fatal(1, "LAG must be 4 to 32");
  end
  if (FOLD < 1 || FOLD > 16) begin : check_fold
    initial $fatal(1, "FOLD must be 1 to 16");
  end

  // Each state signal is a bank, and its number is the top byte of its addresses.
  localparam int ADAPT_BANK = 0;
  localparam int DC_BANK = 1;
  localparam int WHITENING_BANK = 2;
  localparam int BOOST_BANK = 3;
  localparam int GAIN_BANK = 4;
  localparam int WEIGHT_BANK = 5;
  localparam int IMAGE_BANK = 6;
  localparam int MIXER_BANK = 7;
  localparam int BASIS_BANK = 8;
  localparam int SENSITIVITY_BANK = 9;
  localparam int ERROR_BANK = 10;
  localparam int HOLD_BANK = 11;
  localparam int PENDING_BANK = 12;
  localparam int DIRECTION_BANK = 13;
  localparam int MANTISSA_BANK = 14;
  localparam int EXPONENT_BANK = 15;
  localparam int WORSE_BANK = 16;
  localparam int HARM_BANK = 17;
  localparam int LOUD_BANK = 18;
  localparam int LEVEL_BANK = 19;
  localparam int TRUST_BANK = 20;
  localparam int TURN_BANK = 21;
  localparam int MARK_BANK = 22;
  localparam int HEADING_BANK = 23;
  localparam int NUDGE_BANK = 24;
  localparam int BANKS = 25;

  localparam int ESTIMATE_FLAG = 0;
  localparam int RESIDUAL_FLAG = 1;
  localparam int WEIGHT_FLAG = 2;
  localparam int COEFFICIENT_FLAG = 3;
  localparam int IMAGE_FLAG = 4;
  localparam int MIXER_FLAG = 5;
  localparam int MIXED_FLAG = 6;
  localparam int ENVELOPE_FLAG = 7;
  localparam int BASIS_FLAG = 8;
  localparam int SENSITIVITY_FLAG = 9;
  localparam int ERROR_FLAG = 10;
  localparam int HOLD_FLAG = 11;
  localparam int PENDING_FLAG = 12;
  localparam int DIRECTION_FLAG = 13;
  localparam int MANTISSA_FLAG = 14;
  localparam int EXPONENT_FLAG = 15;
  localparam int WORSE_FLAG = 16;
  localparam int HARM_FLAG = 17;
  localparam int LOUD_FLAG = 18;
  localparam int LEVEL_FLAG = 19;
  localparam int TRUST_FLAG = 20;
  localparam int TURN_FLAG = 21;
  localparam int MARK_FLAG = 22;
  localparam int HEADING_FLAG = 23;
  localparam int NUDGE_FLAG = 24;

  // The register bus, from the shell to the banks; see fdsic_switch.
  wire bus_write, bus_clear;
  wire [23:0] bus_word;
  wire [63:0] bus_wdata;
  wire [BANKS-1:0] select;
  wire [BANKS-1:0][63:0] rdata;
// END derived
