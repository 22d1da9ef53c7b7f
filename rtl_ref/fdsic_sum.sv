// The exact sum of TERMS complex words, by a balanced tree of adders. Combinational.
`default_nettype none
`include "fdsic_defs.svh"

module fdsic_sum #(
    parameter int TERM = `FX_ANY_SIGNED,  // signed
    parameter int TERMS = 2,
    parameter int TOTAL = `FX_GROWN(TERM, $clog2(TERMS))  // derived
) (
    input  wire `FX_WORD(TERM, 2 * TERMS) terms,
    output wire `FX_COMPLEX(TOTAL)        total
);
  localparam int TERM_BITS = `FX_WIDTH(TERM);
  localparam int BITS = `FX_WIDTH(TOTAL);

  // Node i adds nodes 2i and 2i + 1. `keep` holds each adder on a carry chain: merged into a
  // carry-save tree, they would take twice the LUTs.
  for (genvar i = 2 * TERMS - 1; i >= 1; i--) begin : node
    (* keep *) wire [BITS-1:0] re, im;
    if (i >= TERMS) begin : leaf
      assign re = BITS'($signed(terms[2*(i-TERMS)*TERM_BITS+:TERM_BITS]));
      assign im = BITS'($signed(terms[(2*(i-TERMS)+1)*TERM_BITS+:TERM_BITS]));
    end else begin : adder
      assign re = node[2*i].re + node[2*i+1].re;
      assign im = node[2*i].im + node[2*i+1].im;
    end
  end
  assign total = {node[1].im, node[1].re};
endmodule

`default_nettype wire
