// SPDX-License-Identifier: MIT
//
// An exact running sum of up to TERMS words. Rounding and saturation belong to whoever reads it.
`default_nettype none

module fdsic_accumulate #(
    parameter int TERM = signed_format(16, 12),  // signed
    parameter int TERMS = 2,
    parameter int PARTS = 1,  // 2 for complex words
    parameter int TOTAL = grown_by(TERM, $clog2(TERMS))  // derived
) (
    input  wire                          clk,
    input  wire                          clear,  // wins over enable
    input  wire                          enable,
    input  wire [PARTS*width(TERM)-1:0]  term,
    output wire [PARTS*width(TOTAL)-1:0] total   // the estimate, exact
);
  localparam int TERM_BITS = width(TERM);
  localparam int BITS = width(TOTAL);

  logic [PARTS*width(TOTAL)-1:0] total_reg;
  always_ff @(posedge clk) begin
    if (clear) total_reg <= '0;
    else if (enable) begin
      for (int i = 0; i < PARTS; i++) begin
        total_reg[i*BITS+:BITS] <=
            total_reg[i*BITS+:BITS] + BITS'($signed(term[i*TERM_BITS+:TERM_BITS]));
      end
    end
  end
  assign total = total_reg;

`include "fdsic_formats.svh"
endmodule

`default_nettype wire
