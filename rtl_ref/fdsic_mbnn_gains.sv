// The gains of the streaming MBNN. Each sample refreshes one weight's, in turn:
//
//   accumulator += |descent|^2 - leak accumulator;  next_gain = rate / (sqrt(accumulator) + offset)
//
// The result waits in its slot of next_gain until that slot's next turn, SLOTS samples later, so
// the time that the square root and the divider take changes no bit. Slot s serves weight s mod COUNT.
`default_nettype none
`include "fdsic_slices.svh"

module fdsic_mbnn_gains #(
    parameter int TAPS = 3,
    parameter int ORDERS = 3,
    parameter int SLOTS = 60,  // a multiple of COUNT, at most 255
    parameter int DESCENT = `FX_ANY_SIGNED,
    parameter int GAIN = `FX_ANY_UNSIGNED,
    parameter int ACCUMULATOR = `FX_ANY_UNSIGNED,
    parameter int ROOT = `FX_ANY_UNSIGNED,
    parameter int LEAK = `FX_ANY_UNSIGNED,
    parameter int RATE = `FX_ANY_UNSIGNED,
    parameter int OFFSET = `FX_ANY_UNSIGNED,
    parameter int COUNT = TAPS * ORDERS + 1  // derived
) (
    input  wire                              clk,
    input  wire                              rst,
    input  wire `FDSIC_BUS                   bus,
    output wire [63:0]                       bus_rdata,
    input  wire                              adapt,
    input  wire                              valid,
    input  wire `FX_WORD(DESCENT, 2 * COUNT) descents,
    output wire `FX_WORD(GAIN, COUNT)        gains,
    output wire                              retire     // a sample's refresh has ended
);
  localparam int TURN = `FX_UNSIGNED(8, 0, `FX_FLOOR, `FX_WRAP);
  localparam int POWER = `FX_COMPLEX_PRODUCT(DESCENT, DESCENT);
  localparam int HELD = `FX_GROWN(ACCUMULATOR, 0);
  localparam int LOST = `FX_PRODUCT(HELD, LEAK);
  localparam int GROWN = `FX_SUM(ACCUMULATOR, POWER);
  localparam int DIVISOR = `FX_MAGNITUDE(`FX_SUM(ROOT, OFFSET));

  wire [63:0] gain_rdata, turn_rdata, next_rdata, accumulator_rdata;
  wire [63:0] leak_rdata, rate_rdata, offset_rdata;
  assign bus_rdata = gain_rdata | turn_rdata | next_rdata | accumulator_rdata
                   | leak_rdata | rate_rdata | offset_rdata;

  // Take the turn: its weight gets the gain that has waited for it.
  wire [7:0] turn;
  wire [7:0] slot = turn < 8'(SLOTS) ? turn : 8'd0;
  wire `FX_REAL(GAIN) waiting;
  logic [7:0] index;
  logic [2:0] order;  // K, the last weight, learns like the first order
  logic `FX_WORD(GAIN, COUNT) gains_next;
  always @* begin
    {index, order} = '0;
    for (int s = 0; s < SLOTS; s++) begin
      if (slot == 8'(s)) {index, order} = {8'(s % COUNT), 3'(s % COUNT / TAPS % ORDERS)};
    end
  end
  always @* begin
    gains_next = gains;
    for (int i = 0; i < COUNT; i++) if (index == 8'(i)) gains_next `FX_PART(GAIN, i) = waiting;
  end
  fdsic_registers #(.FORMAT(GAIN), .PARTS(1), .COUNT(COUNT), .BANK(9)) gain_bank (
      .clk, .bus, .bus_rdata(gain_rdata),
      .words(gains), .write(valid && adapt), .next_words(gains_next)
  );
  fdsic_registers #(.FORMAT(TURN), .PARTS(1), .COUNT(1), .BANK(10)) turn_bank (
      .clk, .bus, .bus_rdata(turn_rdata),
      .words(turn), .write(valid && adapt), .next_words(slot == 8'(SLOTS - 1) ? 8'd0 : slot + 8'd1)
  );

  // Three clocks: choose the descent, square it, and accumulate.
  logic [2:0] valid_reg;
  logic [7:0] chosen_index, power_index;
  logic [10:0] chosen_tag, power_tag, radicand_tag;  // {order, slot}
  logic `FX_COMPLEX(DESCENT) chosen_reg;
  logic `FX_REAL(POWER) power_reg;
  logic `FX_REAL(ACCUMULATOR) radicand;
  wire `FX_COMPLEX(DESCENT) chosen;
  wire `FX_REAL(POWER) power;
  wire `FX_REAL(ACCUMULATOR) accumulator, accumulator_next;
  wire `FX_REAL(LEAK) leak;
  wire `FX_REAL(LOST) lost;
  wire `FX_REAL(GROWN) grown;
  fdsic_select #(.BITS(2 * `FX_WIDTH(DESCENT)), .COUNT(COUNT))
      choose (.words(descents), .index(index[$clog2(COUNT)-1:0]), .word(chosen));
  fdsic_dot #(.A(DESCENT), .B(DESCENT)) mul_power (.a(chosen_reg), .b(chosen_reg), .out(power));
  fdsic_bank #(.FORMAT(ACCUMULATOR), .PARTS(1), .COUNT(COUNT), .BANK(12)) accumulator_bank (
      .clk, .bus, .bus_rdata(accumulator_rdata),
      .read_index(`FDSIC_AT(power_index)), .read_data(accumulator), .write(valid_reg[1] && adapt),
      .write_index(`FDSIC_AT(power_index)), .write_data(accumulator_next)
  );
  fdsic_constants #(.FORMAT(LEAK), .BANK(13))
      leak_bank (.clk, .bus, .bus_rdata(leak_rdata), .words(leak));
  fdsic_mul #(.A(HELD), .B(LEAK)) mul_leak (.a({1'b0, accumulator}), .b(leak), .out(lost));
  fdsic_add #(.A(ACCUMULATOR), .B(POWER)) add_power (.a(accumulator), .b(power_reg), .out(grown));
  fdsic_add #(.A(GROWN), .B(LOST), .OUT(ACCUMULATOR), .SUBTRACT(1))
      sub_lost (.a(grown), .b(lost), .out(accumulator_next));

  always @(posedge clk) begin
    valid_reg <= rst ? '0 : {valid_reg[1:0], valid};
    if (valid) {chosen_reg, chosen_index, chosen_tag} <= {chosen, index, order, slot};
    {power_reg, power_index, power_tag} <= {power, chosen_index, chosen_tag};
    {radicand, radicand_tag} <= {accumulator_next, power_tag};
  end

  wire root_valid, sqrt_ready, div_ready;
  wire [2:0] root_order;
  wire [7:0] root_slot, gain_slot;
  wire `FX_REAL(ROOT) root;
  wire `FX_REAL(RATE) rate;
  wire `FX_REAL(OFFSET) offset;
  wire `FX_REAL(DIVISOR) divisor;
  wire `FX_REAL(GAIN) gain;
  fdsic_sqrt #(.RADICAND(ACCUMULATOR), .ROOT(ROOT), .TAG_BITS(11)) sqrt (
      .clk, .rst, .in_valid(valid_reg[2]), .in_ready(sqrt_ready), .radicand, .in_tag(radicand_tag),
      .out_valid(root_valid), .out_ready(1'b1), .root, .out_tag({root_order, root_slot})
  );
  fdsic_setting #(.FORMAT(RATE), .COUNT(ORDERS), .BANK(14))
      rate_bank (.clk, .bus, .bus_rdata(rate_rdata), .index(`FDSIC_AT(root_order)), .value(rate));
  fdsic_setting #(.FORMAT(OFFSET), .COUNT(ORDERS), .BANK(15)) offset_bank (
      .clk, .bus, .bus_rdata(offset_rdata), .index(`FDSIC_AT(root_order)), .value(offset)
  );
  fdsic_add #(.A(ROOT), .B(OFFSET), .OUT(DIVISOR)) add_offset (.a(root), .b(offset), .out(divisor));
  fdsic_div #(.DIVIDEND(RATE), .DIVISOR(DIVISOR), .QUOTIENT(GAIN), .TAG_BITS(8)) div (
      .clk, .rst, .in_valid(root_valid), .in_ready(div_ready), .dividend(rate), .divisor,
      .in_tag(root_slot), .out_valid(retire), .out_ready(1'b1), .quotient(gain), .out_tag(gain_slot)
  );
  fdsic_bank #(.FORMAT(GAIN), .PARTS(1), .COUNT(SLOTS), .BANK(11)) next_bank (
      .clk, .bus, .bus_rdata(next_rdata), .read_index(`FDSIC_AT(slot)), .read_data(waiting),
      .write(retire && adapt), .write_index(`FDSIC_AT(gain_slot)), .write_data(gain)
  );

  wire unused = &{1'b0, sqrt_ready, div_ready};
endmodule

`default_nettype wire
