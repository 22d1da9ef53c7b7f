// SPDX-License-Identifier: MIT
//
// correction = step error / power, with the power rounded down to a power of two from 2^-4 to 2^11.
// It holds the step. The operands are taken at `recall`, and the result stands from the next clock.
`default_nettype none
// verilator lint_off PINCONNECTEMPTY

module fdsic_pnlms_normalise #(
    parameter int ERROR = signed_format(16, 12),
    parameter int POWER = unsigned_format(16, 12),
    parameter int STEP = unsigned_format(16, 12),
    parameter int CORRECTION = signed_format(16, 12)
) (
    input  wire clk,

    // The register bus; see fdsic_switch.
    input  wire        bus_write,
    input  wire        bus_clear,
    input  wire [23:0] bus_word,
    input  wire [63:0] bus_wdata,
    input  wire        step_select,
    output wire [63:0] step_rdata,

    input  wire                           recall,   // take the operands
    input  wire [2*width(ERROR)-1:0]      error,    // e[n - LAG]
    input  wire [width(POWER)-1:0]        power,
    output wire [2*width(CORRECTION)-1:0] correction,
    output wire                           overflow  // correction saturated or wrapped
);
  localparam int LOWEST_OCTAVE = -4, HIGHEST_OCTAVE = 11;  // from blocks/mbnn_pnlms_streaming.py
  localparam int POWER_BITS = width(POWER), POWER_FRAC = frac(POWER);
  localparam int STEPPED = product_of(ERROR, STEP);

  wire [width(STEP)-1:0] step;
  wire [2*width(STEPPED)-1:0] stepped_next;
  fdsic_constants #(.FORMAT(STEP)) step_bank (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata, .select(step_select), .rdata(step_rdata),
      .words(step)
  );
  fdsic_mul #(.A(ERROR), .B(STEP), .PARTS(2))
      mul_step (.a(error), .b(step), .out(stepped_next), .overflow());

  logic [2*width(STEPPED)-1:0] stepped_reg;
  logic [width(POWER)-1:0] power_reg;
  always_ff @(posedge clk) if (recall) {stepped_reg, power_reg} <= {stepped_next, power};

  // The octaves from the leading one up to the highest.
  function automatic logic [3:0] headroom_of(input logic [POWER_BITS-1:0] code);
    headroom_of = 4'(HIGHEST_OCTAVE - LOWEST_OCTAVE);
    for (int i = 0; i < POWER_BITS; i++) begin
      if (code[i] && i - POWER_FRAC > LOWEST_OCTAVE) begin
        headroom_of = i - POWER_FRAC < HIGHEST_OCTAVE ? 4'(HIGHEST_OCTAVE - i + POWER_FRAC) : 4'd0;
      end
    end
  endfunction

  wire [3:0] headroom = headroom_of(power_reg);
  fdsic_barrel_shift #(.IN(STEPPED), .OUT(CORRECTION), .BIAS(HIGHEST_OCTAVE))
      by_power (.in(stepped_reg), .places(headroom), .out(correction), .overflow);

`include "fdsic_formats.svh"
endmodule

`default_nettype wire
