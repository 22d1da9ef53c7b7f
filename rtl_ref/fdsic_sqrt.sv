// Square root by restoring digit recurrence: a stage for each digit, an operand every clock.
// The latency is STEPS + 2 clocks. While the output waits, the whole pipeline waits.
`default_nettype none
`include "fdsic_defs.svh"

module fdsic_sqrt #(
    parameter int RADICAND = `FX_ANY_UNSIGNED,
    parameter int ROOT = `FX_ANY_UNSIGNED,
    parameter int TAG_BITS = 1  // side data that travels with each operand
) (
    input  wire                     clk,
    input  wire                     rst,
    input  wire                     in_valid,
    output wire                     in_ready,
    input  wire  `FX_REAL(RADICAND) radicand,
    input  wire  [TAG_BITS-1:0]     in_tag,
    output wire                     out_valid,
    input  wire                     out_ready,
    output logic `FX_REAL(ROOT)     root,
    output logic [TAG_BITS-1:0]     out_tag
);
  `FDSIC_REQUIRE(check_sign, `FX_SIGN(RADICAND) == 0, "fdsic_sqrt: RADICAND must be unsigned")

  // One digit more than ROOT keeps, and a sticky bit below it, decide every rounding mode.
  localparam int SHIFT = 2 * (`FX_FRAC(ROOT) + 1) - `FX_FRAC(RADICAND);
  localparam int PAD = `FX_MAX(SHIFT, 0);
  localparam int DROP = `FX_MAX(-SHIFT, 0);
  localparam int STEPS = `FX_MAX((`FX_WIDTH(RADICAND) + SHIFT + 1) / 2, 1);
  localparam int SCALED_BITS = 2 * STEPS + DROP + 1;

  logic [STEPS+1:0] valid_reg;
  assign out_valid = valid_reg[STEPS+1];
  assign in_ready  = out_ready || !out_valid;
  always @(posedge clk) begin
    if (rst) valid_reg <= '0;
    else if (in_ready) valid_reg <= {valid_reg[STEPS:0], in_valid};
  end

  // rest_reg is the radicand less the square of the digits so far.
  (* mem2reg *) logic [2*STEPS-1:0] rest_reg[0:STEPS];
  (* mem2reg *) logic [2*STEPS-1:0] digits_reg[0:STEPS];
  (* mem2reg *) logic [TAG_BITS:0] side_reg[0:STEPS];  // {tag, a dropped bit was set}

  wire [SCALED_BITS-1:0] scaled = SCALED_BITS'(radicand) << PAD;
  always @(posedge clk) begin
    if (in_ready && in_valid) begin
      rest_reg[0] <= scaled[DROP+:2*STEPS];
      digits_reg[0] <= '0;
      side_reg[0] <= {in_tag, (scaled >> DROP) << DROP != scaled};
    end
  end

  for (genvar i = 0; i < STEPS; i++) begin : stage
    // Adding digit d = 2^n to the root r adds 2 r d + d^2 to its square. digits_reg holds 2 r d.
    localparam logic [2*STEPS-1:0] SQUARE = (2 * STEPS)'(1) << (2 * (STEPS - 1 - i));
    wire advance = in_ready && valid_reg[i];
    always @(posedge clk) begin
      if (advance) begin
        if (rest_reg[i] >= (digits_reg[i] | SQUARE)) begin
          rest_reg[i+1]   <= rest_reg[i] - (digits_reg[i] | SQUARE);
          digits_reg[i+1] <= (digits_reg[i] >> 1) | SQUARE;
        end else begin
          rest_reg[i+1]   <= rest_reg[i];
          digits_reg[i+1] <= digits_reg[i] >> 1;
        end
        side_reg[i+1] <= side_reg[i];
      end
    end
  end

  wire sticky = side_reg[STEPS][0] || rest_reg[STEPS] != '0;
  wire `FX_REAL(ROOT) root_next;
  fdsic_requantize #(
      .IN(`FX_UNSIGNED(STEPS + 1, `FX_FRAC(ROOT) + 2, `FX_FLOOR, `FX_WRAP)), .OUT(ROOT)
  ) round (.in({digits_reg[STEPS][STEPS-1:0], sticky}), .out(root_next));

  always @(posedge clk) begin
    if (in_ready && valid_reg[STEPS]) begin
      root <= root_next;
      out_tag <= side_reg[STEPS][TAG_BITS:1];
    end
  end
endmodule

`default_nettype wire
