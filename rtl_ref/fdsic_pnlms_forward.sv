// The forward pass of mbnn-pnlms: 2 clocks to mix and detect, then one for each h_p[m].
// It moves the delay lines on as it goes, and takes the sensitivity dy/dK along the first order.
`default_nettype none
`include "fdsic_defs.svh"

module fdsic_pnlms_forward #(
    parameter int TAPS = 3,
    parameter int ORDERS = 3,
    parameter int ORDER_SHIFT = 0,
    parameter int TX = `FX_ANY_SIGNED,
    parameter int MIXED = `FX_ANY_SIGNED,
    parameter int ENVELOPE = `FX_ANY_UNSIGNED,
    parameter int BASIS = `FX_ANY_SIGNED,
    parameter int WEIGHT = `FX_ANY_SIGNED,
    parameter int SENSITIVITY = `FX_ANY_SIGNED,
    // Derived.
    parameter int PRODUCT = `FX_COMPLEX_PRODUCT(WEIGHT, BASIS),
    parameter int TOTAL = `FX_GROWN(PRODUCT, $clog2(TAPS * ORDERS))
) (
    input  wire                           clk,
    input  wire                           rst,
    input  wire  `FDSIC_BUS               bus,
    output wire  [63:0]                   bus_rdata,
    input  wire                           start,
    input  wire  `FX_COMPLEX(TX)          tx,
    output wire                           busy,
    output logic `FDSIC_INDEX             index,
    input  wire  `FX_COMPLEX(WEIGHT)      weight,
    output wire                           basis_valid,
    output logic `FX_COMPLEX(BASIS)       basis,        // that of weight `index`
    output logic                          total_valid,
    output wire  `FX_COMPLEX(TOTAL)       total,
    output wire  `FX_COMPLEX(SENSITIVITY) sensitivity   // from total_valid to the next start
);
  localparam logic [1:0] IDLE = 0, MIX = 1, DETECT = 2, SUM = 3;
  localparam int TERMS = TAPS * ORDERS;
  localparam int PATH = `FX_COMPLEX_PRODUCT(WEIGHT, TX);
  localparam int PATHS = `FX_GROWN(PATH, $clog2(TAPS));

  logic [1:0] state_reg;
  logic `FDSIC_INDEX tap_reg;
  logic `FX_COMPLEX(TX) x_reg;
  logic `FX_COMPLEX(MIXED) mixed_reg;
  logic `FX_REAL(ENVELOPE) envelope_reg;
  logic `FX_COMPLEX(BASIS) head_reg;  // the newest basis of the order at hand
  assign busy = state_reg != IDLE;
  assign basis_valid = state_reg == SUM;
  wire linear = basis_valid && index < `FDSIC_AT(TAPS);

  // What a place in a line held belongs to the next place.
  wire [63:0] history_rdata, basis_rdata;
  wire `FX_COMPLEX(TX) older_x;
  wire `FX_COMPLEX(BASIS) older_basis;
  assign bus_rdata = history_rdata | basis_rdata;
  fdsic_bank #(.FORMAT(TX), .COUNT(TAPS), .BANK(2)) history_bank (
      .clk, .bus, .bus_rdata(history_rdata), .read_index(tap_reg), .read_data(older_x),
      .write({2{linear}}), .write_index(tap_reg), .write_data(x_reg)
  );
  fdsic_bank #(.FORMAT(BASIS), .COUNT(TERMS), .BANK(3)) basis_bank (
      .clk, .bus, .bus_rdata(basis_rdata), .read_index(index), .read_data(older_basis),
      .write({2{basis_valid}}), .write_index(index), .write_data(basis)
  );

  // One multiplier gives K conj(x), and then each h_1[m] conj(x[n-m]).
  wire `FX_COMPLEX(PATH) path;
  wire `FX_COMPLEX(PATHS) paths;
  wire `FX_COMPLEX(MIXED) mixed_next;
  fdsic_cmul3 #(.A(WEIGHT), .B(TX), .CONJUGATE(1)) mul_x (.a(weight), .b(x_reg), .p(path));
  fdsic_add #(.A(TX), .B(PATH), .OUT(MIXED), .PARTS(2))
      add_image (.a(x_reg), .b(path), .out(mixed_next));
  fdsic_accumulate #(.TERM(PATH), .TERMS(TAPS), .PARTS(2))
      sum_paths (.clk, .clear(start), .enable(linear), .term(path), .total(paths));
  fdsic_requantize #(.IN(PATHS), .OUT(SENSITIVITY), .PARTS(2))
      round_paths (.in(paths), .out(sensitivity));

  wire `FX_REAL(ENVELOPE) envelope_next;
  wire `FX_COMPLEX(BASIS) lowest, higher;
  fdsic_dot #(.A(MIXED), .B(`FX_SHIFTED(MIXED, -ORDER_SHIFT)), .OUT(ENVELOPE))
      detect (.a(mixed_reg), .b(mixed_reg), .out(envelope_next));
  fdsic_requantize #(.IN(MIXED), .OUT(BASIS), .PARTS(2)) round_mixed (.in(mixed_reg), .out(lowest));
  fdsic_mul #(.A(BASIS), .B(ENVELOPE), .OUT(BASIS), .PARTS(2))
      raise (.a(head_reg), .b(envelope_reg), .out(higher));

  wire `FX_COMPLEX(PRODUCT) product;
  fdsic_cmul3 #(.A(WEIGHT), .B(BASIS)) mul_basis (.a(weight), .b(basis), .p(product));
  fdsic_accumulate #(.TERM(PRODUCT), .TERMS(TERMS), .PARTS(2))
      sum_products (.clk, .clear(start), .enable(basis_valid), .term(product), .total);

  always @(posedge clk) begin
    total_valid <= 1'b0;
    case (state_reg)
      IDLE: begin
        if (start) begin
          index <= `FDSIC_AT(TERMS);
          x_reg <= tx;
          state_reg <= MIX;
        end
      end
      MIX: begin
        mixed_reg <= mixed_next;
        state_reg <= DETECT;
      end
      DETECT: begin
        envelope_reg <= envelope_next;
        {head_reg, basis} <= {2{lowest}};
        {index, tap_reg} <= '0;
        state_reg <= SUM;
      end
      SUM: begin
        if (linear) x_reg <= older_x;
        if (index == `FDSIC_AT(TERMS - 1)) begin
          total_valid <= 1'b1;
          state_reg <= IDLE;
        end else if (tap_reg == `FDSIC_AT(TAPS - 1)) begin
          {head_reg, basis} <= {2{higher}};
          {index, tap_reg} <= {index + 1'b1, `FDSIC_AT(0)};
        end else begin
          basis <= older_basis;
          {index, tap_reg} <= {index + 1'b1, tap_reg + 1'b1};
        end
      end
    endcase
    if (rst) {state_reg, total_valid} <= {IDLE, 1'b0};
  end
endmodule

`default_nettype wire
