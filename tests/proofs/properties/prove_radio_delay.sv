// fdsic_radio_delay at its whole length, with any shifts, and any delay in range at each.
`default_nettype none

module prove_radio_delay #(
    parameter int BITS = 1
) (
    input  wire            clk, rst, pick, shift,
    input  wire [12:0]     delay,
    input  wire [BITS-1:0] in
);
  wire [BITS-1:0] out;
  fdsic_radio_delay #(.BITS(BITS)) dut (.clk, .rst, .shift, .delay, .in, .out);

  // Flattening joins these to the signals of the same names.
  wire [11:0] \dut.head ;
  wire \dut.full ;
  logic [BITS-1:0] \peek.dut.words [0:4095];

  logic begun = 1'b0;
  always @(posedge clk) begun <= 1'b1;
  premise starts_in_reset (!begun, rst);
  premise delay_in_range (shift, delay <= 4096);

  wire [11:0] slot;
  wire [12:0] shifts;
  ideal_delay #(.BITS(BITS)) line (
      .clk, .rst, .begun, .pick, .shift, .delay, .in, .out, .shifts,
      .head(\dut.head ), .full(\dut.full ), .slot, .word(\peek.dut.words [slot])
  );
  goal longest_delay (begun && shift && delay == 4096 && shifts == 4096);
endmodule
