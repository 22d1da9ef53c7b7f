// SPDX-License-Identifier: MIT
//
// Backpropagation: the last SENSED residuals go through the conjugates of the taps around the
// strongest, the newest through the latest. Each is a power of two, so this takes no multiplier.
//
// The residual comes with `valid`, and the taps a clock later. The sum for each transmitter, rounded
// as the residual was, follows `valid` by six clocks.
`default_nettype none

module fdsic_chain_backward #(
    parameter int ANTENNA = 0,  // its words follow those of the antennas before it
    parameter int TRANSMITTERS = 1,
    parameter int SENSED = 3,
    parameter int BACKWARD = signed_format(8, 6)
) (
    input  wire clk,

    // The register bus; see fdsic_chain_port.
    input  wire        bus_write,
    input  wire        bus_clear,
    input  wire [23:0] bus_word,
    input  wire [63:0] bus_wdata,
    input  wire        trail_select,
    input  wire        exponent_select,
    output wire [63:0] rdata,

    input  wire                                             valid,
    input  wire [3:0]                                       residual_digits,
    input  wire [3:0]                                       residual_exponent,
    input  wire [TRANSMITTERS*SENSED*2*width(BACKWARD)-1:0] taps,
    output wire [TRANSMITTERS*8-1:0]                        errors  // {exponent, digits}
);
  localparam int LOWEST_OCTAVE = -13, HIGHEST_OCTAVE = 2;  // from blocks/mbnn_live.py
  localparam int TURNED = grown_by(BACKWARD, 3), TAP_BITS = 2 * width(BACKWARD);
  localparam int TERM = shifted_by(grown_by(TURNED, HIGHEST_OCTAVE - LOWEST_OCTAVE), LOWEST_OCTAVE);
  localparam int TOTAL = grown_by(TERM, $clog2(SENSED)), BITS = width(TERM);

  wire [4*SENSED-1:0] trail, exponents;
  wire [63:0] trail_rdata, exponent_rdata;
  fdsic_chain_words #(
      .FORMAT(signed_format(2, 0)), .PARTS(2), .COUNT(SENSED), .FIRST(ANTENNA * SENSED)
  ) trail_bank (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata, .select(trail_select), .rdata(trail_rdata),
      .words(trail), .write(valid), .next_words((4 * SENSED)'({trail, residual_digits}))
  );
  fdsic_chain_words #(
      .FORMAT(unsigned_format(4, 0)), .COUNT(SENSED), .FIRST(ANTENNA * SENSED)
  ) exponent_bank (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .select(exponent_select), .rdata(exponent_rdata),
      .words(exponents), .write(valid), .next_words((4 * SENSED)'({exponents, residual_exponent}))
  );
  assign rdata = trail_rdata | exponent_rdata;

  for (genvar t = 0; t < TRANSMITTERS; t++) begin : pair
    logic [SENSED*2*BITS-1:0] terms_reg;
    for (genvar i = 0; i < SENSED; i++) begin : tap
      wire [2*width(TURNED)-1:0] turned;
      logic signed [width(TURNED)-1:0] re_reg, im_reg;
      logic [3:0] exponent_reg;
      fdsic_chain_turn #(.WORD(BACKWARD), .CONJUGATE(1)) turn (
          .digits(trail[4*i+:4]), .word(taps[((t+1)*SENSED-1-i)*TAP_BITS+:TAP_BITS]), .out(turned)
      );
      always_ff @(posedge clk) begin
        {im_reg, re_reg, exponent_reg} <= {turned, exponents[4*i+:4]};
        terms_reg[2*i*BITS+:2*BITS] <= {BITS'(im_reg) << exponent_reg, BITS'(re_reg) << exponent_reg};
      end
    end

    wire [2*width(TOTAL)-1:0] total_next;
    logic [2*width(TOTAL)-1:0] total_reg;
    wire [3:0] digits, exponent;
    logic [7:0] error_reg;
    fdsic_sum #(.TERM(TERM), .TERMS(SENSED)) add_taps (.terms(terms_reg), .total(total_next));
    fdsic_live_octave #(.FORMAT(TOTAL)) octave (.clk, .in(total_reg), .exponent, .mantissa(digits));
    always_ff @(posedge clk) {total_reg, error_reg} <= {total_next, exponent, digits};
    assign errors[8*t+:8] = error_reg;
  end

`include "fdsic_formats.svh"
endmodule

`default_nettype wire
