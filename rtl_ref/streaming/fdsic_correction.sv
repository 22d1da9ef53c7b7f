// SPDX-License-Identifier: MIT
//
// correction = step error, one clock later. Holds the step of a streaming LMS core.
`default_nettype none

module fdsic_correction #(
    parameter int ERROR = signed_format(16, 12),
    parameter int STEP = unsigned_format(16, 12),
    parameter int CORRECTION = signed_format(16, 12)
) (
    input  wire  clk,

    // The register bus; see fdsic_switch.
    input  wire         bus_write,
    input  wire         bus_clear,
    input  wire  [23:0] bus_word,
    input  wire  [63:0] bus_wdata,
    input  wire         step_select,
    output wire  [63:0] step_rdata,

    input  wire                            adapt,   // 0 freezes the weights
    input  wire                            recall,  // take `error`
    input  wire  [2*width(ERROR)-1:0]      error,   // e[n - LAG]
    output logic [2*width(CORRECTION)-1:0] correction,

    // High when a word of that signal saturates or wraps.
    output wire  correction_overflow
);
  wire [width(STEP)-1:0] step;
  wire [2*width(CORRECTION)-1:0] correction_next;
  wire outside;
  fdsic_constants #(.FORMAT(STEP)) step_bank (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata, .select(step_select), .rdata(step_rdata),
      .words(step)
  );
  fdsic_mul #(.A(ERROR), .B(STEP), .OUT(CORRECTION), .PARTS(2))
      mul_step (.a(error), .b(step), .out(correction_next), .overflow(outside));
  always_ff @(posedge clk) if (recall) correction <= correction_next;
  assign correction_overflow = adapt && recall && outside;

`include "fdsic_formats.svh"
endmodule

`default_nettype wire
