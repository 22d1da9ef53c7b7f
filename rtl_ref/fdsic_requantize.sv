// A rounding point: round to OUT's binary point, then saturate or wrap. Combinational.
`default_nettype none
`include "fdsic_defs.svh"

module fdsic_requantize #(
    parameter int IN = `FX_ANY_SIGNED,
    parameter int OUT = `FX_ANY_SIGNED,  // carries the rounding and the overflow mode
    parameter int PARTS = 1              // 2 for a complex word
) (
    input  wire  `FX_WORD(IN, PARTS)  in,
    output wire  `FX_WORD(OUT, PARTS) out
);
  localparam int IN_BITS = `FX_WIDTH(IN);
  localparam int OUT_BITS = `FX_WIDTH(OUT);
  localparam int PAD = `FX_MAX(`FX_FRAC(OUT) - `FX_FRAC(IN), 0);
  localparam int DROP = `FX_MAX(`FX_FRAC(IN) - `FX_FRAC(OUT), 0);
  localparam int ROUNDING = DROP == 0 ? `FX_FLOOR : `FX_ROUNDING(OUT);
  // Room for a sign, and for the carry out of rounding.
  localparam int BITS = `FX_MAX(IN_BITS + PAD, OUT_BITS + DROP) + 2;

  localparam logic signed [BITS-1:0] ONE = 1;
  localparam logic signed [BITS-1:0] HALF = (ONE << DROP) >> 1;
  localparam logic signed [BITS-1:0] BELOW_HALF = HALF - ONE;
  localparam logic signed [BITS-1:0] BELOW_ONE = (ONE << DROP) - ONE;
  localparam logic signed [BITS-1:0] HIGH = (ONE << (OUT_BITS - `FX_SIGN(OUT))) - ONE;
  localparam logic signed [BITS-1:0] LOW = `FX_SIGN(OUT) == 1 ? -HIGH - ONE : ONE - ONE;

  function automatic logic [OUT_BITS-1:0] fit(input logic [IN_BITS-1:0] code);
    logic signed [BITS-1:0] value;
    if (`FX_SIGN(IN) == 1) value = BITS'($signed(code)) << PAD;
    else value = BITS'(code) << PAD;

    if (ROUNDING == `FX_HALF_EVEN) value = (value + (value[DROP] ? HALF : BELOW_HALF)) >>> DROP;
    else if (ROUNDING == `FX_HALF_UP) value = (value + HALF) >>> DROP;
    else if (ROUNDING == `FX_TOWARD_ZERO && value[BITS-1]) value = (value + BELOW_ONE) >>> DROP;
    else value = value >>> DROP;

    // In range, the bits above HIGH's are all 0 or those of LOW. That test needs no carry chain.
    if (`FX_OVERFLOW(OUT) == `FX_SATURATE && (value & ~HIGH) != '0 && (value & ~HIGH) != LOW) begin
      value = value[BITS-1] ? LOW : HIGH;
    end
    fit = value[OUT_BITS-1:0];
  endfunction

  if (IN == OUT) begin : same
    assign out = in;
  end else if (PARTS == 1) begin : one_part
    assign out = fit(in);
  end else begin : two_parts
    logic [2*OUT_BITS-1:0] both;
    always @* both = {fit(in[2*IN_BITS-1:IN_BITS]), fit(in[IN_BITS-1:0])};
    assign out = both;
  end
endmodule

`default_nettype wire
