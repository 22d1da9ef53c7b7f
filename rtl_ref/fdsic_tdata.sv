// The layout of both streams' tdata, in which each part fills whole bytes. Combinational.
// The input's padding is ignored, and the output's is the sign.
`default_nettype none
`include "fdsic_defs.svh"

module fdsic_tdata #(
    parameter int TX = `FX_ANY_SIGNED,
    parameter int RX = `FX_ANY_SIGNED,
    parameter int ESTIMATE = `FX_ANY_SIGNED,
    parameter int RESIDUAL = `FX_ANY_SIGNED
) (
    input  wire `FDSIC_TDATA(TX, RX)             s_axis_tdata,
    output wire `FX_COMPLEX(TX)                  offered_tx,
    output wire `FX_COMPLEX(RX)                  offered_rx,
    input  wire `FX_COMPLEX(ESTIMATE)            estimate,
    input  wire `FX_COMPLEX(RESIDUAL)            residual,
    output wire `FDSIC_TDATA(ESTIMATE, RESIDUAL) m_axis_tdata
);
  localparam int TX_FIELD = `FDSIC_FIELD(TX);
  localparam int RX_FIELD = `FDSIC_FIELD(RX);
  localparam int ESTIMATE_OUT = `FX_EXACT(`FDSIC_FIELD(ESTIMATE), `FX_FRAC(ESTIMATE));
  localparam int RESIDUAL_OUT = `FX_EXACT(`FDSIC_FIELD(RESIDUAL), `FX_FRAC(RESIDUAL));

  assign offered_tx = {s_axis_tdata[TX_FIELD+:`FX_WIDTH(TX)], s_axis_tdata[0+:`FX_WIDTH(TX)]};
  assign offered_rx = {
    s_axis_tdata[2*TX_FIELD+RX_FIELD+:`FX_WIDTH(RX)], s_axis_tdata[2*TX_FIELD+:`FX_WIDTH(RX)]
  };

  wire `FX_COMPLEX(ESTIMATE_OUT) estimate_out;
  wire `FX_COMPLEX(RESIDUAL_OUT) residual_out;
  fdsic_requantize #(.IN(ESTIMATE), .OUT(ESTIMATE_OUT), .PARTS(2))
      pad_estimate (.in(estimate), .out(estimate_out));
  fdsic_requantize #(.IN(RESIDUAL), .OUT(RESIDUAL_OUT), .PARTS(2))
      pad_residual (.in(residual), .out(residual_out));
  assign m_axis_tdata = {residual_out, estimate_out};

  wire unused = &{1'b0, s_axis_tdata};
endmodule

`default_nettype wire
