// SPDX-License-Identifier: MIT
//
// Square root by restoring digit recurrence: a stage for each digit, an operand every clock.
// The latency is STEPS + 2 clocks. While the output waits, the whole pipeline waits.
`default_nettype none

module fdsic_sqrt #(
    parameter int RADICAND = unsigned_format(16, 12),
    parameter int ROOT = unsigned_format(16, 12),
    parameter int TAG_BITS = 1  // side data that travels with each operand
) (
    input  wire                        clk,
    input  wire                        rst,
    input  wire                        in_valid,
    output wire                        in_ready,  // low while the output waits
    input  wire  [width(RADICAND)-1:0] radicand,
    input  wire  [TAG_BITS-1:0]        in_tag,    // side data
    output wire                        out_valid,
    input  wire                        out_ready,
    output logic [width(ROOT)-1:0]     root,
    output logic [TAG_BITS-1:0]        out_tag,   // that of this result
    output logic                       overflow   // with `root`: it saturated or wrapped
);
  if (is_signed(RADICAND)) begin : check_sign
    RADICAND_must_be_unsigned stop ();
  end

  // One digit more than ROOT keeps, and a sticky bit below it, decide every rounding mode.
  localparam int SHIFT = 2 * (frac(ROOT) + 1) - frac(RADICAND);
  localparam int PAD = max_of(SHIFT, 0);
  localparam int DROP = max_of(-SHIFT, 0);
  localparam int STEPS = max_of((width(RADICAND) + SHIFT + 1) / 2, 1);
  localparam int SCALED_BITS = 2 * STEPS + DROP + 1;

  logic [STEPS+1:0] valid_reg;
  assign out_valid = valid_reg[STEPS+1];
  assign in_ready  = out_ready || !out_valid;
  always_ff @(posedge clk) begin
    if (rst) valid_reg <= '0;
    else if (in_ready) valid_reg <= {valid_reg[STEPS:0], in_valid};
  end

  // rest_reg is the radicand less the square of the digits so far.
  (* mem2reg *) logic [2*STEPS-1:0] rest_reg[0:STEPS];
  (* mem2reg *) logic [2*STEPS-1:0] digits_reg[0:STEPS];
  (* mem2reg *) logic [TAG_BITS:0] side_reg[0:STEPS];  // {tag, a dropped bit was set}

  wire [SCALED_BITS-1:0] scaled = SCALED_BITS'(radicand) << PAD;
  always_ff @(posedge clk) begin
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
    always_ff @(posedge clk) begin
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

  wire [TAG_BITS-1:0] tag;
  wire dropped;
  assign {tag, dropped} = side_reg[STEPS];
  wire sticky = dropped || rest_reg[STEPS] != '0;
  wire [width(ROOT)-1:0] root_next;
  wire outside;
  fdsic_requantize #(.IN(unsigned_format(STEPS + 1, frac(ROOT) + 2)), .OUT(ROOT))
      round (.in({digits_reg[STEPS][STEPS-1:0], sticky}), .out(root_next), .overflow(outside));

  always_ff @(posedge clk) begin
    if (in_ready && valid_reg[STEPS]) begin
      root <= root_next;
      overflow <= outside;
      out_tag <= tag;
    end
  end

`include "fdsic_formats.svh"
endmodule

`default_nettype wire
