"""`mbnn-live` as a user of a fixed-point array library would write it.

The few small counters of its steering are plain Python numbers, which favours the library.
"""

import math

import numpy as np

from benchmarks.libraries import Library, Values
from fdsic_hw.spec import Spec
from fdsic_hw.spec.blocks import mbnn_live as block


def _octave(value: complex, lowest: int = block.LOWEST_OCTAVE) -> int:
    size = max(abs(value.real), abs(value.imag))
    return min(max(math.frexp(size)[1] - 1, lowest), block.HIGHEST_OCTAVE) if size else lowest


def _pushed(newest: np.ndarray | complex, lines: np.ndarray) -> np.ndarray:
    return np.column_stack([newest, lines[:, :-1]])


class _Steering:
    def __init__(self, lib: Library, given: Values) -> None:
        self._lib, self._mark, self._heading = lib, given["mark"], given["heading"].view(float)
        self._loud, self._level, self._trust = (given[n][0] for n in ("loud", "level", "trust"))
        self._turn, self.harm = int(given["turn"][0]), int(given["harm"][0])

    def slowing(self, exponent: int, nudge: float) -> int:
        lib, pace = self._lib, self._level + self._trust
        if nudge:
            held = min(max(pace + nudge, block.LEAST_SLOWING), block.MOST_SLOWING)
            self._trust = held - self._level
        self._level = _octave(self._loud, block.LOWEST_LEVEL)
        loud = lib.make("loud", np.array([self._loud + 0j]))
        miss = lib.constant(2.0 ** (exponent + block.LOWEST_OCTAVE)) - loud
        moved = lib.round("loud", loud + miss * lib.constant(2.0**-block.LOUD_MEMORY))
        self._loud = lib.values(moved)[0].real
        return max(math.floor(pace), 0)

    def restarts(self, change: int) -> bool:
        running = self.harm >= block.RESTART
        self.harm = (self.harm + 1) % (2 * block.RESTART) if running else max(self.harm + change, 0)
        return running

    def vote(self, taps: np.ndarray) -> float:
        self._turn = (self._turn + 1) % block.BLOCK_SAMPLES
        if self._turn:
            return 0.0
        mark = self._lib.values(self._lib.round("mark", self._lib.make("weight", taps)))
        heading = mark.view(float) < self._mark.view(float)
        turned = int(np.sum(heading != self._heading))
        self._mark, self._heading = mark, heading
        voters = 1 << math.ceil(math.log2(max(len(taps), block.LEAST_VOTERS)))
        return 1 / 32 + 2 * (turned - len(taps)) / voters


def mbnn_live(lib: Library, spec: Spec, given: Values) -> np.ndarray:
    """For windows that all hold every tap, as the preset's do."""
    taps, orders, lag, shift = spec.taps, spec.shape.orders, spec.layout.lag, spec.order_shift
    terms, steering = taps * orders, _Steering(lib, given)
    lines, pending = given["basis"].reshape(orders, taps), given["pending"].reshape(-1, lag)
    directions = given["direction"][:-1].reshape(orders, taps)
    slopes, errors = given["sensitivity"][None], given["error"][None]
    mixers, nudges = list(given["mixer"][::-1]), list(given["nudge"][::-1])
    waiting = list(zip(*(given[n][::-1] for n in ("mantissa", "exponent", "worse")), strict=True))
    tx, target = (
        lib.make("tx", given["tx"]),
        lib.make("rx", given["rx"]) - lib.make("dc", given["dc"]),
    )
    images, hold = lib.conj(tx), int(given["hold"][0])
    weight, image = (lib.make(name, given[name]) for name in ("weight", "image"))
    a, b = (lib.make("whitening", np.array([tap + 0j])) for tap in given["whitening"])
    scale, limits = lib.constant(2.0 ** (given["boost"][0] - shift)), np.ones((orders + 1, 1))
    limits[[0, -1]] = block.LINEAR_LIMIT
    residuals = []

    def whitened(name: str, rows: np.ndarray) -> np.ndarray:
        now, last, before = (lib.make(name, rows[:, m]) for m in range(block.WHITENING_TAPS))
        return lib.values(now - last * a + before * b)

    for n, (x, received) in enumerate(zip(given["tx"], given["rx"], strict=True)):
        directions = _pushed(pending[:-1, -1], directions)
        mantissa, exponent, worse = waiting[n]
        if mantissa:
            places = exponent + given["gain"] - steering.slowing(exponent, nudges[n])
            sizes = 2.0 ** (np.minimum(places, block.MOST_PLACES) - block.CHANGE_BIAS)
            every = lib.conj(lib.make("pending", np.r_[directions.ravel(), 1, pending[-1, -1]]))
            turned = every * lib.make("mantissa", np.array([mantissa]))
            change = turned * lib.constant(sizes * (places >= 0))
            weight = lib.round("weight", weight + change[: terms + 1])
            image = lib.round("image", image + change[terms + 1 :])
        if steering.restarts((1 if worse else -1) * bool(mantissa)):
            weight, image = (lib.make(name, 0 * given[name]) for name in ("weight", "image"))
        nudges.append(steering.vote(lib.values(weight)[:terms]) if mantissa else 0.0)

        mirrored = lib.make("mixer", np.array([mixers[n]])) * images[n : n + 1]
        mixed = lib.round("mixed", tx[n : n + 1] + mirrored)
        mixers.append(lib.values(lib.round("mixer", image))[0])
        envelope = lib.round("envelope", mixed * lib.conj(mixed) * scale)
        heads = [lib.round("basis", mixed)]
        for k in range(1, orders):
            above = heads[-1] * (envelope - lib.constant(2 * k / 2**shift))
            if k > 1:
                above = above - heads[-2] * lib.constant(k * (k - 1) / 4**shift)
            heads.append(lib.round("basis", above))
        lines = _pushed(np.concatenate([lib.values(head) for head in heads]), lines)
        coefficient, basis = lib.round("coefficient", weight), lib.make("basis", lines.ravel())
        paths = lib.total(coefficient[:taps] * lib.conj(basis[:taps]))
        slopes = _pushed(lib.values(lib.round("sensitivity", paths)), slopes)
        total = lib.total(coefficient[:terms] * basis) + coefficient[terms:]
        residual = lib.round("residual", target[n : n + 1] - lib.round("estimate", total))
        residuals.append(lib.values(residual))
        errors = _pushed(residuals[-1], errors)

        white = np.r_[whitened("basis", lines), whitened("sensitivity", slopes)]
        limited = np.clip(white[:, None].view(float), -limits, limits).view(complex).ravel()
        pending = _pushed(lib.values(lib.round("pending", lib.make("weight", limited))), pending)
        hold = taps + 2 if _at_limit(spec, tx=x, rx=received) else max(hold - 1, 0)
        [error] = whitened("residual", errors)
        shared, parts = _octave(error), np.array([error]).view(float)
        digits = np.sign(parts) * (np.abs(parts) >= 2.0 ** (shared - 1))
        heeded = not hold and _octave(x) >= block.SILENT_OCTAVE
        grew = _octave(errors[0, 0]) > _octave(received)
        waiting.append((complex(*digits) * heeded, shared - block.LOWEST_OCTAVE, grew))
    return np.concatenate(residuals)


def _at_limit(spec: Spec, **inputs: complex) -> bool:
    return any(
        math.ldexp(part, fmt.frac) in (fmt.low, fmt.high)
        for name, value in inputs.items()
        for fmt in [spec.formats[name]]
        for part in (value.real, value.imag)
    )
