"""The paper's data set: a static period to train on, then a dynamic one that is scored."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import islice
from typing import Any, Self

import numpy as np
from pydantic import Field

from fdsic_hw.base.arrays import Codes, Samples, by_antenna, from_antennas, from_pairs
from fdsic_hw.base.errors import InputError
from fdsic_hw.inputs.recording import (
    BLOCK_SAMPLES,
    MOST_BUDGETED,
    Alignment,
    Emission,
    Excerpt,
    Noise,
    Pair,
    Recording,
)
from fdsic_hw.inputs.synthetic.array import Array, ArraySettings, Data, draws
from fdsic_hw.inputs.synthetic.normals import Normals
from fdsic_hw.spec.antennas import ONE_PAIR, Antennas
from fdsic_hw.spec.block import Settings
from fdsic_hw.spec.parse import flatten, validate

MAX_SAMPLES = 1_000_000_000
Send = Callable[[Samples, Codes], Samples]


class _Limits(Settings):
    beta: float = Field(ge=0, le=1)
    seed: int = Field(ge=0)
    samples: int = Field(ge=1, le=MAX_SAMPLES)


@dataclass(frozen=True, kw_only=True)
class Synthetic:
    """OFDM through the paper's drifting transceiver.

    `samples` is the length of the scored period. `transceiver` changes the settings that
    docs/reference/signals.md lists, as in `{"rice_db": 10}`. Unless those give its `antennas`, it
    has the canceller's.
    """

    beta: float = 0.99999
    seed: int = 0
    samples: int = 10_000
    transceiver: Mapping[str, Any] = field(default_factory=dict)

    def __post_init__(self) -> None:
        given = {key: getattr(self, key) for key in _Limits.model_fields}
        for key, value in validate(_Limits, flatten(given, "")):
            object.__setattr__(self, key, value)  # as plain numbers, should NumPy's have come
        settings = self._settings()
        if settings.order % 2 == 0:
            raise InputError(f"transceiver.order: {settings.order} is even; use an odd order")
        for key in ("carriers", "cyclic_prefix"):
            if getattr(settings, key) >= settings.fft_size:
                raise InputError(f"transceiver.{key}: must be below fft_size ({settings.fft_size})")

    @property
    def antennas(self) -> Antennas:
        """How many transmitters and receivers it has."""
        return self._settings().antennas or ONE_PAIR

    def having(self, antennas: Antennas, canceller: str) -> Self:
        if antennas == self.antennas:
            return self
        if self._settings().antennas:
            raise InputError(
                f"transceiver.antennas: {self.antennas}, but this {canceller} serves "
                f"{'one pair' if antennas == ONE_PAIR else antennas}; leave them out, or take "
                "mbnn-chain with the same"
            )
        return replace(self, transceiver={**self.transceiver, "antennas": list(antennas)})

    def record(
        self, taps: int, order: int, *, replayed: bool = False, ahead: int | None = None
    ) -> Recording:
        """The transceiver has a size of its own, so every canceller meets the same signal."""
        origin = {
            "kind": "synthetic",
            "beta": self.beta,
            "seed": self.seed,
            "transceiver": self._settings().document(),
        }

        def scored() -> Iterator[Pair]:
            return (Pair(tx, rx) for tx, rx, _, _ in emit(self))

        training = Pair(*next(self._periods(None, False))[:2])
        alignment, excerpts = Alignment.none(self.antennas), partial(_excerpts, self)
        return Recording(
            training, scored, self.samples, alignment, False, origin, excerpts=excerpts
        )

    def _settings(self) -> ArraySettings:
        return validate(ArraySettings, flatten(self.transceiver, "transceiver."))

    def _periods(self, send: Send | None, amplified: bool) -> Iterator[Emission]:
        """The static period whole, then the dynamic period in blocks."""
        settings = self._settings()
        ofdm, transceiver = Data(self.seed, settings), Array(self.seed, settings, self.beta)
        normals = [Normals(draws(self.seed, r)[2]) for r in range(self.antennas.rx)]

        tx = ofdm.take(settings.static_samples)
        clean, level = transceiver.transmit(tx, drifting=False), 10 ** (settings.noise_db / 10)
        deviations = [np.sqrt(np.mean(np.abs(own) ** 2) * level / 2) for own in by_antenna(clean)]

        def noisy(tx: Samples, clean: Samples, sent: Samples | None = None) -> Emission:
            each = zip(deviations, normals, strict=True)
            noise = from_antennas([d * from_pairs(own.take(len(clean), 2)) for d, own in each])
            return Emission(tx, clean + noise, noise, sent)

        yield noisy(tx, clean)
        for start in range(0, self.samples, BLOCK_SAMPLES):
            tx = ofdm.take(min(BLOCK_SAMPLES, self.samples - start))
            if send:
                tx = send(tx, np.arange(start, start + len(tx)))
            sent = np.zeros_like(tx) if amplified else None
            yield noisy(tx, transceiver.transmit(tx, True, sent), sent)


def _excerpts(source: Synthetic) -> list[Excerpt]:
    periods = list(
        replace(source, samples=min(source.samples, MOST_BUDGETED))._periods(None, False)
    )
    tx, rx = (np.concatenate([period[i] for period in periods]) for i in range(2))
    noise = np.concatenate([np.asarray(period.noise) for period in periods[1:]])
    lag, origin = source._settings().main_tap, "the simulated radio's own noise"
    pair, split = Pair(tx[: len(tx) - lag], rx[lag:]), len(periods[0].tx) - lag
    return [
        Excerpt(pair.at(r), split, (lag,) * source.antennas.tx, Noise.of(own, origin))
        for r, own in enumerate(by_antenna(noise))
    ]


def emit(
    source: Synthetic, send: Send | None = None, amplified: bool = False
) -> Iterator[Emission]:
    """The dynamic period in blocks. `send` changes tx, given the number of each sample."""
    return islice(source._periods(send, amplified), 1, None)
