"""The scored period of an input under a scenario, block by block."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from fdsic_hw.base.arrays import Codes, Samples, by_antenna, from_antennas
from fdsic_hw.base.errors import InputError
from fdsic_hw.inputs.recording import Emission, Pair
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
from fdsic_hw.inputs.scenarios.far_end import White, far_end
from fdsic_hw.inputs.scenarios.radio import Radio
from fdsic_hw.inputs.scenarios.reflection import reflection
from fdsic_hw.inputs.scenarios.replay import Reflect
from fdsic_hw.inputs.scenarios.timeline import USUAL_SAMPLES, Timeline, ramp
from fdsic_hw.inputs.scenarios.waveforms import tone
from fdsic_hw.inputs.synthetic.source import MAX_SAMPLES, emit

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

    def at(self, receiver: int) -> "Scene":
        """All of tx, and what one receiver hears."""
        heard = (by_antenna(x)[receiver] if isinstance(x, np.ndarray) else x for x in self[1:])
        return Scene._make([self.tx, *heard])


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
        """A far end, or an interferer, reaches each receiver with a phase of its own."""
        condition, timeline, amplitudes = self.condition, self.timeline, self.radio.amplitudes
        far_rng, burst_rng, path_rng, rng = np.random.default_rng([self.seed, _ENTROPY]).spawn(4)
        sender, interferer = far_end(far_rng, self.carriers), White(burst_rng)
        turns = [[1, *own] for own in np.exp(2j * np.pi * rng.random((2, len(amplitudes) - 1)))]

        def heard(signal: Samples, db: float, turns: list[complex]) -> Samples:
            levels = (a * turn * 10 ** (db / 20) for a, turn in zip(amplitudes, turns, strict=True))
            return from_antennas([level * signal for level in levels])

        done, reflect = 0, reflection(self.radio, condition, timeline.onset, path_rng)
        for tx, rx, noise, _ in self._emissions(reflect):
            n, done = np.arange(done, done + len(tx)), done + len(tx)
            far: Samples | complex = 0j
            foreign = far
            if condition.far_end_db is not None:
                sent = self._framed(sender.take(len(n)), n) * timeline.far_end_sends(n)
                far = foreign = heard(sent, condition.far_end_db, turns[0])
            if condition.burst_db is not None:
                burst, hit = np.zeros_like(rx), timeline.during(n)
                burst[hit] = heard(interferer.take(hit.sum()), condition.burst_db, turns[1])
                foreign = far + burst
            scene = Scene(tx, rx + foreign if np.ndim(foreign) else rx, far, foreign, noise)
            yield scene if condition.rx_gain == 1 else self._stepped(scene, timeline.rx_gain(n))

    def _sent(self, tx: Samples, n: Codes) -> Samples:
        """What the transmitters send in place of `tx`, at the samples `n`. They share a tone, or a
        preamble."""
        each = zip(by_antenna(tx), self.radio.tx_amplitudes, strict=True)
        return from_antennas([self._sent_by_one(own, amplitude, n) for own, amplitude in each])

    def _sent_by_one(self, tx: Samples, amplitude: float, n: Codes) -> Samples:
        condition, timeline, radio = self.condition, self.timeline, self.radio
        if condition.tone:
            return timeline.blended(tx, amplitude * tone(radio.band, n), n)
        if condition.preamble:
            preamble = radio.preamble.sent(timeline.turns(n)[1])
            return timeline.blended(tx, amplitude * preamble, n)
        if condition.leak_db is not None:
            leak = amplitude * 10 ** (condition.leak_db / 20)
            return timeline.blended(tx, 0j, n) + leak * ramp(n)
        return timeline.scaled(tx, n)

    def _framed(self, far: Samples, n: Codes) -> Samples:
        if not self.condition.preamble:
            return far
        return self.timeline.blended(far, self.radio.preamble.heard(*self.timeline.turns(n)), n)

    def _stepped(self, scene: Scene, gain: Samples) -> Scene:
        """The offset arises in the receiver, behind its gain, and stays."""
        (tx, rx, far, foreign, noise), dc = scene, self.radio.recording.alignment.dc
        gain = gain if rx.ndim == 1 else gain[:, None]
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
