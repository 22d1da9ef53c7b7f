// SPDX-License-Identifier: MIT
//
// The wrapper's own registers, at 0x00 to 0x7c. No access to them reaches the core. Each further
// antenna has a page of that size too, with only its delay and its powers, in the same places.
`default_nettype none

module fdsic_radio_status #(
    parameter int TRANSMITTERS = 1,
    parameter int RECEIVERS = 1,
    parameter logic [31:0] SPEC_HASH = 0,
    parameter logic [31:0] INITIAL_HASH = 0,
    parameter logic [13*TRANSMITTERS-1:0] INITIAL_DELAY = 0,
    parameter int FLAGS = 1  // overflow flags; 512 at most
) (
    input  wire                        clk,
    input  wire                        rst,             // synchronous, active high

    input  wire                        request,         // held, with the next four, until `done`
    input  wire                        write,
    input  wire  [1:0]                 page,
    input  wire  [4:0]                 index,           // the address in it, in words of 32 bits
    input  wire  [31:0]                wdata,
    output logic                       done,            // for one clock, with the next two
    output wire                        refused,
    output wire  [31:0]                rdata,

    input  wire                        loaded,          // the core has its initial state
    input  wire  [FLAGS-1:0]           overflow,        // from the core: a clock for each event
    output logic                       bypass,
    output logic [13*TRANSMITTERS-1:0] delay,
    output logic [23:0]                window,
    output wire                        restart_meters,
    input  wire  [31:0]                windows,         // from the meters
    input  wire  [128*RECEIVERS-1:0]   rx_power,
    input  wire  [128*RECEIVERS-1:0]   residual_power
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
  wire [256*RECEIVERS-1:0] powers;
  for (genvar r = 0; r < RECEIVERS; r++) begin : receiver
    assign powers[256*r+:256] = {residual_power[128*r+:128], rx_power[128*r+:128]};
  end
  logic [32+256*RECEIVERS-1:0] meters;  // a copy, so that all its words are of one window
  logic [6:0] last_meter;               // the word of it that was read last

  wire [4*13-1:0] delays = 52'(delay);
  wire [4*256-1:0] copies = 1024'(meters[32+:256*RECEIVERS]);
  wire [32*32-1:0] registers = {
    512'(flags),                // 0x40 OVERFLOW
    copies[256*page+:256],      // 0x20 RX_POWER, 0x30 RESIDUAL_POWER
    meters[31:0],               // 0x1c WINDOWS
    32'(window),                // 0x18 WINDOW
    32'(delays[13*page+:13]),   // 0x14 DELAY
    32'(bypass),                // 0x10 BYPASS
    32'(loaded),                // 0x0c READY
    INITIAL_HASH,               // 0x08
    SPEC_HASH,                  // 0x04
    MAGIC                       // 0x00
  };
  assign rdata = registers[32*index+:32];

  wire is_first = page == '0;
  wire is_delay = index == DELAY && 3'(page) < 3'(TRANSMITTERS);
  wire is_meter = index >= METERS && index < OVERFLOW
      && (is_first || index != METERS && 3'(page) < 3'(RECEIVERS));
  wire is_flags = is_first && index >= OVERFLOW && {1'b0, index[3:0]} < 5'(FLAG_WORDS);
  wire readable = is_first && index < OVERFLOW || is_delay || is_meter || is_flags;
  wire writable = is_flags
      || is_first && index == BYPASS
      || is_delay && wdata <= MAX_DELAY
      || is_first && index == WINDOW && wdata != '0 && wdata[31:24] == '0;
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
      if ({page, index} <= last_meter) meters <= {powers, windows};
      last_meter <= {page, index};
    end
    if (restart_meters) last_meter <= '1;

    if (store && index == BYPASS) bypass <= wdata[0];
    for (int t = 0; t < TRANSMITTERS; t++) begin
      if (store && index == DELAY && page == 2'(t)) delay[13*t+:13] <= wdata[12:0];
    end
    if (store && index == WINDOW) window <= wdata[23:0];
    flags <= (flags & ~cleared) | overflow;  // an event in the clock of a clear is kept
    if (!loaded) flags <= '0;

    if (rst) begin
      done <= 1'b0;
      bypass <= 1'b0;
      delay <= INITIAL_DELAY;
      window <= INITIAL_WINDOW;
    end
  end
endmodule

`default_nettype wire
