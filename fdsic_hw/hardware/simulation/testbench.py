"""The plain SystemVerilog testbench: it checks a design against a vector set without Python."""

from collections.abc import Iterator
from itertools import accumulate
from typing import NamedTuple

from jinja2 import Environment, PackageLoader, StrictUndefined

from fdsic_hw.hardware.rtl.ports import Interface
from fdsic_hw.hardware.rtl.sources import SET_MARK, parameter_mark
from fdsic_hw.hardware.simulation import pace
from fdsic_hw.hardware.simulation.job import TIMESCALE
from fdsic_hw.hardware.simulation.transcript import VALID_IN_RESET
from fdsic_hw.spec import Role, Spec
from fdsic_hw.verification.vectors.contents import FINAL, INITIAL, PARAMETER_FILE, Column, columns
from fdsic_hw.verification.vectors.events import Registers, event_columns

TESTBENCH = "fdsic_tb"

_TEMPLATES = Environment(
    loader=PackageLoader("fdsic_hw.hardware.simulation"),
    undefined=StrictUndefined,
    trim_blocks=True,
    keep_trailing_newline=True,
)


class _Bank(NamedTuple):
    """One real part of a state signal, and its place in the testbench's list of state words."""

    name: str
    initial: Column
    final: Column
    first: int
    words: int
    address: int
    stride: int


def plain_testbench(
    spec: Spec,
    samples: int,
    interface: Interface,
    events: int = 0,
    module: str | None = None,
    folder: str = "",
) -> str:
    """`module` is the design; the default is the reference RTL. `folder` starts each path."""
    state = list(_banks(spec)) if interface.registers else []
    inputs = [c for c in columns(spec, (Role.INPUT,)) if c.name in interface.inputs.fields]
    outputs = [c for c in columns(spec, (Role.OUTPUT,)) if c.name in interface.outputs.fields]
    first_word = {bank.initial.signal.name: bank.first for bank in reversed(state)}
    files = [*inputs, *outputs, *(c for bank in state for c in (bank.initial, bank.final))]
    files += event_columns(events)
    starts = [0, *accumulate(column.count(samples) for column in files)]
    return _TEMPLATES.get_template(f"{TESTBENCH}.sv.j2").render(
        spec=spec,
        samples=samples,
        events=events,
        event={column.signal.name: column for column in event_columns(events)},
        folder=folder,
        timescale=TIMESCALE,
        marks=(SET_MARK, parameter_mark(spec)),
        valid_in_reset=VALID_IN_RESET,
        face=interface,
        module=module,
        parameter_file=PARAMETER_FILE,
        connections=_connections(interface),
        script=_script(spec, interface),
        inputs=inputs,
        outputs=outputs,
        state=state,
        state_words=sum(bank.words for bank in state),
        steady_word=first_word.get(pace.STEADY_SIGNAL),
        learnt_word=first_word.get(pace.LEARNT_SIGNAL, 0),
        files=list(zip(files, starts, strict=False)),
        words=starts[-1],
        access_gap_odds=pace.ACCESS_GAP_ODDS,
        patience=pace.patience(spec),
        cut=pace.samples_before_reset(spec),
        resets=(pace.LEAST_RESETS, pace.most_resets(sum(bank.words for bank in state))),
        pipelined=pace.PIPELINED,
        fill=pace.FILL,
        quiet_clocks=pace.QUIET_CLOCKS,
        longest_pause=pace.LONGEST_PAUSE,
        most_overtaking=pace.MOST_OVERTAKING,
        give_up=pace.GIVE_UP_MISMATCHES,
        pause_period=pace.PAUSE_PERIOD,
        full_rate=pace.FULL_RATE,
        opening=pace.OPENING,
        first_stall=pace.FIRST_STALL,
        stall_period=pace.STALL_PERIOD,
        flicker_odds=pace.FLICKER_ODDS,
    )


def _script(spec: Spec, interface: Interface) -> list[str]:
    reset, stream = ["RESET", "QUIET"], ["STREAM", "QUIET"]
    if interface.registers:
        # A read, and then a write or a sample, is offered in the first clock after a reset.
        cut = [*reset, "LOAD", "CUT", "RESET", "CLEARED", "QUIET"]
        return [*cut, "RESET", "LOAD", *stream, "FINAL", "ABANDON", *reset, "CLEARED"]
    # A core that cannot be loaded again has only one start.
    return [*reset, "CUT", *reset, *stream] if spec.unit else [*reset, *stream]


def _connections(interface: Interface) -> dict[str, str]:
    wires = {interface.clock: "clk", interface.reset: "!rst" if interface.reset_low else "rst"}
    for stream, side, way in ((interface.inputs, "in", "to"), (interface.outputs, "out", "from")):
        wires[stream.valid] = f"{side}_valid"
        if stream.ready:
            wires[stream.ready] = f"{side}_ready"
        wires |= {port: f"{way}_{port}" for port in stream.widths}
    return wires | {port: name for name, port in interface.register_ports.items()}


def _banks(spec: Spec) -> Iterator[_Bank]:
    registers = Registers(spec)
    snapshots = (columns(spec, (Role.STATE,), prefix) for prefix in (INITIAL, FINAL))
    for initial, final in zip(*snapshots, strict=True):
        info, name = initial.signal, initial.name.removeprefix(INITIAL)
        start, part = registers.spans[info.name].start, initial.part
        first, address = start + part * info.count, int(registers.addresses[start + part])
        yield _Bank(name, initial, final, first, info.count, address, info.kind.parts)
