// SPDX-License-Identifier: MIT
//
// What travels beside a sample, CLOCKS clocks long. The four tags are, from the lowest:
//
//   sample   there is one
//   peek     a weight is being read, as it stands before any sample with this tag
//   vote     the sample ends a block
//   heeded   it may teach the canceller
`default_nettype none

module fdsic_chain_clocks #(
    parameter int CLOCKS = 1
) (
    input  wire                    clk,
    input  wire                    rst,
    input  wire [3:0]              tags,
    output wire [4*(CLOCKS+1)-1:0] later,  // bits 4 t and up: the tags of t clocks ago
    output wire [CLOCKS:0]         at      // bit t: a sample came in t clocks ago
);
  logic [4*CLOCKS-1:0] later_reg;
  logic [CLOCKS-1:0] at_reg;
  assign {later, at} = {later_reg, tags, at_reg, tags[0]};
  always_ff @(posedge clk) {later_reg, at_reg} <= rst ? '0 : {later[4*CLOCKS-1:0], at[CLOCKS-1:0]};
endmodule

`default_nettype wire
