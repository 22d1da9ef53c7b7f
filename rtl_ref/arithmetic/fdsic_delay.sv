// SPDX-License-Identifier: MIT
//
// A word, CLOCKS clocks later. With none it is a wire, which makes it an optional pipeline stage.
`default_nettype none

module fdsic_delay #(
    parameter int BITS = 1,
    parameter int CLOCKS = 1
) (
    input  wire            clk,
    input  wire [BITS-1:0] in,
    output wire [BITS-1:0] out
);
  if (CLOCKS == 0) begin : no_stage
    assign out = in;
    wire unused = clk;
  end else begin : stages
    logic [CLOCKS*BITS-1:0] line_reg;
    always_ff @(posedge clk) line_reg <= (CLOCKS * BITS)'({line_reg, in});
    assign out = line_reg[CLOCKS*BITS-1-:BITS];
  end
endmodule

`default_nettype wire
