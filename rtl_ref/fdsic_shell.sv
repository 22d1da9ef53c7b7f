// What every exact core shares: the two streams, the register port, and the subtraction.
//
//   start -> the core predicts -> total_valid -> result out, and learn -> the core updates -> done
//
// After reset it takes CLEAR_COUNT clocks to zero every bank. The register port is served between
// samples, ahead of the stream.
`default_nettype none
`include "fdsic_defs.svh"

module fdsic_shell #(
    parameter int TX = `FX_ANY_SIGNED,
    parameter int RX = `FX_ANY_SIGNED,
    parameter int DC = `FX_ANY_SIGNED,
    parameter int TOTAL = `FX_ANY_SIGNED,  // the estimate before it is rounded
    parameter int ESTIMATE = `FX_ANY_SIGNED,
    parameter int RESIDUAL = `FX_ANY_SIGNED,
    parameter int CLEAR_COUNT = 1          // words in the largest bank
) (
    input  wire                                   clk,
    input  wire                                   rst,
    input  wire                                   s_axis_tvalid,
    output wire                                   s_axis_tready,
    input  wire  `FDSIC_TDATA(TX, RX)             s_axis_tdata,
    output wire                                   m_axis_tvalid,
    input  wire                                   m_axis_tready,
    output wire  `FDSIC_TDATA(ESTIMATE, RESIDUAL) m_axis_tdata,
    input  wire                                   reg_valid,
    output wire                                   reg_ready,
    input  wire                                   reg_write,
    input  wire  [31:0]                           reg_addr,
    input  wire  [63:0]                           reg_wdata,
    output wire  [63:0]                           reg_rdata,

    output wire  `FDSIC_BUS                       bus,
    input  wire  [63:0]                           bus_rdata,
    output logic                                  start,
    output logic `FX_COMPLEX(TX)                  tx,
    input  wire                                   total_valid,
    input  wire  `FX_COMPLEX(TOTAL)               total,
    output logic                                  learn,
    output logic `FX_COMPLEX(RESIDUAL)            residual,
    input  wire                                   done
);
  localparam logic [1:0] CLEARING = 0, IDLE = 1, ACCESS = 2, BUSY = 3;
  localparam int TARGET = `FX_SUM(RX, DC);

  logic [1:0] state_reg;
  logic [23:0] clear_reg;
  logic offer_reg;
  logic `FX_COMPLEX(RX) rx;
  logic `FX_COMPLEX(ESTIMATE) estimate;
  wire `FX_COMPLEX(TX) offered_tx;
  wire `FX_COMPLEX(RX) offered_rx;
  fdsic_tdata #(.TX(TX), .RX(RX), .ESTIMATE(ESTIMATE), .RESIDUAL(RESIDUAL)) tdata (.*);

  assign s_axis_tready = state_reg == IDLE && !reg_valid && !offer_reg && !rst;
  assign m_axis_tvalid = offer_reg && !rst;  // AXI4-Stream forbids valid during reset
  assign reg_ready = state_reg == ACCESS && !rst;
  assign bus = state_reg == CLEARING ? {3'b101, 8'd0, clear_reg, 64'd0}
             : {reg_valid && state_reg != BUSY, reg_write && reg_ready, 1'b0, reg_addr, reg_wdata};

  wire adapt;
  wire `FX_COMPLEX(DC) dc;
  wire [63:0] adapt_rdata, dc_rdata;
  fdsic_setting #(.FORMAT(`FX_UNSIGNED(1, 0, `FX_FLOOR, `FX_WRAP)), .PARTS(1), .COUNT(1), .BANK(0))
      adapt_bank (.clk, .bus, .bus_rdata(adapt_rdata), .index(`FDSIC_AT(0)), .value(adapt));
  fdsic_setting #(.FORMAT(DC), .PARTS(2), .COUNT(1), .BANK(1))
      dc_bank (.clk, .bus, .bus_rdata(dc_rdata), .index(`FDSIC_AT(0)), .value(dc));
  assign reg_rdata = adapt_rdata | dc_rdata | bus_rdata;

  // The sum is held off the subtraction until it is complete, so that nothing toggles for it.
  wire `FX_COMPLEX(TOTAL) complete = total_valid ? total : '0;
  wire `FX_COMPLEX(TARGET) target;
  wire `FX_COMPLEX(ESTIMATE) estimate_next;
  wire `FX_COMPLEX(RESIDUAL) residual_next;
  fdsic_requantize #(.IN(TOTAL), .OUT(ESTIMATE), .PARTS(2))
      round_estimate (.in(complete), .out(estimate_next));
  fdsic_add #(.A(RX), .B(DC), .PARTS(2), .SUBTRACT(1)) sub_dc (.a(rx), .b(dc), .out(target));
  fdsic_add #(.A(TARGET), .B(ESTIMATE), .OUT(RESIDUAL), .PARTS(2), .SUBTRACT(1))
      sub_estimate (.a(target), .b(estimate_next), .out(residual_next));

  always @(posedge clk) begin
    start <= 1'b0;
    learn <= 1'b0;
    if (m_axis_tready) offer_reg <= 1'b0;
    case (state_reg)
      BUSY: begin
        if (total_valid) begin
          estimate <= estimate_next;
          residual <= residual_next;
          offer_reg <= 1'b1;
          learn <= adapt;
          if (!adapt) state_reg <= IDLE;
        end
        if (done) state_reg <= IDLE;
      end
      IDLE: begin
        if (reg_valid) state_reg <= ACCESS;
        if (s_axis_tvalid && s_axis_tready) begin
          {tx, rx} <= {offered_tx, offered_rx};
          start <= 1'b1;
          state_reg <= BUSY;
        end
      end
      ACCESS: state_reg <= IDLE;
      CLEARING: begin
        clear_reg <= clear_reg + 24'd1;
        if (clear_reg == 24'(CLEAR_COUNT - 1)) state_reg <= IDLE;
      end
    endcase
    if (rst) begin
      state_reg <= CLEARING;
      clear_reg <= '0;
      {start, learn, offer_reg} <= '0;
    end
  end
endmodule

`default_nettype wire
