"""A measured capture, made ready for a canceller."""

import hashlib
from contextlib import suppress
from functools import partial
from os import PathLike, fspath
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from fdsic_hw.base.arrays import Samples
from fdsic_hw.base.errors import InputError
from fdsic_hw.inputs.alignment.align import Peak, overlap, place_window, scale_shift, shifted
from fdsic_hw.inputs.alignment.delay import POOR_CORRELATION, find_delay, nearest_peak
from fdsic_hw.inputs.alignment.repeats import first_frame, repeat_notes
from fdsic_hw.inputs.capture.converters import step_of
from fdsic_hw.inputs.capture.correct import Amount, Corrections, correct
from fdsic_hw.inputs.capture.values import finite_vector, recorded_noise
from fdsic_hw.inputs.diagnosis.doubts import doubts, fault_warnings
from fdsic_hw.inputs.diagnosis.findings import diagnose
from fdsic_hw.inputs.interpolate import MARGIN
from fdsic_hw.inputs.readers.pair import read_pair
from fdsic_hw.inputs.readers.stored import MAX_SAMPLES
from fdsic_hw.inputs.recording import Alignment, Excerpt, Fault, Pair, Recording

DEFAULT_TRAIN = 0.9
MIN_TRAINING_SAMPLES = 200
_SAMPLES_PER_TAP = 20
_FILL_GUARD = 32
_FEW_TAPS, _LOW_ORDER = 13, 5


class _TooFewError(InputError):
    """The signals share too few samples."""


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


class Capture:
    """Transmitted and received samples, at any scale and delay.

    The first `train` of them give the delay, the scale, the DC offset, the learning settings and
    the static fit. The rest is scored, or its first `samples` if that is given.

    `carrier_offset`, in cycles a sample, is taken out of rx, and rx is advanced by
    `fractional_delay` samples. Either may be "auto", to be measured on the training part.

    `noise` is rx with the transmitter off, at the same gain and scale. It gives the noise floor.
    """

    def __init__(
        self,
        tx: ArrayLike,
        rx: ArrayLike,
        *,
        train: float = DEFAULT_TRAIN,
        samples: int | None = None,
        names: tuple[str, str] = ("tx", "rx"),
        carrier_offset: Amount = None,
        fractional_delay: Amount = None,
        noise: ArrayLike | None = None,
    ) -> None:
        if not 0 < train < 1:
            raise InputError(f"train: {train} should lie between 0 and 1, as 0.9 does")
        if samples is not None and samples < 1:
            raise InputError(f"samples: {samples} should be at least 1")
        self._corrections = Corrections(carrier_offset, fractional_delay).checked()
        self._tx, self._rx = _vector(tx, names[0]), _vector(rx, names[1])
        self._held = Held(self._tx), Held(self._rx)
        self._sha256: str | None = None  # kept where the samples may be scaled in place
        self._train = train
        self._samples = samples
        self._names = names
        self._noise = None if noise is None else recorded_noise(noise, "noise")
        self._rate: float | None = None
        self._notes: tuple[str, ...] = ()
        self._kept: dict[tuple[object, ...], dict[str, Any]] = {}

    @classmethod
    def read(
        cls,
        tx: str | PathLike[str],
        rx: str | PathLike[str] | None = None,
        *,
        train: float = DEFAULT_TRAIN,
        samples: int | None = None,
        carrier_offset: Amount = None,
        fractional_delay: Amount = None,
        noise: str | PathLike[str] | None = None,
    ) -> Self:
        """From one file that holds both signals, or from two. `FILE:NAME` picks a variable, and
        `FILE,FILE` takes I from one file and Q from another. Without `noise`, a variable such as
        `noiseSamples` beside rx is taken for it."""
        places = fspath(tx), fspath(tx if rx is None else rx)
        signals, names, quiet, rate, notes = read_pair(
            *places, None if noise is None else fspath(noise)
        )
        capture = cls(
            *signals,
            train=train,
            samples=samples,
            names=names,
            carrier_offset=carrier_offset,
            fractional_delay=fractional_delay,
        )
        capture._rate, capture._notes = rate, notes
        if quiet:
            with suppress(*[InputError] * (noise is None)):
                capture._noise = recorded_noise(*quiet)
        # Nobody else has these samples, so they are scaled in place.
        own = not np.may_share_memory(capture._tx, capture._rx)
        capture._held = Held(capture._tx, own), Held(capture._rx, own)
        capture._sha256 = _digest(capture._tx, capture._rx)
        return capture

    def record(
        self, taps: int, order: int, *, replayed: bool = False, ahead: int | None = None
    ) -> Recording:
        if ahead is not None:  # they then only serve to find the offset and the corrections
            taps, order = min(taps, _FEW_TAPS), min(order, _LOW_ORDER)
        try:
            return self._record(self._peak(taps), taps, order, ahead, replayed, looped=False)
        except _TooFewError:
            # Only now is tx looped, since one period is scored on samples that it has not seen.
            if not (peak := first_frame(Pair(self._tx, self._rx), self._train)):
                raise
        return self._record(peak, taps, order, ahead, replayed, looped=True)

    def _record(
        self, peak: Peak, taps: int, order: int, ahead: int | None, replayed: bool, looped: bool
    ) -> Recording:
        tx, rx = self._held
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
        seen = self._seen(pair, peak.lag, taps)
        warnings = doubts(overlap(*pair, peak.lag), self._names)
        offset = fraction = 0.0
        if any(self._corrections):
            samples, offset, fraction = correct(
                pair, peak.lag, len(seen.tx), self._corrections, taps, order
            )
            rx, edge = Held(samples, own=True), MARGIN * bool(fraction)
            used = slice(edge, used[0].stop), slice(edge, used[1].stop - edge)
            pair = usable(tx.samples, rx.samples)
            if offset or fraction:
                peak = nearest_peak(pair, peak.lag, self._train)
            seen = self._seen(pair, peak.lag, taps)

        shifts = scale_shift(seen.tx), scale_shift(seen.rx)
        best, dc = place_window(seen, shifts, taps, order, peak.lag)
        ahead = best if ahead is None else ahead
        scaled = Pair(tx.scaled(shifts[0]), rx.scaled(shifts[1]))
        pair = usable(*scaled)
        whole = overlap(*pair, peak.lag - ahead)
        split = self._split(len(whole.tx), taps)
        training, scored = whole.part(0, split), self._scored(whole.part(split, None), replayed)

        faults = diagnose(pair, peak.lag, self._names, used[1].start)
        warnings += fault_warnings(faults, peak.correlation, self._names)
        alignment = Alignment(
            peak.lag - ahead, dc, before[0] + shifts[0], before[1] + shifts[1], offset, fraction
        )
        notes = repeat_notes(scaled, peak, (training.tx, scored.tx), period, self._names)
        return Recording(
            training,
            scored.blocks,
            len(scored.tx),
            alignment,
            True,
            self._origin(alignment, period),
            tuple(warnings),
            self._samples,
            tuple(faults),
            self._notes + tuple(notes),
            partial(self._excerpt, pair, peak.lag, used[1].start, alignment, tuple(faults)),
        )

    def _excerpt(
        self, pair: Pair, lag: int, cut: int, alignment: Alignment, faults: tuple[Fault, ...]
    ) -> Excerpt:
        """`cut` samples are gone from the start of both signals."""
        shared, scale = overlap(*pair, lag), 2.0**alignment.rx_shift
        split = round(len(shared.tx) * self._train)
        starts = {"tx": cut + max(-lag, 0), "rx": cut + max(lag, 0)}
        step = step_of(self._held[1].samples)
        key = lag, len(shared.tx), alignment.carrier_offset, alignment.fractional_delay
        return Excerpt(
            shared.part(0, self._samples and split + self._samples),
            split,
            lag + alignment.fractional_delay,
            self._noise and self._noise.scaled(scale),
            self._rate,
            step and step * scale / 2.0 ** self._held[1].shift,
            tuple(f.sample - starts[f.signal] for f in faults if f.sample is not None),
            self._kept.setdefault(key, {}),
        )

    def _origin(self, alignment: Alignment, period: int | None) -> dict[str, Any]:
        return {
            "kind": "capture",
            "tx": self._names[0],
            "rx": self._names[1],
            "sha256": self._sha256 or _digest(self._tx, self._rx),
            "train": self._train,
            "delay": alignment.delay,
            "tx_shift": alignment.tx_shift,
            "rx_shift": alignment.rx_shift,
            **{
                name: getattr(alignment, name)
                for name, amount in self._corrections._asdict().items()
                if amount is not None
            },
            **({"tx_period": period} if period else {}),
        }

    def _peak(self, taps: int) -> Peak:
        pair = Pair(self._tx, self._rx)
        self._split(min(map(len, pair)), taps)
        peak = find_delay(pair, self._train)
        shared, (tx, rx) = len(overlap(*pair, peak.lag).tx), self._names
        if peak.correlation > POOR_CORRELATION and not self._enough(shared, taps):
            raise _TooFewError(
                f"{tx}, {rx}: too few samples: {rx} follows {tx} at a delay of {peak.lag:,} "
                f"samples, where they share only {shared:,}; record both over the same time"
            )
        return peak

    def _seen(self, pair: Pair, lag: int, taps: int) -> Pair:
        """What lies in the training part wherever the taps are placed around `lag`."""
        on_peak = overlap(*pair, lag)
        seen = on_peak.part(0, self._split(len(on_peak.tx), taps) - taps)
        for name, samples in zip(self._names, seen, strict=True):
            if (samples == samples[0]).all():
                raise InputError(
                    f"{name}: is silent (constant) in the training part; check the recording, or "
                    "cut the silence off"
                )
        return seen

    def _enough(self, length: int, taps: int) -> bool:
        return _least_training(taps) <= round(length * self._train) < length

    def _split(self, length: int, taps: int) -> int:
        split = round(length * self._train)
        if not self._enough(length, taps):
            needed = _least_training(taps)
            raise _TooFewError(
                f"{self._names[0]}, {self._names[1]}: too few samples: {split} to train on and "
                f"{length - split} to score; {taps} taps need at least {needed} and 1"
            )
        return split

    def _scored(self, rest: Pair, replayed: bool) -> Pair:
        if self._samples is not None and self._samples > len(rest.tx) and not replayed:
            raise _TooFewError(
                f"samples: {self._samples} asked for, but {len(rest.tx)} follow the training "
                "part; ask for fewer, or lower --train"
            )
        scored = rest.part(0, self._samples)
        for name, samples in zip(self._names, scored, strict=True):
            if len(samples) > 1 and (samples == samples[0]).all():
                raise InputError(
                    f"{name}: is silent (constant) in the scored part; cut the silence from its end"
                )
        return scored


def _least_training(taps: int) -> int:
    return max(MIN_TRAINING_SAMPLES, _SAMPLES_PER_TAP * taps)


def _vector(values: ArrayLike, name: str) -> Samples:
    samples = finite_vector(values, name)
    if len(samples) > MAX_SAMPLES:
        raise InputError(f"{name}: has {len(samples):,} samples; the limit is {MAX_SAMPLES:,}")
    return samples


def _digest(*signals: Samples) -> str:
    digest = hashlib.sha256()
    for samples in signals:
        digest.update(np.ascontiguousarray(samples, dtype="<c16").data)
    return digest.hexdigest()
