// What the wrapper owes its two streams and the core's, and the core that stands between them.
//
// It follows one sample from input to output. The solver picks which, so the claim is about all.
`default_nettype none

module ideal_radio_stream #(
    parameter int TX_BITS = 16,
    parameter int RX_FORMAT = signed_format(16, 12),
    parameter int ESTIMATE_BITS = 16,
    parameter int RESIDUAL_FORMAT = signed_format(16, 12),
    parameter int IN_BITS = 64,
    parameter int OUT_BITS = 64,
    parameter int USER_BITS = 1,
    parameter int QUEUE_BITS = 7
) (
    input  wire                 clk, rst, begun, pick, loaded, bypass,
    input  wire                 holding,  // the core's port is in a use that stops samples
    input  wire                 s_axis_tvalid, s_axis_tready, s_axis_tlast,
    input  wire [IN_BITS-1:0]   s_axis_tdata,
    input  wire [USER_BITS-1:0] s_axis_tuser, m_axis_tuser,
    input  wire                 m_axis_tvalid, m_axis_tready, m_axis_tlast,
    input  wire [OUT_BITS-1:0]  m_axis_tdata,
    output wire [2*TX_BITS-1:0] offered_tx, core_tx,

    // The core takes a sample when it likes, and offers the result in any later clock.
    input  wire                 core_in_valid, core_in_ready, core_out_ready, gives,
    input  wire [IN_BITS-1:0]   core_in_data,
    input  wire [OUT_BITS-1:0]  result,
    output wire                 core_out_valid,
    output wire [OUT_BITS-1:0]  core_out_data,

    output logic                  waiting,    // a sample was taken, and is not yet in the core
    output logic [QUEUE_BITS+1:0] in_core,
    output wire                   due,        // one has been there for two clocks
    output logic                  following,  // a picked sample is inside
    output logic [QUEUE_BITS+1:0] ahead,      // samples that leave before it
    output logic [2*width(RX_FORMAT)+USER_BITS+1:0] its  // {bypass, tlast, tuser, rx}
);
  localparam int DEPTH = 2 ** QUEUE_BITS;
  localparam int RX_BITS = width(RX_FORMAT), RESIDUAL_BITS = width(RESIDUAL_FORMAT);
  localparam int TX_FIELD = (TX_BITS + 7) / 8 * 8, ESTIMATE_FIELD = (ESTIMATE_BITS + 7) / 8 * 8;
  localparam int RX_FIELD = field_bits(RX_FORMAT), RESIDUAL_FIELD = field_bits(RESIDUAL_FORMAT);

  wire its_bypass, its_last;
  wire [USER_BITS-1:0] its_user;
  wire [2*RX_BITS-1:0] offered_rx, core_rx, its_rx;
  wire [OUT_BITS-1:0] plain;  // its result in bypass
  assign {its_bypass, its_last, its_user, its_rx} = its;
  assign plain[0+:2*ESTIMATE_FIELD] = '0;
  for (genvar i = 0; i < 2; i++) begin : part
    assign offered_tx[i*TX_BITS+:TX_BITS] = s_axis_tdata >> i * TX_FIELD;
    assign offered_rx[i*RX_BITS+:RX_BITS] = s_axis_tdata >> 2 * TX_FIELD + i * RX_FIELD;
    assign core_tx[i*TX_BITS+:TX_BITS] = core_in_data >> i * TX_FIELD;
    assign core_rx[i*RX_BITS+:RX_BITS] = core_in_data >> 2 * TX_FIELD + i * RX_FIELD;
    wire signed [RESIDUAL_BITS-1:0] rounded;
    ideal_requantize #(.IN(RX_FORMAT), .OUT(RESIDUAL_FORMAT))
        round_rx (.in(its_rx[i*RX_BITS+:RX_BITS]), .out(rounded));
    assign plain[2*ESTIMATE_FIELD+i*RESIDUAL_FIELD+:RESIDUAL_FIELD] = rounded;
  end

  wire take = s_axis_tvalid && s_axis_tready, enter = core_in_valid && core_in_ready;
  wire leave = core_out_valid && core_out_ready, deliver = m_axis_tvalid && m_axis_tready;
  wire [OUT_BITS+USER_BITS:0] beat = {m_axis_tlast, m_axis_tuser, m_axis_tdata};
  logic entered, core_waited, waited;
  logic [OUT_BITS-1:0] last_result;
  logic [OUT_BITS+USER_BITS:0] last_beat;
  assign core_out_valid = core_waited || gives && in_core != 0;
  assign core_out_data = core_waited ? last_result : result;
  assign due = in_core > entered;
  always @(posedge clk) begin
    {core_waited, last_result} <= {core_out_valid && !core_out_ready, core_out_data};
    {waited, last_beat} <= {m_axis_tvalid && !m_axis_tready, beat};
    entered <= enter;
    waiting <= take || waiting && !enter;
    in_core <= in_core + enter - leave;
    if (following) begin
      if (deliver) {following, ahead} <= {ahead != 0, ahead - 1'b1};
    end else if (take && pick) begin
      {following, its} <= {1'b1, bypass, s_axis_tlast, s_axis_tuser, offered_rx};
      ahead <= in_core + waiting - deliver;
    end
    if (rst) {core_waited, entered, waiting, in_core, following} <= '0;
  end

  wire running = begun && !rst;
  wire leaving = begun && m_axis_tvalid && following && ahead == 0;
  claim nothing_before_load (begun && !loaded, !s_axis_tready && !core_in_valid);
  // An equality: no sample is lost or repeated, and only the core's port or a full queue stops one.
  claim full_rate (
      running && loaded,
      s_axis_tready == (enter || !waiting)
      && core_in_valid == (waiting && in_core - due < DEPTH && !holding)
  );
  claim own_input (begun && following && ahead == in_core, core_rx == its_rx);
  claim one_output_each (running, deliver == leave && (!m_axis_tvalid || core_out_valid && due));
  claim never_waits (running && core_out_valid && due, m_axis_tvalid);
  claim held (running && waited, m_axis_tvalid && beat == last_beat);
  claim own_tags (leaving, m_axis_tlast == its_last && m_axis_tuser == its_user);
  claim own_data (leaving, m_axis_tdata == (its_bypass ? plain : core_out_data));
  claim queue_holds (begun, in_core <= DEPTH + 1);  // one more stands in the RAM's output register
  lemma counts (
      begun,
      entered <= in_core && core_waited <= in_core && (!following || ahead < in_core + waiting)
      && (loaded || !waiting && in_core == 0)
  );
  goal queue_full (begun && waiting && in_core == DEPTH + 1);
  goal bypassed_late (leaving && its_bypass && waited && deliver);

`include "fdsic_formats.svh"
endmodule
