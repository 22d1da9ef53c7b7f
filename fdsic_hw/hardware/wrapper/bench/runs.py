"""The runs of a wrapper's sign-off beside the first, and what they leave untried."""

from collections.abc import Iterator, Mapping

import numpy as np

from fdsic_hw.hardware.wrapper.bench.endurance import (
    MOST_EMPTY_WORDS,
    MOST_VALUES_A_BANK,
    Endurance,
)
from fdsic_hw.hardware.wrapper.bench.insides import Insides
from fdsic_hw.hardware.wrapper.bench.partners import Partnered
from fdsic_hw.hardware.wrapper.bench.script import WIDE_USER_BITS, Counter, Run
from fdsic_hw.spec import Spec

# Their widths follow from the initial state, which is read back whole.
_TABLE = ("entry", "body.loader.row")
_NAMES_SHOWN = 4
_MEANINGS = {
    Counter.PLACE: "the end of a window longer than {samples:,} samples",
    Counter.WINDOWS: "the upper bits of WINDOWS, or its wrap",
    Counter.RX_SUM: "the top bits of RX_POWER",
    Counter.RESIDUAL_SUM: "the top bits of RESIDUAL_POWER",
}
_NO_STAND_IN = (
    "The wrapper was not run around the stand-in core, since it does not hold one {module} with "
    "an export's ports and parameters. So nothing tried the end of the delay line, a full queue at "
    "the default QUEUE_BITS, a long window, the upper bits of the meters, or a long stall of "
    "the bus."
)


def further_runs(
    spec: Spec, seed: int, module: str, found: Insides | None, exported: Insides | None
) -> tuple[list[Run], list[str]]:
    """`found` is the wrapper around a stand-in for `module`, and `exported` is an unedited one."""
    rng = np.random.default_rng([seed, 1])
    partnered, short = Partnered(spec, rng), {"QUEUE_BITS": 1}
    cramped = list(partnered.cramped())
    if not found or not exported:
        run = Run(steps=[*cramped, *partnered.steps()], parameters=short, noise=True)
        return [run], [_NO_STAND_IN.format(module=module)]

    places = {counter: counter.places(spec.shape.antennas.rx) for counter in Counter}
    counters = [counter for counter in Counter if found.registers.keys() >= set(places[counter])]
    known = (*_TABLE, *(place for counter in counters for place in places[counter]))
    unknown = {place: bits for place, bits in found.beyond(exported).items() if place not in known}
    endurance = Endurance(spec, rng, counters, max(unknown.values(), default=0))
    roomy = list(Partnered(spec, rng, WIDE_USER_BITS).roomy())
    runs = [
        Run(steps=cramped, parameters=short, noise=True),
        Run(steps=roomy, parameters={"USER_BITS": WIDE_USER_BITS, "QUEUE_BITS": 8}, stand_in=True),
        Run(steps=list(endurance.steps()), stand_in=True, noise=True),
    ]
    return runs, list(_untried(endurance, counters, unknown))


def _untried(
    endurance: Endurance, counters: list[Counter], unknown: Mapping[str, int]
) -> Iterator[str]:
    for counter in (counter for counter in Counter if counter not in counters):
        meaning = _MEANINGS[counter].format(samples=endurance.longest)
        yield f"The wrapper has no {counter.value} to set forward, so nothing tried {meaning}."
    if unknown:
        widest = sorted(unknown, key=lambda place: -unknown[place])
        names = [f"{place} of {unknown[place]} bit(s)" for place in widest]
        yield (
            f"The wrapper has registers that an export has not, or has narrower: {listed(names)}. "
            f"They were tried only by a run of {endurance.longest:,} samples and by stalls of "
            f"{endurance.stall:,} clocks."
        )
    if large := [b.info.name for b in endurance.regmap.banks if b.info.count > MOST_VALUES_A_BANK]:
        yield f"The bus wrote only {MOST_VALUES_A_BANK} values of each of {listed(large)}."
    if (empty := len(endurance.empty)) > MOST_EMPTY_WORDS:
        yield f"The bus tried {MOST_EMPTY_WORDS:,} of the {empty:,} addresses that hold nothing."


def listed(names: list[str]) -> str:
    more = len(names) - _NAMES_SHOWN
    return ", ".join(names[:_NAMES_SHOWN]) + f" and {more} more" * (more > 0)
