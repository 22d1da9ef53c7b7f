// correction = step error, one clock later. Holds the step of a streaming LMS core.
`default_nettype none
`include "fdsic_defs.svh"

module fdsic_correction #(
    parameter int ERROR = `FX_ANY_SIGNED,
    parameter int STEP = `FX_ANY_UNSIGNED,
    parameter int CORRECTION = `FX_ANY_SIGNED
) (
    input  wire                          clk,
    input  wire  `FDSIC_BUS              bus,
    output wire  [63:0]                  bus_rdata,
    input  wire                          recall,
    input  wire  `FX_COMPLEX(ERROR)      error,
    output logic `FX_COMPLEX(CORRECTION) correction
);
  wire `FX_REAL(STEP) step;
  wire `FX_COMPLEX(CORRECTION) correction_next;
  fdsic_constants #(.FORMAT(STEP), .BANK(5)) step_bank (.*, .words(step));
  fdsic_mul #(.A(ERROR), .B(STEP), .OUT(CORRECTION), .PARTS(2))
      mul_step (.a(error), .b(step), .out(correction_next));
  always @(posedge clk) if (recall) correction <= correction_next;
endmodule

`default_nettype wire
