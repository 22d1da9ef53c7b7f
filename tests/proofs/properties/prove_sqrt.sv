// fdsic_sqrt against n^2 <= x < (n + 1)^2, where n counts half steps of ROOT.
`default_nettype none

module prove_sqrt #(
    parameter int RADICAND = unsigned_format(16, 12),
    parameter int ROOT = unsigned_format(16, 12),
    parameter int TAG_BITS = 1
) (
    input  wire                    clk, rst, in_valid, out_ready,
    input  wire [width(RADICAND)-1:0] radicand,
    input  wire [TAG_BITS-1:0]     in_tag
);
  // x is the radicand's code times 2^SHIFT. n has STEPS bits (docs/reference/blocks/sqrt.md).
  localparam int SHIFT = 2 * (frac(ROOT) + 1) - frac(RADICAND);
  localparam int STEPS = max_of((width(RADICAND) + SHIFT + 1) / 2, 1);
  localparam int OUT = STEPS + 1;
  localparam int BITS = 2 * STEPS + 2;

  wire in_ready, out_valid, overflow, outside;
  wire [width(ROOT)-1:0] root;
  wire [TAG_BITS-1:0] out_tag;
  fdsic_sqrt #(.RADICAND(RADICAND), .ROOT(ROOT), .TAG_BITS(TAG_BITS)) dut (
      .clk, .rst, .in_valid, .in_ready, .radicand, .in_tag, .out_valid, .out_ready, .root, .out_tag,
      .overflow
  );

  // Squares are integers, so x's fraction matters only to whether the root is exact.
  localparam int POINT = max_of(-SHIFT, 0);
  wire [POINT+BITS-1:0] scaled = (POINT + BITS)'(radicand) << POINT + SHIFT;
  wire [BITS-1:0] whole = scaled >> POINT;
  wire has_fraction = scaled != (POINT + BITS)'(whole) << POINT;

  wire begun;
  wire [OUT:0] valid;
  wire [OUT:0][BITS-1:0] x, n, rest;
  wire [OUT:0][TAG_BITS:0] side;
  ideal_search #(.STEPS(STEPS), .BITS(BITS), .SIDE_BITS(TAG_BITS + 1), .SQUARE(1)) search (
      .clk, .rst, .in_valid, .in_ready, .out_valid, .out_ready,
      .in_target(whole), .in_factor(BITS'(0)), .in_side({in_tag, has_fraction}),
      .begun, .valid, .target(x), .factor(), .n, .rest, .side
  );

  wire [BITS-1:0] least = n[OUT] * n[OUT], next = least + (n[OUT] << 1) + 1'b1;
  localparam int CODE_BITS = max_of(BITS, width(ROOT) + 2);
  wire [width(ROOT)-1:0] expected;
  ideal_code #(.FORMAT(ROOT), .BITS(CODE_BITS)) ideal (
      .negative(1'b0), .halves(CODE_BITS'(n[OUT])), .exact(least == x[OUT] && !side[OUT][0]),
      .rounded(), .outside, .code(expected)
  );

  wire offered = begun && out_valid;
  claim right_root (
      offered, least <= x[OUT] && x[OUT] < next && root == expected && overflow == outside
  );
  claim right_tag (offered, out_tag == side[OUT][TAG_BITS:1]);

  // Flattening joins these to the registers of the same names.
  wire [OUT:0] \dut.valid_reg ;
  wire [2*STEPS-1:0] \dut.rest_reg [0:STEPS], \dut.digits_reg [0:STEPS];
  wire [TAG_BITS:0] \dut.side_reg [0:STEPS];
  lemma in_step (begun, \dut.valid_reg == valid);
  for (genvar i = 0; i <= STEPS; i++) begin : stage
    localparam int OPEN = STEPS - i;
    wire busy = begun && valid[i];
    lemma above (
        busy, x[i] >> 2 * STEPS == 0 && rest[i] < (n[i] << OPEN + 1) + (BITS'(1) << 2 * OPEN)
    );
    lemma same (
        busy,
        \dut.rest_reg [i] == rest[i] && \dut.digits_reg [i] == n[i] << OPEN
        && \dut.side_reg [i] == side[i]
    );
  end

`include "fdsic_formats.svh"
endmodule
