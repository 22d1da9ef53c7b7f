// The proportionate, normalised update: w += residual conj(q u) / (delta + sum of q |u|^2).
//
// It weighs each basis as the forward pass shows it, and K's regressor at `start`. One division
// follows, and then a clock for each weight.
`default_nettype none
`include "fdsic_defs.svh"

module fdsic_pnlms_update #(
    parameter int TERMS = 9,  // K is weight TERMS
    parameter int RESIDUAL = `FX_ANY_SIGNED,
    parameter int BASIS = `FX_ANY_SIGNED,
    parameter int WEIGHT = `FX_ANY_SIGNED,
    parameter int SENSITIVITY = `FX_ANY_SIGNED,
    parameter int DIRECTION = `FX_ANY_SIGNED,
    parameter int POWER = `FX_ANY_UNSIGNED,
    parameter int GAIN = `FX_ANY_UNSIGNED,
    parameter int CORRECTION = `FX_ANY_SIGNED
) (
    input  wire                           clk,
    input  wire                           rst,
    input  wire  `FDSIC_BUS               bus,
    output wire  [63:0]                   bus_rdata,
    input  wire                           clear,        // ahead of a sample's first basis
    input  wire                           basis_valid,
    input  wire  `FDSIC_INDEX             basis_index,
    input  wire  `FX_COMPLEX(BASIS)       basis,
    input  wire                           start,
    input  wire  `FX_COMPLEX(SENSITIVITY) sensitivity,
    input  wire  `FX_COMPLEX(RESIDUAL)    residual,
    output logic `FDSIC_INDEX             index,
    input  wire  `FX_COMPLEX(WEIGHT)      weight,
    output logic                          write,
    output wire  `FX_COMPLEX(WEIGHT)      next_weight,
    output wire                           done
);
  localparam int INDEX_BITS = $clog2(TERMS + 1);
  localparam int FRAC = `FX_MAX(`FX_FRAC(BASIS), `FX_FRAC(SENSITIVITY));
  localparam int REGRESSOR =  // holds either kind exactly
      `FX_EXACT(`FX_MAX(`FX_INTEGER(BASIS), `FX_INTEGER(SENSITIVITY)) + FRAC, FRAC);
  localparam int SHARE = `FX_COMPLEX_PRODUCT(DIRECTION, REGRESSOR);
  localparam int SHARES = `FX_GROWN(SHARE, $clog2(TERMS + 1));
  localparam int CHANGE = `FX_COMPLEX_PRODUCT(CORRECTION, DIRECTION);

  wire weighing = basis_valid || start;
  wire `FDSIC_INDEX weighed = basis_valid ? basis_index : `FDSIC_AT(TERMS);
  wire [63:0] shift_rdata, delta_rdata;
  wire [4:0] shift;
  wire `FX_REAL(POWER) delta;
  assign bus_rdata = shift_rdata | delta_rdata;
  fdsic_setting #(.FORMAT(`FX_UNSIGNED(5, 0, `FX_FLOOR, `FX_WRAP)), .COUNT(TERMS + 1), .BANK(5))
      shift_bank (.clk, .bus, .bus_rdata(shift_rdata), .index(weighed), .value(shift));
  fdsic_setting #(.FORMAT(POWER), .BANK(6))
      delta_bank (.clk, .bus, .bus_rdata(delta_rdata), .index(`FDSIC_AT(0)), .value(delta));

  wire `FX_COMPLEX(REGRESSOR) of_tap, of_mixer;
  wire `FX_COMPLEX(DIRECTION) direction;
  wire `FX_REAL(SHARE) share;
  wire `FX_REAL(SHARES) shares;
  wire `FX_REAL(POWER) power;
  fdsic_requantize #(.IN(BASIS), .OUT(REGRESSOR), .PARTS(2)) pad_basis (.in(basis), .out(of_tap));
  fdsic_requantize #(.IN(SENSITIVITY), .OUT(REGRESSOR), .PARTS(2))
      pad_sensitivity (.in(sensitivity), .out(of_mixer));
  fdsic_pnlms_weigh #(.REGRESSOR(REGRESSOR), .DIRECTION(DIRECTION))
      weigh (.regressor(basis_valid ? of_tap : of_mixer), .shift, .direction, .share);
  fdsic_accumulate #(.TERM(SHARE), .TERMS(TERMS + 1))
      sum_shares (.clk, .clear, .enable(weighing), .term(share), .total(shares));
  fdsic_add #(.A(POWER), .B(SHARES), .OUT(POWER)) add_delta (.a(delta), .b(shares), .out(power));

  logic power_valid;
  wire gain_valid, divider_ready, no_tag;
  wire `FX_REAL(GAIN) gain;
  fdsic_div #(.DIVIDEND(`FX_UNSIGNED(2, 0, `FX_FLOOR, `FX_WRAP)), .DIVISOR(POWER), .QUOTIENT(GAIN))
      invert (
          .clk, .rst, .in_valid(power_valid), .in_ready(divider_ready),
          .dividend(2'd1), .divisor(power), .in_tag(1'b0),
          .out_valid(gain_valid), .out_ready(1'b1), .quotient(gain), .out_tag(no_tag)
      );
  wire unused = &{1'b0, divider_ready, no_tag, weighed};

  logic `FX_COMPLEX(DIRECTION) directions[0:TERMS];
  logic `FX_COMPLEX(CORRECTION) correction_reg;
  wire `FX_COMPLEX(CORRECTION) correction_next;
  wire `FX_COMPLEX(CHANGE) change;
  fdsic_mul #(.A(RESIDUAL), .B(GAIN), .OUT(CORRECTION), .PARTS(2))
      mul_gain (.a(residual), .b(gain), .out(correction_next));
  fdsic_cmul3 #(.A(CORRECTION), .B(DIRECTION), .CONJUGATE(1))
      mul_direction (.a(correction_reg), .b(directions[index[INDEX_BITS-1:0]]), .p(change));
  fdsic_add #(.A(WEIGHT), .B(CHANGE), .OUT(WEIGHT), .PARTS(2))
      add_change (.a(weight), .b(change), .out(next_weight));

  assign done = write && index == `FDSIC_AT(TERMS);
  always @(posedge clk) begin
    if (weighing) directions[weighed[INDEX_BITS-1:0]] <= direction;
    power_valid <= start;
    if (gain_valid) begin
      correction_reg <= correction_next;
      index <= '0;
      write <= 1'b1;
    end else if (done) write <= 1'b0;
    else if (write) index <= index + 1'b1;
    if (rst) {power_valid, write} <= '0;
  end
endmodule

`default_nettype wire
