// fdsic_requantize from IN to OUT: either one signed or unsigned, in every mode. 32 instances.
`default_nettype none
`include "fdsic_defs.svh"

module prove_requantize #(
    parameter int IN_BITS = 8,
    parameter int IN_FRAC = 4,
    parameter int OUT_BITS = 4,
    parameter int OUT_FRAC = 2,
    parameter int PARTS = 1
) (
    input wire [PARTS*IN_BITS-1:0] in
);
  for (genvar signs = 0; signs < 4; signs++) begin : sign
    for (genvar modes = 0; modes < 8; modes++) begin : mode
      localparam int IN = `FX_FORMAT(signs / 2, IN_BITS, IN_FRAC, `FX_FLOOR, `FX_WRAP);
      localparam int OUT = `FX_FORMAT(signs % 2, OUT_BITS, OUT_FRAC, modes % 4, modes / 4);

      wire [PARTS*OUT_BITS-1:0] out, expected;
      fdsic_requantize #(.IN(IN), .OUT(OUT), .PARTS(PARTS)) dut (.in, .out);
      for (genvar i = 0; i < PARTS; i++) begin : part
        ideal_requantize #(.IN(IN), .OUT(OUT))
            ideal (.in(in[i*IN_BITS+:IN_BITS]), .out(expected[i*OUT_BITS+:OUT_BITS]));
      end
      claim right_code (1'b1, out == expected);
    end
  end
endmodule
