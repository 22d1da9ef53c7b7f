// SPDX-License-Identifier: MIT
//
// The delay line on tx: out = in of `delay` shifts ago, or zero if that was before the reset.
// Every sample is stored whatever the delay, so a new delay is right from the next shift on.
`default_nettype none

module fdsic_radio_delay #(
    parameter int BITS = 32  // of a sample
) (
    input  wire            clk,
    input  wire            rst,    // synchronous, active high
    input  wire            shift,  // takes `in` and `delay`
    input  wire [12:0]     delay,  // 0 to 4096
    input  wire [BITS-1:0] in,
    output wire [BITS-1:0] out     // from the clock after a shift, until the next
);
  // A block RAM cannot be reset, so `head` and `full` say which of its words are real.
  logic [11:0] head;
  logic full;
  wire [11:0] tail = head - delay[11:0];

  // At a delay of 4096 both ports have one address, and the read must give the old word.
  logic [BITS-1:0] words[0:4095];
  logic [BITS-1:0] stored;
  always_ff @(posedge clk) begin
    if (shift) begin
      words[head] <= in;
      stored <= words[tail];
    end
  end

  logic [BITS-1:0] newest;
  logic undelayed, known;
  assign out = undelayed ? newest : known ? stored : '0;

  always_ff @(posedge clk) begin
    if (shift) begin
      newest <= in;
      undelayed <= delay == '0;
      known <= full || delay <= {1'b0, head};
      head <= head + 1'b1;
      if (&head) full <= 1'b1;
    end
    if (rst) begin
      head <= '0;
      full <= 1'b0;
    end
  end

`ifdef FDSIC_ASSERTIONS
  always @(posedge clk) if (!rst && shift) assert (delay <= 4096) else $error("too long a delay");
`endif
endmodule

`default_nettype wire
