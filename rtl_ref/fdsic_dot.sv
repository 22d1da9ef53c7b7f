// Re(a conj(b)), exact, then rounded to OUT. With a = b it is |a|^2. Combinational.
`default_nettype none
`include "fdsic_defs.svh"

module fdsic_dot #(
    parameter int A = `FX_ANY_SIGNED,
    parameter int B = `FX_ANY_SIGNED,
    parameter int OUT = `FX_COMPLEX_PRODUCT(A, B)
) (
    input  wire `FX_COMPLEX(A) a,
    input  wire `FX_COMPLEX(B) b,
    output wire `FX_REAL(OUT)  out
);
  localparam int DOT = `FX_COMPLEX_PRODUCT(A, B);
  localparam int A_BITS = `FX_WIDTH(A);
  localparam int B_BITS = `FX_WIDTH(B);

  logic signed `FX_REAL(DOT) dot;
  always @* begin
    dot = $signed(a[A_BITS-1:0]) * $signed(b[B_BITS-1:0])
        + $signed(a[2*A_BITS-1:A_BITS]) * $signed(b[2*B_BITS-1:B_BITS]);
  end

  fdsic_requantize #(.IN(DOT), .OUT(OUT)) round (.in(dot), .out(out));
endmodule

`default_nettype wire
