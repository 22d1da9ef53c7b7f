// SPDX-License-Identifier: MIT
//
// What one recalled error is to do, a clock after `recall`: its size, slowed as the step is
// steered, and whether the weights are to vote or to be cleared.
//
//   slowing = max(floor(level + trust), 0)
//   trust  += nudge, if there is one, but level + trust is held from LEAST_SLOWING to MOST_SLOWING
//   level   = the octave of loud
//   loud   += (2^(exponent + LOWEST_OCTAVE) - loud) / 2^LOUD_MEMORY
`default_nettype none

module fdsic_live_steer #(
    parameter int LOUD = unsigned_format(25, 22)
) (
    input  wire clk,

    // The register bus; see fdsic_switch.
    input  wire        bus_write,
    input  wire        bus_clear,
    input  wire [23:0] bus_word,
    input  wire [63:0] bus_wdata,
    input  wire        harm_select,
    output wire [63:0] harm_rdata,
    input  wire        loud_select,
    output wire [63:0] loud_rdata,
    input  wire        level_select,
    output wire [63:0] level_rdata,
    input  wire        trust_select,
    output wire [63:0] trust_rdata,
    input  wire        turn_select,
    output wire [63:0] turn_rdata,

    input  wire              adapt,
    input  wire              recall,
    input  wire        [3:0] mantissa,
    input  wire        [3:0] exponent,
    input  wire              worse,
    input  wire signed [9:0] nudge,

    output logic        [3:0] digits,  // the mantissa, or zero if nothing is to be learnt
    output logic signed [6:0] places,  // exponent - slowing
    output logic              restart,
    output logic              vote,
    output logic              loud_overflow
);
  localparam int TRUST_FRAC = 7, LEAST_SLOWING = -2, MOST_SLOWING = 12;  // from blocks/mbnn_live.py
  localparam int LOUD_MEMORY = 9, RESTART = 64, BLOCK_SAMPLES = 512;  // from blocks/mbnn_live.py
  localparam int LOWEST_LEVEL = -14, LOWEST_OCTAVE = -13, HIGHEST_OCTAVE = 2;  // from blocks/mbnn_live.py
  localparam logic signed [13:0] LEAST = 14'(LEAST_SLOWING * 2 ** TRUST_FRAC);
  localparam logic signed [13:0] MOST = 14'(MOST_SLOWING * 2 ** TRUST_FRAC);
  localparam int LOUD_BITS = width(LOUD), LOUD_FRAC = frac(LOUD);
  localparam int SHARE = unsigned_format(16, LOUD_MEMORY - LOWEST_OCTAVE);
  localparam int KEPT = unsigned_format(LOUD_BITS + LOUD_MEMORY, LOUD_FRAC + LOUD_MEMORY);

  wire learning = recall && adapt && mantissa != '0;

  wire signed [4:0] level;
  wire signed [12:0] trust;
  logic signed [13:0] scaled_level, pace, wanted;
  logic [12:0] trust_next;
  always @* begin
    scaled_level = 14'(level) <<< TRUST_FRAC;
    pace = scaled_level + 14'(trust);
    wanted = pace + 14'(nudge);
    if (wanted < LEAST) trust_next = 13'(LEAST - scaled_level);
    else if (wanted > MOST) trust_next = 13'(MOST - scaled_level);
    else trust_next = trust + 13'(nudge);
  end
  fdsic_registers #(.FORMAT(signed_format(13, TRUST_FRAC)), .PARTS(1), .COUNT(1)) trust_bank (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .select(trust_select), .rdata(trust_rdata),
      .words(trust), .write(learning && nudge != '0), .next_words(trust_next)
  );

  function automatic logic [4:0] octave_of(input logic [LOUD_BITS-1:0] word);
    octave_of = 5'(LOWEST_LEVEL);
    for (int k = LOWEST_OCTAVE; k <= HIGHEST_OCTAVE; k++) begin
      if ((word >> (k + LOUD_FRAC > 0 ? k + LOUD_FRAC : 0)) != '0) octave_of = 5'(k);
    end
  endfunction

  wire [LOUD_BITS-1:0] loud, loud_next;
  wire [width(KEPT)-1:0] kept = {loud, {LOUD_MEMORY{1'b0}}} - {{LOUD_MEMORY{1'b0}}, loud};
  wire loud_outside;
  fdsic_add #(.A(KEPT), .B(SHARE), .OUT(LOUD))
      add_share (.a(kept), .b(16'd1 << exponent), .out(loud_next), .overflow(loud_outside));
  fdsic_registers #(.FORMAT(LOUD), .PARTS(1), .COUNT(1)) loud_bank (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .select(loud_select), .rdata(loud_rdata),
      .words(loud), .write(learning), .next_words(loud_next)
  );
  fdsic_registers #(.FORMAT(signed_format(5, 0)), .PARTS(1), .COUNT(1)) level_bank (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .select(level_select), .rdata(level_rdata),
      .words(level), .write(learning), .next_words(octave_of(loud))
  );

  // From RESTART on, `harm` runs on until it wraps, and the weights are held at zero.
  wire [6:0] harm;
  wire harmful = harm >= 7'(RESTART);
  wire restarting = recall && adapt && harmful;
  wire [6:0] harm_next = harmful || worse ? harm + 7'd1 : harm != '0 ? harm - 7'd1 : 7'd0;
  fdsic_registers #(.FORMAT(unsigned_format(7, 0)), .PARTS(1), .COUNT(1)) harm_bank (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .select(harm_select), .rdata(harm_rdata),
      .words(harm), .write(learning || restarting), .next_words(harm_next)
  );

  wire [8:0] turn;
  fdsic_registers #(.FORMAT(unsigned_format(9, 0)), .PARTS(1), .COUNT(1)) turn_bank (
      .clk, .bus_write, .bus_clear, .bus_word, .bus_wdata,
      .select(turn_select), .rdata(turn_rdata),
      .words(turn), .write(learning), .next_words(turn + 9'd1)
  );

  always_ff @(posedge clk) begin
    if (recall) begin
      digits <= adapt ? mantissa : 4'd0;
      places <= 7'(exponent) - (pace[13] ? 7'd0 : pace[13:TRUST_FRAC]);
    end
    restart <= restarting;
    vote <= learning && turn == 9'(BLOCK_SAMPLES - 1);
    loud_overflow <= learning && loud_outside;
  end

`include "fdsic_formats.svh"
endmodule

`default_nettype wire
