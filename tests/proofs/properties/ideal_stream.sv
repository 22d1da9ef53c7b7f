// What every shell owes its two streams, and what it may expect of a core's totals.
//
// It follows one sample from input to output. The solver picks which, so the claim is about all.
`default_nettype none

module ideal_stream #(
    parameter int TX = signed_format(16, 12),
    parameter int RX = signed_format(16, 12),
    parameter int DC = signed_format(16, 12),
    parameter int TOTAL = signed_format(16, 12),
    parameter int ESTIMATE = signed_format(16, 12),
    parameter int RESIDUAL = signed_format(16, 12),
    parameter int COUNT_BITS = 6,
    parameter bit LATE = 0  // 1 if a result is offered two clocks after its total, and not one
) (
    input  wire                                  clk, rst, pick,
    input  wire                                  s_axis_tvalid, s_axis_tready,
    input  wire [tdata_bits(TX, RX)-1:0]             s_axis_tdata,
    input  wire                                  m_axis_tvalid, m_axis_tready,
    input  wire [tdata_bits(ESTIMATE, RESIDUAL)-1:0] m_axis_tdata,
    input  wire                                  start, total_valid,
    input  wire [2*width(TX)-1:0]                  tx,
    input  wire [2*width(TOTAL)-1:0]               total,
    input  wire [2*width(DC)-1:0]                  dc,

    output logic                                 begun = 1'b0,
    output logic [COUNT_BITS-1:0]                inside_count,  // accepted and not delivered
    output logic [COUNT_BITS-1:0]                ready_count,   // those of them that have a total
    output logic                                 following,     // a picked sample is inside
    output logic [COUNT_BITS-1:0]                ahead,         // samples that leave before it
    output logic [2*width(RX)-1:0]                 its_rx,
    output logic [2*width(DC)-1:0]                 its_dc,
    output wire  [2*width(sum_of(RX, DC))-1:0]    its_target,    // rx - dc
    output logic [2*width(ESTIMATE)-1:0]           its_estimate,  // once ahead < ready_count
    output logic [2*width(RESIDUAL)-1:0]           its_residual
);
  localparam int TARGET = sum_of(RX, DC), DIFFERENCE = sum_of(TARGET, ESTIMATE);
  localparam int TX_FIELD = field_bits(TX), RX_FIELD = field_bits(RX);
  localparam int ESTIMATE_FIELD = field_bits(ESTIMATE), RESIDUAL_FIELD = field_bits(RESIDUAL);

  // Part i of a complex word, and its value as an integer at the binary point of format `at`.
  `define PART(word, f) word[i*width(f)+:width(f)]
  `define VALUE(word, f, at) \
    ($signed({is_signed(f) && word[(i+1)*width(f)-1], `PART(word, f)}) <<< frac(at) - frac(f))

  wire [2*width(TX)-1:0] offered_tx;
  wire [2*width(RX)-1:0] offered_rx;
  wire [2*width(ESTIMATE)-1:0] estimate;
  wire [2*width(RESIDUAL)-1:0] residual;
  wire [tdata_bits(ESTIMATE, RESIDUAL)-1:0] its_tdata;
  for (genvar i = 0; i < 2; i++) begin : part
    assign `PART(offered_tx, TX) = s_axis_tdata >> i * TX_FIELD;
    assign `PART(offered_rx, RX) = s_axis_tdata >> 2 * TX_FIELD + i * RX_FIELD;
    assign `PART(its_target, TARGET) = `VALUE(its_rx, RX, TARGET) - `VALUE(its_dc, DC, TARGET);

    wire [width(DIFFERENCE)-1:0] difference =
        `VALUE(its_target, TARGET, DIFFERENCE) - `VALUE(estimate, ESTIMATE, DIFFERENCE);
    ideal_requantize #(.IN(TOTAL), .OUT(ESTIMATE))
        round_estimate (.in(`PART(total, TOTAL)), .out(`PART(estimate, ESTIMATE)));
    ideal_requantize #(.IN(DIFFERENCE), .OUT(RESIDUAL))
        round_residual (.in(difference), .out(`PART(residual, RESIDUAL)));

    assign its_tdata[i*ESTIMATE_FIELD+:ESTIMATE_FIELD] = `VALUE(its_estimate, ESTIMATE, ESTIMATE);
    assign its_tdata[2*ESTIMATE_FIELD+i*RESIDUAL_FIELD+:RESIDUAL_FIELD] =
        `VALUE(its_residual, RESIDUAL, RESIDUAL);
  end

  wire accept = s_axis_tvalid && s_axis_tready;
  wire deliver = m_axis_tvalid && m_axis_tready;
  logic accepted, waited, totalled;
  logic [2*width(TX)-1:0] last_tx;
  logic [tdata_bits(ESTIMATE, RESIDUAL)-1:0] last_tdata;
  always @(posedge clk) begin
    {begun, totalled} <= {1'b1, total_valid};
    {accepted, last_tx} <= {accept, offered_tx};
    {waited, last_tdata} <= {m_axis_tvalid && !m_axis_tready, m_axis_tdata};
    inside_count <= inside_count + accept - deliver;
    ready_count <= ready_count + total_valid - deliver;

    if (following) begin
      if (total_valid && ahead == ready_count) {its_estimate, its_residual} <= {estimate, residual};
      if (deliver) {following, ahead} <= {ahead != 0, ahead - 1'b1};
    end else if (accept && pick) begin
      {following, its_rx, its_dc} <= {1'b1, offered_rx, dc};
      ahead <= inside_count - deliver;
    end
    if (rst) {inside_count, ready_count, following} <= '0;
  end

  premise starts_in_reset (!begun, rst);
  // The core gives a total only for a sample that has started, in that clock or any later one.
  premise total_is_due (!rst && total_valid, ready_count < inside_count);

  wire running = begun && !rst;
  wire leaving = begun && m_axis_tvalid && following && ahead == 0;
  claim quiet_in_reset (rst, !m_axis_tvalid && !s_axis_tready);
  claim one_start_each (begun, start == accepted && (!start || tx == last_tx));
  // No ready is in this claim, so valid never waits for one.
  claim one_output_each (running, m_axis_tvalid == (ready_count > (LATE && totalled)));
  claim held (running && waited, m_axis_tvalid && m_axis_tdata == last_tdata);
  claim own_data (leaving, m_axis_tdata == its_tdata);
  lemma counts (begun, ready_count <= inside_count && (!following || ahead < inside_count));
  goal delivered_late (leaving && waited && deliver);

`include "fdsic_formats.svh"
endmodule
