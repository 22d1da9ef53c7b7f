"""An input, and what its scenarios share."""

from functools import cached_property

import numpy as np

from fdsic_hw.base.arrays import Codes, Samples, by_antenna
from fdsic_hw.inputs.recording import Pair, Recording, Source
from fdsic_hw.inputs.scenarios.far_end import band_of
from fdsic_hw.inputs.scenarios.replay import Replay
from fdsic_hw.inputs.scenarios.waveforms import SharedPreamble
from fdsic_hw.inputs.scenarios.wired import WiredModel
from fdsic_hw.inputs.synthetic.source import Synthetic

_PATHS = 3  # taps that a reflection has, around the strongest
_POWER_SAMPLES, _PATH_SAMPLES = 1 << 16, 1 << 13


class Radio:
    def __init__(
        self,
        source: Source | None,
        recording: Recording,
        taps: int,
        model: WiredModel | None = None,
    ) -> None:
        """`model` is for a capture of which a search has sent only the samples."""
        self.synthetic = source if isinstance(source, Synthetic) else None
        self.recording = recording
        self.taps = taps
        self.replay = Replay(recording, taps, model)

    @property
    def recent(self) -> Pair:
        return self.recording.training.part(-_POWER_SAMPLES, None)

    @cached_property
    def amplitudes(self) -> list[float]:
        """The RMS of each receiver's self-interference in the training part."""
        return _rms(self.recent.rx - self.recording.alignment.dc)

    @cached_property
    def tx_amplitudes(self) -> list[float]:
        return _rms(self.recent.tx)

    @cached_property
    def band(self) -> Codes:
        return band_of(by_antenna(self.recording.training.tx)[0])

    @cached_property
    def preamble(self) -> SharedPreamble:
        """Theirs is most like the echo of the first transmitter in the first receiver."""
        taps = self.recording.origin["transceiver"]["taps"] if self.synthetic else self.taps
        tx, rx = self.recording.training.part(-_PATH_SAMPLES, None).at(0)
        return SharedPreamble.of(self.band, Pair(by_antenna(tx)[0], rx), taps)

    @property
    def lags(self) -> range:
        """The taps at which a reflection arrives."""
        if self.synthetic:
            settings = self.recording.origin["transceiver"]
            taps, strongest = settings["taps"], settings["main_tap"]
        else:
            taps, strongest = self.taps, self.replay.model.strongest
        first = max(min(strongest - _PATHS // 2, taps - _PATHS), 0)
        return range(first, min(first + _PATHS, taps))


def _rms(signal: Samples) -> list[float]:
    return [float(np.sqrt(np.vdot(x, x).real / len(x))) for x in by_antenna(signal)]
