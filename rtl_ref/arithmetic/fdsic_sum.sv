// SPDX-License-Identifier: MIT
//
// The exact sum of TERMS complex words, by a balanced tree of adders. Combinational.
`default_nettype none

module fdsic_sum #(
    parameter int TERM = signed_format(16, 12),  // signed
    parameter int TERMS = 2,
    parameter int TOTAL = grown_by(TERM, $clog2(TERMS))  // derived
) (
    input  wire [TERMS-1:0][1:0][width(TERM)-1:0] terms,
    output wire [2*width(TOTAL)-1:0]              total  // the estimate, exact
);
  localparam int BITS = width(TOTAL);

  // Node i adds nodes 2i and 2i + 1. `keep` holds each adder on a carry chain: merged into a
  // carry-save tree, they would take twice the LUTs.
  for (genvar i = 2 * TERMS - 1; i >= 1; i--) begin : node
    (* keep *) wire [BITS-1:0] re, im;
    if (i >= TERMS) begin : leaf
      assign re = BITS'($signed(terms[i-TERMS][0]));
      assign im = BITS'($signed(terms[i-TERMS][1]));
    end else begin : adder
      assign re = node[2*i].re + node[2*i+1].re;
      assign im = node[2*i].im + node[2*i+1].im;
    end
  end
  assign total = {node[1].im, node[1].re};

`include "fdsic_formats.svh"
endmodule

`default_nettype wire
