// correction = step error / power, with the power rounded down to a power of two from 2^-4 to 2^11.
// It holds the step. The operands are taken at `recall`, and the result stands from the next clock.
`default_nettype none
`include "fdsic_defs.svh"

module fdsic_pnlms_normalise #(
    parameter int ERROR = `FX_ANY_SIGNED,
    parameter int POWER = `FX_ANY_UNSIGNED,
    parameter int STEP = `FX_ANY_UNSIGNED,
    parameter int CORRECTION = `FX_ANY_SIGNED
) (
    input  wire                         clk,
    input  wire `FDSIC_BUS              bus,
    output wire [63:0]                  bus_rdata,
    input  wire                         recall,
    input  wire `FX_COMPLEX(ERROR)      error,
    input  wire `FX_REAL(POWER)         power,
    output wire `FX_COMPLEX(CORRECTION) correction
);
  localparam int HIGHEST_OCTAVE = 11;
  localparam int STEPPED = `FX_PRODUCT(ERROR, STEP);

  wire `FX_REAL(STEP) step;
  wire `FX_COMPLEX(STEPPED) stepped_next;
  fdsic_constants #(.FORMAT(STEP), .BANK(10)) step_bank (.clk, .bus, .bus_rdata, .words(step));
  fdsic_mul #(.A(ERROR), .B(STEP), .PARTS(2)) mul_step (.a(error), .b(step), .out(stepped_next));

  logic `FX_COMPLEX(STEPPED) stepped_reg;
  logic `FX_REAL(POWER) power_reg;
  always @(posedge clk) if (recall) {stepped_reg, power_reg} <= {stepped_next, power};

  // The octaves from the leading one up to the highest.
  function automatic logic [3:0] headroom_of(input logic `FX_REAL(POWER) code);
    headroom_of = 4'd15;
    for (int i = 0; i < `FX_WIDTH(POWER); i++) begin
      if (code[i] && i - `FX_FRAC(POWER) > HIGHEST_OCTAVE - 15) begin
        headroom_of = 4'(`FX_MAX(HIGHEST_OCTAVE - i + `FX_FRAC(POWER), 0));
      end
    end
  endfunction

  wire [3:0] headroom = headroom_of(power_reg);
  fdsic_barrel_shift #(.IN(STEPPED), .OUT(CORRECTION), .BIAS(HIGHEST_OCTAVE))
      by_power (.in(stepped_reg), .places(headroom), .out(correction));
endmodule

`default_nettype wire
