// SPDX-License-Identifier: MIT
//
// The two streams, the register port and the subtraction, for a pipeline of any length that
// takes a sample every FOLD clocks.
//
//   start -> the core's pipeline -> fetch -> estimate_valid -> output queue
//
// As in fdsic_stream_shell, the pipeline never stalls: a sample is let in only when the queue has
// room for its result, and the register port is served once every sample in flight has retired.
// Here an access stays on the bus for several clocks, so that a bank may take one to decode it.
`default_nettype none
// verilator lint_off PINCONNECTEMPTY

module fdsic_live_shell #(
    parameter int TX = signed_format(16, 12),
    parameter int RX = signed_format(16, 12),
    parameter int DC = signed_format(16, 12),
    parameter int ESTIMATE = signed_format(16, 12),
    parameter int RESIDUAL = signed_format(16, 12),
    parameter int FOLD = 1,
    parameter int BANKS = 2
) (
    input  wire                                       clk,
    input  wire                                       rst,
    input  wire                                       s_axis_tvalid,
    output wire                                       s_axis_tready,
    input  wire  [tdata_bits(TX, RX)-1:0]             s_axis_tdata,
    output wire                                       m_axis_tvalid,
    input  wire                                       m_axis_tready,
    output wire  [tdata_bits(ESTIMATE, RESIDUAL)-1:0] m_axis_tdata,
    input  wire                                       reg_valid,
    output wire                                       reg_ready,
    input  wire                                       reg_write,
    input  wire  [31:0]                               reg_addr,
    input  wire  [63:0]                               reg_wdata,
    output wire  [63:0]                               reg_rdata,

    // The register bus, to every bank; see fdsic_switch.
    output logic                   bus_write,
    output logic                   bus_clear,
    output logic [23:0]            bus_word,
    output logic [63:0]            bus_wdata,
    output logic [BANKS-1:0]       select,
    input  wire  [BANKS-1:0][63:0] rdata,
    // The shell's own banks.
    input  wire                    adapt_select,
    output wire  [63:0]            adapt_rdata,
    input  wire                    dc_select,
    output wire  [63:0]            dc_rdata,

    output wire                          adapt,
    output logic                         start,  // a new sample is in `tx` and `rx`
    output logic [2*width(TX)-1:0]       tx,
    output logic [2*width(RX)-1:0]       rx,
    input  wire                          fetch,  // a clock before estimate_valid
    input  wire                          estimate_valid,
    input  wire  [2*width(ESTIMATE)-1:0] estimate,
    output wire  [2*width(RESIDUAL)-1:0] residual,  // valid with the estimate
    output wire                          residual_overflow,
    input  wire                          retire  // after a sample's last write to the state
);
  localparam int QUEUE_BITS = 5;  // 32 results: more than are ever in flight
  localparam int PAUSE_BITS = index_bits(FOLD);
  localparam int TARGET = sum_of(RX, DC);

  enum logic [2:0] {CLEARING, STREAMING, DECODE, ACCESS, GATHER, ANSWER} state_reg;
  logic [4:0] clear_reg;
  logic [63:0] answer_reg;
  logic [PAUSE_BITS-1:0] pause_reg;  // clocks until the multipliers are free again
  // Counts of samples. Their low bits address the queues; the top bit tells full from empty.
  logic [QUEUE_BITS:0] accepted_reg, computed_reg, delivered_reg, retired_reg;
  logic [QUEUE_BITS-1:0] started_reg, fetched_reg;

  wire full = (accepted_reg ^ delivered_reg) == {1'b1, {QUEUE_BITS{1'b0}}};
  wire room = !full && (FOLD == 1 || pause_reg == '0);
  wire accept = s_axis_tvalid && s_axis_tready;
  // The last word is cleared a clock after CLEARING ends.
  assign s_axis_tready = state_reg == STREAMING && !bus_clear && room && !reg_valid && !rst;
  assign m_axis_tvalid = computed_reg != delivered_reg && !rst;
  assign reg_ready = state_reg == ANSWER && !rst;
  assign reg_rdata = answer_reg;

  wire begins = state_reg == STREAMING && !bus_clear && reg_valid && accepted_reg == retired_reg;
  wire active = begins || state_reg == DECODE;
  wire [BANKS-1:0] select_next;
  wire [63:0] answer;
  logic [BANKS-1:0][63:0] rdata_reg;
  fdsic_switch #(.BANKS(BANKS)) switch_banks (
      .active, .every_bank(state_reg == CLEARING), .bank(reg_addr[31:24]), .select(select_next),
      .rdata(rdata_reg), .answer
  );

  wire [2*width(DC)-1:0] dc;
  fdsic_constants #(.FORMAT(unsigned_format(1, 0))) adapt_bank (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .select(adapt_select), .rdata(adapt_rdata), .words(adapt)
  );
  fdsic_constants #(.FORMAT(DC), .PARTS(2)) dc_bank (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .select(dc_select), .rdata(dc_rdata), .words(dc)
  );

  wire [2*width(TX)-1:0] offered_tx;
  wire [2*width(RX)-1:0] offered_rx;
  logic [2*width(ESTIMATE)-1:0] estimates[0:2**QUEUE_BITS-1];
  logic [2*width(RESIDUAL)-1:0] residuals[0:2**QUEUE_BITS-1];
  fdsic_tdata #(.TX(TX), .RX(RX), .ESTIMATE(ESTIMATE), .RESIDUAL(RESIDUAL)) tdata (
      .s_axis_tdata, .offered_tx, .offered_rx, .estimate(estimates[delivered_reg[QUEUE_BITS-1:0]]),
      .residual(residuals[delivered_reg[QUEUE_BITS-1:0]]), .m_axis_tdata
  );

  wire [2*width(TARGET)-1:0] target_next;
  logic [2*width(TARGET)-1:0] targets[0:2**QUEUE_BITS-1];
  logic [2*width(TARGET)-1:0] target_reg;
  wire outside;
  fdsic_add #(.A(RX), .B(DC), .PARTS(2), .SUBTRACT(1))
      sub_dc (.a(rx), .b(dc), .out(target_next), .overflow());
  fdsic_add #(.A(TARGET), .B(ESTIMATE), .OUT(RESIDUAL), .PARTS(2), .SUBTRACT(1))
      sub_estimate (.a(target_reg), .b(estimate), .out(residual), .overflow(outside));
  assign residual_overflow = estimate_valid && outside;

  always_ff @(posedge clk) begin
    start <= accept;
    if (s_axis_tvalid) {rx, tx} <= {offered_rx, offered_tx};
    if (accept) accepted_reg <= accepted_reg + 1'b1;
    if (accept) pause_reg <= PAUSE_BITS'(FOLD - 1);
    else if (pause_reg != '0) pause_reg <= pause_reg - 1'b1;
    if (start) begin
      targets[started_reg] <= target_next;
      started_reg <= started_reg + 1'b1;
    end
    if (fetch) begin
      target_reg <= targets[fetched_reg];
      fetched_reg <= fetched_reg + 1'b1;
    end
    if (estimate_valid) begin
      estimates[computed_reg[QUEUE_BITS-1:0]] <= estimate;
      residuals[computed_reg[QUEUE_BITS-1:0]] <= residual;
      computed_reg <= computed_reg + 1'b1;
    end
    if (retire) retired_reg <= retired_reg + 1'b1;
    if (m_axis_tvalid && m_axis_tready) delivered_reg <= delivered_reg + 1'b1;

    // The access is on the bus in DECODE and ACCESS. To write a word twice does no harm.
    {select, bus_write, bus_clear} <= {select_next, active && reg_write, state_reg == CLEARING};
    if (state_reg == ACCESS) rdata_reg <= rdata;
    if (state_reg == GATHER) answer_reg <= answer;
    case (state_reg)
      CLEARING: begin
        {bus_word, bus_wdata} <= {24'(clear_reg), 64'd0};
        clear_reg <= clear_reg + 1'b1;
        if (clear_reg == '1) state_reg <= STREAMING;
      end
      STREAMING: begin
        // A ring clears its last word a clock late, with the data that is then on the bus.
        if (reg_valid && !bus_clear) {bus_word, bus_wdata} <= {reg_addr[23:0], reg_wdata};
        if (begins) state_reg <= DECODE;
      end
      DECODE: state_reg <= ACCESS;
      ACCESS: state_reg <= GATHER;
      GATHER: state_reg <= ANSWER;
      default: state_reg <= STREAMING;
    endcase
    if (rst) begin
      state_reg <= CLEARING;
      {clear_reg, pause_reg, started_reg, fetched_reg} <= '0;
      {accepted_reg, computed_reg, delivered_reg, retired_reg} <= '0;
    end
  end

`include "fdsic_formats.svh"
endmodule

`default_nettype wire
