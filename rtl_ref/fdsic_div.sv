// Division by restoring digit recurrence: a stage for each digit, an operand pair every clock.
// The latency is STEPS + 2 clocks. While the output waits, the whole pipeline waits.
//
// 0/0 is 0. Anything else over zero saturates by the dividend's sign, in either overflow mode.
`default_nettype none
`include "fdsic_defs.svh"

module fdsic_div #(
    parameter int DIVIDEND = `FX_ANY_SIGNED,
    parameter int DIVISOR = `FX_ANY_UNSIGNED,
    parameter int QUOTIENT = `FX_ANY_SIGNED,
    parameter int TAG_BITS = 1  // side data that travels with each operand pair
) (
    input  wire                     clk,
    input  wire                     rst,
    input  wire                     in_valid,
    output wire                     in_ready,
    input  wire  `FX_REAL(DIVIDEND) dividend,
    input  wire  `FX_REAL(DIVISOR)  divisor,
    input  wire  [TAG_BITS-1:0]     in_tag,
    output wire                     out_valid,
    input  wire                     out_ready,
    output logic `FX_REAL(QUOTIENT) quotient,
    output logic [TAG_BITS-1:0]     out_tag
);
  // One digit more than QUOTIENT keeps, and a sticky bit below it, decide every rounding mode.
  localparam int SHIFT = `FX_FRAC(QUOTIENT) + 1 - `FX_FRAC(DIVIDEND) + `FX_FRAC(DIVISOR);
  localparam int ABOVE_BITS = `FX_WIDTH(DIVIDEND) + `FX_MAX(SHIFT, 0);
  localparam int BELOW_BITS = `FX_WIDTH(DIVISOR) + `FX_MAX(-SHIFT, 0);
  localparam int BITS = `FX_WIDTH(QUOTIENT);
  // Wrapping needs every digit. To saturate, one comparison stands in for all the high ones.
  localparam int STEPS =
      `FX_OVERFLOW(QUOTIENT) == `FX_WRAP || ABOVE_BITS <= BITS ? ABOVE_BITS : BITS + 1;
  localparam int WORK_BITS = BELOW_BITS + STEPS;
  localparam int COMPARE_BITS = ABOVE_BITS + BELOW_BITS;
  localparam logic [BITS-1:0] HIGH = {BITS{1'b1}} >> `FX_SIGN(QUOTIENT);

  logic [STEPS+1:0] valid_reg;
  assign out_valid = valid_reg[STEPS+1];
  assign in_ready  = out_ready || !out_valid;
  always @(posedge clk) begin
    if (rst) valid_reg <= '0;
    else if (in_ready) valid_reg <= {valid_reg[STEPS:0], in_valid};
  end

  // Read as unsigned, the negation of the most negative value is its magnitude.
  wire dividend_negative = `FX_SIGN(DIVIDEND) == 1 && dividend[`FX_WIDTH(DIVIDEND)-1];
  wire divisor_negative = `FX_SIGN(DIVISOR) == 1 && divisor[`FX_WIDTH(DIVISOR)-1];
  logic `FX_REAL(DIVIDEND) dividend_size;
  logic `FX_REAL(DIVISOR) divisor_size;
  logic [COMPARE_BITS-1:0] above, below;
  always @* begin
    dividend_size = dividend_negative ? -dividend : dividend;
    divisor_size = divisor_negative ? -divisor : divisor;
    above = COMPARE_BITS'(dividend_size) << `FX_MAX(SHIFT, 0);
    below = COMPARE_BITS'(divisor_size) << `FX_MAX(-SHIFT, 0);
  end

  // work_reg is {remainder, dividend bits still to come, digits so far}.
  (* mem2reg *) logic [WORK_BITS-1:0] work_reg[0:STEPS];
  (* mem2reg *) logic [BELOW_BITS-1:0] below_reg[0:STEPS];
  (* mem2reg *) logic [TAG_BITS+2:0] side_reg[0:STEPS];  // {tag, zero, too large, negative}

  always @(posedge clk) begin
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
    always @(posedge clk) begin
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
  fdsic_requantize #(.IN(`FX_EXACT(STEPS + 2, `FX_FRAC(QUOTIENT) + 2)), .OUT(QUOTIENT))
      round (.in(unrounded), .out(rounded));

  always @(posedge clk) begin
    if (in_ready && valid_reg[STEPS]) begin
      if (zero) quotient <= '0;
      else if (too_large) quotient <= negative ? ~HIGH : HIGH;
      else quotient <= rounded;
      out_tag <= tag;
    end
  end
endmodule

`default_nettype wire
