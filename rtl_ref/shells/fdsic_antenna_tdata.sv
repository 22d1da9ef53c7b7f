// SPDX-License-Identifier: MIT
//
// As fdsic_tdata, with a word of each signal for each antenna, and antenna 0 lowest. Combinational.
// verilator lint_off PINCONNECTEMPTY
`default_nettype none

module fdsic_antenna_tdata #(
    parameter int TRANSMITTERS = 1,
    parameter int RECEIVERS = 1,
    parameter int TX = signed_format(16, 12),
    parameter int RX = signed_format(16, 12),
    parameter int ESTIMATE = signed_format(16, 12),
    parameter int RESIDUAL = signed_format(16, 12)
) (
    input  wire [2*(TRANSMITTERS*field_bits(TX)+RECEIVERS*field_bits(RX))-1:0] s_axis_tdata,
    output wire [TRANSMITTERS*2*width(TX)-1:0]                                 offered_tx,
    output wire [RECEIVERS*2*width(RX)-1:0]                                    offered_rx,
    input  wire [RECEIVERS*2*width(ESTIMATE)-1:0]                              estimate,
    input  wire [RECEIVERS*2*width(RESIDUAL)-1:0]                              residual,
    output wire [RECEIVERS*tdata_bits(ESTIMATE, RESIDUAL)-1:0]                 m_axis_tdata
);
  localparam int TX_BITS = width(TX), TX_FIELD = field_bits(TX);
  localparam int RX_BITS = width(RX), RX_FIELD = field_bits(RX);
  localparam int ESTIMATE_OUT = exact_format(field_bits(ESTIMATE), frac(ESTIMATE));
  localparam int RESIDUAL_OUT = exact_format(field_bits(RESIDUAL), frac(RESIDUAL));

  for (genvar i = 0; i < 2 * TRANSMITTERS; i++) begin : sent
    assign offered_tx[i*TX_BITS+:TX_BITS] = s_axis_tdata[i*TX_FIELD+:TX_BITS];
  end
  for (genvar i = 0; i < 2 * RECEIVERS; i++) begin : received
    assign offered_rx[i*RX_BITS+:RX_BITS] = s_axis_tdata[2*TRANSMITTERS*TX_FIELD+i*RX_FIELD+:RX_BITS];
  end

  wire [RECEIVERS*2*width(ESTIMATE_OUT)-1:0] estimate_out;
  wire [RECEIVERS*2*width(RESIDUAL_OUT)-1:0] residual_out;
  for (genvar r = 0; r < RECEIVERS; r++) begin : result
    localparam int ESTIMATE_BITS = 2 * width(ESTIMATE), ESTIMATE_FIELDS = 2 * width(ESTIMATE_OUT);
    localparam int RESIDUAL_BITS = 2 * width(RESIDUAL), RESIDUAL_FIELDS = 2 * width(RESIDUAL_OUT);
    fdsic_requantize #(.IN(ESTIMATE), .OUT(ESTIMATE_OUT), .PARTS(2)) pad_estimate (
        .in(estimate[r*ESTIMATE_BITS+:ESTIMATE_BITS]),
        .out(estimate_out[r*ESTIMATE_FIELDS+:ESTIMATE_FIELDS]), .overflow()
    );
    fdsic_requantize #(.IN(RESIDUAL), .OUT(RESIDUAL_OUT), .PARTS(2)) pad_residual (
        .in(residual[r*RESIDUAL_BITS+:RESIDUAL_BITS]),
        .out(residual_out[r*RESIDUAL_FIELDS+:RESIDUAL_FIELDS]), .overflow()
    );
  end
  assign m_axis_tdata = {residual_out, estimate_out};

  wire unused = &{1'b0, s_axis_tdata};

`include "fdsic_formats.svh"
endmodule

`default_nettype wire
