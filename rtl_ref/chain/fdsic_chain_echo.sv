// SPDX-License-Identifier: MIT
//
// The echo's taps, and how they learn: v = 2^headroom times the sum of h_m u[n - m].
//
// `amplified` follows `tags` by three clocks, and `echo` follows `echo_tags` by five. The whitened
// error waits here for LAG samples.
`default_nettype none

module fdsic_chain_echo #(
    parameter int CLUSTERS = 1,
    parameter logic [6*32-1:0] WINDOWS = {6{tap_window(0, 3)}},
    parameter int TAPS = 3,  // of all clusters
    parameter int SENSED_START = 0,
    parameter int SENSED = 3,
    parameter int LAG = 24,
    parameter int FOLD = 1,
    parameter int AMPLIFIED = signed_format(17, 14),
    parameter int WEIGHT = signed_format(28, 26),
    parameter int COEFFICIENT = signed_format(17, 15),
    parameter int WHITENING = unsigned_format(3, 2),
    parameter int RECENT_HALF = signed_format(16, 11),
    parameter int PENDING = signed_format(8, 5),
    parameter int BACKWARD = signed_format(8, 6),
    parameter int MARK = signed_format(24, 20),
    parameter int ECHO = grown_by(complex_product_of(COEFFICIENT, AMPLIFIED), $clog2(TAPS) + 3)  // derived
) (
    input  wire clk,
    input  wire rst,

    // The register bus; see fdsic_chain_port.
    input  wire        bus_write,
    input  wire        bus_clear,
    input  wire [23:0] bus_word,
    input  wire [63:0] bus_wdata,
    input  wire        headroom_select,
    input  wire        weight_select,
    input  wire        sent_select,
    input  wire        past_select,
    input  wire        recent_select,
    input  wire        recent_half_select,
    input  wire        pending_select,
    input  wire        direction_select,
    input  wire        digits_select,
    input  wire        size_select,
    input  wire [2:0]  common_select,
    output wire [63:0] lines_rdata,
    output wire [63:0] weights_rdata,

    input  wire                                adapt,
    input  wire  [10:0]                        head,
    input  wire                                rewind,
    input  wire  [4*width(WHITENING)-1:0]      whitening,
    input  wire  [1:0]                         boost,
    input  wire  [3:0]                         tags,
    input  wire  [2*width(AMPLIFIED)-1:0]      amplified,
    output wire  [3:0]                         echo_tags,
    output logic [2*width(ECHO)-1:0]           echo,
    input  wire                                error_valid,
    input  wire  [8:0]                         error,  // see fdsic_chain_queue
    input  wire                                backward_wanted,
    output wire  [SENSED*2*width(BACKWARD)-1:0] backward,  // the sensed taps, a clock later
    output wire  [7:0]                         turned,

    // High when a word of that signal has saturated or wrapped.
    output wire weight_overflow,
    output wire coefficient_overflow,
    output wire recent_half_overflow,
    output wire pending_overflow,
    output wire backward_overflow,
    output wire mark_overflow
);
  localparam int SUMMED = 4 + dot_clocks(TAPS, FOLD, 0);
  localparam int LANES = lanes_of(TAPS, FOLD);
  localparam int LEAD = first_tap_of(WINDOWS, 0);
  localparam int FARTHEST = first_tap_of(WINDOWS, CLUSTERS - 1) - LEAD;
  localparam int BITS = 2 * width(AMPLIFIED), PENDING_BITS = 2 * width(PENDING);
  localparam int WEIGHT_BITS = 2 * width(WEIGHT), BACKWARD_BITS = 2 * width(BACKWARD);
  localparam int TOTAL = grown_by(complex_product_of(COEFFICIENT, AMPLIFIED), $clog2(TAPS));
  localparam int ECHO_BITS = width(ECHO);
  localparam int WHITENED = grown_by(sum_of(RECENT_HALF, product_of(RECENT_HALF, WHITENING)), 3);

  wire [4*(SUMMED+1)-1:0] later;
  wire [SUMMED:0] at;
  fdsic_chain_clocks #(.CLOCKS(SUMMED)) clocks (.clk, .rst, .tags, .later, .at);
  assign echo_tags = later[4*(SUMMED-4)+:4];

  // u, at each tap. A further cluster takes it from a ring.
  logic [BITS-1:0] near_reg;
  wire [CLUSTERS*BITS-1:0] heads;
  wire [LANES*BITS-1:0] sent;
  wire [63:0] past_rdata, sent_rdata, whiten_rdata, pending_rdata, direction_rdata;
  always_ff @(posedge clk) near_reg <= amplified;
  if (CLUSTERS > 1) begin : with_gaps
    wire [(CLUSTERS-1)*BITS-1:0] distant;
    fdsic_chain_ring #(
        .FORMAT(AMPLIFIED), .LENGTH(ring_length(FARTHEST + 1)), .READS(CLUSTERS - 1),
        .DELAY(-LEAD), .FURTHER(WINDOWS >> 32)
    ) past_bank (
        .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata,
        .select(past_select), .rdata(past_rdata),
        .head, .rewind, .read(at[3]), .earlier(distant), .write(at[3]), .newest(amplified)
    );
    assign heads = {distant, near_reg};
  end else begin : without_gaps
    assign {heads, past_rdata} = {near_reg, 64'd0};
    wire unused = past_select;
  end
  fdsic_chain_line #(
      .FORMAT(AMPLIFIED), .CLUSTERS(CLUSTERS), .WINDOWS(WINDOWS), .TAPS(TAPS), .FOLD(FOLD)
  ) sent_bank (
      .clk, .rst, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .select(sent_select), .rdata(sent_rdata), .start(at[3]), .heads, .words(sent)
  );

  // The same, whitened and LAG samples later.
  wire [2*width(WHITENED)-1:0] whitened;
  wire [PENDING_BITS-1:0] newest;
  wire [CLUSTERS*PENDING_BITS-1:0] recalled;
  wire [LANES*PENDING_BITS-1:0] directions;
  wire pending_outside;
  fdsic_chain_whiten #(.LINE(AMPLIFIED), .HALF(RECENT_HALF), .WHITENING(WHITENING)) whiten (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .line_select(recent_select), .half_select(recent_half_select), .rdata(whiten_rdata),
      .whitening, .boost, .at(at[4:3]), .in(amplified), .out(whitened),
      .half_overflow(recent_half_overflow)
  );
  fdsic_chain_coarse #(.IN(WHITENED), .OUT(PENDING))
      coarse (.in(whitened), .out(newest), .overflow(pending_outside));
  assign pending_overflow = at[6] && pending_outside;
  fdsic_chain_ring #(
      .FORMAT(PENDING), .LENGTH(ring_length(LAG + FARTHEST)), .READS(CLUSTERS),
      .DELAY(LAG - LEAD), .FURTHER(WINDOWS)
  ) pending_bank (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .select(pending_select), .rdata(pending_rdata),
      .head, .rewind, .read(at[0]), .earlier(recalled), .write(at[6]), .newest
  );
  fdsic_chain_line #(
      .FORMAT(PENDING), .CLUSTERS(CLUSTERS), .WINDOWS(WINDOWS), .TAPS(TAPS), .FOLD(FOLD)
  ) direction_bank (
      .clk, .rst, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .select(direction_select), .rdata(direction_rdata),
      .start(at[0]), .heads(recalled), .words(directions)
  );
  assign lines_rdata = past_rdata | sent_rdata | whiten_rdata | pending_rdata | direction_rdata;

  wire [4*LANES-1:0] digits;
  wire [6:0] size;
  wire clear;
  wire [LANES*WEIGHT_BITS-1:0] weights;
  wire [LANES*2*width(COEFFICIENT)-1:0] coefficients;
  wire [63:0] queue_rdata, taps_rdata, headroom_rdata;
  fdsic_chain_queue #(.LAG(LAG), .COPIES(LANES)) queue (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata, .digits_select, .size_select,
      .rdata(queue_rdata), .head, .rewind, .write(error_valid), .newest(error), .recall(at[0]),
      .digits, .size, .clear
  );
  fdsic_chain_learner #(
      .WEIGHT(WEIGHT), .COEFFICIENT(COEFFICIENT), .DIRECTION(PENDING), .MARK(MARK), .COUNT(TAPS),
      .FOLD(FOLD), .COPIES(LANES)
  ) taps (
      .clk, .rst, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .weight_select, .common_select, .rdata(taps_rdata),
      .adapt, .tags(later[4+:4]), .digits, .size, .clear, .directions,
      .weights, .coefficients, .turned,
      .weight_overflow, .coefficient_overflow, .mark_overflow
  );

  wire [1:0] headroom;
  wire signed [width(TOTAL)-1:0] re, im;
  fdsic_chain_setting #(.FORMAT(unsigned_format(2, 0))) headroom_bank (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .select(headroom_select), .rdata(headroom_rdata), .words(headroom)
  );
  fdsic_chain_dot #(.A(COEFFICIENT), .B(AMPLIFIED), .COUNT(TAPS), .FOLD(FOLD))
      sum_taps (.clk, .start(at[4]), .a(coefficients), .b(sent), .total({im, re}));
  always_ff @(posedge clk) begin
    if (at[SUMMED]) echo <= {ECHO_BITS'(im) << headroom, ECHO_BITS'(re) << headroom};
  end
  assign weights_rdata = queue_rdata | taps_rdata | headroom_rdata;

  // The sensed taps are picked as they pass, and wait for the sample's residual. The last of them
  // is new at PICKED.
  localparam int PICKED = 5 + (SENSED_START + SENSED - 1) / LANES;
  wire [SENSED*BACKWARD_BITS-1:0] picked;
  wire [SENSED-1:0] backward_outside;
  for (genvar i = 0; i < SENSED; i++) begin : sensed
    localparam int LANE = (SENSED_START + i) % LANES, PHASE = (SENSED_START + i) / LANES;
    fdsic_chain_round #(.IN(WEIGHT), .OUT(BACKWARD)) round (
        .clk, .rst, .valid(at[4+PHASE]), .in(weights[LANE*WEIGHT_BITS+:WEIGHT_BITS]),
        .out(picked[i*BACKWARD_BITS+:BACKWARD_BITS]), .overflow(backward_outside[i])
    );
  end
  assign backward_overflow = backward_outside != '0;
  fdsic_chain_carry #(.BITS(SENSED * BACKWARD_BITS), .DEPTH_BITS(FOLD > 2 ? 4 : 5))
      carry (.clk, .rst, .put(at[PICKED]), .in(picked), .take(backward_wanted), .out(backward));

  wire unused_clocks = &{1'b0, later, at, weights};

`include "fdsic_formats.svh"
endmodule

`default_nettype wire
