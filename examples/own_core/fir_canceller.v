// An LMS canceller as a user might write it: plain Verilog that shares nothing with rtl_ref.
// It takes a sample on any clock and answers on the next. It has no back-pressure and no register
// port: its initial state comes from the vector set's files. Formats are linear-lms's preset.
module fir_canceller #(
    parameter LENGTH = 1
) (
    input  wire               clock,
    input  wire               reset_n,
    input  wire               learn,
    input  wire               strobe,
    input  wire signed [15:0] x_i, x_q,  // 13 fraction bits
    input  wire signed [17:0] d_i, d_q,  // 12, as y and e have
    output reg                done,
    output reg  signed [17:0] y_i, y_q,
    output reg  signed [17:0] e_i, e_q
);
  reg signed [15:0] line_i[0:LENGTH-1], line_q[0:LENGTH-1];
  reg signed [23:0] h_i[0:LENGTH-1], h_q[0:LENGTH-1];  // 20 fraction bits
  reg signed [17:0] offset_i[0:0], offset_q[0:0];      // 14
  reg        [22:0] mu[0:0];                           // 22
  reg signed [22:0] scaled_i, scaled_q;                // 22

  initial begin
    $readmemh("initial_basis_re.hex", line_i);
    $readmemh("initial_basis_im.hex", line_q);
    $readmemh("initial_weight_re.hex", h_i);
    $readmemh("initial_weight_im.hex", h_q);
    $readmemh("initial_dc_re.hex", offset_i);
    $readmemh("initial_dc_im.hex", offset_q);
    $readmemh("initial_step.hex", mu);
  end

  // Drop `low` bits, rounding ties to even, and saturate to `width`.
  function signed [63:0] narrow(input signed [63:0] value, input integer low, input integer width);
    reg signed [63:0] kept, rest, half, most;
    begin
      kept = value >>> low;
      rest = value - (kept <<< low);
      half = 64'sd1 <<< (low - 1);
      most = (64'sd1 <<< (width - 1)) - 1;
      if (rest > half || (rest == half && kept[0])) kept = kept + 1;
      narrow = kept > most ? most : kept < -most - 1 ? -most - 1 : kept;
    end
  endfunction

  reg signed [63:0] sum_i, sum_q, miss_i, miss_q;
  integer k;
  always @(posedge clock) begin
    done <= strobe && reset_n;
    if (strobe && reset_n) begin
      for (k = LENGTH - 1; k > 0; k = k - 1) {line_i[k], line_q[k]} = {line_i[k-1], line_q[k-1]};
      {line_i[0], line_q[0]} = {x_i, x_q};

      {sum_i, sum_q} = 0;
      for (k = 0; k < LENGTH; k = k + 1) begin
        sum_i = sum_i + h_i[k] * line_i[k] - h_q[k] * line_q[k];
        sum_q = sum_q + h_i[k] * line_q[k] + h_q[k] * line_i[k];
      end
      sum_i = narrow(sum_i, 21, 18);
      sum_q = narrow(sum_q, 21, 18);
      miss_i = narrow(4 * (d_i - sum_i) - offset_i[0], 2, 18);
      miss_q = narrow(4 * (d_q - sum_q) - offset_q[0], 2, 18);
      {y_i, y_q, e_i, e_q} <= {sum_i[17:0], sum_q[17:0], miss_i[17:0], miss_q[17:0]};

      if (learn) begin
        scaled_i = narrow(miss_i * $signed({1'b0, mu[0]}), 12, 23);
        scaled_q = narrow(miss_q * $signed({1'b0, mu[0]}), 12, 23);
        for (k = 0; k < LENGTH; k = k + 1) begin
          h_i[k] = narrow(h_i[k] * 32768 + scaled_i * line_i[k] + scaled_q * line_q[k], 15, 24);
          h_q[k] = narrow(h_q[k] * 32768 + scaled_q * line_i[k] - scaled_i * line_q[k], 15, 24);
        end
      end
    end
  end
endmodule
