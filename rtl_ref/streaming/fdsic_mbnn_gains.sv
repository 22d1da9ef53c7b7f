// SPDX-License-Identifier: MIT
//
// The gains of the streaming MBNN. Each sample refreshes one weight's, in turn:
//
//   accumulator += |descent|^2 - leak accumulator;  next_gain = rate / (sqrt(accumulator) + offset)
//
// The result waits in its slot of next_gain until that slot's next turn, SLOTS samples later, so
// the time that the square root and the divider take changes no bit.
// Slot s serves weight s mod COUNT.
`default_nettype none
// verilator lint_off PINCONNECTEMPTY

module fdsic_mbnn_gains #(
    parameter int TAPS = 3,
    parameter int ORDERS = 3,
    parameter int SLOTS = 60,  // a multiple of COUNT, at most 255
    parameter int DESCENT = signed_format(16, 12),
    parameter int GAIN = unsigned_format(16, 12),
    parameter int ACCUMULATOR = unsigned_format(16, 12),
    parameter int ROOT = unsigned_format(16, 12),
    parameter int LEAK = unsigned_format(16, 12),
    parameter int RATE = unsigned_format(16, 12),
    parameter int OFFSET = unsigned_format(16, 12),
    parameter int COUNT = TAPS * ORDERS + 1  // derived
) (
    input  wire clk,
    input  wire rst,

    // The register bus; see fdsic_switch.
    input  wire        bus_write,
    input  wire        bus_clear,
    input  wire [23:0] bus_word,
    input  wire [63:0] bus_wdata,
    input  wire        gain_select,
    output wire [63:0] gain_rdata,
    input  wire        turn_select,
    output wire [63:0] turn_rdata,
    input  wire        next_gain_select,
    output wire [63:0] next_gain_rdata,
    input  wire        accumulator_select,
    output wire [63:0] accumulator_rdata,
    input  wire        leak_select,
    output wire [63:0] leak_rdata,
    input  wire        rate_select,
    output wire [63:0] rate_rdata,
    input  wire        offset_select,
    output wire [63:0] offset_rdata,

    input  wire                                   adapt,     // 0 freezes the weights
    input  wire                                   valid,     // take a turn
    input  wire [COUNT-1:0][2*width(DESCENT)-1:0] descents,  // of every weight
    output wire [COUNT-1:0][width(GAIN)-1:0]      gains,     // likewise
    output wire                                   retire,    // a sample's refresh has ended

    // High when a word of that signal saturates or wraps.
    output wire accumulator_overflow,
    output wire root_overflow,
    output wire next_gain_overflow
);
  if (SLOTS % COUNT != 0 || SLOTS > 255) begin : check_slots
    SLOTS_must_be_a_multiple_of_COUNT_and_at_most_255 stop ();
  end

  localparam int TURN = unsigned_format(8, 0);
  localparam int POWER = complex_product_of(DESCENT, DESCENT);
  localparam int HELD = grown_by(ACCUMULATOR, 0);
  localparam int LOST = product_of(HELD, LEAK);
  localparam int GROWN = sum_of(ACCUMULATOR, POWER);
  localparam int DIVISOR = magnitude_of(sum_of(ROOT, OFFSET));

  // Take the turn: its weight gets the gain that has waited for it.
  wire [7:0] turn;
  wire [7:0] slot = turn < 8'(SLOTS) ? turn : 8'd0;
  wire [width(GAIN)-1:0] waiting;
  logic [7:0] index;
  logic [2:0] order;  // K, the last weight, learns like the first order
  logic [COUNT-1:0][width(GAIN)-1:0] gains_next;
  always @* begin
    {index, order} = '0;
    for (int s = 0; s < SLOTS; s++) begin
      if (slot == 8'(s)) {index, order} = {8'(s % COUNT), 3'(s % COUNT / TAPS % ORDERS)};
    end
  end
  always @* begin
    gains_next = gains;
    for (int i = 0; i < COUNT; i++) if (index == 8'(i)) gains_next[i] = waiting;
  end
  fdsic_registers #(.FORMAT(GAIN), .PARTS(1), .COUNT(COUNT)) gain_bank (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata, .select(gain_select), .rdata(gain_rdata),
      .words(gains), .write(valid && adapt), .next_words(gains_next)
  );
  fdsic_registers #(.FORMAT(TURN), .PARTS(1), .COUNT(1)) turn_bank (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata, .select(turn_select), .rdata(turn_rdata),
      .words(turn), .write(valid && adapt), .next_words(slot == 8'(SLOTS - 1) ? 8'd0 : slot + 8'd1)
  );

  // Three clocks: choose the descent, square it, and accumulate.
  logic [2:0] valid_reg;
  logic [7:0] chosen_index, power_index;
  logic [10:0] chosen_tag, power_tag, radicand_tag;  // {order, slot}
  logic [2*width(DESCENT)-1:0] chosen_reg;
  logic [width(POWER)-1:0] power_reg;
  logic [width(ACCUMULATOR)-1:0] radicand;
  wire [2*width(DESCENT)-1:0] chosen;
  wire [width(POWER)-1:0] power;
  wire [width(ACCUMULATOR)-1:0] accumulator, accumulator_next;
  wire [width(LEAK)-1:0] leak;
  wire [width(LOST)-1:0] lost;
  wire [width(GROWN)-1:0] grown;
  wire accumulator_outside;
  fdsic_select #(.BITS(2 * width(DESCENT)), .COUNT(COUNT))
      choose (.words(descents), .index(index[$clog2(COUNT)-1:0]), .word(chosen));
  fdsic_dot #(.A(DESCENT), .B(DESCENT))
      mul_power (.a(chosen_reg), .b(chosen_reg), .out(power), .overflow());
  fdsic_bank #(.FORMAT(ACCUMULATOR), .PARTS(1), .COUNT(COUNT)) accumulator_bank (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .select(accumulator_select), .rdata(accumulator_rdata),
      .read_index(10'(power_index)), .read_data(accumulator), .write(valid_reg[1] && adapt),
      .write_index(10'(power_index)), .write_data(accumulator_next)
  );
  fdsic_constants #(.FORMAT(LEAK)) leak_bank (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata, .select(leak_select), .rdata(leak_rdata),
      .words(leak)
  );
  fdsic_mul #(.A(HELD), .B(LEAK))
      mul_leak (.a({1'b0, accumulator}), .b(leak), .out(lost), .overflow());
  fdsic_add #(.A(ACCUMULATOR), .B(POWER))
      add_power (.a(accumulator), .b(power_reg), .out(grown), .overflow());
  fdsic_add #(.A(GROWN), .B(LOST), .OUT(ACCUMULATOR), .SUBTRACT(1))
      sub_lost (.a(grown), .b(lost), .out(accumulator_next), .overflow(accumulator_outside));

  always_ff @(posedge clk) begin
    valid_reg <= rst ? '0 : {valid_reg[1:0], valid};
    if (valid) {chosen_reg, chosen_index, chosen_tag} <= {chosen, index, order, slot};
    {power_reg, power_index, power_tag} <= {power, chosen_index, chosen_tag};
    {radicand, radicand_tag} <= {accumulator_next, power_tag};
  end

  wire root_valid, root_outside, gain_outside;
  wire [2:0] root_order;
  wire [7:0] root_slot, gain_slot;
  wire [width(ROOT)-1:0] root;
  wire [width(RATE)-1:0] rate;
  wire [width(OFFSET)-1:0] offset;
  wire [width(DIVISOR)-1:0] divisor;
  wire [width(GAIN)-1:0] gain;
  fdsic_sqrt #(.RADICAND(ACCUMULATOR), .ROOT(ROOT), .TAG_BITS(11)) sqrt (
      .clk, .rst, .in_valid(valid_reg[2]), .in_ready(), .radicand, .in_tag(radicand_tag),
      .out_valid(root_valid), .out_ready(1'b1), .root, .out_tag({root_order, root_slot}),
      .overflow(root_outside)
  );
  fdsic_setting #(.FORMAT(RATE), .COUNT(ORDERS)) rate_bank (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata, .select(rate_select), .rdata(rate_rdata),
      .index(10'(root_order)), .value(rate)
  );
  fdsic_setting #(.FORMAT(OFFSET), .COUNT(ORDERS)) offset_bank (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .select(offset_select), .rdata(offset_rdata),
      .index(10'(root_order)), .value(offset)
  );
  fdsic_add #(.A(ROOT), .B(OFFSET), .OUT(DIVISOR))
      add_offset (.a(root), .b(offset), .out(divisor), .overflow());
  fdsic_div #(.DIVIDEND(RATE), .DIVISOR(DIVISOR), .QUOTIENT(GAIN), .TAG_BITS(8)) div (
      .clk, .rst, .in_valid(root_valid), .in_ready(), .dividend(rate), .divisor, .in_tag(root_slot),
      .out_valid(retire), .out_ready(1'b1), .quotient(gain), .out_tag(gain_slot),
      .overflow(gain_outside)
  );
  fdsic_bank #(.FORMAT(GAIN), .PARTS(1), .COUNT(SLOTS)) next_gain_bank (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .select(next_gain_select), .rdata(next_gain_rdata),
      .read_index(10'(slot)), .read_data(waiting), .write(retire && adapt),
      .write_index(10'(gain_slot)), .write_data(gain)
  );

  assign accumulator_overflow = adapt && valid_reg[1] && accumulator_outside;
  assign root_overflow = adapt && root_valid && root_outside;
  assign next_gain_overflow = adapt && retire && gain_outside;

`include "fdsic_formats.svh"
endmodule

`default_nettype wire
