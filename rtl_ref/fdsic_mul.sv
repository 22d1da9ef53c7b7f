// A real or complex word times a real factor, exact, then rounded to OUT. Combinational.
`default_nettype none
`include "fdsic_defs.svh"

module fdsic_mul #(
    parameter int A = `FX_ANY_SIGNED,  // signed
    parameter int B = `FX_ANY_SIGNED,  // the real factor
    parameter int OUT = `FX_PRODUCT(A, B),
    parameter int PARTS = 1            // 2 for a complex a
) (
    input  wire `FX_WORD(A, PARTS)   a,
    input  wire `FX_REAL(B)          b,
    output wire `FX_WORD(OUT, PARTS) out
);
  localparam int PRODUCT = `FX_PRODUCT(A, B);
  localparam int BITS = `FX_WIDTH(PRODUCT);
  localparam int A_BITS = `FX_WIDTH(A);
  `FDSIC_REQUIRE(check_a, `FX_SIGN(A) == 1, "fdsic_mul: A must be signed")

  wire signed [`FX_SIGNED_WIDTH(B)-1:0] factor;
  if (`FX_SIGN(B) == 1) begin : signed_factor
    assign factor = b;
  end else begin : unsigned_factor
    assign factor = {1'b0, b};
  end

  logic `FX_WORD(PRODUCT, PARTS) product;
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

  fdsic_requantize #(.IN(PRODUCT), .OUT(OUT), .PARTS(PARTS)) round (.in(product), .out(out));
endmodule

`default_nettype wire
