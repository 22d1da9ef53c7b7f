// SPDX-License-Identifier: MIT
//
// The layout of both streams' tdata, in which each part fills whole bytes. Combinational.
// The input's padding is ignored, and the output's is the sign.
`default_nettype none
// verilator lint_off PINCONNECTEMPTY

module fdsic_tdata #(
    parameter int TX = signed_format(16, 12),
    parameter int RX = signed_format(16, 12),
    parameter int ESTIMATE = signed_format(16, 12),
    parameter int RESIDUAL = signed_format(16, 12)
) (
    input  wire [tdata_bits(TX, RX)-1:0]             s_axis_tdata,
    output wire [2*width(TX)-1:0]                    offered_tx,
    output wire [2*width(RX)-1:0]                    offered_rx,
    input  wire [2*width(ESTIMATE)-1:0]              estimate,
    input  wire [2*width(RESIDUAL)-1:0]              residual,
    output wire [tdata_bits(ESTIMATE, RESIDUAL)-1:0] m_axis_tdata
);
  localparam int TX_BITS = width(TX);
  localparam int RX_BITS = width(RX);
  localparam int TX_FIELD = field_bits(TX);
  localparam int RX_FIELD = field_bits(RX);
  localparam int ESTIMATE_OUT = exact_format(field_bits(ESTIMATE), frac(ESTIMATE));
  localparam int RESIDUAL_OUT = exact_format(field_bits(RESIDUAL), frac(RESIDUAL));

  assign offered_tx = {s_axis_tdata[TX_FIELD+:TX_BITS], s_axis_tdata[0+:TX_BITS]};
  assign offered_rx = {
    s_axis_tdata[2*TX_FIELD+RX_FIELD+:RX_BITS], s_axis_tdata[2*TX_FIELD+:RX_BITS]
  };

  wire [2*width(ESTIMATE_OUT)-1:0] estimate_out;
  wire [2*width(RESIDUAL_OUT)-1:0] residual_out;
  fdsic_requantize #(.IN(ESTIMATE), .OUT(ESTIMATE_OUT), .PARTS(2))
      pad_estimate (.in(estimate), .out(estimate_out), .overflow());
  fdsic_requantize #(.IN(RESIDUAL), .OUT(RESIDUAL_OUT), .PARTS(2))
      pad_residual (.in(residual), .out(residual_out), .overflow());
  assign m_axis_tdata = {residual_out, estimate_out};

  wire unused = &{1'b0, s_axis_tdata};

`include "fdsic_formats.svh"
endmodule

`default_nettype wire
