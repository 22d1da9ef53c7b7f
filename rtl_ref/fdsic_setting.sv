// A bank that only the register port writes.
`default_nettype none
`include "fdsic_defs.svh"

module fdsic_setting #(
    parameter int FORMAT = `FX_ANY_UNSIGNED,
    parameter int PARTS = 1,  // 2 for complex words
    parameter int COUNT = 1,
    parameter int BANK = 0    // the top byte of its addresses
) (
    input  wire                         clk,
    input  wire `FDSIC_BUS              bus,
    output wire [63:0]                  bus_rdata,
    input  wire `FDSIC_INDEX            index,
    output wire `FX_WORD(FORMAT, PARTS) value
);
  fdsic_bank #(.FORMAT(FORMAT), .PARTS(PARTS), .COUNT(COUNT), .BANK(BANK)) words (
      .clk, .bus, .bus_rdata,
      .read_index(index),
      .read_data(value),
      .write({PARTS{1'b0}}),
      .write_index(`FDSIC_AT(0)),
      .write_data({PARTS * `FX_WIDTH(FORMAT){1'b0}})
  );
endmodule

`default_nettype wire
