// SPDX-License-Identifier: MIT
//
// What every exact core shares: the two streams, the register port, and the subtraction.
//
//   start -> the core predicts -> total_valid -> result out, and learn -> the core updates -> done
//
// After reset it takes CLEAR_COUNT clocks to zero every bank. The register port is served between
// samples, ahead of the stream.
`default_nettype none
// verilator lint_off PINCONNECTEMPTY

module fdsic_shell #(
    parameter int TX = signed_format(16, 12),
    parameter int RX = signed_format(16, 12),
    parameter int DC = signed_format(16, 12),
    parameter int TOTAL = signed_format(16, 12),  // the estimate before it is rounded
    parameter int ESTIMATE = signed_format(16, 12),
    parameter int RESIDUAL = signed_format(16, 12),
    parameter int BANKS = 2,
    parameter int CLEAR_COUNT = 1  // words in the largest bank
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
    output wire                    bus_write,
    output wire                    bus_clear,
    output wire  [23:0]            bus_word,
    output wire  [63:0]            bus_wdata,
    output wire  [BANKS-1:0]       select,
    input  wire  [BANKS-1:0][63:0] rdata,

    // The shell's own banks.
    input  wire         adapt_select,
    output wire  [63:0] adapt_rdata,
    input  wire         dc_select,
    output wire  [63:0] dc_rdata,

    // To and from the core's datapath.
    output wire                          adapt,
    output logic                         start,        // a new sample is in `tx`
    output logic [2*width(TX)-1:0]       tx,
    input  wire                          total_valid,  // the core has summed the estimate
    input  wire  [2*width(TOTAL)-1:0]    total,
    output logic                         learn,        // `residual` is ready for the update
    output logic [2*width(RESIDUAL)-1:0] residual,
    input  wire                          done,         // the update has ended

    // High when a word of that signal saturates or wraps.
    output wire  estimate_overflow,
    output wire  residual_overflow
);
  localparam int TARGET = sum_of(RX, DC);

  enum logic [1:0] {CLEARING, IDLE, ACCESS, BUSY} state_reg;
  logic [23:0] clear_reg;
  logic offer_reg;
  logic [2*width(RX)-1:0] rx;
  logic [2*width(ESTIMATE)-1:0] estimate;
  wire [2*width(TX)-1:0] offered_tx;
  wire [2*width(RX)-1:0] offered_rx;
  fdsic_tdata #(.TX(TX), .RX(RX), .ESTIMATE(ESTIMATE), .RESIDUAL(RESIDUAL))
      tdata (.s_axis_tdata, .offered_tx, .offered_rx, .estimate, .residual, .m_axis_tdata);

  assign s_axis_tready = state_reg == IDLE && !reg_valid && !offer_reg && !rst;
  assign m_axis_tvalid = offer_reg && !rst;  // AXI4-Stream forbids valid during reset
  assign reg_ready = state_reg == ACCESS && !rst;

  assign bus_clear = state_reg == CLEARING;
  assign bus_write = reg_write && reg_ready;
  assign bus_word = bus_clear ? clear_reg : reg_addr[23:0];
  assign bus_wdata = bus_clear ? '0 : reg_wdata;
  fdsic_switch #(.BANKS(BANKS)) switch_banks (
      .active(reg_valid && state_reg != BUSY), .every_bank(bus_clear), .bank(reg_addr[31:24]),
      .select, .rdata, .answer(reg_rdata)
  );

  wire [2*width(DC)-1:0] dc;
  fdsic_setting #(.FORMAT(unsigned_format(1, 0)), .PARTS(1), .COUNT(1)) adapt_bank (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .select(adapt_select), .rdata(adapt_rdata),
      .index(10'd0), .value(adapt)
  );
  fdsic_setting #(.FORMAT(DC), .PARTS(2), .COUNT(1)) dc_bank (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata, .select(dc_select), .rdata(dc_rdata),
      .index(10'd0), .value(dc)
  );

  // The sum is held off the subtraction until it is complete, so that nothing toggles for it.
  wire [2*width(TOTAL)-1:0] complete = total_valid ? total : '0;
  wire [2*width(TARGET)-1:0] target;
  wire [2*width(ESTIMATE)-1:0] estimate_next;
  wire [2*width(RESIDUAL)-1:0] residual_next;
  wire estimate_outside, residual_outside;
  fdsic_requantize #(.IN(TOTAL), .OUT(ESTIMATE), .PARTS(2))
      round_estimate (.in(complete), .out(estimate_next), .overflow(estimate_outside));
  fdsic_add #(.A(RX), .B(DC), .PARTS(2), .SUBTRACT(1))
      sub_dc (.a(rx), .b(dc), .out(target), .overflow());
  fdsic_add #(.A(TARGET), .B(ESTIMATE), .OUT(RESIDUAL), .PARTS(2), .SUBTRACT(1)) sub_estimate (
      .a(target), .b(estimate_next), .out(residual_next), .overflow(residual_outside)
  );
  assign estimate_overflow = total_valid && estimate_outside;
  assign residual_overflow = total_valid && residual_outside;

  always_ff @(posedge clk) begin
    start <= 1'b0;
    learn <= 1'b0;
    if (m_axis_tready) offer_reg <= 1'b0;
    case (state_reg)
      BUSY: begin
        if (total_valid) begin
          estimate <= estimate_next;
          residual <= residual_next;
          offer_reg <= 1'b1;
          learn <= adapt;
          if (!adapt) state_reg <= IDLE;
        end
        if (done) state_reg <= IDLE;
      end
      IDLE: begin
        if (reg_valid) state_reg <= ACCESS;
        if (s_axis_tvalid && s_axis_tready) begin
          {tx, rx} <= {offered_tx, offered_rx};
          start <= 1'b1;
          state_reg <= BUSY;
        end
      end
      ACCESS: state_reg <= IDLE;
      CLEARING: begin
        clear_reg <= clear_reg + 24'd1;
        if (clear_reg == 24'(CLEAR_COUNT - 1)) state_reg <= IDLE;
      end
    endcase
    if (rst) begin
      state_reg <= CLEARING;
      clear_reg <= '0;
      {start, learn, offer_reg} <= '0;
    end
  end

`include "fdsic_formats.svh"
endmodule

`default_nettype wire
