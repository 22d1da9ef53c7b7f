"""The signals of a capture as they were given, and where its training part ends."""

import hashlib
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from fdsic_hw.base.arrays import Samples, by_antenna
from fdsic_hw.base.errors import InputError
from fdsic_hw.inputs.capture.correct import Corrections
from fdsic_hw.inputs.recording import Alignment, Noise, Pair

MIN_TRAINING_SAMPLES = 200
_SAMPLES_PER_TAP = 20


class TooFewError(InputError):
    """The signals share too few samples."""


class Named(NamedTuple):
    """The signal of one antenna."""

    samples: Samples
    name: str


@dataclass
class Given:
    tx: list[Named]
    rx: list[Named]
    train: float
    samples: int | None
    corrections: Corrections
    noise: list[Noise] = field(default_factory=list)  # of each receiver, or of none
    rate: float | None = None
    notes: tuple[str, ...] = ()
    own: bool = False  # nobody else has the samples, so they may be scaled in place

    @property
    def names(self) -> tuple[str, str]:
        return " + ".join(x.name for x in self.tx), " + ".join(x.name for x in self.rx)

    def digest(self) -> str:
        digest = hashlib.sha256()
        for samples, _ in self.tx + self.rx:
            digest.update(np.ascontiguousarray(samples, dtype="<c16").data)
        return digest.hexdigest()

    def origin(self, sha256: str, alignment: Alignment) -> dict[str, Any]:
        """A key has a list where there are several antennas."""
        each = {
            "delay": alignment.delays,
            "tx_shift": alignment.tx_shifts,
            "rx_shift": alignment.rx_shifts,
        }
        several = len(self.tx) + len(self.rx) > 2
        return {
            "kind": "capture",
            "tx": self.names[0],
            "rx": self.names[1],
            "sha256": sha256,
            "train": self.train,
            **{key: list(values) if several else values[0] for key, values in each.items()},
            **{
                name: getattr(alignment, name)
                for name, amount in self.corrections._asdict().items()
                if amount is not None
            },
        }

    def enough(self, length: int, taps: int) -> bool:
        return _least_training(taps) <= round(length * self.train) < length

    def split(self, length: int, taps: int) -> int:
        split = round(length * self.train)
        if not self.enough(length, taps):
            needed = _least_training(taps)
            raise TooFewError(
                f"{', '.join(self.names)}: too few samples: {split} to train on and "
                f"{length - split} to score; {taps} taps need at least {needed} and 1"
            )
        return split

    def seen(self, on_peak: Pair, taps: int) -> Pair:
        """What lies in the training part wherever the taps are placed around the peak."""
        seen = on_peak.part(0, self.split(len(on_peak.tx), taps) - taps)
        for name in self._silent(seen):
            raise InputError(
                f"{name}: is silent (constant) in the training part; check the recording, or "
                "cut the silence off"
            )
        return seen

    def scored(self, rest: Pair, replayed: bool) -> Pair:
        if self.samples is not None and self.samples > len(rest.tx) and not replayed:
            raise TooFewError(
                f"samples: {self.samples} asked for, but {len(rest.tx)} follow the training "
                "part; ask for fewer, or lower --train"
            )
        scored = rest.part(0, self.samples)
        for name in self._silent(scored) if len(scored.tx) > 1 else ():
            raise InputError(
                f"{name}: is silent (constant) in the scored part; cut the silence from its end"
            )
        return scored

    def _silent(self, pair: Pair) -> list[str]:
        each = zip(self.tx + self.rx, [*by_antenna(pair.tx), *by_antenna(pair.rx)], strict=True)
        return [given.name for given, samples in each if (samples == samples[0]).all()]


def _least_training(taps: int) -> int:
    return max(MIN_TRAINING_SAMPLES, _SAMPLES_PER_TAP * taps)
