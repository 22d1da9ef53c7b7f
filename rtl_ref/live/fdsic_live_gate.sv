// SPDX-License-Identifier: MIT
//
// Whether a sample may teach the canceller, and the octave of its rx, two clocks after `start`.
// It may not while tx is silent, nor while a saturated input can still be in the whitened error.
`default_nettype none
// verilator lint_off PINCONNECTEMPTY

module fdsic_live_gate #(
    parameter int TAPS = 3,
    parameter int TX = signed_format(16, 12),
    parameter int RX = signed_format(16, 12)
) (
    input  wire clk,

    // The register bus; see fdsic_switch.
    input  wire        bus_write,
    input  wire        bus_clear,
    input  wire [23:0] bus_word,
    input  wire [63:0] bus_wdata,
    input  wire        hold_select,
    output wire [63:0] hold_rdata,

    input  wire                    start,
    input  wire  [2*width(TX)-1:0] tx,
    input  wire  [2*width(RX)-1:0] rx,
    output logic                   heeded,
    output logic [3:0]             rx_exponent
);
  localparam int WHITENING_TAPS = 3, SILENT_OCTAVE = -5, LOWEST_OCTAVE = -13;  // from blocks/mbnn_live.py
  localparam int TX_BITS = width(TX), RX_BITS = width(RX);
  localparam logic [3:0] AUDIBLE = 4'(SILENT_OCTAVE - LOWEST_OCTAVE);  // as an exponent

  // At either end of a range, every bit differs from the sign.
  wire [3:0] at_limit;
  for (genvar i = 0; i < 2; i++) begin : part
    wire [TX_BITS-1:0] sent = tx[i*TX_BITS+:TX_BITS];
    wire [RX_BITS-1:0] received = rx[i*RX_BITS+:RX_BITS];
    assign at_limit[i] = sent[TX_BITS-2:0] == {TX_BITS - 1{!sent[TX_BITS-1]}};
    assign at_limit[2+i] = received[RX_BITS-2:0] == {RX_BITS - 1{!received[RX_BITS-1]}};
  end

  wire [5:0] hold;
  fdsic_registers #(.FORMAT(unsigned_format(6, 0)), .PARTS(1), .COUNT(1)) hold_bank (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .select(hold_select), .rdata(hold_rdata),
      .words(hold), .write(start),
      .next_words(at_limit != '0 ? 6'(TAPS + WHITENING_TAPS - 1) : hold != '0 ? hold - 6'd1 : 6'd0)
  );

  wire [3:0] of_tx, of_rx;
  fdsic_live_octave #(.FORMAT(TX)) tx_octave (.clk, .in(tx), .exponent(of_tx), .mantissa());
  fdsic_live_octave #(.FORMAT(RX)) rx_octave (.clk, .in(rx), .exponent(of_rx), .mantissa());
  always_ff @(posedge clk) {heeded, rx_exponent} <= {hold == '0 && of_tx >= AUDIBLE, of_rx};

`include "fdsic_formats.svh"
endmodule

`default_nettype wire
