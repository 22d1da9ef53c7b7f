// SPDX-License-Identifier: MIT
//
// A real or complex word times a real factor, exact, then rounded to OUT. Combinational.
`default_nettype none

module fdsic_mul #(
    parameter int A = signed_format(16, 12),  // signed
    parameter int B = signed_format(16, 12),  // the real factor
    parameter int OUT = product_of(A, B),
    parameter int PARTS = 1  // 2 for a complex a
) (
    input  wire [PARTS*width(A)-1:0]   a,
    input  wire [width(B)-1:0]         b,
    output wire [PARTS*width(OUT)-1:0] out,
    output wire                        overflow  // the rounded value is outside OUT
);
  localparam int PRODUCT = product_of(A, B);
  localparam int BITS = width(PRODUCT);
  localparam int A_BITS = width(A);
  if (!is_signed(A)) begin : check_a
    A_must_be_signed stop ();
  end

  wire signed [signed_width(B)-1:0] factor;
  if (is_signed(B)) begin : signed_factor
    assign factor = b;
  end else begin : unsigned_factor
    assign factor = {1'b0, b};
  end

  logic [PARTS*width(PRODUCT)-1:0] product;
  if (PARTS == 1) begin : one_part
    always @* product = $signed(a) * factor;
  end else begin : two_parts
    logic signed [BITS-1:0] re, im;
    always @* begin
      re = $signed(a[A_BITS-1:0]) * factor;
      im = $signed(a[2*A_BITS-1:A_BITS]) * factor;
      product = {im, re};
    end
  end

  fdsic_requantize #(.IN(PRODUCT), .OUT(OUT), .PARTS(PARTS)) round (.in(product), .out, .overflow);

`include "fdsic_formats.svh"
endmodule

`default_nettype wire
