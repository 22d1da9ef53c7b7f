// A pipeline that finds the largest n with f(n) <= target, a bit a stage, from the top.
// f(n) is n^2 or n factor. It keeps step with a unit, and holds the unit to its handshake.
//
// Stage 0 holds the operands, stage i has i bits of n, and stage STEPS + 1 is the output.
`default_nettype none

module ideal_search #(
    parameter int STEPS = 4,
    parameter int BITS = 16,      // holds the target and f(2^STEPS)
    parameter int SIDE_BITS = 1,
    parameter bit SQUARE = 0      // 1 for n^2
) (
    input  wire                             clk, rst, in_valid, in_ready, out_valid, out_ready,
    input  wire  [BITS-1:0]                 in_target, in_factor,
    input  wire  [SIDE_BITS-1:0]            in_side,
    output logic                            begun = 1'b0,
    output logic [STEPS+1:0]                valid,
    output logic [STEPS+1:0][BITS-1:0]      target, factor, n, f,
    output logic [STEPS+1:0][SIDE_BITS-1:0] side
);
  // f(m + 2^k), from f(m).
  function automatic logic [BITS-1:0] grown(input logic [BITS-1:0] f_m, m, by, input int k);
    grown = f_m + (SQUARE ? (m << k + 1) + (BITS'(1) << 2 * k) : by << k);
  endfunction

  logic waited;  // the output is there a second clock
  wire moves = out_ready || !valid[STEPS+1];
  always @(posedge clk) begin
    begun <= 1'b1;
    waited <= !moves && !rst;
    if (moves) begin
      valid <= {valid, in_valid};
      target <= {target, in_target};
      factor <= {factor, in_factor};
      side <= {side, in_side};
      {n[0], f[0]} <= '0;
      for (int i = 0; i < STEPS; i++) begin
        if (grown(f[i], n[i], factor[i], STEPS - 1 - i) <= target[i]) begin
          n[i+1] <= n[i] | BITS'(1) << STEPS - 1 - i;
          f[i+1] <= grown(f[i], n[i], factor[i], STEPS - 1 - i);
        end else begin
          {n[i+1], f[i+1]} <= {n[i], f[i]};
        end
      end
      {n[STEPS+1], f[STEPS+1]} <= {n[STEPS], f[STEPS]};
    end
    if (rst) valid <= '0;
  end

  premise starts_in_reset (!begun, rst);
  claim handshake (begun, out_valid == valid[STEPS+1] && in_ready == moves);
  goal delivered_late (begun && out_valid && waited && out_ready);

  function automatic logic [BITS-1:0] product(input logic [BITS-1:0] m, by);
    product = m * (SQUARE ? m : by);
  endfunction

  wire [BITS-1:0] zero = '0;
  law of_zero (product(zero, in_factor) == '0);
  for (genvar i = 0; i <= STEPS + 1; i++) begin : stage
    localparam int OPEN = i < STEPS ? STEPS - i : 0;  // bits still to find
    localparam logic [BITS-1:0] FOUND = (BITS'(1) << STEPS) - (BITS'(1) << OPEN);
    wire [BITS-1:0] f_n = product(n[i], factor[i]);
    lemma below (begun && valid[i], (n[i] & ~FOUND) == '0 && f[i] <= target[i]);
    lemma multiplied (begun && valid[i], f[i] == f_n);
    if (i < STEPS) begin : next
      wire [BITS-1:0] larger = n[i] + (BITS'(1) << OPEN - 1);
      law grows (product(larger, factor[i]) == grown(f_n, n[i], factor[i], OPEN - 1));
    end
  end
endmodule
