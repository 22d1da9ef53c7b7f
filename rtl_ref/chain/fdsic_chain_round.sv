// SPDX-License-Identifier: MIT
//
// A rounding point with its register: `out` follows `valid` by a clock, as does its overflow flag,
// and stands until the next.
`default_nettype none

module fdsic_chain_round #(
    parameter int IN = signed_format(16, 12),
    parameter int OUT = signed_format(16, 12),
    parameter int PARTS = 2  // 1 for a real word
) (
    input  wire                         clk,
    input  wire                         rst,
    input  wire                         valid,
    input  wire  [PARTS*width(IN)-1:0]  in,
    output logic [PARTS*width(OUT)-1:0] out,
    output logic                        overflow
);
  wire [PARTS*width(OUT)-1:0] out_next;
  wire outside;
  fdsic_requantize #(.IN(IN), .OUT(OUT), .PARTS(PARTS)) round (.in, .out(out_next), .overflow(outside));
  always_ff @(posedge clk) begin
    if (valid) out <= out_next;
    overflow <= !rst && valid && outside;
  end

`include "fdsic_formats.svh"
endmodule

`default_nettype wire
