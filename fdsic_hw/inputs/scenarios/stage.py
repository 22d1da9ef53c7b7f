"""The scored period of an input under a scenario, block by block."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from fdsic_hw.base.arrays import Codes, Samples, from_pairs
from fdsic_hw.base.errors import InputError
from fdsic_hw.inputs.recording import Emission, Pair, Recording, Source
from fdsic_hw.inputs.scenarios.catalogue import (
    CONDITIONS,
    OFDM,
    STEADY,
    Condition,
    Scenario,
    condition_of,
    is_plain,
    scenario_document,
)
from fdsic_hw.inputs.scenarios.far_end import White, band_of, far_end
from fdsic_hw.inputs.scenarios.replay import Reflect, Replay
from fdsic_hw.inputs.scenarios.timeline import USUAL_SAMPLES, Timeline, ramp
from fdsic_hw.inputs.scenarios.waveforms import SharedPreamble, tone
from fdsic_hw.inputs.scenarios.wired import WiredModel
from fdsic_hw.inputs.synthetic.source import MAX_SAMPLES, Synthetic, emit
from fdsic_hw.inputs.synthetic.transceiver import Drift

_PATHS = 3  # taps that a reflection has, around the strongest
# What drifts of the paper's channel: the later taps, and the scattered part of the first.
_DRIFTING_DB = -17.0
_POWER_SAMPLES, _PATH_SAMPLES = 1 << 16, 1 << 13
_ENTROPY = 0x5CE  # keeps a scenario's draws apart from those of the synthetic input


class Scene(NamedTuple):
    """A block of the scored period."""

    tx: Samples
    rx: Samples  # all that is received
    far: Samples | complex = 0j
    foreign: Samples | complex = 0j  # the far end and the interferer: not the canceller's to take
    noise: Samples | None = None  # known where there is a far end

    @property
    def pair(self) -> Pair:
        return Pair(self.tx, self.rx)

    def part(self, start: int, stop: int) -> "Scene":
        return Scene._make(x[start:stop] if isinstance(x, np.ndarray) else x for x in self)


class Radio:
    """An input, and what its scenarios share."""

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

    @cached_property
    def amplitude(self) -> float:
        """The RMS of the self-interference in the training part."""
        rx = self.recording.training.rx[-_POWER_SAMPLES:] - self.recording.alignment.dc
        return float(np.sqrt(np.vdot(rx, rx).real / len(rx)))

    @cached_property
    def tx_amplitude(self) -> float:
        tx = self.recording.training.tx[-_POWER_SAMPLES:]
        return float(np.sqrt(np.vdot(tx, tx).real / len(tx)))

    @cached_property
    def band(self) -> Codes:
        return band_of(self.recording.training.tx)

    @cached_property
    def preamble(self) -> SharedPreamble:
        taps = self.recording.origin["transceiver"]["taps"] if self.synthetic else self.taps
        return SharedPreamble.of(
            self.band, self.recording.training.part(-_PATH_SAMPLES, None), taps
        )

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


def needs_replay(scenario: Scenario) -> bool:
    """Whether a capture's scored part is too short, or the wrong signal, as it stands."""
    bare = condition_of(scenario)._replace(meaning="", far_end_db=None, cold=False)
    return bare != CONDITIONS[STEADY]._replace(meaning="")


@dataclass(frozen=True)
class Stage:
    """`length` replaces the scored period's own. With `first`, a negative index, a capture is
    replayed from that sample of its training part, and its scored part is not read."""

    radio: Radio
    scenario: Scenario
    length: int | None = None
    first: int | None = None

    def __post_init__(self) -> None:
        if self.samples > MAX_SAMPLES:
            raise InputError(f"samples: {self.samples:,}; the limit is {MAX_SAMPLES:,}")

    @property
    def condition(self) -> Condition:
        return condition_of(self.scenario)

    @property
    def samples(self) -> int:
        recording = self.radio.recording
        least = USUAL_SAMPLES if recording.measured and needs_replay(self.scenario) else 0
        return self.length or recording.asked or max(recording.samples, least)

    @property
    def timeline(self) -> Timeline:
        return Timeline.of(self.condition, self.samples)

    @property
    def seed(self) -> int:
        if self.scenario.seed is not None:
            return self.scenario.seed
        return self.radio.synthetic.seed if self.radio.synthetic else 0

    @property
    def carriers(self) -> Codes | None:
        """The far end's, if there is one and it is OFDM."""
        sends = self.condition.far_end_db is not None and self.scenario.far_end_kind == OFDM
        return self.radio.band if sends else None

    @property
    def made(self) -> str | None:
        """Which of a capture's samples are not as they were recorded."""
        recording, notes = self.radio.recording, []
        if not recording.measured:
            return None
        if self.samples > recording.samples:
            notes.append(
                f"after its {recording.samples:,} scored samples, the capture repeats from its "
                f"start for {self.samples - recording.samples:,} more"
            )
        condition = self.condition
        if self.timeline.changes_tx or condition.beta or condition.jump_db is not None:
            notes.append("a static model of the training part gives the change in rx")
        return "; ".join(notes) or None

    @property
    def origin(self) -> dict[str, Any]:
        origin = dict(self.radio.recording.origin)
        if is_plain(self.scenario) and not self.made:
            return origin
        scenario = scenario_document(replace(self.scenario, seed=self.seed))
        return {**origin, "scenario": {**scenario, "made": self.made}}

    def undisturbed(self) -> "Stage":
        """The same samples from a fitted start, without the upset. A far end stays if it stays."""
        condition = self.condition
        far_end_db = None if condition.far_end_pauses else condition.far_end_db
        name = STEADY if self.timeline.calm or CONDITIONS[self.scenario.name].cold else None
        scenario = Scenario(
            name or self.scenario.name,
            far_end=far_end_db,
            far_end_kind=self.scenario.far_end_kind,
            seed=self.seed,
        )
        return replace(self, scenario=scenario, length=self.samples)

    def scenes(self) -> Iterator[Scene]:
        condition, timeline, amplitude = self.condition, self.timeline, self.radio.amplitude
        far_rng, burst_rng, path_rng = np.random.default_rng([self.seed, _ENTROPY]).spawn(3)
        sender, interferer = far_end(far_rng, self.carriers), White(burst_rng)
        reflection = _Reflection(self, path_rng)
        done = 0
        for tx, rx, noise, _ in self._emissions(reflection.echo if reflection.moves else None):
            n, done = np.arange(done, done + len(tx)), done + len(tx)
            far: Samples | complex = 0j
            foreign = far
            if condition.far_end_db is not None:
                level = amplitude * 10 ** (condition.far_end_db / 20)
                far = foreign = (
                    level * self._framed(sender.take(len(n)), n) * timeline.far_end_sends(n)
                )
            if condition.burst_db is not None:
                burst, hit = np.zeros_like(rx), timeline.during(n)
                level = amplitude * 10 ** (condition.burst_db / 20)
                burst[hit] = level * interferer.take(hit.sum())
                foreign = far + burst
            scene = Scene(tx, rx + foreign if np.ndim(foreign) else rx, far, foreign, noise)
            yield scene if condition.rx_gain == 1 else self._stepped(scene, timeline.rx_gain(n))

    def _sent(self, tx: Samples, n: Codes) -> Samples:
        """What the transmitter sends in place of `tx`, at the samples `n`."""
        condition, timeline, radio = self.condition, self.timeline, self.radio
        if condition.tone:
            return timeline.blended(tx, radio.tx_amplitude * tone(radio.band, n), n)
        if condition.preamble:
            preamble = radio.preamble.sent(timeline.turns(n)[1])
            return timeline.blended(tx, radio.tx_amplitude * preamble, n)
        if condition.leak_db is not None:
            leak = radio.tx_amplitude * 10 ** (condition.leak_db / 20)
            return timeline.blended(tx, 0j, n) + leak * ramp(n)
        return timeline.scaled(tx, n)

    def _framed(self, far: Samples, n: Codes) -> Samples:
        if not self.condition.preamble:
            return far
        return self.timeline.blended(far, self.radio.preamble.heard(*self.timeline.turns(n)), n)

    def _stepped(self, scene: Scene, gain: Samples) -> Scene:
        """The offset arises in the receiver, behind its gain, and stays."""
        (tx, rx, far, foreign, noise), dc = scene, self.radio.recording.alignment.dc
        noise = None if noise is None else gain * noise
        return Scene(tx, dc + gain * (rx - dc), gain * far, gain * foreign, noise)

    def _emissions(self, reflect: Reflect | None) -> Iterator[Emission]:
        condition, timeline, recording = self.condition, self.timeline, self.radio.recording
        if source := self.radio.synthetic:
            beta = min(source.beta, condition.beta or 1.0)
            made = emit(
                replace(source, beta=beta, samples=self.samples),
                self._sent if timeline.changes_tx else None,
                amplified=condition.jump_db is not None,
            )
            return _with_echo(made, reflect) if reflect else made
        replayed = self.radio.replay.emit(self._sent, self.samples, self.first, reflect)
        if self.samples != recording.samples or self.first or needs_replay(self.scenario):
            return replayed
        if self.carriers is None:
            return (Emission(*pair) for pair in recording.scored())
        blocks = zip(recording.scored(), replayed, strict=True)
        return (Emission(*pair, block.noise) for pair, block in blocks)


def _with_echo(emissions: Iterator[Emission], reflect: Reflect) -> Iterator[Emission]:
    done = 0
    for tx, rx, noise, amplified in emissions:
        assert amplified is not None
        n, done = np.arange(done, done + len(tx)), done + len(tx)
        yield Emission(tx, rx + reflect(amplified, n), noise)


class _Reflection:
    """A further path from the antenna to the receiver: one that appears, or one that drifts."""

    def __init__(self, stage: Stage, rng: np.random.Generator) -> None:
        condition, radio = stage.condition, stage.radio
        beta = None if radio.synthetic else condition.beta  # the transceiver drifts by itself
        self.moves = beta is not None or condition.jump_db is not None
        if not self.moves:
            return
        self._lags, self._onset = radio.lags, stage.timeline.onset
        self._line: Samples = np.zeros(self._lags.stop - 1, dtype=np.complex128)
        self._drifts = beta is not None
        parts = 2 * len(self._lags)
        share = np.full(parts, 10 ** (_DRIFTING_DB / 10) / parts)
        self._drift = Drift(rng, np.zeros(parts), share, beta or 1.0)
        self._taps = from_pairs(self._drift.hold(1).reshape(-1, 2))
        if condition.jump_db is not None:
            tx = radio.recording.training.tx[-_POWER_SAMPLES:]
            gain = np.linalg.norm(np.convolve(tx, self._taps)) / np.linalg.norm(tx)
            self._taps = self._taps * (10 ** (condition.jump_db / 20) / gain)

    def echo(self, amplified: Samples, n: Codes) -> Samples:
        if self._drifts:  # away from where the capture was recorded
            taps = from_pairs(self._drift.advance(len(n)).reshape(len(n), -1, 2)) - self._taps
        else:
            taps = np.outer(n >= self._onset, self._taps)
        line = np.concatenate([self._line, amplified])
        self._line = line[len(n) :]
        delayed = np.array([line[len(self._line) - lag :][: len(n)] for lag in self._lags])
        echo: Samples = np.sum(taps * delayed.T, axis=1)
        return echo
