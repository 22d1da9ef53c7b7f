// SPDX-License-Identifier: MIT
//
// A complex word times a short unsigned factor, exact, by shifts and adders. Combinational.
// Written as a product, it would take two DSP blocks.
`default_nettype none

module fdsic_shift_add #(
    parameter int A = signed_format(16, 12),
    parameter int B = unsigned_format(3, 2),
    parameter int OUT = product_of(A, B)  // derived
) (
    input  wire [2*width(A)-1:0]   a,
    input  wire [width(B)-1:0]     b,
    output wire [2*width(OUT)-1:0] out
);
  localparam int A_BITS = width(A), B_BITS = width(B), BITS = width(OUT);

  function automatic logic [BITS-1:0] times(
      input logic signed [A_BITS-1:0] part, input logic [B_BITS-1:0] factor
  );
    times = '0;
    for (int i = 0; i < B_BITS; i++) times = times + ((BITS'(part) << i) & {BITS{factor[i]}});
  endfunction

  assign out = {times(a[A_BITS+:A_BITS], b), times(a[0+:A_BITS], b)};

`include "fdsic_formats.svh"
endmodule

`default_nettype wire
