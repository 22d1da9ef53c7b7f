// SPDX-License-Identifier: MIT
//
// The power meters: the exact sum of re^2 + im^2 over a window of samples, for the rx and the
// residual of each receiver. The outputs change together, three clocks after a window's last sample.
`default_nettype none

module fdsic_radio_meters #(
    parameter int RECEIVERS = 1,      // receiver 0 is lowest in each port
    parameter int RX_BITS = 18,       // of one part
    parameter int RESIDUAL_BITS = 18
) (
    input  wire                                  clk,
    input  wire                                  restart,        // zeroes the outputs, and starts a window
    input  wire  [23:0]                          window,         // samples in a window; 1 at least
    input  wire                                  valid,          // a sample, for one clock
    input  wire  [RECEIVERS*2*RX_BITS-1:0]       rx,             // {imaginary, real}
    input  wire  [RECEIVERS*2*RESIDUAL_BITS-1:0] residual,       // likewise
    output logic [31:0]                          windows,        // how many have ended; it wraps
    output wire  [128*RECEIVERS-1:0]             rx_power,       // of the last one that ended
    output wire  [128*RECEIVERS-1:0]             residual_power  // likewise
);
  logic [23:0] place;  // of the sample that is being summed, from 1
  logic squaring, summing;
  wire ending = summing && place == window;

  // Not always_ff, which allows one writer: the sign-off sets the counters and sums near their ends.
  always @(posedge clk) begin
    squaring <= valid;
    summing <= squaring;
    if (summing) place <= ending ? 24'd1 : place + 1'b1;
    if (ending) windows <= windows + 1'b1;
    if (restart) begin
      squaring <= 1'b0;
      summing <= 1'b0;
      place <= 24'd1;
      windows <= '0;
    end
  end

  wire [RECEIVERS*2*(RESIDUAL_BITS+RX_BITS)-1:0] samples = {residual, rx};
  for (genvar i = 0; i < 2 * RECEIVERS; i++) begin : meter
    localparam int BITS = i % 2 == 0 ? RX_BITS : RESIDUAL_BITS;
    localparam int LOW = i % 2 * RECEIVERS * 2 * RX_BITS + i / 2 * 2 * BITS;
    localparam int SQUARE_BITS = 2 * BITS;  // unsigned: |-1-j|^2 = 2
    localparam int SUM_BITS = SQUARE_BITS + 24;

    logic [BITS-1:0] re, im;
    wire [SQUARE_BITS-1:0] re_squared, im_squared;
    fdsic_radio_square #(.BITS(BITS)) square_re (.in(re), .out(re_squared));
    fdsic_radio_square #(.BITS(BITS)) square_im (.in(im), .out(im_squared));
    logic [SQUARE_BITS-1:0] square;
    logic [SUM_BITS-1:0] partial, power;
    wire [SUM_BITS-1:0] sum = partial + {24'd0, square};

    always @(posedge clk) begin
      if (valid) {im, re} <= samples[LOW+:2*BITS];
      square <= re_squared + im_squared;
      if (summing) partial <= sum;
      if (ending) power <= sum;
      if (ending || restart) partial <= '0;
      if (restart) power <= '0;
    end
  end
  for (genvar r = 0; r < RECEIVERS; r++) begin : receiver
    assign rx_power[128*r+:128] = 128'(meter[2*r].power);
    assign residual_power[128*r+:128] = 128'(meter[2*r+1].power);
  end

`ifdef FDSIC_ASSERTIONS
  always @(posedge clk) if (!restart && valid) assert (window != '0) else $error("an empty window");
`endif
endmodule

`default_nettype wire
