"""Several of the paper's transceivers side by side, in which each receiver hears them all."""

import math
from typing import Any

import numpy as np
from pydantic import Field, field_validator

from fdsic_hw.base.arrays import Samples, by_antenna, from_antennas, from_pairs
from fdsic_hw.inputs.synthetic.ofdm import Ofdm, around_dc
from fdsic_hw.inputs.synthetic.transceiver import Drift, Transceiver, TransceiverSettings
from fdsic_hw.spec.antennas import ONE_PAIR, Antennas, antennas_of

_BEAM_STEP = math.pi * (3 - math.sqrt(5))  # the golden angle, so that no beam comes again


class ArraySettings(TransceiverSettings):
    antennas: Antennas | None = None  # by default the canceller's
    coupling_db: float = Field(-6.0, ge=-200, le=0)
    beam_samples: int = Field(0, ge=0)

    @field_validator("antennas", mode="plain")
    @classmethod
    def _counted(cls, given: Any) -> Antennas:
        return antennas_of(given)

    def document(self) -> dict[str, Any]:
        """That of one pair of antennas has only the paper's settings."""
        if not self.antennas or self.antennas == ONE_PAIR:
            return {key: getattr(self, key) for key in TransceiverSettings.model_fields}
        return dict(self) | {"antennas": list(self.antennas)}


def draws(seed: int, antenna: int) -> list[np.random.Generator]:
    """For an antenna's data, its drift, its noise, and the paths to it from the others."""
    return np.random.default_rng([seed, antenna] if antenna else seed).spawn(4)


class Data:
    """OFDM for each transmitter. With `beam_samples` all send the first one's, and the phase from
    each to the next steps after so many samples."""

    def __init__(self, seed: int, settings: ArraySettings) -> None:
        self._count, self._beam = (settings.antennas or ONE_PAIR).tx, settings.beam_samples
        shape = settings.fft_size, around_dc(settings.carriers), settings.cyclic_prefix
        streams = 1 if self._beam else self._count
        self._streams, self._sent = [Ofdm(draws(seed, t)[0], *shape) for t in range(streams)], 0

    def take(self, count: int) -> Samples:
        signals = [stream.take(count) for stream in self._streams]
        if self._beam:
            beam = _BEAM_STEP * ((self._sent + np.arange(count)) // self._beam + 1)
            signals += [signals[0] * np.exp(1j * t * beam) for t in range(1, self._count)]
        self._sent += count
        return from_antennas(signals)


class _Crossing:
    """From a transceiver to another one's receiver: a line of sight at some phase, with some
    scattering in its sample and in the next."""

    def __init__(self, rng: np.random.Generator, settings: ArraySettings, beta: float) -> None:
        rice, gain = 10 ** (settings.rice_db / 10), 10 ** (settings.coupling_db / 10)
        sight, phase = math.sqrt(gain * rice / (rice + 1)), math.tau * rng.random()
        means = np.array([sight * math.cos(phase), sight * math.sin(phase), 0, 0])
        scattered = gain * np.array([1 / (rice + 1), 10 ** (-settings.tap_decay_db / 10)])
        self._drift, self._last = Drift(rng, means, np.repeat(scattered / 2, 2), beta), 0j

    def heard(self, echo: Samples, drifting: bool) -> Samples:
        values = (self._drift.advance if drifting else self._drift.hold)(len(echo))
        now, later = from_pairs(values.reshape(len(echo), 2, 2)).T
        before, self._last = np.r_[self._last, echo[:-1]], echo[-1]
        heard: Samples = now * echo + later * before
        return heard


class Array:
    """Receiver t hears transmitter t as the paper's does, and the others through a crossing."""

    def __init__(self, seed: int, settings: ArraySettings, beta: float) -> None:
        tx, rx = settings.antennas or ONE_PAIR
        self._transceivers = [Transceiver(draws(seed, t)[1], settings, beta) for t in range(tx)]
        self._crossings = [
            {t: _Crossing(rng, settings, beta) for t, rng in enumerate(rngs) if t != r}
            for r, rngs in ((r, draws(seed, r)[3].spawn(tx)) for r in range(rx))
        ]

    def transmit(self, tx: Samples, drifting: bool, amplified: Samples | None = None) -> Samples:
        """As `Transceiver.transmit`."""
        sent = [None] * len(self._transceivers) if amplified is None else by_antenna(amplified)
        each = zip(self._transceivers, by_antenna(tx), sent, strict=True)
        echoes = [transceiver.transmit(x, drifting, own) for transceiver, x, own in each]
        heard = [
            echoes[r : r + 1] + [path.heard(echoes[t], drifting) for t, path in crossings.items()]
            for r, crossings in enumerate(self._crossings)
        ]
        return from_antennas([sum(others, first) for first, *others in heard])
