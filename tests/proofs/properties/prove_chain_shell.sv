// fdsic_chain_shell, with any source, any sink, any register traffic that holds its requests, and a
// core that takes any time over a sample or a peek.
`default_nettype none

module prove_chain_shell #(
    parameter int TX = signed_format(16, 12),
    parameter int RX = signed_format(16, 12),
    parameter int DC = signed_format(16, 12),
    parameter int ESTIMATE = signed_format(16, 12),
    parameter int RESIDUAL = signed_format(16, 12),
    parameter int FOLD = 1,
    parameter int BANKS = 4,
    parameter logic [63:0] PEEKED = 4,
    parameter int CLEAR_BITS = 2,
    parameter int QUEUE_BITS = 2
) (
    input  wire                          clk, rst, pick, s_axis_tvalid, m_axis_tready,
    input  wire [tdata_bits(TX, RX)-1:0] s_axis_tdata,
    input  wire                          reg_valid, reg_write,
    input  wire [31:0]                   reg_addr,
    input  wire [63:0]                   reg_wdata,
    input  wire [BANKS-1:1][63:0]        core_rdata,
    input  wire                          fetches, retires,  // if the core has a sample to do so for
    input  wire                          returns,           // if it has a peek
    input  wire [2*width(ESTIMATE)-1:0]  estimate
);
  localparam int DEPTH = 2 ** QUEUE_BITS, WORDS = 2 ** CLEAR_BITS, TARGET = sum_of(RX, DC);
  localparam int BANK_WORDS = 2 ** 14;  // no bank has more
  localparam int RESULT_BITS = 2 * width(ESTIMATE) + 2 * width(RESIDUAL);

  wire s_axis_tready, m_axis_tvalid, reg_ready, bus_write, bus_clear;
  wire start, fetch, retire, peek, peeked;
  logic estimate_valid;
  wire [tdata_bits(ESTIMATE, RESIDUAL)-1:0] m_axis_tdata;
  wire [2*width(TX)-1:0] tx;
  wire [2*width(RX)-1:0] rx;
  wire [23:0] bus_word;
  wire [63:0] bus_wdata, reg_rdata, own_rdata;
  wire [BANKS-1:0] select;
  wire [BANKS-1:0][63:0] rdata = {core_rdata, own_rdata};
  fdsic_chain_shell #(
      .TX(TX), .RX(RX), .DC(DC), .ESTIMATE(ESTIMATE), .RESIDUAL(RESIDUAL), .FOLD(FOLD),
      .BANKS(BANKS), .PEEKED(PEEKED), .CLEAR_BITS(CLEAR_BITS), .QUEUE_BITS(QUEUE_BITS)
  ) dut (
      .clk, .rst, .s_axis_tvalid, .s_axis_tready, .s_axis_tdata,
      .m_axis_tvalid, .m_axis_tready, .m_axis_tdata,
      .reg_valid, .reg_ready, .reg_write, .reg_addr, .reg_wdata, .reg_rdata,
      .bus_write, .bus_clear, .bus_word, .bus_wdata, .select, .rdata,
      .adapt_select(select[0]), .dc_select(select[1]), .own_rdata,
      .start, .peek, .tx, .rx, .fetch, .estimate_valid, .estimate, .retire, .peeked
  );

  // Flattening joins these to the signals of the same names.
  localparam logic [3:0] CLEARING = 0, STREAMING = 1, PEEKING = 2, DECODE = 3, ANSWER = 8;
  wire [3:0] \dut.state_reg ;
  wire [CLEAR_BITS-1:0] \dut.clear_reg ;
  wire [7:0] \dut.bank_reg ;
  wire [QUEUE_BITS:0] \dut.owed_reg , \dut.flying_reg , \dut.computed_reg , \dut.shown_reg ;
  wire [QUEUE_BITS-1:0] \dut.targets.put_reg , \dut.targets.take_reg ;
  wire [QUEUE_BITS-1:0] \dut.results.put_reg , \dut.results.take_reg ;
  wire \dut.looked_reg , \dut.showing_reg , \dut.shows_next , \dut.dc_bank.registers.index ;
  wire [1:0] \dut.dc_bank.registers.store ;
  wire [index_bits(FOLD)-1:0] \dut.pause_reg ;
  wire [BANKS-1:0][63:0] \dut.rdata_reg ;
  wire [2*width(DC)-1:0] \dut.dc ;
  wire [2*width(TARGET)-1:0] \dut.target ;
  wire [RESULT_BITS-1:0] \dut.result ;
  logic [2*width(TARGET)-1:0] \peek.dut.targets.memory [0:DEPTH-1];
  logic [RESULT_BITS-1:0] \peek.dut.results.memory [0:DEPTH-1];

  wire begun, following;
  wire [QUEUE_BITS:0] inside_count, ready_count, ahead;
  wire [2*width(RX)-1:0] its_rx;
  wire [2*width(DC)-1:0] its_dc;
  wire [2*width(TARGET)-1:0] its_target;
  wire [2*width(ESTIMATE)-1:0] its_estimate;
  wire [2*width(RESIDUAL)-1:0] its_residual;
  ideal_stream #(
      .TX(TX), .RX(RX), .DC(DC), .TOTAL(ESTIMATE), .ESTIMATE(ESTIMATE), .RESIDUAL(RESIDUAL),
      .COUNT_BITS(QUEUE_BITS + 1), .LATE(1)
  ) stream (
      .clk, .rst, .pick, .s_axis_tvalid, .s_axis_tready, .s_axis_tdata,
      .m_axis_tvalid, .m_axis_tready, .m_axis_tdata, .start, .total_valid(estimate_valid), .tx,
      .total(estimate), .dc(\dut.dc ), .begun, .inside_count, .ready_count, .following, .ahead,
      .its_rx, .its_dc, .its_target, .its_estimate, .its_residual
  );

  // The samples.
  wire accept = s_axis_tvalid && s_axis_tready, running = begun && !rst;
  logic [QUEUE_BITS:0] flying;  // accepted and not retired
  logic [CLEAR_BITS:0] awake;   // clocks since the reset, until the banks are clear
  logic [4:0] rested;           // clocks since a sample was accepted, up to FOLD
  wire cleared = awake > WORDS, free = rested == FOLD;
  always @(posedge clk) begin
    estimate_valid <= fetch;
    flying <= flying + accept - retire;
    awake <= awake + !cleared;
    rested <= accept ? 1 : rested + (rested < FOLD);
    if (rst) {estimate_valid, flying, awake} <= '0;
    if (rst) rested <= FOLD;
  end

  // The request. It `shares` a look if it is for the imaginary part of a word whose real part was
  // peeked at, and answered in the clock before it came.
  function automatic logic is_peek(input logic write, input logic [31:0] address);
    is_peek = !write && 1'(PEEKED >> address[31:24]);
  endfunction
  logic asked, looked, shared, last_write;
  logic [31:0] last_addr;
  logic [63:0] last_wdata;
  wire peeking = reg_valid && is_peek(reg_write, reg_addr), pausing = reg_valid && !peeking;
  wire shares = asked ? shared : peeking && looked && reg_addr == last_addr + 1;
  wire in_bank = reg_addr[23:0] < BANK_WORDS;
  always @(posedge clk) begin
    {last_write, last_addr, last_wdata, shared} <= {reg_write, reg_addr, reg_wdata, shares};
    asked <= !rst && reg_valid && !reg_ready;
    looked <= reg_ready && peeking && in_bank && !reg_addr[0];
  end

  // Its progress. A write is answered two clocks after it begins, a read six, and a peek four after
  // it has come through.
  logic sent;       // `peek` was high for this request, before this clock
  logic returned;   // and has come through
  logic [2:0] due;  // clocks until the answer, and its own
  logic was_free, owed_peek;
  logic [63:0] gathered, answer;
  wire looking = peek || sent && !returned;
  wire begins = cleared && due == 0 && (shares || pausing && flying == 0);
  wire owes_peek = peeking && !shares && !sent && !peek;
  always @* begin
    gathered = '0;
    for (int i = 0; i < BANKS; i++) gathered |= rdata[i];
  end
  always @(posedge clk) begin
    {sent, returned} <= reg_ready ? '0 : {sent || peek, returned || peeked};
    due <= peeked ? 4 : begins ? (reg_write ? 2 : 6) : due - (due != 0);
    {was_free, owed_peek} <= {free && cleared, owes_peek};
    if (due == 3) answer <= gathered;
    if (rst) {sent, returned, due, owed_peek} <= '0;
  end

  // The core fetches a sample's target after the clock of its start, and gives the estimate a clock
  // later. It retires only what has started, and holds fewer than twice the queue's samples. Each
  // peek comes through once.
  wire [QUEUE_BITS:0] started_count = inside_count - start;
  wire [QUEUE_BITS:0] fetched_count = ready_count + estimate_valid;
  assign fetch = fetches && fetched_count < started_count;
  assign retire = flying != 0 && (retires || &flying);
  assign peeked = returns && looking;
  premise request_is_held (
      running && asked,
      reg_valid && {reg_write, reg_addr, reg_wdata} == {last_write, last_addr, last_wdata}
  );

  wire newest = following && ahead == started_count;  // the followed sample is starting
  wire has_room = running && cleared && free && inside_count < DEPTH;
  wire writing = reg_write && due == 2, on_bus = writing || looking || due >= 3;
  claim own_rx (begun && newest, rx == its_rx);
  claim queue_holds (begun, inside_count <= DEPTH);
  // Synthesis may give anything for a word that is read as it is written.
  claim no_collision (
      begun && (fetch || \dut.shows_next ),
      !(start && fetch && \dut.targets.put_reg == \dut.targets.take_reg )
      && !(estimate_valid && \dut.shows_next && \dut.results.put_reg == \dut.results.take_reg )
  );
  claim spaced (begun && accept, free);
  claim full_rate (has_room && !reg_valid, s_axis_tready);
  claim clears (
      begun && !cleared,
      !s_axis_tready && (awake == 0 || bus_clear && &select && !bus_write
                         && bus_word == awake - 1 && bus_wdata == 0)
  );
  claim access_alone (running && cleared && select != 0 && !peeking, flying == 0 && !accept);
  // So no sample comes between the two parts of a value, if `reg_valid` stays high.
  claim access_pauses (begun && pausing, !s_axis_tready);
  claim own_access (
      running && cleared,
      !bus_clear && select == (BANKS'(on_bus && in_bank) << reg_addr[31:24]) && bus_write == writing
      && (select == 0 || bus_word == reg_addr[23:0]) && (!writing || bus_wdata == reg_wdata)
  );
  claim answered_once (begun, reg_ready == (due == 1 && !rst));
  claim own_answer (begun && reg_ready && !reg_write, reg_rdata == answer);
  claim peek_refuses_none (has_room && peeking, s_axis_tready);
  // In the first clock in which a sample could start, so with or before the next one.
  claim peek_in_turn (begun && owed_peek, peek == was_free && (peek || !start));
  claim peek_once (running && (peek || reg_ready && peeking && !shares), peek ? owed_peek : sent);
  claim one_look (running && shares, !peek);
  goal queue_full (begun && ready_count == DEPTH);
  goal peek_with_sample (begun && peek && start);
  goal sample_within_look (begun && shares && accept);

  logic [63:0] copied;
  always @* begin
    copied = '0;
    for (int i = 0; i < BANKS; i++) copied |= \dut.rdata_reg [i];
  end
  wire busy = looking || due != 0, was_peek = is_peek(last_write, last_addr);
  lemma phase (
      begun,
      awake <= WORDS + 1 && (awake >= WORDS || \dut.clear_reg == awake)
      && (cleared || inside_count == 0 && flying == 0 && !looked) && due <= (last_write ? 2 : 6)
      && \dut.state_reg == (awake < WORDS ? CLEARING : looking ? PEEKING : due == 0 ? STREAMING
                            : last_write && due == 2 ? DECODE : ANSWER + 1 - due)
  );
  lemma serving (
      begun && busy,
      cleared && asked && (was_peek || flying == 0) && (!last_write || bus_wdata == last_wdata)
      && (sent || peek) == (was_peek && !shared) && (!shared || was_peek)
  );
  lemma progress (
      begun,
      !(peek && sent) && returned == (sent && due != 0) && (!peek || due == 0) && (!sent || due <= 4)
      && (busy || !asked || !shared)
  );
  lemma address (
      begun && (busy || looked),
      \dut.bank_reg == last_addr[31:24] && bus_word == (last_addr & BANK_WORDS - 1)
  );
  lemma look (
      begun,
      \dut.looked_reg == looked
      && (!looked || !asked && was_peek && last_addr[23:0] < BANK_WORDS && !last_addr[0])
  );
  lemma copy (begun && due == 2 && !last_write, copied == answer);
  lemma pause (begun, 1 <= rested && rested <= FOLD && \dut.pause_reg == FOLD - rested);
  wire [QUEUE_BITS:0] delivered = \dut.shown_reg - \dut.showing_reg ;
  lemma pointers (
      begun,
      \dut.flying_reg == flying && \dut.owed_reg == inside_count && \dut.showing_reg <= ready_count
      && \dut.computed_reg == (QUEUE_BITS + 1)'(delivered + ready_count)
      && \dut.results.put_reg == QUEUE_BITS'(\dut.computed_reg )
      && \dut.results.take_reg == QUEUE_BITS'(\dut.shown_reg )
      && \dut.targets.put_reg == QUEUE_BITS'(delivered + started_count)
      && \dut.targets.take_reg == QUEUE_BITS'(delivered + fetched_count)
      && 32'(ready_count) + estimate_valid + start <= inside_count
  );
  wire [QUEUE_BITS-1:0] slot = delivered + ahead;
  lemma storing (
      begun && \dut.dc_bank.registers.store != 0 && \dut.dc_bank.registers.index == 0,
      !cleared || due == 1 && last_write
  );
  lemma offset (begun && newest, \dut.dc == its_dc);
  lemma target (begun && following && !newest, \peek.dut.targets.memory [slot] == its_target);
  lemma fetched (
      begun && following && estimate_valid && ahead == ready_count, \dut.target == its_target
  );
  lemma result (
      begun && following && ahead < ready_count,
      {its_residual, its_estimate}
      == (ahead == 0 && \dut.showing_reg ? \dut.result : \peek.dut.results.memory [slot])
  );

`include "fdsic_formats.svh"
endmodule
