"""The start of a core's module: its parameters, its ports, and the names of its banks and flags."""

from collections.abc import Iterable, Sequence

from fdsic_hw.hardware.rtl.sources import parameter_values
from fdsic_hw.models.runtime.machine import overflow_flags
from fdsic_hw.spec import Spec
from fdsic_hw.spec.antennas import MOST_ANTENNAS, antenna_parameters
from fdsic_hw.verification.vectors.contents import banks_of

_CLOCK = """\
    input  wire clk,
    input  wire rst,  // synchronous, active high

"""
_STREAMS = """\
    // Samples in: {rx_im, rx_re, tx_im, tx_re}. Each part fills whole bytes.
    input  wire                          s_axis_tvalid,
    output wire                          s_axis_tready,
    input  wire [tdata_bits(TX, RX)-1:0] s_axis_tdata,

    // Results out: {residual_im, residual_re, estimate_im, estimate_re}, likewise.
    output wire                                      m_axis_tvalid,
    input  wire                                      m_axis_tready,
    output wire [tdata_bits(ESTIMATE, RESIDUAL)-1:0] m_axis_tdata,

"""
_ANTENNAS_STREAMS = """\
    // Samples in: {rx_im, rx_re, tx_im, tx_re}. Each part fills whole bytes. Several antennas have
    // a word each, as in {rx1, rx0, tx1, tx0}.
    input  wire s_axis_tvalid,
    output wire s_axis_tready,
    input  wire [2*(TRANSMITTERS*field_bits(TX)+RECEIVERS*field_bits(RX))-1:0] s_axis_tdata,

    // Results out: {residual_im, residual_re, estimate_im, estimate_re}, likewise.
    output wire m_axis_tvalid,
    input  wire m_axis_tready,
    output wire [RECEIVERS*tdata_bits(ESTIMATE, RESIDUAL)-1:0] m_axis_tdata,

"""
_REGISTERS = """\
    // The register port.
    input  wire        reg_valid,  // hold the request until reg_ready
    output wire        reg_ready,
    input  wire        reg_write,  // 1 writes, 0 reads
    input  wire [31:0] reg_addr,   // {bank[7:0], word[23:0]}
    input  wire [63:0] reg_wdata,
    output wire [63:0] reg_rdata,  // valid with reg_ready

    // Bit NAME_FLAG is high in a clock in which the signal NAME saturates or wraps.
"""
_BUS = """\
  // The register bus, from the shell to the banks; see fdsic_switch.
  wire bus_write, bus_clear;
  wire [23:0] bus_word;
  wire [63:0] bus_wdata;
  wire [BANKS-1:0] select;
  wire [BANKS-1:0][63:0] rdata;
"""


def core_header(spec: Spec) -> str:
    """The defaults are those of `spec`."""
    values, flags = parameter_values(spec), overflow_flags(spec)
    banks = banks_of(spec)
    meanings = {name: meaning for name, (_, meaning) in spec.shape.parameters().items()}
    meanings |= {name.upper(): info.meaning for name, info in spec.signals.items()}
    if spec.form.has_antennas:  # last, so that no other parameter changes its place
        for name, (count, meaning) in antenna_parameters(spec.shape.antennas).items():
            values[name], meanings[name] = str(count), meaning
    ports = _CLOCK + (_ANTENNAS_STREAMS if spec.form.has_antennas else _STREAMS) + _REGISTERS
    parameters = [f"    parameter int {name} = {value}," for name, value in values.items()]
    parameters[-1] = parameters[-1].removesuffix(",")
    checks = [
        f"  if ({broken}) begin : check_{name.lower()}\n    {name}_must_be_{rule} stop ();\n  end\n"
        for name, (broken, rule) in _rules(spec, values).items()
    ]
    return (
        f"module {spec.block.rtl_module} #(\n"
        "    // A format is (width, fraction bits). The defaults are the preset.\n"
        + _commented(parameters, [meanings[name] for name in values])
        + f") (\n{ports}    output wire [{len(flags) - 1}:0] overflow\n);\n"
        + "  // A wrong parameter asks for a module that does not exist, which stops any tool.\n"
        + "".join(checks)
        + "\n  // Each state signal is a bank, and its number is the top byte of its addresses.\n"
        + _numbered(banks, "BANK")
        + f"  localparam int BANKS = {len(banks)};\n\n"
        + _numbered(flags, "FLAG")
        + f"\n{_BUS}"
    )


def _rules(spec: Spec, names: Iterable[str]) -> dict[str, tuple[str, str]]:
    """A parameter that is one of the canceller's own keys has that key's range."""
    taps, order = spec.form.most_taps, spec.form.most_order
    rules = {
        "TAPS": (f"TAPS < 1 || TAPS > {taps}", f"1_to_{taps}"),
        "ORDER": (f"ORDER % 2 != 1 || ORDER > {order}", f"odd_and_at_most_{order}"),
    }
    rules |= {
        name: (f"{name} < 1 || {name} > {MOST_ANTENNAS}", f"1_to_{MOST_ANTENNAS}")
        for name in antenna_parameters(spec.shape.antennas)
    }
    for key, schema in spec.form.layout.model_json_schema()["properties"].items():
        schema = schema.get("anyOf", [schema])[0]  # beside "auto"
        if {"minimum", "maximum"} <= schema.keys():
            name, low, high = key.upper(), schema["minimum"], schema["maximum"]
            rules[name] = f"{name} < {low} || {name} > {high}", f"{low}_to_{high}"
    return {name: rules[name] for name in names if name in rules}


def _commented(lines: Sequence[str], comments: Sequence[str]) -> str:
    column = min(max(map(len, lines)), 95 - max(map(len, comments)))
    return "".join(f"{a:<{column}}  // {b}\n" for a, b in zip(lines, comments, strict=True))


def _numbered(names: Iterable[str], suffix: str) -> str:
    """A table of three columns."""
    cells = [f"{name.upper()}_{suffix} = {i}," for i, name in enumerate(names)]
    cells = [cell.ljust(max(map(len, cells))) for cell in cells]
    rows = (" ".join(cells[i : i + 3]).rstrip(", ") for i in range(0, len(cells), 3))
    return "".join(f"  localparam int {row};\n" for row in rows)
