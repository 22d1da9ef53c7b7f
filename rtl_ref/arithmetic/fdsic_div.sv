// SPDX-License-Identifier: MIT
//
// Division by restoring digit recurrence: a stage for each digit, an operand pair every clock.
// The latency is STEPS + 2 clocks. While the output waits, the whole pipeline waits.
//
// 0/0 is 0. Anything else over zero saturates by the dividend's sign, in either overflow mode.
`default_nettype none

module fdsic_div #(
    parameter int DIVIDEND = signed_format(16, 12),
    parameter int DIVISOR = unsigned_format(16, 12),
    parameter int QUOTIENT = signed_format(16, 12),
    parameter int TAG_BITS = 1  // side data that travels with each operand pair
) (
    input  wire                        clk,
    input  wire                        rst,
    input  wire                        in_valid,
    output wire                        in_ready,  // low while the output waits
    input  wire  [width(DIVIDEND)-1:0] dividend,
    input  wire  [width(DIVISOR)-1:0]  divisor,
    input  wire  [TAG_BITS-1:0]        in_tag,    // side data
    output wire                        out_valid,
    input  wire                        out_ready,
    output logic [width(QUOTIENT)-1:0] quotient,
    output logic [TAG_BITS-1:0]        out_tag,   // that of this result
    output logic                       overflow   // with `quotient`: it saturated or wrapped
);
  // One digit more than QUOTIENT keeps, and a sticky bit below it, decide every rounding mode.
  localparam int SHIFT = frac(QUOTIENT) + 1 - frac(DIVIDEND) + frac(DIVISOR);
  localparam int ABOVE_PAD = max_of(SHIFT, 0);
  localparam int BELOW_PAD = max_of(-SHIFT, 0);
  localparam int ABOVE_BITS = width(DIVIDEND) + ABOVE_PAD;
  localparam int BELOW_BITS = width(DIVISOR) + BELOW_PAD;
  localparam int BITS = width(QUOTIENT);
  // Wrapping needs every digit. To saturate, one comparison stands in for all the high ones.
  localparam int STEPS = !saturates(QUOTIENT) || ABOVE_BITS <= BITS ? ABOVE_BITS : BITS + 1;
  localparam int WORK_BITS = BELOW_BITS + STEPS;
  localparam int COMPARE_BITS = ABOVE_BITS + BELOW_BITS;
  localparam logic [BITS-1:0] HIGH = {BITS{1'b1}} >> sign_bits(QUOTIENT);

  logic [STEPS+1:0] valid_reg;
  assign out_valid = valid_reg[STEPS+1];
  assign in_ready  = out_ready || !out_valid;
  always_ff @(posedge clk) begin
    if (rst) valid_reg <= '0;
    else if (in_ready) valid_reg <= {valid_reg[STEPS:0], in_valid};
  end

  // Read as unsigned, the negation of the most negative value is its magnitude.
  localparam int DIVIDEND_TOP = width(DIVIDEND) - 1, DIVISOR_TOP = width(DIVISOR) - 1;
  localparam bit DIVIDEND_SIGNED = is_signed(DIVIDEND), DIVISOR_SIGNED = is_signed(DIVISOR);
  wire dividend_negative = DIVIDEND_SIGNED && dividend[DIVIDEND_TOP];
  wire divisor_negative = DIVISOR_SIGNED && divisor[DIVISOR_TOP];
  logic [width(DIVIDEND)-1:0] dividend_size;
  logic [width(DIVISOR)-1:0] divisor_size;
  logic [COMPARE_BITS-1:0] above, below;
  always @* begin
    dividend_size = dividend_negative ? -dividend : dividend;
    divisor_size = divisor_negative ? -divisor : divisor;
    above = COMPARE_BITS'(dividend_size) << ABOVE_PAD;
    below = COMPARE_BITS'(divisor_size) << BELOW_PAD;
  end

  // work_reg is {remainder, dividend bits still to come, digits so far}.
  (* mem2reg *) logic [WORK_BITS-1:0] work_reg[0:STEPS];
  (* mem2reg *) logic [BELOW_BITS-1:0] below_reg[0:STEPS];
  (* mem2reg *) logic [TAG_BITS+2:0] side_reg[0:STEPS];  // {tag, zero, too large, negative}

  always_ff @(posedge clk) begin
    if (in_ready && in_valid) begin
      work_reg[0] <= above[WORK_BITS-1:0];
      below_reg[0] <= below[BELOW_BITS-1:0];
      side_reg[0] <= {
        in_tag, dividend == '0, above >> STEPS >= below, dividend_negative != divisor_negative
      };
    end
  end

  for (genvar i = 0; i < STEPS; i++) begin : stage
    wire advance = in_ready && valid_reg[i];
    always_ff @(posedge clk) begin
      if (advance) begin
        work_reg[i+1] <= divide_step(work_reg[i], below_reg[i]);
        below_reg[i+1] <= below_reg[i];
        side_reg[i+1] <= side_reg[i];
      end
    end
  end

  function automatic logic [WORK_BITS-1:0] divide_step(
      input logic [WORK_BITS-1:0] work, input logic [BELOW_BITS-1:0] by
  );
    logic [BELOW_BITS:0] trial;  // its top bit is the borrow, as the remainder is below the divisor
    trial = work[WORK_BITS-1:STEPS-1] - {1'b0, by};
    if (trial[BELOW_BITS]) divide_step = {work[WORK_BITS-2:0], 1'b0};
    else divide_step = {trial[BELOW_BITS-1:0], work[STEPS-2:0], 1'b1};
  endfunction

  wire [WORK_BITS-1:0] work = work_reg[STEPS];
  wire [TAG_BITS-1:0] tag;
  wire zero, too_large, negative;
  assign {tag, zero, too_large, negative} = side_reg[STEPS];

  logic [STEPS+1:0] unrounded;
  always @* begin
    unrounded = {1'b0, work[STEPS-1:0], work[WORK_BITS-1:STEPS] != '0};
    if (negative) unrounded = -unrounded;
  end
  wire [BITS-1:0] rounded;
  wire outside;
  fdsic_requantize #(.IN(exact_format(STEPS + 2, frac(QUOTIENT) + 2)), .OUT(QUOTIENT))
      round (.in(unrounded), .out(rounded), .overflow(outside));

  always_ff @(posedge clk) begin
    if (in_ready && valid_reg[STEPS]) begin
      if (zero) quotient <= '0;
      else if (too_large) quotient <= negative ? ~HIGH : HIGH;
      else quotient <= rounded;
      overflow <= !zero && (too_large || outside);
      out_tag <= tag;
    end
  end

`include "fdsic_formats.svh"
endmodule

`default_nettype wire
