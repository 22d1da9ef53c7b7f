// SPDX-License-Identifier: MIT
//
// What every streaming core shares: the two streams, the register port, the subtraction, and the
// residuals that wait for their update.
//
//   start -> the core's pipeline -> total_valid -> output queue
//
// The pipeline never stalls: a sample is let in only when the queue has room for its result. The
// register port is served ahead of the stream, once every sample in flight has retired.
`default_nettype none
// verilator lint_off PINCONNECTEMPTY

module fdsic_stream_shell #(
    parameter int TX = signed_format(16, 12),
    parameter int RX = signed_format(16, 12),
    parameter int DC = signed_format(16, 12),
    parameter int TOTAL = signed_format(16, 12),  // the estimate before it is rounded
    parameter int ESTIMATE = signed_format(16, 12),
    parameter int RESIDUAL = signed_format(16, 12),
    parameter int ERROR = signed_format(16, 12),
    parameter int LAG = 4,  // sample n recalls the residual of sample n - LAG
    parameter bit FOLDED = 0,  // 1 leaves an idle clock after each sample
    parameter int IN_FLIGHT = 16,  // the most samples that may have started and not retired
    parameter int BANKS = 3,
    parameter int CLEAR_COUNT = 1  // words in the largest fdsic_bank
) (
    input  wire  clk,
    input  wire  rst,

    // The ports of every core.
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
    output wire  [BANKS-1:0]       select,
    input  wire  [BANKS-1:0][63:0] rdata,

    // The shell's own banks.
    input  wire         adapt_select,
    output wire  [63:0] adapt_rdata,
    input  wire         dc_select,
    output wire  [63:0] dc_rdata,
    input  wire         error_select,
    output wire  [63:0] error_rdata,

    // To and from the core's datapath.
    output wire                       adapt,
    output logic                      start,        // a new sample is in `tx`
    output logic [2*width(TX)-1:0]    tx,
    input  wire                       recall,       // once a sample, before total_valid
    output wire  [2*width(ERROR)-1:0] error,        // valid with recall
    input  wire                       total_valid,  // the core has summed the estimate
    input  wire  [2*width(TOTAL)-1:0] total,
    input  wire                       retire,       // a sample's last write to the state

    // High when a word of that signal saturates or wraps.
    output wire  estimate_overflow,
    output wire  residual_overflow,
    output wire  error_overflow
);
  localparam int QUEUE_BITS = 4;  // 16 results: more than the longest pipeline holds
  localparam int FLIGHT_BITS = $clog2(IN_FLIGHT + 1);
  localparam int TARGET = sum_of(RX, DC);

  enum logic [1:0] {CLEARING, STREAMING, ACCESS, ANSWER} state_reg;
  logic [23:0] clear_reg;
  logic [63:0] rdata_reg;
  logic [FLIGHT_BITS-1:0] flight_reg;
  // Counts of samples. Their low bits address the queues; the top bit tells full from empty.
  logic [QUEUE_BITS:0] accepted_reg, computed_reg, delivered_reg;

  wire full = (accepted_reg ^ delivered_reg) == {1'b1, {QUEUE_BITS{1'b0}}};
  wire room = !full && flight_reg != FLIGHT_BITS'(IN_FLIGHT) && !(FOLDED && start);
  wire accept = s_axis_tvalid && s_axis_tready;
  // The last word is cleared a clock after CLEARING ends.
  assign s_axis_tready = state_reg == STREAMING && !bus_clear && room && !reg_valid && !rst;
  assign m_axis_tvalid = computed_reg != delivered_reg && !rst;
  assign reg_ready = state_reg == ANSWER && !rst;
  assign reg_rdata = rdata_reg;

  logic active_reg;
  logic [7:0] bank_reg;
  wire [63:0] answer;
  fdsic_switch #(.BANKS(BANKS)) switch_banks (
      .active(active_reg), .every_bank(bus_clear), .bank(bank_reg), .select, .rdata, .answer
  );

  wire [2*width(DC)-1:0] dc;
  fdsic_constants #(.FORMAT(unsigned_format(1, 0))) adapt_bank (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .select(adapt_select), .rdata(adapt_rdata),
      .words(adapt)
  );
  fdsic_constants #(.FORMAT(DC), .PARTS(2)) dc_bank (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata, .select(dc_select), .rdata(dc_rdata),
      .words(dc)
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
  fdsic_add #(.A(RX), .B(DC), .PARTS(2), .SUBTRACT(1))
      sub_dc (.a(offered_rx), .b(dc), .out(target_next), .overflow());

  wire [2*width(TARGET)-1:0] target = targets[computed_reg[QUEUE_BITS-1:0]];
  wire [2*width(ESTIMATE)-1:0] estimate;
  wire [2*width(RESIDUAL)-1:0] residual;
  wire [2*width(ERROR)-1:0] error_next;
  wire estimate_outside, residual_outside, error_outside;
  fdsic_requantize #(.IN(TOTAL), .OUT(ESTIMATE), .PARTS(2))
      round_estimate (.in(total), .out(estimate), .overflow(estimate_outside));
  fdsic_add #(.A(TARGET), .B(ESTIMATE), .OUT(RESIDUAL), .PARTS(2), .SUBTRACT(1))
      sub_estimate (.a(target), .b(estimate), .out(residual), .overflow(residual_outside));
  fdsic_requantize #(.IN(RESIDUAL), .OUT(ERROR), .PARTS(2))
      round_error (.in(residual), .out(error_next), .overflow(error_outside));
  assign estimate_overflow = total_valid && estimate_outside;
  assign residual_overflow = total_valid && residual_outside;
  assign error_overflow = total_valid && error_outside;

  fdsic_lookback #(.FORMAT(ERROR), .LAG(LAG)) error_bank (
      .clk, .rst, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .select(error_select), .rdata(error_rdata),
      .read(recall), .oldest(error), .write(total_valid), .newest(error_next)
  );

  always_ff @(posedge clk) begin
    start <= accept;
    flight_reg <= flight_reg + FLIGHT_BITS'(accept) - FLIGHT_BITS'(retire);
    if (accept) begin
      tx <= offered_tx;
      targets[accepted_reg[QUEUE_BITS-1:0]] <= target_next;
      accepted_reg <= accepted_reg + 1'b1;
    end
    if (total_valid) begin
      estimates[computed_reg[QUEUE_BITS-1:0]] <= estimate;
      residuals[computed_reg[QUEUE_BITS-1:0]] <= residual;
      computed_reg <= computed_reg + 1'b1;
    end
    if (m_axis_tvalid && m_axis_tready) delivered_reg <= delivered_reg + 1'b1;

    // The bus is a register, and carries each request for one clock.
    {active_reg, bus_write, bus_clear} <= '0;
    case (state_reg)
      STREAMING: begin
        if (reg_valid && flight_reg == '0) begin
          active_reg <= 1'b1;
          {bus_write, bank_reg, bus_word, bus_wdata} <= {reg_write, reg_addr, reg_wdata};
          state_reg <= ACCESS;
        end
      end
      ACCESS: begin
        rdata_reg <= answer;
        state_reg <= ANSWER;
      end
      ANSWER: state_reg <= STREAMING;
      CLEARING: begin
        {bus_clear, bus_word, bus_wdata} <= {1'b1, clear_reg, 64'd0};
        clear_reg <= clear_reg + 24'd1;
        if (clear_reg == 24'(CLEAR_COUNT - 1)) state_reg <= STREAMING;
      end
    endcase
    if (rst) begin
      state_reg <= CLEARING;
      {clear_reg, flight_reg, accepted_reg, computed_reg, delivered_reg} <= '0;
    end
  end

`include "fdsic_formats.svh"
endmodule

`default_nettype wire
