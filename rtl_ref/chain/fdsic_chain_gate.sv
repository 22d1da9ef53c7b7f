// SPDX-License-Identifier: MIT
//
// A sample's tags, two clocks after `start`, and the counts that every sample moves on. A sample
// is not heeded while every tx is silent, nor while a saturated rx can still be in a whitened error.
`default_nettype none
// verilator lint_off PINCONNECTEMPTY

module fdsic_chain_gate #(
    parameter int TRANSMITTERS = 1,
    parameter int RECEIVERS = 1,
    parameter int TX = signed_format(16, 12),
    parameter int RX = signed_format(16, 12),
    parameter int HEAD_BITS = 5
) (
    input  wire clk,
    input  wire rst,

    // The register bus; see fdsic_chain_port.
    input  wire        bus_write,
    input  wire        bus_clear,
    input  wire [23:0] bus_word,
    input  wire [63:0] bus_wdata,
    input  wire        head_select,
    input  wire        hold_select,
    input  wire        turn_select,
    output wire [63:0] rdata,

    input  wire                                 adapt,
    input  wire                                 start,
    input  wire                                 peek,
    input  wire  [TRANSMITTERS*2*width(TX)-1:0] tx,
    input  wire  [RECEIVERS*2*width(RX)-1:0]    rx,
    output logic [3:0]                          tags,  // see fdsic_chain_clocks
    output wire  [10:0]                         head,
    output wire                                 rewind  // the register port may have changed `head`
);
  localparam int SILENT_OCTAVE = -5, LOWEST_OCTAVE = -13, BLOCK_SAMPLES = 512;  // from blocks/mbnn_live.py
  localparam int HOLD = 5;  // from blocks/mbnn_chain.py
  localparam int RX_BITS = width(RX), TX_BITS = 2 * width(TX);

  // At either end of a range, every bit differs from the sign.
  wire [2*RECEIVERS-1:0] at_limit;
  for (genvar i = 0; i < 2 * RECEIVERS; i++) begin : part
    wire [RX_BITS-1:0] received = rx[i*RX_BITS+:RX_BITS];
    assign at_limit[i] = received[RX_BITS-2:0] == {RX_BITS - 1{!received[RX_BITS-1]}};
  end

  wire [TRANSMITTERS-1:0] sends;
  for (genvar t = 0; t < TRANSMITTERS; t++) begin : transmitter
    wire [3:0] exponent;
    fdsic_live_octave #(.FORMAT(TX))
        octave (.clk, .in(tx[t*TX_BITS+:TX_BITS]), .exponent, .mantissa());
    assign sends[t] = exponent >= 4'(SILENT_OCTAVE - LOWEST_OCTAVE);
  end

  wire [HEAD_BITS-1:0] count;
  wire [2:0] hold;
  wire [8:0] turn;
  wire [63:0] head_rdata, hold_rdata, turn_rdata;
  logic started, peeked;
  wire heeded = started && hold == '0 && sends != '0;
  fdsic_chain_words #(.FORMAT(unsigned_format(HEAD_BITS, 0))) head_bank (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata, .select(head_select), .rdata(head_rdata),
      .words(count), .write(start), .next_words(count + 1'b1)
  );
  fdsic_chain_words #(.FORMAT(unsigned_format(3, 0))) hold_bank (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata, .select(hold_select), .rdata(hold_rdata),
      .words(hold), .write(start),
      .next_words(at_limit != '0 ? 3'(HOLD) : hold != '0 ? hold - 3'd1 : 3'd0)
  );
  fdsic_chain_words #(.FORMAT(unsigned_format(9, 0))) turn_bank (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata, .select(turn_select), .rdata(turn_rdata),
      .words(turn), .write(heeded && adapt), .next_words(turn + 9'd1)
  );
  assign rdata = head_rdata | hold_rdata | turn_rdata;
  assign head = 11'(count);
  fdsic_delay #(.CLOCKS(2)) delay_select (.clk, .in(head_select), .out(rewind));

  wire vote = heeded && adapt && turn == 9'(BLOCK_SAMPLES - 1);
  always_ff @(posedge clk) begin
    {started, peeked, tags} <= rst ? '0 : {start, peek, heeded, vote, peeked, started};
  end

`include "fdsic_formats.svh"
endmodule

`default_nettype wire
