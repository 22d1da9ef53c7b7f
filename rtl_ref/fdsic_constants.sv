// Registers that only the register port writes.
`default_nettype none
`include "fdsic_defs.svh"

module fdsic_constants #(
    parameter int FORMAT = `FX_ANY_UNSIGNED,
    parameter int PARTS = 1,  // 2 for complex words
    parameter int COUNT = 1,
    parameter int BANK = 0    // the top byte of its addresses
) (
    input  wire                                 clk,
    input  wire `FDSIC_BUS                      bus,
    output wire [63:0]                          bus_rdata,
    output wire `FX_WORD(FORMAT, PARTS * COUNT) words
);
  fdsic_registers #(.FORMAT(FORMAT), .PARTS(PARTS), .COUNT(COUNT), .BANK(BANK))
      registers (.*, .write(1'b0), .next_words(words));
endmodule

`default_nettype wire
