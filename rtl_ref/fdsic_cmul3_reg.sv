// fdsic_cmul3 with an output register and a handshake: a product every clock, one clock later.
`default_nettype none
`include "fdsic_defs.svh"

module fdsic_cmul3_reg #(
    parameter int A = `FX_ANY_SIGNED,
    parameter int B = `FX_ANY_SIGNED,
    parameter int P = `FX_ANY_SIGNED
) (
    input  wire                 clk,
    input  wire                 rst,
    input  wire                 in_valid,
    output wire                 in_ready,
    input  wire  `FX_COMPLEX(A) a,
    input  wire  `FX_COMPLEX(B) b,
    output logic                out_valid,
    input  wire                 out_ready,
    output logic `FX_COMPLEX(P) p
);
  wire `FX_COMPLEX(P) p_next;
  fdsic_cmul3 #(.A(A), .B(B), .P(P)) multiply (.a, .b, .p(p_next));

  assign in_ready = out_ready || !out_valid;
  always @(posedge clk) begin
    if (in_ready) {out_valid, p} <= {in_valid, p_next};
    if (rst) out_valid <= 1'b0;
  end
endmodule

`default_nettype wire
