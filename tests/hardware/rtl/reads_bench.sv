// Offers samples.hex to a core at full rate, while a host reads the complex values of script.txt.
// With WRAPPED, both go through fdsic_radio.
//
// A line of the script is "1 ADDRESS CODE" to write a register before the first sample, or
// "2 ADDRESS CLOCKS" to wait so long and then read a value. It prints:
//
//   taken CLOCK
//   result TDATA
//   read BEFORE AFTER RE IM    with the samples taken before the request, and before the answer
module reads_bench;
  logic clk = 0, rst = 1, offering = 0, asking = 0, write = 0;
  logic [31:0] address = 0, place;
  logic [63:0] code, re, im;
  logic [`IN_BITS-1:0] samples[0:`SAMPLES-1];
  int clock = 0, taken = 0, delivered = 0, script, action, earlier, later;
  wire valid = offering && taken < `SAMPLES;
  wire ready, result_valid;
  wire [`OUT_BITS-1:0] result;

`ifdef WRAPPED
  localparam int PART_STEP = 4;
  wire address_taken, answered;
  wire [31:0] word;
  fdsic_radio dut (
      .clk, .rst, .s_axis_tvalid(valid), .s_axis_tready(ready), .s_axis_tdata(samples[taken]),
      .s_axis_tlast(1'b0), .s_axis_tuser(1'b0),
      .m_axis_tvalid(result_valid), .m_axis_tready(1'b1), .m_axis_tdata(result),
      .s_axil_awvalid(1'b0), .s_axil_wvalid(1'b0), .s_axil_bready(1'b1),
      .s_axil_arvalid(asking), .s_axil_arready(address_taken),
      .s_axil_araddr(address[`ADDRESS_BITS-1:0]),
      .s_axil_rvalid(answered), .s_axil_rready(1'b1), .s_axil_rdata(word)
  );
`else
  localparam int PART_STEP = 1;
  wire answered;
  wire address_taken = answered;
  wire [63:0] word;
  fdsic_top dut (
      .clk, .rst, .s_axis_tvalid(valid), .s_axis_tready(ready), .s_axis_tdata(samples[taken]),
      .m_axis_tvalid(result_valid), .m_axis_tready(1'b1), .m_axis_tdata(result),
      .reg_valid(asking), .reg_ready(answered), .reg_write(write), .reg_addr(address),
      .reg_wdata(code), .reg_rdata(word)
  );
`endif

  always #1 clk = !clk;
  always @(posedge clk) begin
    clock <= clock + 1;
    if (valid && ready) begin
      $display("taken %0d", clock);
      taken <= taken + 1;
    end
    if (result_valid) begin
      $display("result %0d", result);
      delivered <= delivered + 1;
    end
  end

  // If another follows at once, `asking` does not fall between the two.
  task automatic request(input logic [31:0] at, output logic [63:0] answer);
    {asking, address} <= {1'b1, at};
    do begin
      @(posedge clk);
      if (address_taken) asking <= 1'b0;
    end while (!answered);
    answer = 64'($signed(word));
  endtask

  initial begin
    $readmemh("samples.hex", samples);
    script = $fopen("script.txt", "r");
    @(posedge clk) rst <= 0;
    while ($fscanf(script, "%d %h %h", action, place, im) == 3) begin
      {write, code} <= {action == 1, im};
      if (action == 1) request(place, re);
      else begin
        offering <= 1;
        while (taken < `LEAD_IN) @(posedge clk);
        repeat (im) @(posedge clk);
        earlier = taken + (valid && ready);
        request(place, re);
        later = taken;
        request(place + PART_STEP, im);
        $display("read %0d %0d %0d %0d", earlier, later, $signed(re), $signed(im));
      end
    end
    while (valid && taken < later + 16) @(posedge clk);  // to show a pause for the last read
    offering <= 0;
    do @(posedge clk); while (delivered < taken + (valid && ready));
    $finish;
  end
endmodule
