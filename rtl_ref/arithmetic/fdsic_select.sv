// SPDX-License-Identifier: MIT
//
// One of COUNT words. Combinational. An index past the last word gives no defined value.
`default_nettype none

module fdsic_select #(
    parameter int BITS = 8,
    parameter int COUNT = 2,
    parameter int INDEX_BITS = index_bits(COUNT)  // derived
) (
    input  wire [COUNT*BITS-1:0] words,
    input  wire [INDEX_BITS-1:0] index,
    output wire [BITS-1:0]       word
);
  // As an array it becomes a tree of multiplexers; a part-select would become a shifter.
  wire [BITS-1:0] choices[0:COUNT-1];
  for (genvar i = 0; i < COUNT; i++) begin : unpack
    assign choices[i] = words[i*BITS+:BITS];
  end
  assign word = choices[index];

`include "fdsic_formats.svh"
endmodule

`default_nettype wire
