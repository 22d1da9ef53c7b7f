"""The two modules that `fdsic synth` puts around a core: one to route it, one to time it."""

from collections.abc import Mapping

from fdsic_hw.hardware.rtl.ports import Port, reference_interface
from fdsic_hw.hardware.rtl.sources import TOP
from fdsic_hw.spec import Spec

HARNESS, RATE_METER = "fdsic_harness", "fdsic_rate_meter"
_ZERO = "'d0"


def harness(ports: Mapping[str, Port]) -> str:
    """A register on every port, so that paths through the ports count towards the clock.

    The registers form two chains, which need two pins however wide the ports are.
    """
    used = {False: 0, True: 0}
    connections = [".clk(clk)"]
    for name, port in ports.items():
        if name != "clk":
            side = "outputs" if port.output else "inputs"
            connections.append(f".{name}({side}[{used[port.output]}+:{port.width}])")
            used[port.output] += port.width
    return f"""
module {HARNESS} (input wire clk, input wire in, output wire out);
  logic [{used[False] - 1}:0] inputs;
  wire [{used[True] - 1}:0] outputs;
  logic [{used[True] - 1}:0] held, folded;
  always @(posedge clk) begin
    inputs <= {{inputs, in}};
    held <= outputs;
    folded <= held ^ (folded << 1);
  end
  assign out = folded[{used[True] - 1}];
  {TOP} core ({", ".join(connections)});
endmodule
"""


def rate_meter(spec: Spec) -> str:
    """Sets `adapt`, lets the stream settle, and prints a count of clocks and one of outputs."""
    interface = reference_interface(spec)
    source, sink = interface.inputs, interface.outputs
    driven = {"clk": "clk", "rst": "rst", source.valid: "!loading", sink.ready: "1'b1"}
    driven |= {sink.valid: "delivered", "reg_valid": "loading", "reg_ready": "loaded"}
    driven |= {"reg_write": "1'b1", "reg_wdata": "64'd1"}
    connections = [
        f".{name}({driven.get(name, '' if port.output else f'{port.width}{_ZERO}')})"
        for name, port in interface.ports.items()
    ]
    return f"""
module {RATE_METER};
  logic clk = 0, rst = 1, loading = {int(interface.registers)};
  wire loaded, delivered;
  integer now = 0, start = 0, last = 0, samples = 0;
  {TOP} core ({", ".join(connections)});
  always #1 clk = !clk;
  always @(posedge clk) begin
    rst <= 0;
    if (loaded && !rst) loading <= 0;
    now = now + 1;
    if (now - last > 20_000_000) $fatal(1, "the core gives no output");
    if (delivered && !rst) begin
      last = now;
      if (start != 0) samples = samples + 1;
      else if (now > 500) start = now;
      if (samples > 1 && now - start > 1000) begin
        $display("%0d %0d", now - start, samples);
        $finish;
      end
    end
  end
endmodule
"""
