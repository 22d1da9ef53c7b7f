// SPDX-License-Identifier: MIT
//
// A word of each sample, kept from one stage until a later one. It follows `take` by a clock.
`default_nettype none

module fdsic_chain_carry #(
    parameter int BITS = 8,
    parameter int DEPTH_BITS = 5  // 2^this is more than the samples between the two
) (
    input  wire             clk,
    input  wire             rst,
    input  wire             put,
    input  wire  [BITS-1:0] in,
    input  wire             take,
    output logic [BITS-1:0] out
);
  (* no_rw_check *) logic [BITS-1:0] memory[0:2**DEPTH_BITS-1];
  logic [DEPTH_BITS-1:0] put_reg, take_reg;
  always_ff @(posedge clk) begin
    if (put) begin
      memory[put_reg] <= in;
      put_reg <= put_reg + 1'b1;
    end
    if (take) begin
      out <= memory[take_reg];
      take_reg <= take_reg + 1'b1;
    end
    if (rst) {put_reg, take_reg} <= '0;
  end
endmodule

`default_nettype wire
