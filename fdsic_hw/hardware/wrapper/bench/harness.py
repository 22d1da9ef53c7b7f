"""The testbench that plays a run on the wrapper, and the files that it reads."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from random import Random

from fdsic_hw.base.process import HEARTBEAT
from fdsic_hw.hardware.rtl.ports import Interface
from fdsic_hw.hardware.simulation import pace
from fdsic_hw.hardware.simulation.job import TIMESCALE
from fdsic_hw.hardware.wrapper.address_map import WORD_BITS, WORD_BYTES, AddressMap
from fdsic_hw.hardware.wrapper.bench.script import (
    WIDE_USER_BITS,
    BusAccess,
    Counts,
    Manner,
    Pace,
    Partners,
    Run,
    Step,
)
from fdsic_hw.hardware.wrapper.rendering import render
from fdsic_hw.hardware.wrapper.top import wrapper_ports
from fdsic_hw.spec import Spec
from fdsic_hw.verification.suite.material import state_words
from fdsic_hw.verification.vectors.parameters import core_parameters

HARNESS = "fdsic_radio_harness"
TRANSFERS = "transfers"
_LOADING_CLOCKS_A_WORD = 8
_PROT_BITS = 3


def patience(spec: Spec) -> int:
    """Clocks without a transfer that count as a stall."""
    return pace.patience(spec) + _LOADING_CLOCKS_A_WORD * state_words(spec)


def harness_files(
    spec: Spec, run: Run, module: str, core: str, interface: Interface, seed: int
) -> dict[str, str]:
    """`core` is the place of the core in `module`. The simulator must run in a folder below that
    of these files, where the design may write what it likes."""
    items = _items(run.steps, Random(seed))
    text = render(
        "harness.sv",
        AddressMap(spec),
        run=run,
        module=module,
        core=f"radio.{core}",
        core_parameters={} if run.stand_in else core_parameters(spec),
        ports=wrapper_ports(spec, WIDE_USER_BITS) if run.parameters.get("USER_BITS") else {},
        interface=interface,
        counts={name: len(words) for name, words in items.items()},
        calls=[(step.name, list(_calls(step, spec.shape.antennas.rx))) for step in run.steps],
        patience=patience(spec),
        user_bits=WIDE_USER_BITS,
        Counts=Counts,
        Manner=Manner,
        Partners=Partners,
        transfers=TRANSFERS,
        heartbeat=HEARTBEAT,
        timescale=TIMESCALE,
        seed=seed % 2**30,
    )
    tables = {name: "".join(f"{word:x}\n" for word in words) for name, words in items.items()}
    return {f"{HARNESS}.sv": text} | {f"{name}.hex": table for name, table in tables.items()}


def _items(steps: Sequence[Step], rng: Random) -> dict[str, list[int]]:
    """All that each sender offers."""

    def address(access: BusAccess) -> int:
        return (access.address | rng.randrange(WORD_BYTES)) << _PROT_BITS | rng.getrandbits(
            _PROT_BITS
        )

    beats = [beat for step in steps for beat in step.beats]
    accesses = [access for step in steps for group in step.groups for access in group]
    return {
        "source": [(data << 1 | last) << WIDE_USER_BITS | user for data, last, user in beats],
        "aw": [address(access) for access in accesses if access.word is not None],
        "w": [strobes << WORD_BITS | word for _, word, strobes in accesses if word is not None],
        "ar": [address(access) for access in accesses if access.word is None],
    }


def _calls(step: Step, receivers: int) -> Iterator[str]:
    """Of the harness's tasks."""
    manners = ", ".join(str(int(manner)) for manner in step.pace.value)
    reset_after = -1 if step.reset_after is None else step.reset_after
    for counter, amount in step.skip.items():
        yield from (f"radio.{at} = radio.{at} + 128'd{amount}" for at in counter.places(receivers))
    yield f"begin_step({manners}, {step.stall}, {reset_after})"
    if step.overflow:
        yield f"raise_flags(512'h{step.overflow:x}, {int(step.lasting)})"
    yield f"send({len(step.beats)})"
    if step.pace is Pace.BLOCKED:
        yield "await_refusal"
    if step.together:
        yield from ("mark", _issued(access for group in step.groups for access in group), "mark")
    for number, group in enumerate(() if step.together else step.groups):
        if step.beats and step.pace is not Pace.BLOCKED:  # spread over the first half of them
            yield f"await_taken({(number + 1) * len(step.beats) // (2 * len(step.groups) + 2)})"
        yield "mark"
        yield from (_issued(alike) for _, alike in groupby(group, lambda a: a.word is None))
        yield "mark"
    yield f"end_step({step.reset_clocks})"


def _issued(accesses: Iterable[BusAccess]) -> str:
    """They are outstanding together."""
    reads = [access.word is None for access in accesses]
    return f"issue({reads.count(False)}, {reads.count(True)})"
