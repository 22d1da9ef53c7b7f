// SPDX-License-Identifier: MIT
//
// The wrapper's own registers, at 0x00 to 0x7c. No access to them reaches the core.
`default_nettype none

module fdsic_radio_status #(
    parameter logic [31:0] SPEC_HASH = 0,
    parameter logic [31:0] INITIAL_HASH = 0,
    parameter int INITIAL_DELAY = 0,
    parameter int FLAGS = 1  // overflow flags; 512 at most
) (
    input  wire              clk,
    input  wire              rst,             // synchronous, active high

    input  wire              request,         // held, with the next three, until `done`
    input  wire              write,
    input  wire  [4:0]       index,           // the address, in words of 32 bits
    input  wire  [31:0]      wdata,
    output logic             done,            // for one clock, with the next two
    output wire              refused,
    output wire  [31:0]      rdata,

    input  wire              loaded,          // the core has its initial state
    input  wire  [FLAGS-1:0] overflow,        // from the core: a clock for each event
    output logic             bypass,
    output logic [12:0]      delay,
    output logic [23:0]      window,
    output wire              restart_meters,
    input  wire  [31:0]      windows,         // from the meters
    input  wire  [127:0]     rx_power,
    input  wire  [127:0]     residual_power
);
  if (FLAGS > 512) begin : check_flags
    FLAGS_must_be_at_most_512 stop ();
  end

  localparam logic [4:0] BYPASS = 4, DELAY = 5, WINDOW = 6, METERS = 7, OVERFLOW = 16;
  localparam logic [31:0] MAGIC = 32'h46445231;  // "FDR1": this map's first version
  localparam logic [31:0] MAX_DELAY = 4096;
  localparam logic [23:0] INITIAL_WINDOW = 1024;
  localparam int FLAG_WORDS = (FLAGS + 31) / 32;

  logic [FLAGS-1:0] flags;
  logic [32+2*128-1:0] meters;  // a copy, so that all nine words are of one window
  logic [4:0] last_meter;       // the word of it that was read last

  wire [32*32-1:0] registers = {
    512'(flags),   // 0x40 OVERFLOW
    meters,        // 0x1c WINDOWS, 0x20 RX_POWER, 0x30 RESIDUAL_POWER
    32'(window),   // 0x18 WINDOW
    32'(delay),    // 0x14 DELAY
    32'(bypass),   // 0x10 BYPASS
    32'(loaded),   // 0x0c READY
    INITIAL_HASH,  // 0x08
    SPEC_HASH,     // 0x04
    MAGIC          // 0x00
  };
  assign rdata = registers[32*index+:32];

  wire is_meter = index >= METERS && index < OVERFLOW;
  wire is_flags = index >= OVERFLOW && {1'b0, index[3:0]} < 5'(FLAG_WORDS);
  wire readable = index < OVERFLOW || is_flags;
  wire writable = is_flags
      || index == BYPASS
      || index == DELAY && wdata <= MAX_DELAY
      || index == WINDOW && wdata != '0 && wdata[31:24] == '0;
  assign refused = write ? !writable : !readable;

  wire store = done && write && writable;
  assign restart_meters = rst || (store && index == WINDOW);

  wire [FLAGS-1:0] cleared;
  for (genvar i = 0; i < FLAGS; i++) begin : flag
    assign cleared[i] = store && index == OVERFLOW + 5'(i / 32) && wdata[i%32];
  end

  always_ff @(posedge clk) begin
    done <= request && !done;
    if (request && !done && !write && is_meter) begin
      if (index <= last_meter) meters <= {residual_power, rx_power, windows};
      last_meter <= index;
    end
    if (restart_meters) last_meter <= '1;

    if (store && index == BYPASS) bypass <= wdata[0];
    if (store && index == DELAY) delay <= wdata[12:0];
    if (store && index == WINDOW) window <= wdata[23:0];
    flags <= (flags & ~cleared) | overflow;  // an event in the clock of a clear is kept
    if (!loaded) flags <= '0;

    if (rst) begin
      done <= 1'b0;
      bypass <= 1'b0;
      delay <= 13'(INITIAL_DELAY);
      window <= INITIAL_WINDOW;
    end
  end
endmodule

`default_nettype wire
