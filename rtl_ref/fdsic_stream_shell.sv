// What every streaming core shares: the two streams, the register port, the subtraction, and the
// residuals that wait for their update.
//
//   start -> the core's pipeline -> total_valid -> output queue
//
// The pipeline never stalls: a sample is let in only when the queue has room for its result. The
// register port is served ahead of the stream, once every sample in flight has retired.
`default_nettype none
`include "fdsic_defs.svh"

module fdsic_stream_shell #(
    parameter int TX = `FX_ANY_SIGNED,
    parameter int RX = `FX_ANY_SIGNED,
    parameter int DC = `FX_ANY_SIGNED,
    parameter int TOTAL = `FX_ANY_SIGNED,  // the estimate before it is rounded
    parameter int ESTIMATE = `FX_ANY_SIGNED,
    parameter int RESIDUAL = `FX_ANY_SIGNED,
    parameter int ERROR = `FX_ANY_SIGNED,
    parameter int LAG = 4,         // sample n recalls the residual of sample n - LAG
    parameter bit FOLDED = 0,      // 1 leaves an idle clock after each sample
    parameter int IN_FLIGHT = 16,  // the most samples that may have started and not retired
    parameter int CLEAR_COUNT = 1  // words in the largest fdsic_bank
) (
    input  wire                                  clk,
    input  wire                                  rst,
    input  wire                                  s_axis_tvalid,
    output wire                                  s_axis_tready,
    input  wire `FDSIC_TDATA(TX, RX)             s_axis_tdata,
    output wire                                  m_axis_tvalid,
    input  wire                                  m_axis_tready,
    output wire `FDSIC_TDATA(ESTIMATE, RESIDUAL) m_axis_tdata,
    input  wire                                  reg_valid,
    output wire                                  reg_ready,
    input  wire                                  reg_write,
    input  wire [31:0]                           reg_addr,
    input  wire [63:0]                           reg_wdata,
    output wire [63:0]                           reg_rdata,

    output logic `FDSIC_BUS                      bus,
    input  wire  [63:0]                          bus_rdata,
    output wire                                  adapt,
    output logic                                 start,
    output logic `FX_COMPLEX(TX)                 tx,
    input  wire                                  recall,       // once a sample, before total_valid
    output wire  `FX_COMPLEX(ERROR)              error,        // valid with recall
    input  wire                                  total_valid,
    input  wire  `FX_COMPLEX(TOTAL)              total,
    input  wire                                  retire        // a sample's last write to the state
);
  localparam logic [1:0] CLEARING = 0, STREAMING = 1, ACCESS = 2, ANSWER = 3;
  localparam int QUEUE_BITS = 4;  // 16 results: more than the longest pipeline holds
  localparam int FLIGHT_BITS = $clog2(IN_FLIGHT + 1);
  localparam int TARGET = `FX_SUM(RX, DC);

  logic [1:0] state_reg;
  logic [23:0] clear_reg;
  logic [63:0] rdata_reg;
  logic [FLIGHT_BITS-1:0] flight_reg;
  // Counts of samples. Their low bits address the queues; the top bit tells full from empty.
  logic [QUEUE_BITS:0] accepted_reg, computed_reg, delivered_reg;

  wire full = (accepted_reg ^ delivered_reg) == {1'b1, {QUEUE_BITS{1'b0}}};
  wire room = !full && flight_reg != FLIGHT_BITS'(IN_FLIGHT) && !(FOLDED && start);
  wire clearing = bus[96];  // the last word is cleared a clock after CLEARING ends
  wire accept = s_axis_tvalid && s_axis_tready;
  assign s_axis_tready = state_reg == STREAMING && !clearing && room && !reg_valid && !rst;
  assign m_axis_tvalid = computed_reg != delivered_reg && !rst;
  assign reg_ready = state_reg == ANSWER && !rst;
  assign reg_rdata = rdata_reg;

  wire [63:0] adapt_rdata, dc_rdata, error_rdata;
  wire `FX_COMPLEX(DC) dc;
  fdsic_constants #(.FORMAT(`FX_UNSIGNED(1, 0, `FX_FLOOR, `FX_WRAP)), .BANK(0))
      adapt_bank (.clk, .bus, .bus_rdata(adapt_rdata), .words(adapt));
  fdsic_constants #(.FORMAT(DC), .PARTS(2), .BANK(1))
      dc_bank (.clk, .bus, .bus_rdata(dc_rdata), .words(dc));

  wire `FX_COMPLEX(TX) offered_tx;
  wire `FX_COMPLEX(RX) offered_rx;
  logic `FX_COMPLEX(ESTIMATE) estimates[0:2**QUEUE_BITS-1];
  logic `FX_COMPLEX(RESIDUAL) residuals[0:2**QUEUE_BITS-1];
  fdsic_tdata #(.TX(TX), .RX(RX), .ESTIMATE(ESTIMATE), .RESIDUAL(RESIDUAL)) tdata (
      .*, .estimate(estimates[delivered_reg[QUEUE_BITS-1:0]]),
      .residual(residuals[delivered_reg[QUEUE_BITS-1:0]])
  );

  wire `FX_COMPLEX(TARGET) target_next;
  logic `FX_COMPLEX(TARGET) targets[0:2**QUEUE_BITS-1];
  fdsic_add #(.A(RX), .B(DC), .PARTS(2), .SUBTRACT(1)) sub_dc (
      .a(offered_rx), .b(dc), .out(target_next)
  );

  wire `FX_COMPLEX(TARGET) target = targets[computed_reg[QUEUE_BITS-1:0]];
  wire `FX_COMPLEX(ESTIMATE) estimate;
  wire `FX_COMPLEX(RESIDUAL) residual;
  wire `FX_COMPLEX(ERROR) error_next;
  fdsic_requantize #(.IN(TOTAL), .OUT(ESTIMATE), .PARTS(2))
      round_estimate (.in(total), .out(estimate));
  fdsic_add #(.A(TARGET), .B(ESTIMATE), .OUT(RESIDUAL), .PARTS(2), .SUBTRACT(1))
      sub_estimate (.a(target), .b(estimate), .out(residual));
  fdsic_requantize #(.IN(RESIDUAL), .OUT(ERROR), .PARTS(2))
      round_error (.in(residual), .out(error_next));
  fdsic_lookback #(.FORMAT(ERROR), .LAG(LAG), .BANK(2)) error_bank (
      .clk, .rst, .bus, .bus_rdata(error_rdata),
      .read(recall), .oldest(error), .write(total_valid), .newest(error_next)
  );

  always @(posedge clk) begin
    start <= accept;
    flight_reg <= flight_reg + FLIGHT_BITS'(accept) - FLIGHT_BITS'(retire);
    if (accept) begin
      tx <= offered_tx;
      targets[accepted_reg[QUEUE_BITS-1:0]] <= target_next;
      accepted_reg <= accepted_reg + 1'b1;
    end
    if (total_valid) begin
      estimates[computed_reg[QUEUE_BITS-1:0]] <= estimate;
      residuals[computed_reg[QUEUE_BITS-1:0]] <= residual;
      computed_reg <= computed_reg + 1'b1;
    end
    if (m_axis_tvalid && m_axis_tready) delivered_reg <= delivered_reg + 1'b1;

    // The bus is a register, and carries each request for one clock.
    bus[98:96] <= 3'b000;
    case (state_reg)
      STREAMING: begin
        if (reg_valid && flight_reg == '0) begin
          bus <= {1'b1, reg_write, 1'b0, reg_addr, reg_wdata};
          state_reg <= ACCESS;
        end
      end
      ACCESS: begin
        rdata_reg <= adapt_rdata | dc_rdata | error_rdata | bus_rdata;
        state_reg <= ANSWER;
      end
      ANSWER: state_reg <= STREAMING;
      CLEARING: begin
        bus <= {3'b101, 8'd0, clear_reg, 64'd0};
        clear_reg <= clear_reg + 24'd1;
        if (clear_reg == 24'(CLEAR_COUNT - 1)) state_reg <= STREAMING;
      end
    endcase
    if (rst) begin
      state_reg <= CLEARING;
      {clear_reg, flight_reg, accepted_reg, computed_reg, delivered_reg} <= '0;
    end
  end
endmodule

`default_nettype wire
