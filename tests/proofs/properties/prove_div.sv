// fdsic_div against n b <= a < (n + 1) b, where n counts half steps of QUOTIENT, and a and b are
// the operands' sizes.
`default_nettype none

module prove_div #(
    parameter int DIVIDEND = signed_format(16, 12),
    parameter int DIVISOR = unsigned_format(16, 12),
    parameter int QUOTIENT = signed_format(16, 12),
    parameter int TAG_BITS = 1
) (
    input  wire                    clk, rst, in_valid, out_ready,
    input  wire [width(DIVIDEND)-1:0] dividend,
    input  wire [width(DIVISOR)-1:0]  divisor,
    input  wire [TAG_BITS-1:0]     in_tag
);
  // The quotient of the codes, times 2^SHIFT, is the quotient in half steps.
  localparam int SHIFT = frac(DIVISOR) - frac(DIVIDEND) + frac(QUOTIENT) + 1;
  localparam int A_BITS = width(DIVIDEND) + max_of(SHIFT, 0);
  localparam int B_BITS = width(DIVISOR) + max_of(-SHIFT, 0);
  localparam int WIDTH = width(QUOTIENT);
  // n has STEPS bits, as docs/reference/blocks/div.md says. If CAPPED, a larger one saturates.
  localparam bit CAPPED = saturates(QUOTIENT) && A_BITS > WIDTH;
  localparam int STEPS = CAPPED ? WIDTH + 1 : A_BITS;
  localparam int OUT = STEPS + 1;
  localparam int BITS = max_of(A_BITS, B_BITS + STEPS) + 1;
  localparam logic [WIDTH-1:0] LOWEST = WIDTH'(is_signed(QUOTIENT)) << WIDTH - 1, HIGHEST = LOWEST - 1;

  wire in_ready, out_valid, overflow, outside;
  wire [WIDTH-1:0] quotient;
  wire [TAG_BITS-1:0] out_tag;
  fdsic_div #(.DIVIDEND(DIVIDEND), .DIVISOR(DIVISOR), .QUOTIENT(QUOTIENT), .TAG_BITS(TAG_BITS)) dut (
      .clk, .rst, .in_valid, .in_ready, .dividend, .divisor, .in_tag,
      .out_valid, .out_ready, .quotient, .out_tag, .overflow
  );

  wire signed [BITS-1:0] top = is_signed(DIVIDEND) ? BITS'($signed(dividend)) : $signed(BITS'(dividend));
  wire signed [BITS-1:0] bottom = is_signed(DIVISOR) ? BITS'($signed(divisor)) : $signed(BITS'(divisor));
  wire [BITS-1:0] in_a = (top < 0 ? -top : top) << max_of(SHIFT, 0);
  wire [BITS-1:0] in_b = (bottom < 0 ? -bottom : bottom) << max_of(-SHIFT, 0);

  wire begun;
  wire [OUT:0] valid;
  wire [OUT:0][BITS-1:0] a, b, n, rest;
  wire [OUT:0][TAG_BITS:0] side;
  ideal_search #(.STEPS(STEPS), .BITS(BITS), .SIDE_BITS(TAG_BITS + 1)) search (
      .clk, .rst, .in_valid, .in_ready, .out_valid, .out_ready,
      .in_target(in_a), .in_factor(in_b), .in_side({in_tag, (top < 0) != (bottom < 0)}),
      .begun, .valid, .target(a), .factor(b), .n, .rest, .side
  );

  wire [BITS-1:0] least = n[OUT] * b[OUT], next = least + b[OUT];
  localparam int CODE_BITS = max_of(BITS, WIDTH + 2);
  wire negative = side[OUT][0];
  wire [WIDTH-1:0] expected;
  ideal_code #(.FORMAT(QUOTIENT), .BITS(CODE_BITS)) ideal (
      .negative, .halves(CODE_BITS'(n[OUT])), .exact(least == a[OUT]),
      .rounded(), .outside, .code(expected)
  );

  wire [WIDTH-1:0] limit = negative ? LOWEST : HIGHEST;
  // The size is 2^WIDTH steps or more, which is out of range however it is rounded.
  wire beyond = CAPPED && a[OUT] >= b[OUT] << WIDTH + 1;
  wire offered = begun && out_valid, divisible = offered && b[OUT] != '0;
  claim right_quotient (
      divisible && !beyond,
      least <= a[OUT] && a[OUT] < next && quotient == expected && overflow == outside
  );
  claim by_zero (
      offered && b[OUT] == '0, {overflow, quotient} == (a[OUT] == '0 ? '0 : {1'b1, limit})
  );
  // `beyond` is not part of the condition to reach, as in some formats no quotient is that large.
  claim saturates (divisible, !beyond || overflow && quotient == limit);
  claim right_tag (offered, out_tag == side[OUT][TAG_BITS:1]);

  // Flattening joins these to the registers of the same names.
  wire [OUT:0] \dut.valid_reg ;
  wire [B_BITS+STEPS-1:0] \dut.work_reg [0:STEPS];
  wire [B_BITS-1:0] \dut.below_reg [0:STEPS];
  wire [TAG_BITS+2:0] \dut.side_reg [0:STEPS];
  lemma in_step (begun, \dut.valid_reg == valid);
  for (genvar i = 0; i <= STEPS; i++) begin : stage
    localparam int OPEN = STEPS - i;
    wire busy = begun && valid[i];
    wire too_large = a[i] >= b[i] << STEPS;
    lemma operands (
        busy,
        a[i] >> A_BITS == 0 && \dut.below_reg [i] == b[i]
        && \dut.side_reg [i] == {side[i][TAG_BITS:1], a[i] == '0, too_large, side[i][0]}
    );
    lemma work (
        busy && !too_large,
        rest[i] < b[i] << OPEN && \dut.work_reg [i] == (rest[i] << i | n[i] >> OPEN)
        && (a[i] != '0 || n[i] == '0)
    );
  end

`include "fdsic_formats.svh"
endmodule
