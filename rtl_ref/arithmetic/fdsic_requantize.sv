// SPDX-License-Identifier: MIT
//
// A rounding point: round to OUT's binary point, then saturate or wrap. Combinational.
`default_nettype none
// Once this module is inlined, a function's variables may share names with its parent's.
// verilator lint_off VARHIDDEN

module fdsic_requantize #(
    parameter int IN = signed_format(16, 12),
    parameter int OUT = signed_format(16, 12),  // carries the rounding and the overflow mode
    parameter int PARTS = 1  // 2 for a complex word
) (
    input  wire [PARTS*width(IN)-1:0]  in,
    output wire [PARTS*width(OUT)-1:0] out,
    output wire                        overflow  // the rounded value is outside OUT, in either part
);
  localparam int IN_BITS = width(IN);
  localparam int OUT_BITS = width(OUT);
  localparam int PAD = max_of(frac(OUT) - frac(IN), 0);
  localparam int DROP = max_of(frac(IN) - frac(OUT), 0);
  localparam bit HALF_EVEN = DROP > 0 && rounds_half_even(OUT);
  localparam bit HALF_UP = DROP > 0 && rounds_half_up(OUT);
  localparam bit TOWARD_ZERO = DROP > 0 && rounds_toward_zero(OUT);
  localparam bit IN_SIGNED = is_signed(IN);
  localparam bit SATURATE = saturates(OUT);
  // Room for a sign, and for the carry out of rounding.
  localparam int BITS = max_of(IN_BITS + PAD, OUT_BITS + DROP) + 2;

  localparam logic signed [BITS-1:0] ONE = 1;
  localparam logic signed [BITS-1:0] HALF = (ONE << DROP) >> 1;
  localparam logic signed [BITS-1:0] BELOW_HALF = HALF - ONE;
  localparam logic signed [BITS-1:0] BELOW_ONE = (ONE << DROP) - ONE;
  localparam logic signed [BITS-1:0] HIGH = (ONE << (OUT_BITS - sign_bits(OUT))) - ONE;
  localparam logic signed [BITS-1:0] LOW = is_signed(OUT) ? -HIGH - ONE : ONE - ONE;

  // Returns {overflow, the fitted code}.
  function automatic logic [OUT_BITS:0] fit(input logic [IN_BITS-1:0] code);
    logic signed [BITS-1:0] value;
    logic outside;
    if (IN_SIGNED) value = BITS'($signed(code)) << PAD;
    else value = BITS'(code) << PAD;

    if (HALF_EVEN) value = (value + (value[DROP] ? HALF : BELOW_HALF)) >>> DROP;
    else if (HALF_UP) value = (value + HALF) >>> DROP;
    else if (TOWARD_ZERO && value[BITS-1]) value = (value + BELOW_ONE) >>> DROP;
    else value = value >>> DROP;

    // In range, the bits above HIGH's are all 0 or those of LOW. That test needs no carry chain.
    outside = (value & ~HIGH) != '0 && (value & ~HIGH) != LOW;
    if (SATURATE && outside) value = value[BITS-1] ? LOW : HIGH;
    fit = {outside, value[OUT_BITS-1:0]};
  endfunction

  if (IN == OUT) begin : same
    assign out = in;
    assign overflow = 1'b0;
  end else if (PARTS == 1) begin : one_part
    assign {overflow, out} = fit(in);
  end else begin : two_parts
    logic [2*OUT_BITS:0] both;
    logic [OUT_BITS:0] re, im;
    always @* begin
      re = fit(in[IN_BITS-1:0]);
      im = fit(in[2*IN_BITS-1:IN_BITS]);
      both = {re[OUT_BITS] || im[OUT_BITS], im[OUT_BITS-1:0], re[OUT_BITS-1:0]};
    end
    assign {overflow, out} = both;
  end

`include "fdsic_formats.svh"
endmodule

`default_nettype wire
