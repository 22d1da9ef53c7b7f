// SPDX-License-Identifier: MIT
//
// Of the errors that the receivers send back to a transmitter, the one of the largest size; the
// first, if some are equal. With several receivers that takes a clock.
`default_nettype none

module fdsic_chain_loudest #(
    parameter int RECEIVERS = 2
) (
    input  wire                   clk,
    input  wire [RECEIVERS*9-1:0] errors,  // see fdsic_chain_queue
    output wire [8:0]             error
);
  for (genvar r = 0; r < RECEIVERS; r++) begin : receiver
    wire [8:0] own = errors[9*r+:9];
    wire [8:0] best;
    if (r == 0) begin : first
      assign best = own;
    end else begin : further
      wire [8:0] earlier = receiver[r-1].best;
      assign best = $signed(own[8:4]) > $signed(earlier[8:4]) ? own : earlier;
    end
  end
  fdsic_delay #(.BITS(9), .CLOCKS(RECEIVERS > 1 ? 1 : 0))
      cut (.clk, .in(receiver[RECEIVERS-1].best), .out(error));
endmodule

`default_nettype wire
