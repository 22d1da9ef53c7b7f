// SPDX-License-Identifier: MIT
//
// One line's direction: whitened, limited, rounded, and queued for LAG samples.
`default_nettype none
// verilator lint_off PINCONNECTEMPTY

module fdsic_live_direction #(
    parameter int LINE = signed_format(16, 12),
    parameter int WHITENING = unsigned_format(3, 2),
    parameter int PENDING = signed_format(8, 5),
    parameter int LIMIT = 2,  // of each part: 1 or 2
    parameter int LAG = 4,
    parameter int FIRST = 0,  // its place in the bank
    parameter int CUT = 1
) (
    input  wire clk,
    input  wire rst,

    // The register bus; see fdsic_switch.
    input  wire        bus_write,
    input  wire        bus_clear,
    input  wire [23:0] bus_word,
    input  wire [63:0] bus_wdata,
    input  wire        select,
    output wire [63:0] rdata,

    input  wire [2*width(WHITENING)-1:0] whitening,
    input  wire                          shift,  // of the line
    input  wire [4*width(LINE)-1:0]      front,  // its two newest words
    input  wire                          write,  // 1 + CUT clocks after shift
    input  wire                          recall,
    output wire [2*width(PENDING)-1:0]   oldest,
    output wire                          overflow
);
  if (LIMIT != 1 && LIMIT != 2) begin : check_limit
    LIMIT_must_be_1_or_2 stop ();
  end

  localparam int WHITENED = sum_of(LINE, product_of(LINE, WHITENING));
  // Holds both the whitened word and the limit.
  localparam int FRAC = max_of(frac(WHITENED), 0);
  localparam int BITS = max_of(integer_bits(WHITENED), 3) + FRAC;
  localparam int WIDE = exact_format(BITS, FRAC), LIMITED = exact_format(3 + FRAC, FRAC);
  localparam int ABOVE = FRAC + LIMIT - 1;  // the place of the limit's one bit
  localparam logic [FRAC+2:0] HIGH = (FRAC + 3)'(1) << ABOVE;

  // Within the limit, the bits from its place up are all alike.
  function automatic logic [FRAC+2:0] limited(input logic [BITS-1:0] part);
    if (part[BITS-1:ABOVE] == '0 || part[BITS-1:ABOVE] == '1) limited = part[FRAC+2:0];
    else limited = part[BITS-1] ? -HIGH : HIGH;
  endfunction

  wire [2*width(WHITENED)-1:0] whitened;
  wire [2*BITS-1:0] wide;
  wire [2*width(PENDING)-1:0] newest;
  wire outside;
  fdsic_live_whiten #(.LINE(LINE), .WHITENING(WHITENING), .CUT(CUT))
      whiten (.clk, .whitening, .shift, .front, .out(whitened));
  fdsic_requantize #(.IN(WHITENED), .OUT(WIDE), .PARTS(2))
      widen (.in(whitened), .out(wide), .overflow());
  fdsic_requantize #(.IN(LIMITED), .OUT(PENDING), .PARTS(2)) round (
      .in({limited(wide[BITS+:BITS]), limited(wide[0+:BITS])}), .out(newest), .overflow(outside)
  );
  assign overflow = write && outside;

  fdsic_ring #(.FORMAT(PENDING), .LENGTH(LAG), .FIRST(FIRST)) queue (
      .clk, .rst, .bus_write, .bus_clear, .bus_word, .bus_wdata, .select, .rdata,
      .read(recall), .oldest, .write, .newest
  );

`include "fdsic_formats.svh"
endmodule

`default_nettype wire
