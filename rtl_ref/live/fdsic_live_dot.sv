// SPDX-License-Identifier: MIT
//
// offset + the sum of TERMS complex products, exact, on TERMS / FOLD three-multiplier units.
//
// The operands must stand still for FOLD clocks from `start`. The total follows `start` after
// FOLD - 1 clocks, and one more for each cut.
`default_nettype none
// verilator lint_off PINCONNECTEMPTY

module fdsic_live_dot #(
    parameter int A = signed_format(16, 12),  // of the offset too
    parameter int B = signed_format(16, 12),
    parameter bit CONJUGATE = 0,  // 1 sums a conj(b)
    parameter int TERMS = 2,
    parameter int FOLD = 1,
    // Clocks after each step of a product, and after each third of the sum.
    parameter int CUT_OPERANDS = 1,
    parameter int CUT_PRODUCTS = 1,
    parameter int CUT_RESULT = 1,
    parameter int CUT_LEAVES = 1,
    parameter int CUT_BRANCHES = 1,
    parameter int CUT_TOTAL = 1,
    parameter int TOTAL = grown_by(sum_of(complex_product_of(A, B), A), $clog2(TERMS))  // derived
) (
    input  wire                        clk,
    input  wire                        rst,
    input  wire                        start,
    input  wire [TERMS*2*width(A)-1:0] a,
    input  wire [TERMS*2*width(B)-1:0] b,
    input  wire [2*width(A)-1:0]       offset,
    output wire [2*width(TOTAL)-1:0]   total
);
  localparam int PRODUCT = complex_product_of(A, B);
  localparam int A_BITS = 2 * width(A), B_BITS = 2 * width(B), BITS = width(TOTAL);
  localparam int LANES = (TERMS + FOLD - 1) / FOLD;
  localparam int PHASE_BITS = index_bits(FOLD);
  localparam int TO_LEAVES = CUT_OPERANDS + CUT_PRODUCTS + CUT_RESULT;
  localparam int LEVELS = $clog2(LANES + 1);
  // A folded sum ends in an accumulator, which counts as one more level.
  localparam int DEPTH = LEVELS + (FOLD > 1 ? 1 : 0);
  // The levels that the cuts follow. One cut alone halves the adders from the multipliers on.
  localparam int LEAVES = CUT_BRANCHES > 0 ? DEPTH / 3 : (DEPTH - 1) / 2, BRANCHES = 2 * DEPTH / 3;

  logic [PHASE_BITS-1:0] phase_reg;
  always_ff @(posedge clk) begin
    if (rst || phase_reg == PHASE_BITS'(FOLD - 1)) phase_reg <= '0;
    else if (start || phase_reg != '0) phase_reg <= phase_reg + 1'b1;
  end
  wire [PHASE_BITS-1:0] phase = FOLD > 1 ? phase_reg : '0;

  // Level 0 has a word for each lane, and the offset. Each further level adds them in pairs.
  for (genvar l = 0; l <= LEVELS; l++) begin : level
    localparam int NODES = (LANES >> l) + 1;
    localparam int CUTS = (l == LEAVES ? CUT_LEAVES : 0) + (l == BRANCHES ? CUT_BRANCHES : 0);
    for (genvar i = 0; i < NODES; i++) begin : node
      // `keep` holds each adder on a carry chain, as in fdsic_sum.
      (* keep *) wire [2*BITS-1:0] sum;
      wire [2*BITS-1:0] word;
      if (l == 0 && i < LANES) begin : lane
        // A last lane with fewer terms than phases multiplies zeros.
        localparam int OWN = TERMS - i * FOLD < FOLD ? TERMS - i * FOLD : FOLD;
        wire [FOLD*A_BITS-1:0] own_a = (FOLD * A_BITS)'(a[i*FOLD*A_BITS+:OWN*A_BITS]);
        wire [FOLD*B_BITS-1:0] own_b = (FOLD * B_BITS)'(b[i*FOLD*B_BITS+:OWN*B_BITS]);
        wire [A_BITS-1:0] picked_a;
        wire [B_BITS-1:0] picked_b;
        wire [2*width(PRODUCT)-1:0] product;
        fdsic_select #(.BITS(A_BITS), .COUNT(FOLD))
            pick_a (.words(own_a), .index(phase), .word(picked_a));
        fdsic_select #(.BITS(B_BITS), .COUNT(FOLD))
            pick_b (.words(own_b), .index(phase), .word(picked_b));
        fdsic_cmul3_staged #(
            .A(A), .B(B), .CONJUGATE(CONJUGATE),
            .CUT_OPERANDS(CUT_OPERANDS), .CUT_PRODUCTS(CUT_PRODUCTS), .CUT_RESULT(CUT_RESULT)
        ) mul (.clk, .a(picked_a), .b(picked_b), .p(product));
        fdsic_requantize #(.IN(PRODUCT), .OUT(TOTAL), .PARTS(2))
            widen (.in(product), .out(sum), .overflow());
      end else if (l == 0) begin : of_offset
        wire [A_BITS-1:0] late;
        fdsic_delay #(.BITS(A_BITS), .CLOCKS(TO_LEAVES))
            delay (.clk, .in(phase == '0 ? offset : '0), .out(late));
        fdsic_requantize #(.IN(A), .OUT(TOTAL), .PARTS(2))
            widen (.in(late), .out(sum), .overflow());
      end else if (2 * i + 1 <= LANES >> (l > 0 ? l - 1 : 0)) begin : pair
        assign sum = added(level[l-1].node[2*i].word, level[l-1].node[2*i+1].word);
      end else begin : single
        assign sum = level[l-1].node[2*i].word;
      end
      fdsic_delay #(.BITS(2 * BITS), .CLOCKS(CUTS)) cut (.clk, .in(sum), .out(word));
    end
  end

  function automatic logic [2*BITS-1:0] added(input logic [2*BITS-1:0] x, y);
    added = {x[BITS+:BITS] + y[BITS+:BITS], x[0+:BITS] + y[0+:BITS]};
  endfunction

  wire [2*BITS-1:0] so_far;
  if (FOLD == 1) begin : at_once
    assign so_far = level[LEVELS].node[0].word;
  end else begin : in_phases
    wire first;
    logic [2*BITS-1:0] so_far_reg;
    fdsic_delay #(.CLOCKS(TO_LEAVES + CUT_LEAVES + CUT_BRANCHES))
        delay_first (.clk, .in(phase == '0), .out(first));
    assign so_far = added(level[LEVELS].node[0].word, first ? '0 : so_far_reg);
    always_ff @(posedge clk) so_far_reg <= so_far;
  end
  fdsic_delay #(.BITS(2 * BITS), .CLOCKS(CUT_TOTAL)) cut_total (.clk, .in(so_far), .out(total));

`ifdef FDSIC_ASSERTIONS
  logic [TERMS*(A_BITS+B_BITS)-1:0] operands;  // of the clock before
  always @(posedge clk) begin
    operands <= {a, b};
    if (!rst && phase != '0) assert (!start && {a, b} === operands) else $error("operands moved");
  end
`endif

`include "fdsic_formats.svh"
endmodule

`default_nettype wire
