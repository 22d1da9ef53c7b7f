"""What went wrong while a capture was recorded. This reads all of it, and changes nothing."""

import cmath
import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from fdsic_hw.inputs.alignment.align import overlap
from fdsic_hw.inputs.diagnosis.changes import Jump, Run, delays, phases, ramp, steps
from fdsic_hw.inputs.diagnosis.echo import Echo
from fdsic_hw.inputs.diagnosis.ends import seams
from fdsic_hw.inputs.diagnosis.slips import (
    LEAST_SLIP,
    OR_IN_THE_PAUSE,
    PLACE,
    blanks,
    in_a_pause,
    place_of,
    slip,
    without_detours,
)
from fdsic_hw.inputs.diagnosis.track import FARTHEST_SLIP, Sight, Tracker
from fdsic_hw.inputs.likeness import CONVINCING, centred, evidence, onset, power
from fdsic_hw.inputs.recording import BLOCK_SAMPLES, Fault, Pair

_COPY = 10**-7.5  # no radio is one tap to 75 dB, and a copy in 16 bits is
_LEAST_GAIN_STEP = 0.046  # nepers or radians: 0.4 dB, or 2.6 degrees
_STALE_ECHO = 0.1
_HARMFUL = 1.25  # a ramp is named if it costs a static model 1 dB
_STATIC_BLOCKS = 12
_LOST = 4  # blocks


def diagnose(
    pair: Pair, lag: int, names: tuple[str, str], cut: int = 0, tx_cut: int = 0
) -> list[Fault]:
    """`pair` is not aligned; `lag` is its correlation peak. `cut` samples are gone from the start
    of both signals, and `tx_cut` more from that of tx."""
    cuts = {"tx": cut + tx_cut, "rx": cut}
    return [
        fault._replace(sample=place, text=fault.text.replace(PLACE, f"{place or 0:,}"))
        for fault in _faults(pair, lag, names)
        for place in [None if fault.sample is None else fault.sample + cuts[fault.signal]]
    ]


def _faults(pair: Pair, lag: int, names: tuple[str, str]) -> list[Fault]:
    if copy := _copy(pair, lag, names):
        return [copy]
    with np.errstate(all="ignore"):  # a block may be empty, or far louder than the rest
        tracker, zeros = Tracker(pair, lag), blanks(pair, lag, names[1])
        sights = [s for s in tracker.sights() if not any(_holds(s, tracker.size, z) for z in zeros)]
        moves = without_detours(steps(tracker, sights, delays, LEAST_SLIP), tracker.size)
        slips = [fault for step in moves if (fault := slip(tracker, step, names))]
        # Zeros that were put in, and not written over samples, are one fault with their slip.
        zeros = [fault for fault in zeros if all(fault[1:4] != other[1:4] for other in slips)]
        jumps = {
            step: fault
            for run in _cut(sights, moves)
            for step in steps(tracker, run, phases, _LEAST_GAIN_STEP)
            if (fault := _gain_step(tracker, step, names))
        }
        placed = [*zeros, *slips, *jumps.values(), *_lost(tracker, sights, names)]
        ramps = _ramps(tracker, _cut(sights, [*moves, *jumps]), names)
        placed += seams(tracker, sights, ramps + placed, names)
        return ramps + sorted(placed, key=lambda fault: fault.sample or 0)


def _holds(sight: Sight, size: int, blank: Fault) -> bool:
    return -size < sight.start - (blank.sample or 0) < (blank.size or 0)


def carrier_offset(pair: Pair, lag: int) -> float:
    """In cycles a sample, however small."""
    with np.errstate(all="ignore"):
        tracker = Tracker(pair, lag)
        sights = tracker.sights()
        moves = list(steps(tracker, sights, delays, LEAST_SLIP))
        jumps = [
            step
            for run in _cut(sights, moves)
            for step in steps(tracker, run, phases, _LEAST_GAIN_STEP)
        ]
        turning = ramp(_cut(sights, moves + jumps), phases, math.tau * tracker.offset)
    return turning.slope / math.tau if sights else 0.0


def _copy(pair: Pair, lag: int, names: tuple[str, str]) -> Fault | None:
    shared = overlap(*pair, lag)
    start = onset(shared.tx[: 1 << 20])
    tx, rx = map(centred, shared.part(start, start + BLOCK_SAMPLES))
    if not power(tx) or not power(rx - np.vdot(tx, rx) / np.vdot(tx, tx) * tx) < _COPY * power(rx):
        return None
    exact = lag == 0 and np.array_equal(*shared)
    but = "" if exact else ", but for a constant gain" + f" and a delay of {lag:,}" * (lag != 0)
    text = (
        f"{names[1]} equals {names[0]}{but}, so the figure means nothing; check that one of them "
        "is the received signal"
    )
    return Fault("same", "rx", None, None, text)


def _cut(run: Run, cuts: Sequence[Jump]) -> list[Run]:
    """The parts of a run between some steps, without the blocks that hold those."""
    ends = sorted((step.before.start, step.after.start) for step in cuts)
    edges = pairwise([(0, 0), *ends, (math.inf, math.inf)])
    return [[s for s in run if first <= s.start <= last] for (_, first), (last, _) in edges]


def _gain_step(tracker: Tracker, step: Jump, names: tuple[str, str]) -> Fault | None:
    """An amplifier's gain also changes with tx's level. A static model can explain that."""
    place, change = place_of(tracker, step), cmath.exp(1j * step.size.conjugate())
    reach, sides, added = max(2 * tracker.size, 256), [], []
    for sight, first, last in (
        (step.before, tracker.first, place),
        (step.after, place, len(tracker.pair.rx)),
    ):
        start, stop = max(first, sight.start - reach), min(last, sight.start + reach)
        if stop - start < tracker.size:
            return None
        tx, rx = tracker.stretch(start, stop - start, round(step.before.delay))
        sides.append(Pair(tx, rx))
        echo = step.before.gain * tracker.expected(start, len(rx), sight.delay)
        added.append(echo * (sight is step.after))
    own_dc = np.repeat([0j, 1], [len(side.rx) for side in sides])
    static, stepped = Echo(sides, [own_dc]), Echo(sides, [own_dc, np.concatenate(added)])
    values = tracker.band * sum(len(side.rx) for side in sides)
    if not (
        evidence(stepped.unexplained / static.unexplained, values) > CONVINCING
        and abs(stepped.extra_weight - (change - 1)) < abs(change - 1) / 3
        # Where a path fades away, the echo no longer fits, and its gain means nothing.
        and min(sight.unexplained for sight in step[:2]) < 2 * stepped.unexplained + _STALE_ECHO
    ):
        return None
    level, angle = 20 * math.log10(abs(change)), math.degrees(cmath.phase(change))
    text = (
        f"the gain from {names[0]} to {names[1]} steps by {level:+.2f} dB and {angle:+.0f} degrees "
        f"near sample {PLACE}{OR_IN_THE_PAUSE * in_a_pause(tracker, step, place)}; turn automatic "
        "gain control off, or use one side of it"
    )
    return Fault("gain-step", "rx", place, level, text)


def _lost(tracker: Tracker, sights: Run, names: tuple[str, str]) -> Iterator[Fault]:
    """An end of rx that has no echo of tx, although nothing louder hides it."""
    if not sights or np.median([sight.unexplained for sight in sights]) > _STALE_ECHO:
        return
    size, first, last = tracker.size, sights[0], sights[-1]
    for sight, start, stop, side in (
        (first, tracker.first, first.start, "before"),
        (last, last.start + size, tracker.stop, "after"),
    ):
        count = min((stop - start) // size, _STATIC_BLOCKS)
        starts = np.linspace(start, stop - size, max(count, 0)).astype(int).tolist()
        loudest = 2 * tracker.received(sight.start, size).var()
        if sum(tracker.misses(s, sight.delay, loudest) for s in starts) >= max(_LOST, count / 3):
            text = (
                f"{names[1]} does not follow {names[0]} {side} about sample {PLACE}: the path was "
                f"cut, or over {FARTHEST_SLIP:,} samples slipped; use the rest, or record again"
            )
            yield Fault("lost", "rx", stop if side == "before" else start, None, text)


def _ramps(tracker: Tracker, runs: Sequence[Run], names: tuple[str, str]) -> list[Fault]:
    carrier, clock = ramp(runs, phases, math.tau * tracker.offset), ramp(runs, delays)
    if not (carrier.steady or clock.steady) or not _harmful(tracker, max(runs, key=len)):
        return []
    found, length = [], tracker.stop - tracker.first
    if carrier.steady:
        offset = carrier.slope / math.tau
        text = (
            f"{names[1]} has a carrier offset of {_short(offset)} cycles a sample, or "
            f"{abs(offset) * length:,.2f} cycles in all; correct it with --carrier-offset auto"
        )
        found.append(Fault("carrier-offset", "rx", None, offset, text))
    if clock.steady:
        ppm = 1e6 * clock.slope / (1 - clock.slope)
        text = (
            f"the sample clock of {names[1]} runs {abs(ppm):.4g} ppm "
            f"{'faster' if ppm > 0 else 'slower'} than that of {names[0]}, so the delay drifts by "
            f"{clock.slope * length:+,.2f} samples in all; lock both to one clock, or resample"
        )
        found.append(Fault("clock-drift", "rx", None, ppm, text))
    return found


def _harmful(tracker: Tracker, run: Run) -> bool:
    """Whether one static model does worse than a gain and a delay for each block. A sweep through
    a fixed channel shows ramps too, but a static model fits it."""
    chosen = [run[i] for i in np.unique(np.linspace(0, len(run) - 1, _STATIC_BLOCKS).astype(int))]
    lag = round(chosen[len(chosen) // 2].delay)
    static = Echo([tracker.stretch(s.start, tracker.size, lag, 0.0) for s in chosen])
    return bool(static.unexplained > _HARMFUL * np.median([s.unexplained for s in chosen]))


def _short(value: float) -> str:
    """As 1e-4 or -2.35e-6."""
    return np.format_float_scientific(float(f"{value:.2e}"), trim="-", exp_digits=1)
