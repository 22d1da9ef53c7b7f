// SPDX-License-Identifier: MIT
//
// The samples' way through the wrapper. It adds one clock to the core's latency.
//
//   s_axis -+- tx -> delay line -+-> core -------------+-> m_axis
//           +- rx -> register ---+                     |
//           +- tlast, tuser -----+-> queue -> bypass --+
//
// The queue holds what belongs to each sample that is inside the core, whatever its latency.
`default_nettype none

module fdsic_radio_stream #(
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
    input  wire  [12:0]                delay,           // taken with each sample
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
    output wire  [2*RX_BITS-1:0]       rx,              // {imaginary, real}
    output wire  [2*RESIDUAL_BITS-1:0] residual         // the core's, in bypass too
);
  localparam int TX_FIELD = (TX_BITS + 7) / 8 * 8;
  localparam int RX_FIELD = (RX_BITS + 7) / 8 * 8;
  localparam int ESTIMATE_FIELD = (ESTIMATE_BITS + 7) / 8 * 8;
  localparam int RESIDUAL_FIELD = (RESIDUAL_BITS + 7) / 8 * 8;

  // One sample waits here while the delay line is read.
  logic waiting, waiting_bypass, waiting_last;
  logic [USER_BITS-1:0] waiting_user;
  logic [RX_BITS-1:0] rx_re, rx_im;
  wire [TX_BITS-1:0] tx_re, tx_im;

  wire room;
  wire entering = core_in_valid && core_in_ready;
  wire taken = s_axis_tvalid && s_axis_tready;
  assign s_axis_tready = loaded && (entering || !waiting) && !rst;
  assign core_in_valid = waiting && room && !hold;
  assign core_in_data = {RX_FIELD'(rx_im), RX_FIELD'(rx_re), TX_FIELD'(tx_im), TX_FIELD'(tx_re)};

  always_ff @(posedge clk) begin
    if (entering) waiting <= 1'b0;
    if (taken) begin
      waiting <= 1'b1;
      waiting_bypass <= bypass;
      waiting_last <= s_axis_tlast;
      waiting_user <= s_axis_tuser;
      rx_re <= s_axis_tdata[2*TX_FIELD+:RX_BITS];
      rx_im <= s_axis_tdata[2*TX_FIELD+RX_FIELD+:RX_BITS];
    end
    if (rst) waiting <= 1'b0;
  end

  fdsic_radio_delay #(.BITS(2 * TX_BITS)) line (
      .clk, .rst, .shift(taken), .delay,
      .in({s_axis_tdata[TX_FIELD+:TX_BITS], s_axis_tdata[0+:TX_BITS]}), .out({tx_im, tx_re})
  );

  wire queued, bypassed;
  fdsic_radio_queue #(.BITS(2 + USER_BITS + 2 * RX_BITS), .DEPTH_BITS(QUEUE_BITS)) queue (
      .clk, .rst,
      .push(entering), .room, .in({waiting_bypass, waiting_last, waiting_user, rx_im, rx_re}),
      .pop(delivered), .out_valid(queued), .out({bypassed, m_axis_tlast, m_axis_tuser, rx})
  );

  // In bypass the estimate is zero, and the residual is rx.
  wire signed [RESIDUAL_BITS-1:0] plain_re, plain_im;
  wire clipped;
  fdsic_requantize #(.IN(RX_FORMAT), .OUT(RESIDUAL_FORMAT), .PARTS(2)) round_rx (
      .in(rx), .out({plain_im, plain_re}), .overflow(clipped)
  );
  wire [OUT_BITS-1:0] plain = {
    RESIDUAL_FIELD'(plain_im), RESIDUAL_FIELD'(plain_re), {2 * ESTIMATE_FIELD{1'b0}}
  };

  assign m_axis_tvalid = core_out_valid && queued && !rst;  // AXI forbids valid during reset
  assign core_out_ready = m_axis_tready && queued;
  assign m_axis_tdata = bypassed ? plain : core_out_data;
  assign delivered = m_axis_tvalid && m_axis_tready;
  assign residual = {
    core_out_data[2*ESTIMATE_FIELD+RESIDUAL_FIELD+:RESIDUAL_BITS],
    core_out_data[2*ESTIMATE_FIELD+:RESIDUAL_BITS]
  };

  wire unused = &{1'b0, s_axis_tdata, clipped};  // padding; and the flags are the core's alone
endmodule

`default_nettype wire
