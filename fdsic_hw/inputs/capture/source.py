"""A measured capture: its signals, and what the user asks of them."""

from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property
from os import PathLike, fspath
from typing import Self

from numpy.typing import ArrayLike

from fdsic_hw.base.errors import InputError
from fdsic_hw.inputs.capture.correct import Amount, Corrections
from fdsic_hw.inputs.capture.given import Given, Named
from fdsic_hw.inputs.capture.one_pair import OnePair
from fdsic_hw.inputs.capture.several import Several
from fdsic_hw.inputs.capture.values import finite_columns, recorded_noise
from fdsic_hw.inputs.readers.pair import read_pair
from fdsic_hw.inputs.readers.stored import MAX_SAMPLES
from fdsic_hw.inputs.recording import Noise, Recording
from fdsic_hw.spec.antennas import ONE_PAIR, Antennas

DEFAULT_TRAIN = 0.9

Place = str | PathLike[str]


class Capture:
    """Transmitted and received samples, at any scale and delay. Several antennas have a column
    each, and only `mbnn-chain` takes them.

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
        handling = _handling(train, samples, carrier_offset, fractional_delay)
        self._given = Given(_columns(tx, names[0]), _columns(rx, names[1]), *handling)
        self._one_pair = "give a column of each, as in Capture(tx[:, 0], rx[:, 0])"
        if noise is not None:
            self._given.noise = self._noises(finite_columns(noise, "noise"))

    @classmethod
    def read(
        cls,
        tx: Place | Sequence[Place],
        rx: Place | Sequence[Place] | None = None,
        *,
        train: float = DEFAULT_TRAIN,
        samples: int | None = None,
        carrier_offset: Amount = None,
        fractional_delay: Amount = None,
        noise: Place | Sequence[Place] | None = None,
    ) -> Self:
        """From one file that holds both signals, or from two. `FILE:NAME` picks a variable, and
        `FILE,FILE` takes I from one file and Q from another. A list has a place for each antenna.
        Without `noise`, a variable such as `noiseSamples` beside rx is taken for it."""
        read = read_pair(*map(_places, (tx, tx if rx is None else rx, noise or [])))
        handling = _handling(train, samples, carrier_offset, fractional_delay)
        sides = ([c for each in side for c in _columns(*each)] for side in (read.tx, read.rx))
        capture = cls.__new__(cls)
        capture._given = given = Given(next(sides), next(sides), *handling)
        given.rate, given.notes, given.own = read.rate, read.notes, True
        capture._one_pair = "pick one, as in --tx {} --rx {}".format(*read.first_places)
        if read.noise:
            with suppress(*[InputError] * (not noise)):
                given.noise = capture._noises(read.noise)
        return capture

    @property
    def antennas(self) -> Antennas:
        """How many transmitters and receivers it has."""
        return Antennas(len(self._given.tx), len(self._given.rx))

    def having(self, antennas: Antennas, canceller: str) -> Self:
        if antennas == self.antennas:
            return self
        way_out = "leave the spec's antennas out, or give the signal of each"
        if antennas == ONE_PAIR:
            way_out = f"take mbnn-chain with the capture's antennas, or {self._one_pair}"
        raise InputError(
            f"{', '.join(self._given.names)}: are {self.antennas} antennas, but this {canceller} "
            f"serves {'one pair' if antennas == ONE_PAIR else antennas}; {way_out}"
        )

    def record(
        self, taps: int, order: int, *, replayed: bool = False, ahead: int | None = None
    ) -> Recording:
        return self._recorder.record(taps, order, replayed, ahead)

    @cached_property
    def _recorder(self) -> OnePair | Several:
        return (OnePair if self.antennas == ONE_PAIR else Several)(self._given)

    def _noises(self, signals: Sequence[tuple[ArrayLike, str]]) -> list[Noise]:
        if len(signals) != self.antennas.rx:
            raise InputError(
                f"{' + '.join(name for _, name in signals)}: rx has {self.antennas.rx} signal(s), "
                f"and the noise {len(signals)}; give one for each receiver"
            )
        return [recorded_noise(*each) for each in signals]


def _handling(
    train: float, samples: int | None, *amounts: Amount
) -> tuple[float, int | None, Corrections]:
    if not 0 < train < 1:
        raise InputError(f"train: {train} should lie between 0 and 1, as 0.9 does")
    if samples is not None and samples < 1:
        raise InputError(f"samples: {samples} should be at least 1")
    return train, samples, Corrections(*amounts).checked()


def _places(given: Place | Sequence[Place]) -> list[str]:
    return [fspath(each) for each in ([given] if isinstance(given, str | PathLike) else given)]


def _columns(values: ArrayLike, name: str) -> list[Named]:
    found = [Named(*each) for each in finite_columns(values, name)]
    if (length := len(found[0].samples)) > MAX_SAMPLES:
        raise InputError(f"{name}: has {length:,} samples; the limit is {MAX_SAMPLES:,}")
    return found
