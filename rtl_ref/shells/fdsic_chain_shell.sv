// SPDX-License-Identifier: MIT
//
// The two streams, the register port and the subtraction, for a long pipeline that takes a sample
// every FOLD clocks.
//
//   start -> the core's pipeline -> fetch -> estimate_valid -> output queue
//
// As in fdsic_live_shell, the pipeline never stalls: a sample is let in only when the queue has
// room for its result. An access waits until every sample in flight has retired, and holds the
// stream meanwhile.
//
// A read of a bank in PEEKED does not. It sends `peek` down the pipeline in its turn among the
// samples, so it too sees all that came before it, and none that come after. If the imaginary part
// is asked for straight after the real one, it is answered from the same look.
`default_nettype none
// verilator lint_off PINCONNECTEMPTY

module fdsic_chain_shell #(
    parameter int TRANSMITTERS = 1,
    parameter int RECEIVERS = 1,
    parameter int TX = signed_format(16, 12),
    parameter int RX = signed_format(16, 12),
    parameter int DC = signed_format(16, 12),
    parameter int ESTIMATE = signed_format(16, 12),
    parameter int RESIDUAL = signed_format(16, 12),
    parameter int FOLD = 1,
    parameter int BANKS = 2,
    parameter logic [63:0] PEEKED = 0,  // a bit for each bank
    parameter int CLEAR_BITS = 5,  // no bank needs more than 2^this clocks to clear
    parameter int QUEUE_BITS = 5,  // 2^this results: more than are ever in flight
    parameter int IN_BITS = 2 * (TRANSMITTERS * field_bits(TX) + RECEIVERS * field_bits(RX)),  // derived
    parameter int OUT_BITS = RECEIVERS * tdata_bits(ESTIMATE, RESIDUAL)  // derived
) (
    input  wire                 clk,
    input  wire                 rst,
    input  wire                 s_axis_tvalid,
    output wire                 s_axis_tready,
    input  wire  [IN_BITS-1:0]  s_axis_tdata,
    output wire                 m_axis_tvalid,
    input  wire                 m_axis_tready,
    output wire  [OUT_BITS-1:0] m_axis_tdata,
    input  wire                 reg_valid,
    output wire                 reg_ready,
    input  wire                 reg_write,
    input  wire  [31:0]         reg_addr,
    input  wire  [63:0]         reg_wdata,
    output wire  [63:0]         reg_rdata,

    // The register bus, to every bank; see fdsic_switch. `select` lasts a clock for a write. For a
    // read it lasts until the answer, which may take three clocks and come in any row of `rdata`.
    output logic                   bus_write,
    output logic                   bus_clear,
    output wire  [23:0]            bus_word,
    output logic [63:0]            bus_wdata,
    output logic [BANKS-1:0]       select,
    input  wire  [BANKS-1:0][63:0] rdata,
    // The shell's own banks.
    input  wire                    adapt_select,
    input  wire                    dc_select,
    output wire  [63:0]            own_rdata,

    output wire                                    adapt,
    output logic                                   start,  // a new sample is in `tx` and `rx`
    output logic                                   peek,
    output logic [TRANSMITTERS*2*width(TX)-1:0]    tx,
    output logic [RECEIVERS*2*width(RX)-1:0]       rx,
    input  wire                                    fetch,  // a clock before estimate_valid
    input  wire                                    estimate_valid,
    input  wire  [RECEIVERS*2*width(ESTIMATE)-1:0] estimate,
    output wire  [RECEIVERS*2*width(RESIDUAL)-1:0] residual,  // valid with the estimate
    output wire                                    residual_overflow,
    input  wire                                    retire,  // with a sample's last write to the state
    input  wire                                    peeked  // `peek` has come through
);
  localparam int PAUSE_BITS = index_bits(FOLD);
  localparam int WORD_BITS = 14 + $clog2(TRANSMITTERS);  // enough for the largest bank
  localparam int TARGET = sum_of(RX, DC), PARTS = 2 * RECEIVERS;
  localparam int RESULT_BITS = PARTS * (width(ESTIMATE) + width(RESIDUAL));

  enum logic [3:0] {
    CLEARING, STREAMING, PEEKING, DECODE, FETCH, SHOW, GATHER, JOIN, ANSWER
  } state_reg;
  logic [CLEAR_BITS-1:0] clear_reg;
  logic [WORD_BITS-1:0] word_reg;
  logic [7:0] bank_reg;
  logic [63:0] answer_reg;
  logic [PAUSE_BITS-1:0] pause_reg;  // clocks until the multipliers are free again
  logic looked_reg;  // the last clock answered a peek at a real part
  // Counts of samples. The top bit of a count that a queue uses tells full from empty.
  logic [QUEUE_BITS:0] owed_reg, flying_reg, computed_reg, shown_reg;
  logic showing_reg;

  wire [7:0] bank = reg_addr[31:24];
  wire in_bank = reg_addr[23:WORD_BITS] == '0;
  wire wants_peek = reg_valid && !reg_write && bank[7:6] == '0 && PEEKED[bank[5:0]];
  wire wants_pause = reg_valid && !wants_peek;
  wire is_free = FOLD == 1 || pause_reg == '0;
  wire is_up = state_reg != CLEARING && !bus_clear && !rst;
  wire accept = s_axis_tvalid && s_axis_tready, deliver = m_axis_tvalid && m_axis_tready;
  assign s_axis_tready = is_up && is_free && !owed_reg[QUEUE_BITS] && !wants_pause;
  assign m_axis_tvalid = showing_reg && !rst;
  assign reg_ready = state_reg == ANSWER && !rst;
  assign reg_rdata = answer_reg;

  wire is_idle = is_up && state_reg == STREAMING;
  wire in_look = looked_reg && reg_addr == {bank_reg, 24'({word_reg[WORD_BITS-1:1], 1'b1})};
  wire begins_peek = is_idle && wants_peek && !in_look && is_free;
  wire begins = is_idle && (wants_peek ? in_look : reg_valid && flying_reg == '0);
  wire is_reading = state_reg == PEEKING || !bus_write && (state_reg == DECODE || state_reg == FETCH)
      || state_reg == SHOW;
  wire active = (begins || begins_peek || is_reading) && in_bank;
  wire [BANKS-1:0] select_next;
  wire [63:0] answer;
  logic [BANKS-1:0][63:0] rdata_reg;
  fdsic_switch #(.BANKS(BANKS)) switch_banks (
      .active, .every_bank(state_reg == CLEARING), .bank, .select(select_next), .rdata(rdata_reg),
      .answer
  );
  assign bus_word = 24'(word_reg);

  wire [PARTS*width(DC)-1:0] dc;
  wire [63:0] adapt_rdata, dc_rdata;
  fdsic_chain_setting #(.FORMAT(unsigned_format(1, 0))) adapt_bank (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .select(adapt_select), .rdata(adapt_rdata), .words(adapt)
  );
  fdsic_chain_setting #(.FORMAT(DC), .PARTS(2), .COUNT(RECEIVERS)) dc_bank (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .select(dc_select), .rdata(dc_rdata), .words(dc)
  );
  assign own_rdata = adapt_rdata | dc_rdata;

  wire [TRANSMITTERS*2*width(TX)-1:0] offered_tx;
  wire [PARTS*width(RX)-1:0] offered_rx;
  wire [RESULT_BITS-1:0] result;
  wire shows_next = computed_reg != shown_reg && (!showing_reg || m_axis_tready);
  fdsic_chain_carry #(.BITS(RESULT_BITS), .DEPTH_BITS(QUEUE_BITS)) results (
      .clk, .rst, .put(estimate_valid), .in({residual, estimate}), .take(shows_next), .out(result)
  );
  fdsic_antenna_tdata #(
      .TRANSMITTERS(TRANSMITTERS), .RECEIVERS(RECEIVERS), .TX(TX), .RX(RX), .ESTIMATE(ESTIMATE),
      .RESIDUAL(RESIDUAL)
  ) tdata (
      .s_axis_tdata, .offered_tx, .offered_rx, .estimate(result[PARTS*width(ESTIMATE)-1:0]),
      .residual(result[RESULT_BITS-1-:PARTS*width(RESIDUAL)]), .m_axis_tdata
  );

  wire [PARTS*width(TARGET)-1:0] target_next, target;
  wire [RECEIVERS-1:0] outside;
  fdsic_chain_carry #(.BITS(PARTS * width(TARGET)), .DEPTH_BITS(QUEUE_BITS))
      targets (.clk, .rst, .put(start), .in(target_next), .take(fetch), .out(target));
  for (genvar r = 0; r < RECEIVERS; r++) begin : hearer
    localparam int RX_BITS = 2 * width(RX), DC_BITS = 2 * width(DC);
    localparam int TARGET_BITS = 2 * width(TARGET);
    localparam int ESTIMATE_BITS = 2 * width(ESTIMATE), RESIDUAL_BITS = 2 * width(RESIDUAL);
    fdsic_add #(.A(RX), .B(DC), .PARTS(2), .SUBTRACT(1)) sub_dc (
        .a(rx[r*RX_BITS+:RX_BITS]), .b(dc[r*DC_BITS+:DC_BITS]),
        .out(target_next[r*TARGET_BITS+:TARGET_BITS]), .overflow()
    );
    fdsic_add #(.A(TARGET), .B(ESTIMATE), .OUT(RESIDUAL), .PARTS(2), .SUBTRACT(1)) sub_estimate (
        .a(target[r*TARGET_BITS+:TARGET_BITS]), .b(estimate[r*ESTIMATE_BITS+:ESTIMATE_BITS]),
        .out(residual[r*RESIDUAL_BITS+:RESIDUAL_BITS]), .overflow(outside[r])
    );
  end
  assign residual_overflow = estimate_valid && outside != '0;

  always_ff @(posedge clk) begin
    {start, peek} <= {accept, begins_peek};
    if (s_axis_tvalid && is_free) {rx, tx} <= {offered_rx, offered_tx};
    if (accept) pause_reg <= PAUSE_BITS'(FOLD - 1);
    else if (pause_reg != '0) pause_reg <= pause_reg - 1'b1;
    if (accept != deliver) owed_reg <= accept ? owed_reg + 1'b1 : owed_reg - 1'b1;
    if (accept != retire) flying_reg <= accept ? flying_reg + 1'b1 : flying_reg - 1'b1;
    if (estimate_valid) computed_reg <= computed_reg + 1'b1;
    if (shows_next) shown_reg <= shown_reg + 1'b1;
    showing_reg <= shows_next || showing_reg && !m_axis_tready;

    {select, bus_write, bus_clear} <= {select_next, begins && reg_write, state_reg == CLEARING};
    looked_reg <= state_reg == ANSWER && wants_peek && in_bank && !word_reg[0];
    if (state_reg == GATHER) rdata_reg <= rdata;
    if (state_reg == JOIN) answer_reg <= answer;
    case (state_reg)
      CLEARING: begin
        {word_reg, bus_wdata} <= {WORD_BITS'(clear_reg), 64'd0};
        clear_reg <= clear_reg + 1'b1;
        if (clear_reg == '1) state_reg <= STREAMING;
      end
      STREAMING: begin
        if (reg_valid && !bus_clear) {bank_reg, word_reg} <= {bank, reg_addr[WORD_BITS-1:0]};
        if (reg_valid && !bus_clear && reg_write) bus_wdata <= reg_wdata;
        if (begins) state_reg <= DECODE;
        if (begins_peek) state_reg <= PEEKING;
      end
      PEEKING: if (peeked) state_reg <= SHOW;
      DECODE: begin
        if (bus_write) state_reg <= ANSWER;
        else state_reg <= FETCH;
      end
      FETCH: state_reg <= SHOW;
      SHOW: state_reg <= GATHER;
      GATHER: state_reg <= JOIN;
      JOIN: state_reg <= ANSWER;
      default: state_reg <= STREAMING;
    endcase
    if (rst) begin
      state_reg <= CLEARING;
      {clear_reg, pause_reg, looked_reg, showing_reg} <= '0;
      {owed_reg, flying_reg, computed_reg, shown_reg} <= '0;
    end
  end

`include "fdsic_formats.svh"
endmodule

`default_nettype wire
