// SPDX-License-Identifier: MIT
//
// The exact sum of COUNT products, whose operands come in lanes from the clock after `start`.
// The total follows `start` by dot_clocks(COUNT, FOLD, REAL_B), and stands for that clock.
`default_nettype none
// verilator lint_off PINCONNECTEMPTY

module fdsic_chain_dot #(
    parameter int A = signed_format(16, 12),
    parameter int B = signed_format(16, 12),
    parameter bit CONJUGATE = 0,  // 1 sums a conj(b)
    parameter bit REAL_B = 0,
    parameter int COUNT = 2,
    parameter int FOLD = 1,
    parameter int LANES = lanes_of(COUNT, FOLD),  // derived
    parameter int TOTAL = grown_by(complex_product_of(A, B), $clog2(COUNT))  // derived
) (
    input  wire                                       clk,
    input  wire                                       start,
    input  wire [LANES*2*width(A)-1:0]                a,
    input  wire [LANES*(REAL_B ? 1 : 2)*width(B)-1:0] b,
    output wire [2*width(TOTAL)-1:0]                  total
);
  localparam int PRODUCT = REAL_B ? product_of(A, B) : complex_product_of(A, B);
  localparam int A_BITS = 2 * width(A), B_BITS = (REAL_B ? 1 : 2) * width(B);
  localparam int PRODUCT_BITS = width(PRODUCT), BITS = width(TOTAL);
  localparam int PHASES = phases_of(COUNT, FOLD), LEVELS = $clog2(LANES);

  function automatic logic [2*BITS-1:0] added(input logic [2*BITS-1:0] x, y);
    added = {x[BITS+:BITS] + y[BITS+:BITS], x[0+:BITS] + y[0+:BITS]};
  endfunction

  // Level 0 has a word for each lane. Each further level adds them in pairs, two levels a clock.
  for (genvar l = 0; l <= LEVELS; l++) begin : level
    localparam int NODES = ((LANES - 1) >> l) + 1;
    localparam int CUT = l > 0 && (LEVELS - l) % 2 == 0 ? 1 : 0;
    for (genvar i = 0; i < NODES; i++) begin : node
      // `keep` holds each adder on a carry chain, as in fdsic_sum.
      (* keep *) wire [2*BITS-1:0] sum;
      wire [2*BITS-1:0] word;
      if (l == 0) begin : lane
        wire [2*PRODUCT_BITS-1:0] product;
        if (REAL_B) begin : by_real
          wire [2*PRODUCT_BITS-1:0] product_next;
          fdsic_mul #(.A(A), .B(B), .PARTS(2)) mul (
              .a(a[i*A_BITS+:A_BITS]), .b(b[i*B_BITS+:B_BITS]), .out(product_next), .overflow()
          );
          fdsic_delay #(.BITS(2 * PRODUCT_BITS)) cut (.clk, .in(product_next), .out(product));
        end else begin : by_complex
          fdsic_cmul3_piped #(.A(A), .B(B), .CONJUGATE(CONJUGATE))
              mul (.clk, .a(a[i*A_BITS+:A_BITS]), .b(b[i*B_BITS+:B_BITS]), .p(product));
        end
        assign sum = {
          BITS'($signed(product[PRODUCT_BITS+:PRODUCT_BITS])), BITS'($signed(product[0+:PRODUCT_BITS]))
        };
      end else if (2 * i + 1 <= (LANES - 1) >> (l > 0 ? l - 1 : 0)) begin : pair
        assign sum = added(level[l-1].node[2*i].word, level[l-1].node[2*i+1].word);
      end else begin : single
        assign sum = level[l-1].node[2*i].word;
      end
      fdsic_delay #(.BITS(2 * BITS), .CLOCKS(CUT)) cut (.clk, .in(sum), .out(word));
    end
  end

  if (PHASES == 1) begin : at_once
    assign total = level[LEVELS].node[0].word;
    wire unused = start;
  end else begin : in_phases
    localparam int TO_ROOT = dot_clocks(COUNT, FOLD, REAL_B) - PHASES;
    logic [TO_ROOT+PHASES-1:1] started_reg;  // bit t: `start` was t clocks ago
    logic [2*BITS-1:0] total_reg;
    always_ff @(posedge clk) begin
      started_reg <= {started_reg[TO_ROOT+PHASES-2:1], start};
      if (started_reg[TO_ROOT+:PHASES] != '0) begin
        total_reg <= added(level[LEVELS].node[0].word, started_reg[TO_ROOT] ? '0 : total_reg);
      end
    end
    assign total = total_reg;
  end

`include "fdsic_formats.svh"
endmodule

`default_nettype wire
