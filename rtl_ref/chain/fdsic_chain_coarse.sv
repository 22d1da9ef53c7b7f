// SPDX-License-Identifier: MIT
//
// A word as a direction: each part is held within DIRECTION_LIMIT, and rounded. Combinational.
`default_nettype none
// verilator lint_off PINCONNECTEMPTY

module fdsic_chain_coarse #(
    parameter int IN = signed_format(16, 12),
    parameter int OUT = signed_format(8, 5),
    parameter int PARTS = 2  // 1 for a real word
) (
    input  wire [PARTS*width(IN)-1:0]  in,
    output wire [PARTS*width(OUT)-1:0] out,
    output wire                        overflow
);
  localparam int DIRECTION_LIMIT = 2;  // from blocks/mbnn_chain.py
  // WIDE holds both the word and the limit.
  localparam int FRAC = max_of(frac(IN), 0), ABOVE = FRAC + $clog2(DIRECTION_LIMIT);
  localparam int HELD_BITS = ABOVE + 2, BITS = max_of(integer_bits(IN) + FRAC, HELD_BITS);
  localparam int WIDE = exact_format(BITS, FRAC), HELD = exact_format(HELD_BITS, FRAC);
  localparam logic [HELD_BITS-1:0] HIGH = HELD_BITS'(1) << ABOVE;

  wire [PARTS*BITS-1:0] wide;
  wire [PARTS*HELD_BITS-1:0] held;
  fdsic_requantize #(.IN(IN), .OUT(WIDE), .PARTS(PARTS)) widen (.in, .out(wide), .overflow());
  for (genvar i = 0; i < PARTS; i++) begin : part
    wire [BITS-1:0] value = wide[i*BITS+:BITS];
    // Within the limit, the bits from its place up are all alike.
    wire is_within = value[BITS-1:ABOVE] == '0 || value[BITS-1:ABOVE] == '1;
    assign held[i*HELD_BITS+:HELD_BITS] =
        is_within ? value[HELD_BITS-1:0] : value[BITS-1] ? -HIGH : HIGH;
  end
  fdsic_requantize #(.IN(HELD), .OUT(OUT), .PARTS(PARTS)) round (.in(held), .out, .overflow);

`include "fdsic_formats.svh"
endmodule

`default_nettype wire
