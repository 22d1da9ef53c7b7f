// fdsic_live_shell, with any source, any sink, any register traffic that holds its requests, and a
// core of any latency.
`default_nettype none

module prove_live_shell #(
    parameter int TX = signed_format(16, 12),
    parameter int RX = signed_format(16, 12),
    parameter int DC = signed_format(16, 12),
    parameter int ESTIMATE = signed_format(16, 12),
    parameter int RESIDUAL = signed_format(16, 12),
    parameter int FOLD = 1,
    parameter int BANKS = 3
) (
    input  wire                          clk, rst, pick, s_axis_tvalid, m_axis_tready,
    input  wire [tdata_bits(TX, RX)-1:0] s_axis_tdata,
    input  wire                          reg_valid, reg_write,
    input  wire [31:0]                   reg_addr,
    input  wire [63:0]                   reg_wdata,
    input  wire [BANKS-1:2][63:0]        core_rdata,
    input  wire                          fetches, retires,  // if the core has a sample to do so for
    input  wire [2*width(ESTIMATE)-1:0]  estimate
);
  localparam int DEPTH = 32, WORDS = 32, TARGET = sum_of(RX, DC);

  wire s_axis_tready, m_axis_tvalid, reg_ready, bus_write, bus_clear, start, fetch, retire;
  logic estimate_valid;
  wire [tdata_bits(ESTIMATE, RESIDUAL)-1:0] m_axis_tdata;
  wire [2*width(TX)-1:0] tx;
  wire [2*width(RX)-1:0] rx;
  wire [23:0] bus_word;
  wire [63:0] bus_wdata, reg_rdata;
  wire [BANKS-1:0] select;
  wire [1:0][63:0] own_rdata;
  wire [BANKS-1:0][63:0] rdata = {core_rdata, own_rdata};
  fdsic_live_shell #(
      .TX(TX), .RX(RX), .DC(DC), .ESTIMATE(ESTIMATE), .RESIDUAL(RESIDUAL), .FOLD(FOLD), .BANKS(BANKS)
  ) dut (
      .clk, .rst, .s_axis_tvalid, .s_axis_tready, .s_axis_tdata,
      .m_axis_tvalid, .m_axis_tready, .m_axis_tdata,
      .reg_valid, .reg_ready, .reg_write, .reg_addr, .reg_wdata, .reg_rdata,
      .bus_write, .bus_clear, .bus_word, .bus_wdata, .select, .rdata,
      .adapt_select(select[0]), .adapt_rdata(own_rdata[0]),
      .dc_select(select[1]), .dc_rdata(own_rdata[1]),
      .start, .tx, .rx, .fetch, .estimate_valid, .estimate, .retire
  );

  // Flattening joins these to the signals of the same names.
  localparam logic [2:0] CLEARING = 0, STREAMING = 1;
  wire [2:0] \dut.state_reg ;
  wire [4:0] \dut.clear_reg , \dut.started_reg , \dut.fetched_reg ;
  wire [5:0] \dut.accepted_reg , \dut.computed_reg , \dut.delivered_reg , \dut.retired_reg ;
  wire [index_bits(FOLD)-1:0] \dut.pause_reg ;
  wire [BANKS-1:0][63:0] \dut.rdata_reg ;
  wire [2*width(DC)-1:0] \dut.dc ;
  wire [2*width(TARGET)-1:0] \dut.target_reg ;
  logic [2*width(TARGET)-1:0] \peek.dut.targets [0:DEPTH-1];
  logic [2*width(ESTIMATE)-1:0] \peek.dut.estimates [0:DEPTH-1];
  logic [2*width(RESIDUAL)-1:0] \peek.dut.residuals [0:DEPTH-1];

  wire begun, following;
  wire [5:0] inside_count, ready_count, ahead;
  wire [2*width(RX)-1:0] its_rx;
  wire [2*width(DC)-1:0] its_dc;
  wire [2*width(TARGET)-1:0] its_target;
  wire [2*width(ESTIMATE)-1:0] its_estimate;
  wire [2*width(RESIDUAL)-1:0] its_residual;
  ideal_stream #(
      .TX(TX), .RX(RX), .DC(DC), .TOTAL(ESTIMATE), .ESTIMATE(ESTIMATE), .RESIDUAL(RESIDUAL)
  ) stream (
      .clk, .rst, .pick, .s_axis_tvalid, .s_axis_tready, .s_axis_tdata,
      .m_axis_tvalid, .m_axis_tready, .m_axis_tdata, .start, .total_valid(estimate_valid), .tx,
      .total(estimate), .dc(\dut.dc ), .begun, .inside_count, .ready_count, .following, .ahead,
      .its_rx, .its_dc, .its_target, .its_estimate, .its_residual
  );

  wire accept = s_axis_tvalid && s_axis_tready;
  logic [5:0] flying;  // accepted and not retired
  logic [5:0] awake;   // clocks since the reset, until the banks are clear
  logic [4:0] rested;  // clocks since a sample was accepted, up to FOLD
  logic [2:0] served;  // clocks since a request found the core empty
  logic asked;
  logic [96:0] last_request;
  logic [63:0] gathered, answer;
  wire cleared = awake > WORDS;
  always @* begin
    gathered = '0;
    for (int i = 0; i < BANKS; i++) gathered |= rdata[i];
  end
  always @(posedge clk) begin
    estimate_valid <= fetch;
    flying <= flying + accept - retire;
    awake <= awake + !cleared;
    rested <= accept ? 1 : rested + (rested < FOLD);
    served <= served == 4 ? 0 : served + (cleared && reg_valid && flying == 0);
    {asked, last_request} <= {reg_valid && !reg_ready, reg_write, reg_addr, reg_wdata};
    if (served == 2) answer <= gathered;
    if (rst) {estimate_valid, flying, awake, rested, served, asked} <= {13'd0, 5'(FOLD), 4'd0};
  end

  // The core fetches a sample's target after the clock of its start, and gives the estimate a clock
  // later. It retires only what has started, and never holds 64 samples.
  wire [5:0] started_count = inside_count - start, fetched_count = ready_count + estimate_valid;
  assign fetch = fetches && fetched_count < started_count;
  assign retire = flying != 0 && (retires || flying == 63);
  wire running = begun && !rst;
  premise request_is_held (
      running && asked, reg_valid && {reg_write, reg_addr, reg_wdata} == last_request
  );

  wire newest = following && ahead == started_count;  // the followed sample is starting
  wire on_bus = served == 1 || served == 2;
  claim own_rx (begun && newest, rx == its_rx);
  claim queue_holds (begun, inside_count <= DEPTH);
  claim spaced (begun && accept, rested == FOLD);
  claim full_rate (
      running && cleared && rested == FOLD && inside_count < DEPTH && !reg_valid, s_axis_tready
  );
  claim clears (
      begun && !cleared,
      !s_axis_tready && (awake == 0 || bus_clear && &select && !bus_write
                         && bus_word == awake - 1 && bus_wdata == 0)
  );
  claim access_alone (running && cleared && select != 0, flying == 0 && !accept);
  claim own_access (
      running && cleared,
      !bus_clear && select == (BANKS'(on_bus) << reg_addr[31:24]) && bus_write == (on_bus && reg_write)
      && (!on_bus || bus_word == reg_addr[23:0] && bus_wdata == reg_wdata)
  );
  claim answered_once (begun, reg_ready == (served == 4 && !rst));
  claim own_answer (begun && reg_ready, reg_rdata == answer);
  goal queue_full (begun && ready_count == DEPTH);

  logic [63:0] copied;
  always @* begin
    copied = '0;
    for (int i = 0; i < BANKS; i++) copied |= \dut.rdata_reg [i];
  end
  lemma phase (
      begun,
      awake <= WORDS + 1 && served <= 4 && (served == 0 || cleared && asked && flying == 0)
      && \dut.state_reg == (awake < WORDS ? CLEARING : STREAMING + served)
      && (awake >= WORDS || \dut.clear_reg == awake) && (cleared || inside_count == 0 && flying == 0)
  );
  lemma copy (begun && served == 3, copied == answer);
  lemma pause (begun, 1 <= rested && rested <= FOLD && \dut.pause_reg == FOLD - rested);
  lemma pointers (
      begun,
      6'(\dut.accepted_reg - \dut.retired_reg ) == flying
      && 6'(\dut.accepted_reg - \dut.delivered_reg ) == inside_count
      && 6'(\dut.computed_reg - \dut.delivered_reg ) == ready_count
      && 5'(\dut.accepted_reg - start) == \dut.started_reg
      && 5'(\dut.computed_reg + estimate_valid) == \dut.fetched_reg
      && ready_count + estimate_valid + start <= inside_count
  );
  wire [4:0] slot = \dut.delivered_reg + ahead;
  lemma offset (begun && newest, \dut.dc == its_dc);
  lemma target (begun && following && !newest, \peek.dut.targets [slot] == its_target);
  lemma fetched (
      begun && following && estimate_valid && ahead == ready_count, \dut.target_reg == its_target
  );
  lemma result (
      begun && following && ahead < ready_count,
      \peek.dut.estimates [slot] == its_estimate && \peek.dut.residuals [slot] == its_residual
  );

`include "fdsic_formats.svh"
endmodule
