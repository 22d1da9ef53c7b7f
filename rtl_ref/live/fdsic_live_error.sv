// SPDX-License-Identifier: MIT
//
// The residual on its way to an update: whitened, rounded to a power of two, and queued for LAG
// samples. Beside it waits whether the residual was larger than rx.
`default_nettype none
// verilator lint_off PINCONNECTEMPTY

module fdsic_live_error #(
    parameter int RESIDUAL = signed_format(16, 12),
    parameter int WHITENING = unsigned_format(3, 2),
    parameter int LAG = 4,
    parameter int CUT_WHITENED = 1,
    parameter int CUT_OCTAVE = 1
) (
    input  wire clk,
    input  wire rst,

    // The register bus; see fdsic_switch.
    input  wire        bus_write,
    input  wire        bus_clear,
    input  wire [23:0] bus_word,
    input  wire [63:0] bus_wdata,
    input  wire        error_select,
    output wire [63:0] error_rdata,
    input  wire        mantissa_select,
    output wire [63:0] mantissa_rdata,
    input  wire        exponent_select,
    output wire [63:0] exponent_rdata,
    input  wire        worse_select,
    output wire [63:0] worse_rdata,

    input  wire [2*width(WHITENING)-1:0] whitening,
    input  wire                          residual_valid,
    input  wire [2*width(RESIDUAL)-1:0]  residual,
    input  wire                          write,  // a clock later, and one more for each cut
    input  wire                          heeded,  // with write
    input  wire [3:0]                    rx_exponent,  // with write

    // Those of sample n - LAG, valid with recall.
    input  wire       recall,
    output wire [3:0] mantissa,
    output wire [3:0] exponent,
    output wire       worse
);
  localparam int WHITENING_TAPS = 3;  // from blocks/mbnn_live.py
  localparam int WHITENED = sum_of(RESIDUAL, product_of(RESIDUAL, WHITENING));
  localparam int BITS = 2 * width(RESIDUAL);

  wire [WHITENING_TAPS*BITS-1:0] errors;
  fdsic_lines #(.FORMAT(RESIDUAL), .LENGTH(WHITENING_TAPS)) error_bank (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .select(error_select), .rdata(error_rdata),
      .shift(residual_valid), .heads(residual), .words(errors)
  );

  wire [2*width(WHITENED)-1:0] whitened;
  wire [3:0] new_mantissa, new_exponent, of_residual, residual_exponent;
  fdsic_live_whiten #(.LINE(RESIDUAL), .WHITENING(WHITENING), .CUT(CUT_WHITENED))
      whiten (.clk, .whitening, .shift(residual_valid), .front(errors[2*BITS-1:0]), .out(whitened));
  fdsic_live_octave #(.FORMAT(WHITENED), .CUT(CUT_OCTAVE))
      round (.clk, .in(whitened), .exponent(new_exponent), .mantissa(new_mantissa));
  fdsic_live_octave #(.FORMAT(RESIDUAL), .CUT(CUT_OCTAVE))
      residual_octave (.clk, .in(errors[BITS-1:0]), .exponent(of_residual), .mantissa());
  fdsic_delay #(.BITS(4), .CLOCKS(CUT_WHITENED))
      delay_residual (.clk, .in(of_residual), .out(residual_exponent));

  fdsic_ring #(.FORMAT(signed_format(2, 0)), .LENGTH(LAG)) mantissa_bank (
      .clk, .rst, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .select(mantissa_select), .rdata(mantissa_rdata),
      .read(recall), .oldest(mantissa), .write, .newest(heeded ? new_mantissa : 4'd0)
  );
  fdsic_ring #(.FORMAT(unsigned_format(4, 0)), .PARTS(1), .LENGTH(LAG)) exponent_bank (
      .clk, .rst, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .select(exponent_select), .rdata(exponent_rdata),
      .read(recall), .oldest(exponent), .write, .newest(new_exponent)
  );
  fdsic_ring #(.FORMAT(unsigned_format(1, 0)), .PARTS(1), .LENGTH(LAG)) worse_bank (
      .clk, .rst, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .select(worse_select), .rdata(worse_rdata),
      .read(recall), .oldest(worse), .write, .newest(residual_exponent > rx_exponent)
  );

  wire unused = &{1'b0, errors[2*BITS+:BITS]};

`include "fdsic_formats.svh"
endmodule

`default_nettype wire
