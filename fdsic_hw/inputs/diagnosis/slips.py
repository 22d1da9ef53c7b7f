"""Samples that one signal lost or gained: how many, where, and in which."""

import math
from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from fdsic_hw.base.arrays import Codes, Floats, Samples
from fdsic_hw.inputs.diagnosis.changes import Jump
from fdsic_hw.inputs.diagnosis.echo import Echo
from fdsic_hw.inputs.diagnosis.track import FARTHEST_SLIP, Tracker
from fdsic_hw.inputs.likeness import CONVINCING, centred, evidence, power, sliding
from fdsic_hw.inputs.recording import BLOCK_SAMPLES, Fault, Pair

PLACE = "\0"
"""Stands for a fault's sample in its text, until that is counted from the start of the file."""
OR_IN_THE_PAUSE = ", or elsewhere in that pause of tx"
_WAY_OUT = "use the samples on one side of it, or record again"
LEAST_SLIP = 0.6
_CHANCE_REACH, _MOST_BY_CHANCE = 512, 3
_DOUBT, _MOST_DOUBT = 4.0, 16  # standard errors, and samples
_SURE_COPY = 4
_LEAST_FITTED = 160
_SHORTEST_REST = 32
_FAR_BETTER = 6.0
_SHORTEST_BLANK = 8
_MOST_BLANKS = 1000
_AROUND_A_BLANK = 256


def without_detours(steps: Iterable[Jump], block: int) -> list[Jump]:
    """Samples that tx lost may match a copy in a cyclic prefix. The delay then seems to step too
    far, and at once back again."""
    found: list[Jump] = []
    for step in steps:
        if found and step.before.start <= found[-1].after.start + block:
            there, back = found[-1].size.real, step.size.real
            if there * back < 0 and min(abs(there), abs(back), abs(there + back)) > block / 2:
                first = found.pop()
                step = Jump(first.before, step.after, first.size + step.size)
        found.append(step)
    return found


def slip(tracker: Tracker, step: Jump, names: tuple[str, str]) -> Fault | None:
    """What a step in the delay means. None if the channel changed in another way."""
    size = round(step.size.real)
    if abs(step.size.real) < LEAST_SLIP:
        return None
    place = place_of(tracker, step, max(size, 0))
    size = _exact_size(tracker, step, size, place)
    lag = round(step.before.delay)
    paused = in_a_pause(tracker, step, place)
    margin = step.after.start + tracker.size - step.before.start if paused else 8 / tracker.band
    places, longer = (place - lag, place), int(size > 0)  # of tx and of rx
    again = None
    for other in _likely_sizes(step, size):
        if again := _repeat(tracker.pair[longer], places[longer], abs(other), round(margin)):
            size = other
            break
    if not again and not _moves_whole(tracker, step, size):
        return None
    count, signal = abs(size), longer if again else 1 - longer
    verb = "dropped" if not again else "repeats" if tracker.pair[signal][again] else "has gained"
    text = (
        f"{names[signal]} {verb} {count:,} sample{'s' * (count > 1)} near sample {PLACE}"
        f"{OR_IN_THE_PAUSE * (paused and not again)}: the delay slips by {size:+,}; {_WAY_OUT}"
    )
    kind = "repeated" if again else "dropped"
    return Fault(kind, Pair._fields[signal], again or places[signal], count, text)


def _exact_size(tracker: Tracker, step: Jump, size: int, place: int) -> int:
    """The first or last block may hold the slip, and then shows a blend of both delays. What lies
    beyond the slip shows the right one."""
    before, after = step.before, step.after
    if after.start < place:
        start, stop, known, sign = place + max(size, 0), after.start + tracker.size, before, 1
    elif before.start + tracker.size > place:
        start, stop, known, sign = before.start, place, after, -1
    else:
        return size
    if stop - start < _SHORTEST_REST:
        return size
    rx, reach = tracker.received(start, stop - start), round(0.25 / tracker.band)

    def likeness(size: int) -> float:
        return float(sliding(tracker.expected(start, len(rx), known.delay + sign * size), rx)[0])

    return max((n for n in range(size - reach, size + reach + 1) if n * size > 0), key=likeness)


def _likely_sizes(step: Jump, size: int) -> list[int]:
    """`size`, and then those that noise leaves open. A copy shows only at its very length, and a
    short one may be chance."""
    error = math.hypot(step.before.delay_error, step.after.delay_error)
    reach = math.ceil(min(_DOUBT * error, _MOST_DOUBT))
    near = [n for n in range(size - reach, size + reach + 1) if n != size and n * size > 0]
    likely = [n for n in near if abs(n - step.size.real) < _DOUBT * error and abs(n) >= _SURE_COPY]
    return [size, *sorted(likely, key=lambda n: abs(n - step.size.real))]


def _moves_whole(tracker: Tracker, step: Jump, size: int) -> bool:
    """Whether the echo of either side fits the other when it is moved, and only then. When two
    paths fade and trade places, the strongest one's delay steps too."""
    span, block = max(2 * tracker.size, _LEAST_FITTED), tracker.size
    for own, other, start, moved in (
        (step.before, step.after, step.before.start + block - span, size),
        (step.after, step.before, step.after.start, -size),
    ):
        lag = round(own.delay)
        start = max(min(start, len(tracker.pair.rx) - span), 0)
        echo, left = Echo([tracker.stretch(start, span, lag)]), []
        for tx, rx in (tracker.stretch(other.start, block, lag + by) for by in (moved, 0)):
            left.append(max(1 - float(sliding(echo(tx), rx)[0]) ** 2, 1e-7))
        nearly_all = left[0] < max(left[1] / _FAR_BETTER, 2 * echo.unexplained)
        if not (nearly_all and evidence(left[0] / left[1], tracker.values) > CONVINCING / 2):
            return False
    return True


def place_of(tracker: Tracker, step: Jump, unmatched: int = 0) -> int:
    """The first sample of rx that no longer fits as before. So many after it may fit neither."""
    start = step.before.start
    count = step.after.start + tracker.size - start
    if count > 2 * FARTHEST_SLIP:
        return start + count // 2
    rx = tracker.received(start, count)
    costs: list[Floats] = []
    for sight in step[:2]:
        miss = rx - sight.gain * tracker.expected(start, count, sight.delay)
        miss -= miss[sight.start - start :][: tracker.size].mean()
        costs.append(np.r_[0, np.cumsum(np.abs(miss) ** 2)])
    gap = unmatched if unmatched < count else 0
    return start + int(np.argmin(costs[0][: count + 1 - gap] - costs[1][gap:]))


def in_a_pause(tracker: Tracker, step: Jump, place: int) -> bool:
    """While tx is silent, nothing shows when the step came."""
    starts = (place - tracker.size, place - tracker.size // 2, place)
    return any(tracker.pauses(start, step.before.delay) for start in starts)


def blanks(pair: Pair, lag: int, name: str) -> list[Fault]:
    """Zeros in rx while tx goes on, as a driver writes in place of samples that it lost."""
    first, stop = max(lag, 0), min(len(pair.rx), len(pair.tx) + lag)
    found, rx = [], pair.rx[first:stop]
    for start, end in _runs(rx == 0, _SHORTEST_BLANK)[:_MOST_BLANKS].tolist():
        if start == 0 or end == len(rx):
            continue  # the fill of a shift
        around = slice(max(start - _AROUND_A_BLANK, 0), min(end, start + BLOCK_SAMPLES))
        tx, lead = centred(pair.tx[first - lag :][around]), start - around.start
        # A coarse converter reaches zero by its smallest step, and stays there while tx is weak.
        edges = np.abs(rx[[start - 1, end]].view(np.float64))
        nearby = np.abs(np.ascontiguousarray(rx[around]).view(np.float64))
        abrupt = edges.max() > 2 * nearby[nearby > 0].min()
        if abrupt and tx[lead:].var() > 0 and power(tx[lead:]) > power(tx[:lead]) / 4:
            count, sample = end - start, first + start
            text = f"{name} has zeros in place of {count:,} samples from sample {PLACE}"
            found.append(Fault("dropped", "rx", sample, count, f"{text}; {_WAY_OUT}"))
    return found


def _repeat(signal: Samples, near: int, count: int, margin: int) -> int | None:
    """Where `count` samples copy those before them, or hold one value. A signal with few levels
    does that here and there by chance, and then it shows nothing."""
    reach = 2 * count + margin
    first = max(near - reach - _CHANCE_REACH, 0)
    part = signal[first : near + reach + _CHANCE_REACH]
    held = _runs(part[1:] == part[:-1], max(count - 1, 1)).tolist()
    copied = _runs(part[count:] == part[:-count], count).tolist()
    places = {stop + 1 - count for start, stop in held if stop - start <= count}
    # A silence copies itself too.
    places |= {start + count for start, stop in copied if (part[start:stop] != part[start]).any()}
    close = [first + place for place in places if abs(first + place - near) <= reach]
    return min(close) if close and len(places) <= _MOST_BY_CHANCE else None


def _runs(holds: NDArray[np.bool_], least: int) -> Codes:
    """The start and the stop of each run that is `least` long, or longer."""
    runs = np.flatnonzero(np.diff(np.r_[False, holds, False])).reshape(-1, 2)
    long: Codes = runs[runs[:, 1] - runs[:, 0] >= least]
    return long
