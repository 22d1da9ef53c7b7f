// SPDX-License-Identifier: MIT
//
// Two real products, exact. They follow `start` by a clock. With FOLD above 1 they share one
// multiplier and take three clocks, and the operands must stand for two.
`default_nettype none

module fdsic_chain_pair #(
    parameter int A0 = signed_format(16, 12),
    parameter int B0 = signed_format(16, 12),
    parameter int A1 = A0,
    parameter int B1 = B0,
    parameter int FOLD = 1
) (
    input  wire                                  clk,
    input  wire                                  start,
    input  wire signed [signed_width(A0)-1:0]    a0,
    input  wire signed [signed_width(B0)-1:0]    b0,
    input  wire signed [signed_width(A1)-1:0]    a1,
    input  wire signed [signed_width(B1)-1:0]    b1,
    output logic [width(product_of(A0, B0))-1:0] p0,
    output logic [width(product_of(A1, B1))-1:0] p1
);
  localparam int BITS_0 = width(product_of(A0, B0)), BITS_1 = width(product_of(A1, B1));

  if (FOLD == 1) begin : apart
    always_ff @(posedge clk) begin
      p0 <= a0 * b0;
      p1 <= a1 * b1;
    end
    wire unused = start;
  end else begin : in_turn
    localparam int A_BITS = max_of(signed_width(A0), signed_width(A1));
    localparam int B_BITS = max_of(signed_width(B0), signed_width(B1));
    logic signed [A_BITS-1:0] a_reg;
    logic signed [B_BITS-1:0] b_reg;
    logic signed [A_BITS+B_BITS-1:0] product_reg;
    always_ff @(posedge clk) begin
      a_reg <= start ? A_BITS'(a0) : A_BITS'(a1);
      b_reg <= start ? B_BITS'(b0) : B_BITS'(b1);
      product_reg <= a_reg * b_reg;
      p0 <= product_reg[BITS_0-1:0];
    end
    always @* p1 = product_reg[BITS_1-1:0];
    wire unused = &{1'b0, product_reg};
  end

`include "fdsic_formats.svh"
endmodule

`default_nettype wire
