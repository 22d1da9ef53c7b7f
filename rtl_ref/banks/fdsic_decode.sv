// SPDX-License-Identifier: MIT
//
// What the register port asks of one bank that lies in RAM. Combinational.
`default_nettype none

module fdsic_decode #(
    parameter int PARTS = 2,  // 1 for real words
    parameter int COUNT = 2,
    parameter int INDEX_BITS = index_bits(COUNT)  // derived
) (
    input  wire                  bus_write,
    input  wire                  bus_clear,
    input  wire [23:0]           bus_word,
    input  wire                  select,
    output wire                  addressed,  // the access is to a word of this bank
    output wire [INDEX_BITS-1:0] index,
    output wire                  imaginary,
    output wire [PARTS-1:0]      store       // a strobe for each part
);
  // While clearing, the address counts whole words.
  wire [23:0] place = PARTS == 2 && !bus_clear ? bus_word >> 1 : bus_word;
  assign addressed = select && place < 24'(COUNT);
  assign index = place[INDEX_BITS-1:0];
  assign imaginary = PARTS == 2 && bus_word[0];
  assign store = !addressed ? '0 : bus_clear ? '1 : PARTS'(bus_write) << imaginary;

`include "fdsic_formats.svh"
endmodule

`default_nettype wire
