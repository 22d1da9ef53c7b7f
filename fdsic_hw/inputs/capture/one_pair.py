"""A capture of one transmitter and one receiver, made ready for a canceller."""

from functools import partial
from typing import Any

import numpy as np

from fdsic_hw.base.arrays import Samples
from fdsic_hw.inputs.alignment.align import Peak, overlap, place_window, scale_shift, shifted
from fdsic_hw.inputs.alignment.delay import POOR_CORRELATION, find_delay, nearest_peak
from fdsic_hw.inputs.alignment.repeats import first_frame, repeat_notes
from fdsic_hw.inputs.capture.converters import step_of
from fdsic_hw.inputs.capture.correct import correct
from fdsic_hw.inputs.capture.given import Given, TooFewError
from fdsic_hw.inputs.diagnosis.doubts import doubts, fault_warnings
from fdsic_hw.inputs.diagnosis.findings import diagnose
from fdsic_hw.inputs.interpolate import MARGIN
from fdsic_hw.inputs.recording import Alignment, Excerpt, Fault, Pair, Recording

_FILL_GUARD = 32
_FEW_TAPS, _LOW_ORDER = 13, 5


class Held:
    """A signal in memory, scaled without a second copy where that is safe."""

    def __init__(self, samples: Samples, own: bool = False) -> None:
        """Nobody else may have samples that are its `own`."""
        self.samples = samples
        self.shift = 0
        """`samples` are 2^shift times the signal that was given."""
        self._own = own and samples.flags.writeable and samples.flags.c_contiguous
        self._lent = False

    def scaled(self, by: int) -> Samples:
        """`samples` times 2^by. What this returns is never changed again."""
        if not self._own or (self._lent and by):
            return shifted(self.samples, by)
        if by:
            parts = self.samples.view(np.float64)
            np.ldexp(parts, by, out=parts)
        self.shift += by
        self._lent = True
        return self.samples


class OnePair:
    def __init__(self, given: Given) -> None:
        [(self._tx, _)], [(self._rx, _)] = given.tx, given.rx
        own = given.own and not np.may_share_memory(self._tx, self._rx)
        self._given, self._held = given, (Held(self._tx, own), Held(self._rx, own))
        self._sha256 = given.digest() if own else None  # before they are scaled in place
        self._kept: dict[tuple[object, ...], dict[str, Any]] = {}

    def record(self, taps: int, order: int, replayed: bool, ahead: int | None) -> Recording:
        if ahead is not None:  # they then only serve to find the offset and the corrections
            taps, order = min(taps, _FEW_TAPS), min(order, _LOW_ORDER)
        try:
            return self._record(self._peak(taps), taps, order, ahead, replayed, looped=False)
        except TooFewError:
            # Only now is tx looped, since one period is scored on samples that it has not seen.
            if not (peak := first_frame(Pair(self._tx, self._rx), self._given.train)):
                raise
        return self._record(peak, taps, order, ahead, replayed, looped=True)

    def _record(
        self, peak: Peak, taps: int, order: int, ahead: int | None, replayed: bool, looped: bool
    ) -> Recording:
        given, (tx, rx) = self._given, self._held
        before, period = (tx.shift, rx.shift), len(self._tx) if looped else None
        if looped:
            tx = Held(np.resize(tx.samples, len(rx.samples) - peak.lag), own=True)

        # An echo cannot lead its cause, so such an rx was moved after it was recorded. If it kept
        # its length it ends in fill, which reaches into the overlap by the radio's own latency.
        filled = peak.lag < -taps and len(rx.samples) > len(tx.samples) + peak.lag
        used = slice(0, len(tx.samples) - _FILL_GUARD * filled), slice(0, len(rx.samples))

        def usable(tx: Samples, rx: Samples) -> Pair:
            return Pair(tx[used[0]], rx[used[1]])

        pair = usable(tx.samples, rx.samples)
        seen = given.seen(overlap(*pair, peak.lag), taps)
        warnings = doubts(overlap(*pair, peak.lag), given.names)
        offset = fraction = 0.0
        if any(given.corrections):
            samples, offset, fraction = correct(
                pair, peak.lag, len(seen.tx), given.corrections, taps, order
            )
            rx, edge = Held(samples, own=True), MARGIN * bool(fraction)
            used = slice(edge, used[0].stop), slice(edge, used[1].stop - edge)
            pair = usable(tx.samples, rx.samples)
            if offset or fraction:
                peak = nearest_peak(pair, peak.lag, given.train)
            seen = given.seen(overlap(*pair, peak.lag), taps)

        shifts = scale_shift(seen.tx), scale_shift(seen.rx)
        best, dc = place_window(seen, shifts, taps, order, peak.lag)
        ahead = best if ahead is None else ahead
        scaled = Pair(tx.scaled(shifts[0]), rx.scaled(shifts[1]))
        pair = usable(*scaled)
        whole = overlap(*pair, peak.lag - ahead)
        split = given.split(len(whole.tx), taps)
        training, scored = whole.part(0, split), given.scored(whole.part(split, None), replayed)

        faults = diagnose(pair, peak.lag, given.names, used[1].start)
        warnings += fault_warnings(faults, peak.correlation, given.names)
        scales = (before[0] + shifts[0],), (before[1] + shifts[1],)
        alignment = Alignment((peak.lag - ahead,), (dc,), *scales, offset, fraction)
        origin = given.origin(self._sha256 or given.digest(), alignment)
        notes = repeat_notes(scaled, peak, (training.tx, scored.tx), period, given.names)
        return Recording(
            training,
            scored.blocks,
            len(scored.tx),
            alignment,
            True,
            origin | ({"tx_period": period} if period else {}),
            tuple(warnings),
            given.samples,
            tuple(faults),
            given.notes + tuple(notes),
            partial(self._excerpts, pair, peak.lag, used[1].start, alignment, tuple(faults)),
        )

    def _excerpts(
        self, pair: Pair, lag: int, cut: int, alignment: Alignment, faults: tuple[Fault, ...]
    ) -> list[Excerpt]:
        """`cut` samples are gone from the start of both signals."""
        given, shared, scale = self._given, overlap(*pair, lag), 2.0 ** alignment.rx_shifts[0]
        split = round(len(shared.tx) * given.train)
        starts = {"tx": cut + max(-lag, 0), "rx": cut + max(lag, 0)}
        step = step_of(self._held[1].samples)
        key = lag, len(shared.tx), alignment.carrier_offset, alignment.fractional_delay
        excerpt = Excerpt(
            shared.part(0, given.samples and split + given.samples),
            split,
            (lag + alignment.fractional_delay,),
            given.noise[0].scaled(scale) if given.noise else None,
            given.rate,
            step and step * scale / 2.0 ** self._held[1].shift,
            tuple(f.sample - starts[f.signal] for f in faults if f.sample is not None),
            self._kept.setdefault(key, {}),
        )
        return [excerpt]

    def _peak(self, taps: int) -> Peak:
        given, pair = self._given, Pair(self._tx, self._rx)
        given.split(min(map(len, pair)), taps)
        peak = find_delay(pair, given.train)
        shared, (tx, rx) = len(overlap(*pair, peak.lag).tx), given.names
        if peak.correlation > POOR_CORRELATION and not given.enough(shared, taps):
            raise TooFewError(
                f"{tx}, {rx}: too few samples: {rx} follows {tx} at a delay of {peak.lag:,} "
                f"samples, where they share only {shared:,}; record both over the same time"
            )
        return peak
