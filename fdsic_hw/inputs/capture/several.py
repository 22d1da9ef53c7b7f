"""A capture of several antennas, made ready for a canceller.

The receivers share a clock and a start. Each tx is moved against them, so that the path by which
it is heard best lies at the same tap as the others'.
"""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from fdsic_hw.base.arrays import Samples, by_antenna
from fdsic_hw.inputs.alignment.align import overlap, scale_shift, shifted
from fdsic_hw.inputs.alignment.antennas import AHEAD, BEHIND, Echoes, Heard, find_delays, stacked
from fdsic_hw.inputs.alignment.repeats import flattery_notes
from fdsic_hw.inputs.budget.beams import strongest_taps
from fdsic_hw.inputs.budget.rows import Division
from fdsic_hw.inputs.capture.converters import step_of
from fdsic_hw.inputs.capture.correct import Corrections, correct
from fdsic_hw.inputs.capture.given import Given, TooFewError
from fdsic_hw.inputs.diagnosis.doubts import doubts, fault_warnings
from fdsic_hw.inputs.diagnosis.findings import diagnose
from fdsic_hw.inputs.interpolate import MARGIN
from fdsic_hw.inputs.recording import Alignment, Excerpt, Fault, Pair, Recording

_TAPS, _ORDER = 13, 5  # with which the corrections are measured


class _Ready(NamedTuple):
    pair: Pair  # scaled and corrected; every tx has its strongest path at `lag`
    lag: int
    alignment: Alignment  # which brings that path to tap 0
    warnings: tuple[str, ...]
    faults: tuple[Fault, ...]
    excerpts: list[Excerpt]


class Several:
    def __init__(self, given: Given) -> None:
        self._given = given

    def record(self, taps: int, order: int, replayed: bool, ahead: int | None) -> Recording:
        given, ready = self._given, self._ready
        ahead = taps // 2 if ahead is None else ahead
        whole = overlap(*ready.pair, ready.lag - ahead)
        split = given.split(len(whole.tx), min(taps, _TAPS) * len(given.tx))
        training, scored = whole.part(0, split), given.scored(whole.part(split, None), replayed)
        alignment = ready.alignment._replace(
            delays=tuple(d - ahead for d in ready.alignment.delays)
        )
        return Recording(
            training,
            scored.blocks,
            len(scored.tx),
            alignment,
            True,
            given.origin(self._sha256, alignment),
            ready.warnings,
            given.samples,
            ready.faults,
            given.notes + self._notes,
            lambda: ready.excerpts,
        )

    @cached_property
    def _sha256(self) -> str:
        return self._given.digest()

    @cached_property
    def _notes(self) -> tuple[str, ...]:
        pair, split = self._ready.excerpts[0].pair, self._ready.excerpts[0].split
        found = (
            text for tx in by_antenna(pair.tx) for text in flattery_notes(tx[:split], tx[split:])
        )
        return tuple(found)[:1]

    @cached_property
    def _ready(self) -> _Ready:
        given = self._given
        given.split(min(len(each.samples) for each in given.tx + given.rx), len(given.tx))
        heard = find_delays([each.samples for each in given.tx], self._copy_of_rx(), given.train)
        ready = self._aligned(heard)
        # In one beam, all seem to have the delay of the loudest.
        if any(later := strongest_taps([Division.of(each).fitted for each in ready.excerpts])):
            moved = zip(heard, later, strict=True)
            return self._aligned([each._replace(lag=each.lag + by) for each, by in moved])
        return ready

    def _copy_of_rx(self) -> Samples:
        return stacked([each.samples for each in self._given.rx], [0] * len(self._given.rx))

    def _aligned(self, heard: list[Heard]) -> _Ready:
        given, lags, rx = self._given, [each.lag for each in heard], self._copy_of_rx()
        pair, lag = Pair(stacked([each.samples for each in given.tx], lags), rx), max(lags)
        self._check_overlap(pair, lags)
        warnings = self._doubts(overlap(*pair, lag), heard)

        offset, fraction = self._correct(pair, lag, heard) if any(given.corrections) else (0.0, 0.0)
        cut = MARGIN * bool(fraction)
        pair = Pair(pair.tx[cut:], pair.rx[cut : len(pair.rx) - cut])
        seen = given.seen(overlap(*pair, lag), _TAPS)
        shifts = [tuple(map(scale_shift, by_antenna(side))) for side in seen]
        for side, own in zip(pair, shifts, strict=True):
            for signal, shift in zip(by_antenna(side), own, strict=True):
                signal[:] = shifted(signal, shift)

        echoes, faults = Echoes(overlap(*pair, lag)), []
        for r in range(len(given.rx)):
            found, texts = self._diagnosed(pair, lags, echoes, r, cut)
            faults.append(found)
            warnings += texts
        alignment = Alignment(
            tuple(lags), Echoes(seen).offsets, shifts[0], shifts[1], offset, fraction
        )
        excerpts = [self._excerpt(pair, alignment, r, cut, own) for r, own in enumerate(faults)]
        every = tuple(fault for own in faults for fault in own)
        return _Ready(pair, lag, alignment, tuple(dict.fromkeys(warnings)), every, excerpts)

    def _check_overlap(self, pair: Pair, lags: list[int]) -> None:
        given, shared = self._given, len(overlap(*pair, max(lags)).tx)
        if not given.enough(shared, _TAPS * len(lags)):
            raise TooFewError(
                f"{', '.join(given.names)}: too few samples: at delays of "
                f"{', '.join(f'{lag:,}' for lag in lags)} they share only {shared:,}; record "
                "them all over the same time, and for longer"
            )

    def _doubts(self, pair: Pair, heard: list[Heard]) -> list[str]:
        given = self._given
        names = [each.name for each in given.tx + given.rx]
        return doubts([*by_antenna(pair.tx), *by_antenna(pair.rx)], names) + [
            f"no receiver shows an echo of {tx.name}, so its delay is not known, and it takes "
            f"{found.lag:,}; check that it is of the same recording, or leave it out"
            for tx, found in zip(given.tx, heard, strict=True)
            if not found.correlation
        ]

    def _correct(self, pair: Pair, lag: int, heard: list[Heard]) -> tuple[float, float]:
        """In place. What is "auto" is measured on the pair that is most alike."""
        t = max(range(len(heard)), key=lambda t: heard[t].correlation)
        tx, rows, asked = by_antenna(pair.tx)[t], by_antenna(pair.rx), self._given.corrections
        seen = len(self._given.seen(overlap(*pair, lag), _TAPS).tx)
        for r in sorted(range(len(rows)), key=lambda r: r != heard[t].receiver):
            one = Pair(np.ascontiguousarray(tx), np.ascontiguousarray(rows[r]))
            rows[r], offset, fraction = correct(one, lag, seen, asked, _TAPS, _ORDER)
            asked = Corrections(offset, fraction)
        return offset, fraction

    def _diagnosed(
        self, pair: Pair, lags: list[int], echoes: Echoes, r: int, cut: int
    ) -> tuple[list[Fault], list[str]]:
        """A receiver against the transmitter that it hears best, without the others' echoes."""
        given, lag = self._given, max(lags)
        rx = by_antenna(pair.rx)[r].copy()
        tx, shared = overlap(pair.tx, rx, lag)
        heard = [echoes.of(x, t, r) for t, x in enumerate(by_antenna(tx))]
        best = int(np.argmax([np.var(echo) for echo in heard]))
        correlation = float(np.std(sum(heard)) / (np.std(shared) or 1.0))
        # Zeros that stand for lost samples stay zeros.
        shared -= (sum(heard) - heard[best]) * (shared != 0)
        names = given.tx[best].name, given.rx[r].name
        # At either end, the others' echoes come from samples that are not known.
        known = Pair(np.ascontiguousarray(by_antenna(tx)[best]), shared).part(BEHIND, -AHEAD)
        faults = diagnose(known, 0, names, cut + max(lag, 0) + BEHIND, -lags[best])
        return faults, fault_warnings(faults, correlation, names)

    def _excerpt(
        self, pair: Pair, alignment: Alignment, r: int, cut: int, faults: list[Fault]
    ) -> Excerpt:
        given, lag = self._given, max(alignment.delays)
        shared, scale = overlap(*pair.at(r), lag), 2.0 ** alignment.rx_shifts[r]
        split, step = round(len(shared.tx) * given.train), step_of(given.rx[r].samples)
        starts = {"tx": cut + max(-lag, 0), "rx": cut + max(lag, 0)}
        return Excerpt(
            shared.part(0, given.samples and split + given.samples),
            split,
            tuple(delay + alignment.fractional_delay for delay in alignment.delays),
            given.noise[r].scaled(scale) if given.noise else None,
            given.rate,
            step and step * scale,
            tuple(f.sample - starts[f.signal] for f in faults if f.sample is not None),
        )
