// SPDX-License-Identifier: MIT
//
// A state signal of LINES delay lines, one after another, each with its newest complex word first.
// Each line ends with its window of taps. Of line 0's, only every SPACING-th tap is a term.
`default_nettype none

module fdsic_live_taps #(
    parameter int FORMAT = signed_format(16, 12),
    parameter int LINES = 1,
    parameter logic [6*32-1:0] WINDOWS = {6{tap_window(0, 3)}},
    parameter int SPACING = 1,
    parameter int LEAST = 1,  // words in a line, whatever its window
    parameter int TERMS = 3  // taps in all the windows
) (
    input  wire clk,

    // The register bus; see fdsic_switch.
    input  wire        bus_write,
    input  wire        bus_clear,
    input  wire [23:0] bus_word,
    input  wire [63:0] bus_wdata,
    input  wire        select,
    output wire [63:0] rdata,

    input  wire                              shift,
    input  wire  [LINES*2*width(FORMAT)-1:0] heads,
    output logic [TERMS*2*width(FORMAT)-1:0] terms,  // the windows, one after another
    output logic [LINES*4*width(FORMAT)-1:0] fronts  // each line's two newest words, if it has two
);
  localparam int BITS = 2 * width(FORMAT);

  function automatic int head_of(input int lines);
    int k, stop;
    head_of = 0;
    for (k = 0; k < lines; k = k + 1) begin
      stop = first_tap_of(WINDOWS, k) + tap_count_of(WINDOWS, k);
      head_of = head_of + (stop > LEAST ? stop : LEAST);
    end
  endfunction

  function automatic int terms_before(input int lines);
    int k, taps;
    terms_before = 0;
    for (k = 0; k < lines; k = k + 1) begin
      taps = tap_count_of(WINDOWS, k);
      terms_before = terms_before + (k == 0 ? (taps + SPACING - 1) / SPACING : taps);
    end
  endfunction

  localparam int WORDS = head_of(LINES);

  wire [WORDS*BITS-1:0] words;
  logic [WORDS*BITS-1:0] next_words;
  for (genvar k = 0; k < LINES; k++) begin : line
    localparam int HEAD = head_of(k), LENGTH = head_of(k + 1) - HEAD;
    localparam int TERM = terms_before(k), COUNT = terms_before(k + 1) - TERM;
    localparam int START = first_tap_of(WINDOWS, k), APART = k == 0 ? SPACING : 1;
    wire [LENGTH*BITS-1:0] own = words[HEAD*BITS+:LENGTH*BITS];
    always @* next_words[HEAD*BITS+:LENGTH*BITS] = (LENGTH * BITS)'({own, heads[k*BITS+:BITS]});
    always @* begin
      for (int i = 0; i < COUNT; i++) terms[(TERM+i)*BITS+:BITS] = own[(START+i*APART)*BITS+:BITS];
    end
    always @* fronts[2*k*BITS+:2*BITS] = (2 * BITS)'(own);
  end

  fdsic_registers #(.FORMAT(FORMAT), .COUNT(WORDS), .LATE(1)) registers (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata, .select, .rdata,
      .words, .write(shift), .next_words
  );

`include "fdsic_formats.svh"
endmodule

`default_nettype wire
