// A complex word times 2^(places - BIAS), exact, then rounded to OUT. Combinational.
`default_nettype none
`include "fdsic_defs.svh"

module fdsic_barrel_shift #(
    parameter int IN = `FX_ANY_SIGNED,  // signed
    parameter int OUT = `FX_ANY_SIGNED,
    parameter int PLACE_BITS = 4,
    parameter int BIAS = 0
) (
    input  wire `FX_COMPLEX(IN)  in,
    input  wire [PLACE_BITS-1:0] places,
    output wire `FX_COMPLEX(OUT) out
);
  localparam int IN_BITS = `FX_WIDTH(IN);
  localparam int BITS = IN_BITS + 2 ** PLACE_BITS - 1;
  localparam int MOVED = `FX_EXACT(BITS, `FX_FRAC(IN) + BIAS);

  logic `FX_COMPLEX(MOVED) moved;
  always @* moved = {
    BITS'($signed(in[2*IN_BITS-1:IN_BITS])) << places, BITS'($signed(in[IN_BITS-1:0])) << places
  };
  fdsic_requantize #(.IN(MOVED), .OUT(OUT), .PARTS(2)) round (.in(moved), .out(out));
endmodule

`default_nettype wire
