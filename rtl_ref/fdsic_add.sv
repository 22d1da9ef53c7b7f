// a + b or a - b, exact at any two binary points, then rounded to OUT. Combinational.
`default_nettype none
`include "fdsic_defs.svh"

module fdsic_add #(
    parameter int A = `FX_ANY_SIGNED,
    parameter int B = `FX_ANY_SIGNED,
    parameter int OUT = `FX_SUM(A, B),
    parameter int PARTS = 1,    // 2 for complex words
    parameter bit SUBTRACT = 0
) (
    input  wire `FX_WORD(A, PARTS)   a,
    input  wire `FX_WORD(B, PARTS)   b,
    output wire `FX_WORD(OUT, PARTS) out
);
  localparam int SUM = `FX_SUM(A, B);
  localparam int BITS = `FX_WIDTH(SUM);
  localparam int A_BITS = `FX_WIDTH(A);
  localparam int B_BITS = `FX_WIDTH(B);
  localparam int A_PAD = `FX_FRAC(SUM) - `FX_FRAC(A);
  localparam int B_PAD = `FX_FRAC(SUM) - `FX_FRAC(B);

  function automatic logic [BITS-1:0] combine(input logic [A_BITS-1:0] x, input logic [B_BITS-1:0] y);
    logic [BITS-1:0] left, right;
    if (`FX_SIGN(A) == 1) left = BITS'($signed(x)) << A_PAD;
    else left = BITS'(x) << A_PAD;
    if (`FX_SIGN(B) == 1) right = BITS'($signed(y)) << B_PAD;
    else right = BITS'(y) << B_PAD;
    if (SUBTRACT) combine = left - right;
    else combine = left + right;
  endfunction

  logic `FX_WORD(SUM, PARTS) sum;
  if (PARTS == 1) begin : one_part
    always @* sum = combine(a, b);
  end else begin : two_parts
    always @* sum = {
      combine(a[2*A_BITS-1:A_BITS], b[2*B_BITS-1:B_BITS]), combine(a[A_BITS-1:0], b[B_BITS-1:0])
    };
  end

  fdsic_requantize #(.IN(SUM), .OUT(OUT), .PARTS(PARTS)) round (.in(sum), .out(out));
endmodule

`default_nettype wire
