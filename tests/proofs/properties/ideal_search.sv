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
    output logic [STEPS+1:0][BITS-1:0]      target, factor, n,
    output logic [STEPS+1:0][BITS-1:0]      rest,  // target - f(n)
    output logic [STEPS+1:0][SIDE_BITS-1:0] side
);
  logic waited;  // the output is there a second clock
  wire moves = out_ready || !valid[STEPS+1];
  always @(posedge clk) begin
    begun <= 1'b1;
    waited <= !moves && !rst;
    if (moves) valid <= {valid, in_valid};
    if (rst) valid <= '0;
  end

  premise starts_in_reset (!begun, rst);
  claim handshake (begun, out_valid == valid[STEPS+1] && in_ready == moves);
  goal delivered_late (begun && out_valid && waited && out_ready);

  always @(posedge clk) begin
    if (moves) {target[0], factor[0], side[0], n[0]} <= {in_target, in_factor, in_side, BITS'(0)};
  end
  assign rest[0] = target[0];

  for (genvar i = 0; i <= STEPS + 1; i++) begin : stage
    localparam int OPEN = i < STEPS ? STEPS - i : 0;  // bits still to find
    localparam logic [BITS-1:0] FOUND = (BITS'(1) << STEPS) - (BITS'(1) << OPEN);
    wire [BITS-1:0] f_n = n[i] * (SQUARE ? n[i] : factor[i]);
    lemma below (begun && valid[i], (n[i] & ~FOUND) == '0 && rest[i] <= target[i]);
    lemma multiplied (begun && valid[i], f_n + rest[i] == target[i]);
    if (i == 0) law of_zero (n[i] != '0 || f_n == '0);

    if (i <= STEPS) begin : passed_on
      always @(posedge clk) begin
        if (moves) {target[i+1], factor[i+1], side[i+1]} <= {target[i], factor[i], side[i]};
      end
    end

    if (i < STEPS) begin : next
      wire [BITS-1:0] digit = BITS'(1) << OPEN - 1, larger = n[i] + digit;
      wire [BITS-1:0] growth = digit * (SQUARE ? n[i] + larger : factor[i]);  // f(larger) - f(n)
      always @(posedge clk) begin
        if (moves) {n[i+1], rest[i+1]} <= growth <= rest[i] ? {larger, rest[i] - growth} : {n[i], rest[i]};
      end
      step_law #(BITS, SQUARE) grows (n[i], digit, factor[i], rest[i]);
    end else if (i == STEPS) begin : last
      always @(posedge clk) if (moves) {n[i+1], rest[i+1]} <= {n[i], rest[i]};
    end
  end
endmodule
