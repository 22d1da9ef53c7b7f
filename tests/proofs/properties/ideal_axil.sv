// What the wrapper owes an AXI4-Lite master, and all that the master promises. It sees only ports.
`default_nettype none

module ideal_axil #(
    parameter int ADDRESS_BITS = 12
) (
    input  wire                     clk, rst, begun,
    input  wire                     s_axil_awvalid, s_axil_awready, s_axil_wvalid, s_axil_wready,
    input  wire                     s_axil_arvalid, s_axil_arready,
    input  wire                     s_axil_bvalid, s_axil_bready, s_axil_rvalid, s_axil_rready,
    input  wire [ADDRESS_BITS-1:0]  s_axil_awaddr, s_axil_araddr,
    input  wire [31:0]              s_axil_wdata, s_axil_rdata,
    input  wire [3:0]               s_axil_wstrb,
    input  wire [1:0]               s_axil_bresp, s_axil_rresp,
    input  wire                     core_is_busy,  // it is being loaded, or keeps a request waiting

    output logic                    owed,   // an access was taken, and its answer was not
    output logic                    write,  // these four are of the last one taken
    output logic [ADDRESS_BITS-3:0] index,
    output logic [31:0]             wdata,
    output logic [3:0]              strobe,
    output wire                     to_state,
    output logic [2:0]              spent,  // clocks since, but for those that the core cost it
    output logic                    write_was_due, read_was_due,  // waiting, with nothing owed
    output logic [ADDRESS_BITS-1:0] last_awaddr, last_araddr,     // of a clock ago
    output logic [35:0]             last_w                        // {wstrb, wdata}, likewise
);
  localparam logic [1:0] OKAY = 2'b00, SLVERR = 2'b10;

  wire takes = s_axil_awready || s_axil_wready || s_axil_arready;
  wire answering = s_axil_bvalid || s_axil_rvalid;
  assign to_state = index >= 'h80 / 4;

  logic aw_waited, w_waited, ar_waited, b_waited, r_waited;
  logic [33:0] last_r;
  logic [1:0] last_bresp;
  always @(posedge clk) begin
    {aw_waited, last_awaddr} <= {s_axil_awvalid && !s_axil_awready, s_axil_awaddr};
    {w_waited, last_w} <= {s_axil_wvalid && !s_axil_wready, s_axil_wstrb, s_axil_wdata};
    {ar_waited, last_araddr} <= {s_axil_arvalid && !s_axil_arready, s_axil_araddr};
    {b_waited, last_bresp} <= {s_axil_bvalid && !s_axil_bready, s_axil_bresp};
    {r_waited, last_r} <= {s_axil_rvalid && !s_axil_rready, s_axil_rresp, s_axil_rdata};
    write_was_due <= !owed && !takes && s_axil_awvalid && s_axil_wvalid;
    read_was_due <= !owed && !takes && s_axil_arvalid;

    if (spent < 4 && !(to_state && core_is_busy)) spent <= spent + 1'b1;
    if (s_axil_bvalid && s_axil_bready || s_axil_rvalid && s_axil_rready) owed <= 1'b0;
    if (takes) begin
      {owed, write, spent} <= {1'b1, s_axil_awready, 3'd0};
      index <= (s_axil_awready ? s_axil_awaddr : s_axil_araddr) >> 2;
      {strobe, wdata} <= {s_axil_wstrb, s_axil_wdata};
    end
    if (rst) {owed, write, write_was_due, read_was_due, aw_waited, w_waited, ar_waited} <= '0;
  end

  // The three requests come in any order and at any time, and stay as they are until taken.
  wire running = begun && !rst;
  premise aw_is_held (running && aw_waited, s_axil_awvalid && s_axil_awaddr == last_awaddr);
  premise w_is_held (running && w_waited, s_axil_wvalid && {s_axil_wstrb, s_axil_wdata} == last_w);
  premise ar_is_held (running && ar_waited, s_axil_arvalid && s_axil_araddr == last_araddr);

  claim takes_one (
      running && takes,
      !owed && s_axil_awready == s_axil_wready
      && (s_axil_arready ? read_was_due && !s_axil_awready : write_was_due)
  );
  claim takes_soon (running && (write_was_due || read_was_due), takes);
  claim takes_turns (running && write_was_due && read_was_due, s_axil_awready == !write);
  claim answer_is_owed (begun && answering, owed && s_axil_bvalid == write && s_axil_rvalid == !write);
  // No ready is in this claim, so no valid waits for one.
  claim answers_soon (running && owed && spent >= (to_state ? 4 : 1), answering);
  claim answer_held (
      running && (b_waited || r_waited),
      b_waited ? s_axil_bvalid && s_axil_bresp == last_bresp
               : s_axil_rvalid && {s_axil_rresp, s_axil_rdata} == last_r
  );
  claim strobes (
      begun && s_axil_bvalid && strobe != 4'b1111, s_axil_bresp == (strobe == 0 ? OKAY : SLVERR)
  );
  claim refusal_reads_zero (
      begun && s_axil_rvalid && s_axil_rresp != OKAY, s_axil_rresp == SLVERR && s_axil_rdata == 0
  );

  lemma due (
      begun,
      (!write_was_due || aw_waited && w_waited) && (!read_was_due || ar_waited)
      && !(owed && (write_was_due || read_was_due))
  );
endmodule
