"""Delay and gain along a recording, block by block, against the echo of one good stretch."""

import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from scipy import fft

from fdsic_hw.base.arrays import Samples
from fdsic_hw.inputs.alignment.align import scale_shift, shifted
from fdsic_hw.inputs.diagnosis.echo import REACH, Echo
from fdsic_hw.inputs.likeness import (
    CONVINCING,
    beat,
    best_matches,
    clearly_better,
    evidence,
    occupied,
    onset,
    power,
    sliding,
)
from fdsic_hw.inputs.recording import BLOCK_SAMPLES, Pair

FARTHEST_SLIP = 1 << 17
_VALUES_IN_A_BLOCK = 64
_LEAST_BLOCKS, _USUAL_BLOCKS, _MOST_BLOCKS = 16, 96, 256
_SHORTEST_BLOCK, _LONGEST_BLOCK = 32, 2048
_ANCHORS = 5  # stretches that are tried for the echo
_PAD = 32  # samples on each side of a block, for delaying it by a fraction
_NEARBY = 16
_ROUNDS = 4
_QUIET = 0.02  # of the power of the anchor's echo
_LOST = 0.5  # a block with this share unexplained may match elsewhere
_VAIN_SEARCHES = 12
_SWEEPING, _MOMENT = 2.0, 128


class Sight(NamedTuple):
    """One block of rx, as the anchor's echo with a delay and a gain."""

    start: int
    delay: float
    tilt: float  # of the gain across the band: the imaginary part that goes with `delay`
    gain: complex
    unexplained: float  # share of the block's power
    delay_error: float  # the standard error, from that share
    gain_error: float  # likewise, and relative


class _Anchor(NamedTuple):
    start: int
    lag: int
    offset: float
    echo: Echo


class Tracker:
    """Follows rx through the samples that it shares with tx at a delay of `lag`.

    It reads a bounded number of blocks, so in a long recording there are gaps between them.
    """

    def __init__(self, pair: Pair, lag: int) -> None:
        self.pair = pair
        self.first = max(lag, 0) + _NEARBY
        self.stop = min(len(pair.rx), len(pair.tx) + lag) - _NEARBY
        length = self.stop - self.first
        begins = self.first + onset(pair.tx[self.first - lag :][: min(length, 1 << 20)])
        opening = slice(begins, min(begins + BLOCK_SAMPLES, self.stop))
        tx, rx = pair.tx[opening.start - lag : opening.stop - lag], pair.rx[opening]
        self._shifts = scale_shift(tx), scale_shift(rx)
        self._dc = complex(shifted(rx, self._shifts[1]).mean())
        self.band = occupied(tx)
        wanted = max(_VALUES_IN_A_BLOCK / self.band, min(length / _USUAL_BLOCKS, 512))
        self.size = max(int(min(wanted, length / _LEAST_BLOCKS, _LONGEST_BLOCK)), _SHORTEST_BLOCK)
        self.values = self.size * self.band
        """Independent values in a block."""
        self._searches = _VAIN_SEARCHES

        count = min(length // self.size, _MOST_BLOCKS)
        self._starts = np.linspace(self.first, self.stop - self.size, count).astype(int).tolist()
        self._span = min(max(4 * self.size, 512), max(length // 6, 128), _LONGEST_BLOCK)
        self._anchor = self._best_anchor(lag, begins)
        self.offset = self._anchor.offset
        """A first estimate of the carrier offset. Gains are measured with it taken out."""
        self._level = power(self._echo(self._anchor.start - self._anchor.lag, self._span))
        if count == _MOST_BLOCKS:
            self._sharpen_offset()

    def sights(self) -> list[Sight]:
        """Of the blocks in which rx can be seen to follow tx."""
        start, lag = self._anchor[:2]
        if self._sweeps():
            return []  # an echo that was fitted at one frequency says nothing of the others
        # After a slip, rx may follow tx beyond the samples that they seemed to share.
        beyond = self.size * np.arange(1, _LEAST_BLOCKS + 1)
        starts = np.r_[self._starts[0] - beyond[::-1], self._starts, self._starts[-1] + beyond]
        starts = starts[(starts >= _NEARBY) & (starts <= len(self.pair.rx) - self.size - _NEARBY)]
        earlier = self.follow(starts[starts < start][::-1].tolist(), lag)
        return _without_strays(earlier[::-1] + self.follow(starts[starts >= start].tolist(), lag))

    def follow(self, starts: Iterable[int], delay: float) -> list[Sight]:
        found, lost = [], 0
        for start in starts:
            inside = self._inside(start, delay)
            if not inside and not lost:
                continue
            sight = self._measure(start, delay) if inside else None
            if (not sight or sight.unexplained > _LOST) and not self._silent(start, delay):
                lost += 1
                if lost <= 4 or lost.bit_count() == 1:
                    sight = self._search(start, delay, sight)
            if sight:
                found.append(sight)
                delay, lost = sight.delay, lost * (sight.unexplained > _LOST)
        return found

    def sent(self, start: int, count: int) -> Samples:
        """tx near unit power, and zero beyond its ends."""
        tx, before = np.zeros(count, dtype=np.complex128), max(-start, 0)
        held = self.pair.tx[start + before : max(start + count, 0)]
        tx[before : before + len(held)] = shifted(held, self._shifts[0])
        return tx

    def received(self, start: int, count: int, offset: float | None = None) -> Samples:
        """rx near unit power, with a carrier offset taken out: by default the first estimate."""
        rx = shifted(self.pair.rx[start : start + count], self._shifts[1]) - self._dc
        cycles = (self.offset if offset is None else offset) * np.arange(start, start + len(rx))
        return rx * np.exp(-2j * np.pi * cycles)

    def stretch(self, start: int, count: int, lag: int, offset: float | None = None) -> Pair:
        """What an `Echo` is fitted to."""
        tx = self.sent(start - lag - REACH, count + 2 * REACH)
        return Pair(tx, self.received(start, count, offset))

    def expected(self, start: int, count: int, delay: float) -> Samples:
        """The anchor's echo at a delay, for these samples of rx."""
        spectrum, turn = self._spectrum(start, count, round(delay))
        delayed: Samples = fft.ifft(spectrum * np.exp(turn * (delay - round(delay))))
        return delayed[_PAD:][:count]

    def pauses(self, start: int, delay: float) -> bool:
        """Whether tx is all but silent in a block."""
        return not self._echo(start - round(delay), self.size).var() > _QUIET * self._level

    def misses(self, start: int, delay: float, loudest: float) -> bool:
        """Whether tx sends in a block, and rx stays below a power but has no echo of it."""
        if not self._inside(start, delay):
            return False
        echo, rx = self.expected(start, self.size, delay), self.received(start, self.size)
        sends = echo.var() > self._level / 4
        return bool(sends and rx.var() < loudest and sliding(echo, rx)[0] < _LOST)

    def _echo(self, start: int, count: int) -> Samples:
        return self._anchor.echo(self.sent(start - REACH, count + 2 * REACH))

    def _spectrum(self, start: int, count: int, lag: int) -> tuple[Samples, Samples]:
        """Of the echo around a block; and what a delay of one sample adds to its logarithm."""
        echo = self._echo(start - lag - _PAD, count + 2 * _PAD)
        fade = np.hanning(_PAD)[: _PAD // 2]
        echo[: len(fade)] *= fade
        echo[-len(fade) :] *= fade[::-1]
        size = fft.next_fast_len(len(echo))
        return fft.fft(echo, size), -2j * np.pi * fft.fftfreq(size)

    def _sweeps(self) -> bool:
        """Whether tx fills far less of the band at any one time than it does in all."""
        tx = self.sent(self._anchor.start - self._anchor.lag, self._span)
        pieces = [piece for piece in np.array_split(tx, self._span // _MOMENT) if piece.var()]
        moment = np.median([occupied(piece) for piece in pieces or [tx]])
        return bool(min(moment, occupied(tx)) < self.band / _SWEEPING)

    def _inside(self, start: int, delay: float) -> bool:
        return REACH <= start - delay <= len(self.pair.tx) - self.size - REACH

    def _silent(self, start: int, delay: float) -> bool:
        quiet = self.received(start, self.size).var() < _QUIET * self._level
        return bool(quiet) and self.pauses(start, delay)

    def _best_anchor(self, lag: int, begins: int) -> _Anchor:
        """Of several stretches, the one that a static model fits best has no fault in it."""
        starts = [min(start, self.stop - self._span) for start in (begins, *self._starts)]
        levels = np.array([self.sent(start - lag, self._span).var() for start in starts])
        loud = np.array(starts)[levels >= np.nanmax(levels) / 4]
        tried = loud[np.linspace(0, len(loud) - 1, _ANCHORS).astype(int)]
        anchors = [self._anchor_at(start, lag) for start in sorted(set(tried.tolist()))]
        return min(anchors, key=lambda anchor: np.nan_to_num(anchor.echo.unexplained, nan=np.inf))

    def _anchor_at(self, start: int, lag: int) -> _Anchor:
        tx, rx = self.stretch(start, self._span, lag, 0.0)
        offset, correlation = beat(tx[REACH:-REACH], rx)
        nearby = sliding(rx, self.sent(start - lag - _PAD, self._span + 2 * _PAD))
        if clearly_better(float(nearby.max()), correlation):  # the clock drifts
            lag, offset = lag + _PAD - int(nearby.argmax()), 0.0
        tx, turned = self.stretch(start, self._span, lag, offset)
        # Other paths and distortion blur the first estimate. The echo holds them too.
        offset = beat(Echo([Pair(tx, turned)])(tx), rx)[0]
        return _Anchor(start, lag, offset, Echo([self.stretch(start, self._span, lag, offset)]))

    def _sharpen_offset(self) -> None:
        """Across the gaps between blocks, its error must stay far below a cycle."""
        for count in (BLOCK_SAMPLES // 8, BLOCK_SAMPLES):
            start = max(min(self._anchor.start, self.stop - count), self.first)
            rx = self.received(start, min(count, self.stop - start))
            change, correlation = beat(self._echo(start - self._anchor.lag, len(rx)), rx)
            self.offset += change * (correlation > _LOST)

    def _measure(self, start: int, delay: float) -> Sight | None:
        rx, lag = self.received(start, self.size), round(delay)
        rx -= rx.mean()
        echo = self._echo(start - lag - _NEARBY, self.size + 2 * _NEARBY)
        if not echo[_NEARBY:-_NEARBY].var() > _QUIET * self._level:
            return None
        nearby = np.abs(np.correlate(echo, rx))
        if nearby.max() > 1.2 * nearby[_NEARBY]:
            delay = lag = lag + _NEARBY - int(nearby.argmax())
        spectrum, turn = self._spectrum(start, self.size, lag)
        for _ in range(_ROUNDS):  # Gauss-Newton on rx = gain (echo + step slope)
            delayed = spectrum * np.exp(turn * (delay - lag))
            both = fft.ifft([delayed, delayed * turn])[:, _PAD : _PAD + self.size]
            both -= both.mean(axis=1, keepdims=True)
            (echoes, mixed), (_, slopes) = both.conj() @ both.T
            along, across = both.conj() @ rx
            free = (slopes - abs(mixed) ** 2 / echoes).real  # what a gain cannot stand in for
            gain = along / echoes
            step = (across - mixed.conjugate() * gain) / (free * gain)
            if not np.isfinite(step):
                return None
            delay += float(np.clip(step.real, -0.6 / self.band, 0.6 / self.band))
            if abs(step.real) * self.band < 0.01:
                break
        left = max(1 - abs(gain * along) / (self.size * power(rx)), 1e-12)
        sure = evidence(left, self.values) > CONVINCING
        if not (sure and abs(delay - lag) < _NEARBY and self._inside(start, delay)):
            return None
        # Noise is taken to lie in tx's band, where it does the most harm.
        error = math.sqrt(left / (1 - left) / self.values * echoes.real / abs(free))
        gain_error = error * math.sqrt(slopes.real / echoes.real)
        return Sight(start, delay, step.imag, complex(gain), left, error, gain_error)

    def _search(self, start: int, delay: float, sight: Sight | None) -> Sight | None:
        """The nearest delay at which a block matches clearly better, or else `sight`."""
        if not self._searches:
            return sight
        here = start - round(delay)
        first = max(here - FARTHEST_SLIP, 0)
        count = min(here + FARTHEST_SLIP + self.size, len(self.pair.tx)) - first
        echo = self._anchor.echo.linear(self.sent(first - REACH, count + 2 * REACH))
        places = first + np.flatnonzero(
            best_matches(sliding(self.received(start, self.size), echo))
        )
        nearest = int(places[np.abs(places - here).argmin()]) if len(places) else here
        found = self._measure(start, start - nearest)
        if (
            found
            and evidence(found.unexplained, self.values) > CONVINCING + math.log(count)
            and (not sight or found.unexplained < sight.unexplained / 2)
        ):
            return found
        self._searches -= 1
        return sight


def _without_strays(sights: list[Sight]) -> list[Sight]:
    """A lone block may match where tx copies itself, as a cyclic prefix does."""
    strays = {
        b
        for a, b, c in zip(sights, sights[1:], sights[2:], strict=False)
        if abs(b.delay - a.delay) > _NEARBY + 2 * abs(c.delay - a.delay)
    }
    return [sight for sight in sights if sight not in strays]
