// Plays script.txt to a core, and prints the overflow flags that each burst of samples raised.
// A line is "1 ADDRESS CODE" to write a register, "2 0 TDATA" for a sample, or "3 0 0" to end a burst.
module overflow_bench;
  logic clk = 0, rst = 1, valid = 0, reg_valid = 0, reg_write = 0;
  logic [31:0] reg_addr = 0;
  logic [63:0] reg_wdata = 0;
  logic [`TDATA_BITS-1:0] tdata = 0;
  logic [255:0] data;
  logic [31:0] address;
  logic [63:0] raised = 0;
  wire ready, reg_ready;
  integer script, action;

  fdsic_top dut (
      .clk, .rst, .s_axis_tvalid(valid), .s_axis_tready(ready), .s_axis_tdata(tdata),
      .m_axis_tready(1'b1), .reg_valid, .reg_ready, .reg_write, .reg_addr, .reg_wdata
  );
  always #1 clk = !clk;
  always @(posedge clk) if (!rst) raised = raised | dut.core.overflow;

  initial begin
    script = $fopen("script.txt", "r");
    @(posedge clk) rst <= 0;
    while ($fscanf(script, "%d %h %h", action, address, data) == 3) begin
      if (action == 2) begin
        {valid, tdata} <= {1'b1, data[`TDATA_BITS-1:0]};
        do @(posedge clk); while (!ready);
        {valid, tdata} <= {1'b0, ~data[`TDATA_BITS-1:0]};
        if ($random & 1) @(posedge clk);
      end else begin  // an access waits for the samples in flight
        {reg_valid, reg_write, reg_addr, reg_wdata} <= {1'b1, action == 1, address, data[63:0]};
        do @(posedge clk); while (!reg_ready);
        reg_valid <= 0;
        if (action == 3) begin
          @(negedge clk) $display("%b", raised);
          raised = 0;
        end
      end
    end
    $finish;
  end
endmodule
