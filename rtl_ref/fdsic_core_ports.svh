// The ports of every canceller core. docs/rtl.md describes them.
    input  wire                                  clk,
    input  wire                                  rst,            // synchronous, active high
    input  wire                                  s_axis_tvalid,
    output wire                                  s_axis_tready,
    input  wire `FDSIC_TDATA(TX, RX)             s_axis_tdata,   // {rx_im, rx_re, tx_im, tx_re}
    output wire                                  m_axis_tvalid,
    input  wire                                  m_axis_tready,
    output wire `FDSIC_TDATA(ESTIMATE, RESIDUAL) m_axis_tdata,   // {residual, estimate}, likewise
    input  wire                                  reg_valid,      // hold the request until reg_ready
    output wire                                  reg_ready,
    input  wire                                  reg_write,
    input  wire [31:0]                           reg_addr,       // {bank[7:0], word[23:0]}
    input  wire [63:0]                           reg_wdata,
    output wire [63:0]                           reg_rdata       // valid with reg_ready
