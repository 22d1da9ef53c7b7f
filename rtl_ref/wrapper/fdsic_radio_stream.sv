// SPDX-License-Identifier: MIT
//
// The samples' way through the wrapper. It adds one clock to the core's latency.
//
//   s_axis -+- tx -> delay line -+-> core -------------+-> m_axis
//           +- rx -> register ---+                     |
//           +- tlast, tuser -----+-> queue -> bypass --+
//
// The queue holds what belongs to each sample that is inside the core, whatever its latency. Each
// transmitter has a delay line of its own. Where antennas share a port, antenna 0 is lowest.
`default_nettype none

module fdsic_radio_stream #(
    parameter int TRANSMITTERS = 1,
    parameter int RECEIVERS = 1,
    parameter int TX_BITS = 16,          // of one part
    parameter int RX_BITS = 18,
    parameter int ESTIMATE_BITS = 18,
    parameter int RESIDUAL_BITS = 18,
    parameter int RX_FORMAT = 0,         // as the core takes them
    parameter int RESIDUAL_FORMAT = 0,
    parameter int IN_BITS = 80,          // of s_axis_tdata, in which each part fills whole bytes
    parameter int OUT_BITS = 96,         // of m_axis_tdata, likewise
    parameter int USER_BITS = 1,
    parameter int QUEUE_BITS = 7         // full rate needs 2^QUEUE_BITS >= the core's latency
) (
    input  wire                        clk,
    input  wire                        rst,             // synchronous, active high
    input  wire                        loaded,          // no sample is taken before
    input  wire                        hold,            // keeps samples from the core
    input  wire  [13*TRANSMITTERS-1:0] delay,           // taken with each sample
    input  wire                        bypass,          // likewise

    input  wire                        s_axis_tvalid,
    output wire                        s_axis_tready,
    input  wire  [IN_BITS-1:0]         s_axis_tdata,    // {rx_im, rx_re, tx_im, tx_re}
    input  wire                        s_axis_tlast,
    input  wire  [USER_BITS-1:0]       s_axis_tuser,
    output wire                        m_axis_tvalid,
    input  wire                        m_axis_tready,
    output wire  [OUT_BITS-1:0]        m_axis_tdata,    // {residual, estimate}, likewise
    output wire                        m_axis_tlast,
    output wire  [USER_BITS-1:0]       m_axis_tuser,

    output wire                        core_in_valid,   // to the core's s_axis
    input  wire                        core_in_ready,
    output wire  [IN_BITS-1:0]         core_in_data,
    input  wire                        core_out_valid,  // from its m_axis
    output wire                        core_out_ready,
    input  wire  [OUT_BITS-1:0]        core_out_data,

    output wire                        delivered,       // a result leaves; the next two are its own
    output wire  [RECEIVERS*2*RX_BITS-1:0]       rx,        // {imaginary, real}
    output wire  [RECEIVERS*2*RESIDUAL_BITS-1:0] residual   // the core's, in bypass too
);
  localparam int TX_FIELD = (TX_BITS + 7) / 8 * 8;
  localparam int RX_FIELD = (RX_BITS + 7) / 8 * 8;
  localparam int ESTIMATE_FIELD = (ESTIMATE_BITS + 7) / 8 * 8;
  localparam int RESIDUAL_FIELD = (RESIDUAL_BITS + 7) / 8 * 8;
  localparam int PARTS = 2 * RECEIVERS;
  localparam int FIRST_RX = 2 * TRANSMITTERS * TX_FIELD, FIRST_RESIDUAL = PARTS * ESTIMATE_FIELD;

  // One sample waits here while the delay line is read.
  logic waiting, waiting_bypass, waiting_last;
  logic [USER_BITS-1:0] waiting_user;
  logic [PARTS*RX_BITS-1:0] waiting_rx;
  wire [PARTS*RX_BITS-1:0] offered_rx;

  wire room;
  wire entering = core_in_valid && core_in_ready;
  wire taken = s_axis_tvalid && s_axis_tready;
  assign s_axis_tready = loaded && (entering || !waiting) && !rst;
  assign core_in_valid = waiting && room && !hold;

  always_ff @(posedge clk) begin
    if (entering) waiting <= 1'b0;
    if (taken) begin
      waiting <= 1'b1;
      waiting_bypass <= bypass;
      waiting_last <= s_axis_tlast;
      waiting_user <= s_axis_tuser;
      waiting_rx <= offered_rx;
    end
    if (rst) waiting <= 1'b0;
  end

  for (genvar t = 0; t < TRANSMITTERS; t++) begin : transmitter
    localparam int RE = 2 * t * TX_FIELD, IM = RE + TX_FIELD;
    wire [TX_BITS-1:0] re, im;
    fdsic_radio_delay #(.BITS(2 * TX_BITS)) line (
        .clk, .rst, .shift(taken), .delay(delay[13*t+:13]),
        .in({s_axis_tdata[IM+:TX_BITS], s_axis_tdata[RE+:TX_BITS]}), .out({im, re})
    );
    assign core_in_data[RE+:2*TX_FIELD] = {TX_FIELD'(im), TX_FIELD'(re)};
  end

  wire queued, bypassed;
  fdsic_radio_queue #(.BITS(2 + USER_BITS + PARTS * RX_BITS), .DEPTH_BITS(QUEUE_BITS)) queue (
      .clk, .rst,
      .push(entering), .room, .in({waiting_bypass, waiting_last, waiting_user, waiting_rx}),
      .pop(delivered), .out_valid(queued), .out({bypassed, m_axis_tlast, m_axis_tuser, rx})
  );

  // In bypass the estimate is zero, and the residual is rx.
  wire [PARTS*RESIDUAL_BITS-1:0] rounded;
  wire [OUT_BITS-1:0] plain;
  wire [RECEIVERS-1:0] clipped;
  for (genvar r = 0; r < RECEIVERS; r++) begin : receiver
    fdsic_requantize #(.IN(RX_FORMAT), .OUT(RESIDUAL_FORMAT), .PARTS(2)) round_rx (
        .in(rx[2*r*RX_BITS+:2*RX_BITS]), .out(rounded[2*r*RESIDUAL_BITS+:2*RESIDUAL_BITS]),
        .overflow(clipped[r])
    );
  end
  assign plain[FIRST_RESIDUAL-1:0] = '0;
  for (genvar i = 0; i < PARTS; i++) begin : part
    localparam int IN = FIRST_RX + i * RX_FIELD, OUT = FIRST_RESIDUAL + i * RESIDUAL_FIELD;
    wire signed [RESIDUAL_BITS-1:0] plain_part = rounded[i*RESIDUAL_BITS+:RESIDUAL_BITS];
    assign offered_rx[i*RX_BITS+:RX_BITS] = s_axis_tdata[IN+:RX_BITS];
    assign core_in_data[IN+:RX_FIELD] = RX_FIELD'(waiting_rx[i*RX_BITS+:RX_BITS]);
    assign plain[OUT+:RESIDUAL_FIELD] = RESIDUAL_FIELD'(plain_part);
    assign residual[i*RESIDUAL_BITS+:RESIDUAL_BITS] = core_out_data[OUT+:RESIDUAL_BITS];
  end

  assign m_axis_tvalid = core_out_valid && queued && !rst;  // AXI forbids valid during reset
  assign core_out_ready = m_axis_tready && queued;
  assign m_axis_tdata = bypassed ? plain : core_out_data;
  assign delivered = m_axis_tvalid && m_axis_tready;

  wire unused = &{1'b0, s_axis_tdata, clipped};  // padding; and the flags are the core's alone
endmodule

`default_nettype wire
