// An exact running sum of up to TERMS words. Rounding and saturation belong to whoever reads it.
`default_nettype none
`include "fdsic_defs.svh"

module fdsic_accumulate #(
    parameter int TERM = `FX_ANY_SIGNED,  // signed
    parameter int TERMS = 2,
    parameter int PARTS = 1,              // 2 for complex words
    parameter int TOTAL = `FX_GROWN(TERM, $clog2(TERMS))  // derived
) (
    input  wire                        clk,
    input  wire                        clear,   // wins over enable
    input  wire                        enable,
    input  wire `FX_WORD(TERM, PARTS)  term,
    output wire `FX_WORD(TOTAL, PARTS) total
);
  localparam int TERM_BITS = `FX_WIDTH(TERM);
  localparam int BITS = `FX_WIDTH(TOTAL);

  logic `FX_WORD(TOTAL, PARTS) total_reg;
  always @(posedge clk) begin
    if (clear) total_reg <= '0;
    else if (enable) begin
      for (int i = 0; i < PARTS; i++) begin
        total_reg[i*BITS+:BITS] <= total_reg[i*BITS+:BITS] + BITS'($signed(term[i*TERM_BITS+:TERM_BITS]));
      end
    end
  end
  assign total = total_reg;
endmodule

`default_nettype wire
