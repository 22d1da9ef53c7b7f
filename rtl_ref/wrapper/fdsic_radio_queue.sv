// SPDX-License-Identifier: MIT
//
// A first-in, first-out queue that fits a block RAM. A word can leave two clocks after it came.
`default_nettype none

module fdsic_radio_queue #(
    parameter int BITS = 8,       // of a word
    parameter int DEPTH_BITS = 7  // the RAM has 2^DEPTH_BITS words
) (
    input  wire             clk,
    input  wire             rst,        // synchronous, active high
    input  wire             push,       // only while there is room
    output wire             room,
    input  wire  [BITS-1:0] in,
    output logic            out_valid,
    input  wire             pop,        // only while out_valid is high
    output logic [BITS-1:0] out
);
  if (DEPTH_BITS < 1) begin : check_depth
    DEPTH_BITS_must_be_at_least_1 stop ();
  end

  // Counts of words. Their low bits address the RAM; the top bit tells full from empty.
  logic [DEPTH_BITS:0] pushed, fetched;
  assign room = (pushed ^ fetched) != {1'b1, {DEPTH_BITS{1'b0}}};
  wire fetch = pushed != fetched && (pop || !out_valid);

  logic [BITS-1:0] words[0:2**DEPTH_BITS-1];
  always_ff @(posedge clk) begin
    if (push) words[pushed[DEPTH_BITS-1:0]] <= in;
    if (fetch) out <= words[fetched[DEPTH_BITS-1:0]];
  end

  always_ff @(posedge clk) begin
    if (push) pushed <= pushed + 1'b1;
    if (fetch) fetched <= fetched + 1'b1;
    out_valid <= fetch || (out_valid && !pop);
    if (rst) begin
      pushed <= '0;
      fetched <= '0;
      out_valid <= 1'b0;
    end
  end

`ifdef FDSIC_ASSERTIONS
  always @(posedge clk) begin
    if (!rst && push) assert (room) else $error("a push to a full queue");
    if (!rst && pop) assert (out_valid) else $error("a pop from an empty queue");
  end
`endif
endmodule

`default_nettype wire
