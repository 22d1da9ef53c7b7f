// SPDX-License-Identifier: MIT
//
// The taps from every transmitter to one receiver, and how they learn:
//
//   v = 2^headroom times the sum of h_t,m u_t[n - m]
//
// `sent` and `directions` come as fdsic_chain_feed gives them, and `echo` follows `echo_tags` by
// five clocks. The whitened error waits here for LAG samples.
`default_nettype none

module fdsic_chain_echo #(
    parameter int ANTENNA = 0,  // its words follow those of the antennas before it
    parameter int TRANSMITTERS = 1,
    parameter int TAPS = 3,  // from each
    parameter int SENSED_START = 0,
    parameter int SENSED = 3,
    parameter int LAG = 24,
    parameter int FOLD = 1,
    parameter int AMPLIFIED = signed_format(17, 14),
    parameter int WEIGHT = signed_format(28, 26),
    parameter int COEFFICIENT = signed_format(17, 15),
    parameter int PENDING = signed_format(8, 5),
    parameter int BACKWARD = signed_format(8, 6),
    parameter int MARK = signed_format(24, 20),
    parameter int LANES = lanes_of(TAPS, FOLD),  // derived
    parameter int TOTAL = grown_by(complex_product_of(COEFFICIENT, AMPLIFIED), $clog2(TAPS)),  // derived
    parameter int ECHO = grown_by(TOTAL, $clog2(TRANSMITTERS) + 3)  // derived
) (
    input  wire clk,
    input  wire rst,

    // The register bus; see fdsic_chain_port.
    input  wire        bus_write,
    input  wire        bus_clear,
    input  wire [23:0] bus_word,
    input  wire [63:0] bus_wdata,
    input  wire        weight_select,
    input  wire        digits_select,
    input  wire        size_select,
    input  wire [2:0]  common_select,
    output wire [63:0] rdata,

    input  wire                                              adapt,
    input  wire  [10:0]                                      head,
    input  wire                                              rewind,
    input  wire  [1:0]                                       headroom,
    input  wire  [3:0]                                       tags,
    input  wire  [TRANSMITTERS*LANES*2*width(AMPLIFIED)-1:0] sent,
    input  wire  [TRANSMITTERS*LANES*2*width(PENDING)-1:0]   directions,
    output wire  [3:0]                                       echo_tags,
    output logic [2*width(ECHO)-1:0]                         echo,
    input  wire                                              error_valid,
    input  wire  [8:0]                                       error,  // see fdsic_chain_queue
    input  wire                                              backward_wanted,
    output wire  [TRANSMITTERS*SENSED*2*width(BACKWARD)-1:0] backward,  // a clock later
    output wire  [9:0]                                       turned,

    // High when a word of that signal has saturated or wrapped.
    output wire weight_overflow,
    output wire coefficient_overflow,
    output wire backward_overflow,
    output wire mark_overflow
);
  localparam int JOINING = TRANSMITTERS > 1 ? 1 : 0;  // the clocks that adding the echoes takes
  localparam int JOINED = 4 + dot_clocks(TAPS, FOLD, 0) + JOINING;
  localparam int SENT_BITS = LANES * 2 * width(AMPLIFIED), PENDING_BITS = LANES * 2 * width(PENDING);
  localparam int WEIGHT_BITS = 2 * width(WEIGHT), BACKWARD_BITS = 2 * width(BACKWARD);
  localparam int TOTAL_BITS = 2 * width(TOTAL), ECHO_BITS = width(ECHO);
  localparam int SUM_BITS = width(TOTAL) + $clog2(TRANSMITTERS);

  wire [4*(JOINED+1)-1:0] later;
  wire [JOINED:0] at;
  fdsic_chain_clocks #(.CLOCKS(JOINED)) clocks (.clk, .rst, .tags, .later, .at);
  assign echo_tags = later[4*(JOINED-4)+:4];

  wire [TRANSMITTERS*4*LANES-1:0] digits;
  wire [6:0] size;
  wire clear;
  wire [63:0] queue_rdata;
  fdsic_chain_queue #(.ANTENNA(ANTENNA), .LAG(LAG), .COPIES(TRANSMITTERS * LANES)) queue (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata, .digits_select, .size_select,
      .rdata(queue_rdata), .head, .rewind, .write(error_valid), .newest(error), .recall(at[0]),
      .digits, .size, .clear
  );

  wire [TRANSMITTERS*TOTAL_BITS-1:0] totals;
  wire [TRANSMITTERS*SENSED*BACKWARD_BITS-1:0] picked;
  wire [TRANSMITTERS*SENSED-1:0] backward_outside;
  wire [TRANSMITTERS-1:0] weight_outside, coefficient_outside, mark_outside;
  for (genvar t = 0; t < TRANSMITTERS; t++) begin : pair
    wire [LANES*WEIGHT_BITS-1:0] weights;
    wire [LANES*2*width(COEFFICIENT)-1:0] coefficients;
    wire [63:0] own_rdata, rdata_so_far;
    wire [7:0] own_turned;
    wire [9:0] turned_so_far;
    fdsic_chain_learner #(
        .WEIGHT(WEIGHT), .COEFFICIENT(COEFFICIENT), .DIRECTION(PENDING), .MARK(MARK), .COUNT(TAPS),
        .SHARE(ANTENNA * TRANSMITTERS + t), .FOLD(FOLD), .COPIES(LANES)
    ) taps (
        .clk, .rst, .bus_write, .bus_clear, .bus_word, .bus_wdata,
        .weight_select, .common_select, .rdata(own_rdata),
        .adapt, .tags(later[4+:4]), .digits(digits[t*4*LANES+:4*LANES]), .size, .clear,
        .directions(directions[t*PENDING_BITS+:PENDING_BITS]),
        .weights, .coefficients, .turned(own_turned), .weight_overflow(weight_outside[t]),
        .coefficient_overflow(coefficient_outside[t]), .mark_overflow(mark_outside[t])
    );
    fdsic_chain_dot #(.A(COEFFICIENT), .B(AMPLIFIED), .COUNT(TAPS), .FOLD(FOLD)) sum_taps (
        .clk, .start(at[4]), .a(coefficients), .b(sent[t*SENT_BITS+:SENT_BITS]),
        .total(totals[t*TOTAL_BITS+:TOTAL_BITS])
    );
    if (t == 0) begin : first
      assign {rdata_so_far, turned_so_far} = {queue_rdata | own_rdata, 10'(own_turned)};
    end else begin : further
      assign rdata_so_far = pair[t-1].rdata_so_far | own_rdata;
      assign turned_so_far = pair[t-1].turned_so_far + 10'(own_turned);
    end

    // The sensed taps are picked as they pass, and wait for the sample's residual.
    for (genvar i = 0; i < SENSED; i++) begin : sensed
      localparam int LANE = (SENSED_START + i) % LANES, PHASE = (SENSED_START + i) / LANES;
      fdsic_chain_round #(.IN(WEIGHT), .OUT(BACKWARD)) round (
          .clk, .rst, .valid(at[4+PHASE]), .in(weights[LANE*WEIGHT_BITS+:WEIGHT_BITS]),
          .out(picked[(t*SENSED+i)*BACKWARD_BITS+:BACKWARD_BITS]),
          .overflow(backward_outside[t*SENSED+i])
      );
    end
    wire unused = &{1'b0, weights};
  end
  assign rdata = pair[TRANSMITTERS-1].rdata_so_far;
  assign {weight_overflow, coefficient_overflow} = {weight_outside != '0, coefficient_outside != '0};
  assign {backward_overflow, mark_overflow} = {backward_outside != '0, mark_outside != '0};

  wire [2*SUM_BITS-1:0] sum;
  wire signed [SUM_BITS-1:0] re, im;
  fdsic_sum #(.TERM(TOTAL), .TERMS(TRANSMITTERS)) add_pairs (.terms(totals), .total(sum));
  fdsic_delay #(.BITS(10 + 2 * SUM_BITS), .CLOCKS(JOINING))
      cut (.clk, .in({pair[TRANSMITTERS-1].turned_so_far, sum}), .out({turned, im, re}));
  always_ff @(posedge clk) begin
    if (at[JOINED]) echo <= {ECHO_BITS'(im) << headroom, ECHO_BITS'(re) << headroom};
  end

  localparam int PICKED = 5 + (SENSED_START + SENSED - 1) / LANES;  // the last of them is new
  fdsic_chain_carry #(.BITS(TRANSMITTERS * SENSED * BACKWARD_BITS), .DEPTH_BITS(FOLD > 2 ? 4 : 5))
      carry (.clk, .rst, .put(at[PICKED]), .in(picked), .take(backward_wanted), .out(backward));

  wire unused_clocks = &{1'b0, later, at};

`include "fdsic_formats.svh"
endmodule

`default_nettype wire
