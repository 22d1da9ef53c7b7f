// fdsic_requantize from IN to OUT: either one signed or unsigned, in every mode. 32 instances.
`default_nettype none

module prove_requantize #(
    parameter int IN_BITS = 8,
    parameter int IN_FRAC = 4,
    parameter int OUT_BITS = 4,
    parameter int OUT_FRAC = 2,
    parameter int PARTS = 1
) (
    input wire [PARTS*IN_BITS-1:0] in
);
  function automatic int packed_format(input int sign, bits, fraction, modes);
    packed_format = modes << 25 | sign << 24 | (fraction + 2048) << 12 | bits;
  endfunction

  for (genvar signs = 0; signs < 4; signs++) begin : sign
    for (genvar modes = 0; modes < 8; modes++) begin : mode
      localparam int IN = packed_format(signs / 2, IN_BITS, IN_FRAC, 4);
      localparam int OUT = packed_format(signs % 2, OUT_BITS, OUT_FRAC, modes);

      wire [PARTS*OUT_BITS-1:0] out, expected;
      wire [PARTS-1:0] outside;
      wire overflow;
      fdsic_requantize #(.IN(IN), .OUT(OUT), .PARTS(PARTS)) dut (.in, .out, .overflow);
      for (genvar i = 0; i < PARTS; i++) begin : part
        ideal_requantize #(.IN(IN), .OUT(OUT)) ideal (
            .in(in[i*IN_BITS+:IN_BITS]), .out(expected[i*OUT_BITS+:OUT_BITS]), .outside(outside[i])
        );
      end
      claim right_code (1'b1, out == expected && overflow == (outside != '0));
    end
  end
endmodule
