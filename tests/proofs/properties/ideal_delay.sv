// What the delay line owes: out = in of `delay` shifts ago, or zero if that was before the reset.
//
// It follows one sample down the line. The solver picks which, so the claim is about all.
`default_nettype none

module ideal_delay #(
    parameter int BITS = 1
) (
    input  wire            clk, rst, begun, pick, shift,
    input  wire [12:0]     delay,
    input  wire [BITS-1:0] in, out,
    output logic [12:0]    shifts,  // since the reset, up to LENGTH

    // The line's insides, for the lemmas.
    input  wire [11:0]     head,
    input  wire            full,
    output wire [11:0]     slot,
    input  wire [BITS-1:0] word  // at `slot`
);
  localparam int LENGTH = 4096;

  logic following, known;  // `known`: this model can tell what `out` must be
  logic [12:0] age;        // the delay at which the next shift gives the followed sample
  logic [BITS-1:0] its_in, expected;
  always @(posedge clk) begin
    if (shift) begin
      shifts <= shifts + (shifts < LENGTH);
      known <= delay == 0 || delay > shifts || following && delay == age;
      expected <= delay == 0 ? in : delay > shifts ? '0 : its_in;
      if (following && age < LENGTH) age <= age + 1'b1;
      else {following, age, its_in} <= {pick, 13'd1, in};
    end
    if (rst) {shifts, following, known} <= '0;
  end

  claim delayed (begun && known, out == expected);

  assign slot = head - age;
  lemma filling (begun, shifts == (full ? LENGTH : head));
  lemma stored (begun && following, 1 <= age && age <= shifts && word == its_in);
endmodule
