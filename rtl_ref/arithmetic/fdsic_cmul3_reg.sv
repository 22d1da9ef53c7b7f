// SPDX-License-Identifier: MIT
//
// fdsic_cmul3 with an output register and a handshake: a product every clock, one clock later.
`default_nettype none
// verilator lint_off PINCONNECTEMPTY

module fdsic_cmul3_reg #(
    parameter int A = signed_format(16, 12),
    parameter int B = signed_format(16, 12),
    parameter int P = signed_format(16, 12)
) (
    input  wire                   clk,
    input  wire                   rst,
    input  wire                   in_valid,
    output wire                   in_ready,  // low while the output waits
    input  wire  [2*width(A)-1:0] a,
    input  wire  [2*width(B)-1:0] b,
    output logic                  out_valid,
    input  wire                   out_ready,
    output logic [2*width(P)-1:0] p
);
  wire [2*width(P)-1:0] p_next;
  fdsic_cmul3 #(.A(A), .B(B), .P(P)) multiply (.a, .b, .p(p_next), .overflow());

  assign in_ready = out_ready || !out_valid;
  always_ff @(posedge clk) begin
    if (in_ready) {out_valid, p} <= {in_valid, p_next};
    if (rst) out_valid <= 1'b0;
  end

`include "fdsic_formats.svh"
endmodule

`default_nettype wire
