"""The data that a search sees, and the data that is kept from it.

A case is a scenario and a seed. On a capture the search replays the training part from a place that
the seed draws. Only an `unseen` case starts with the scored part, as `fdsic run` does.
"""

import base64
from collections import OrderedDict
from collections.abc import Sequence
from dataclasses import asdict, replace
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

import numpy as np

from fdsic_hw.base.arrays import Floats, Offsets, Samples, by_antenna
from fdsic_hw.base.errors import InputError
from fdsic_hw.inputs.recording import Alignment, Pair, Recording
from fdsic_hw.inputs.scenarios.catalogue import Scenario
from fdsic_hw.inputs.scenarios.radio import Radio
from fdsic_hw.inputs.scenarios.replay import KEPT_TRAINING
from fdsic_hw.inputs.scenarios.stage import Scene, Stage
from fdsic_hw.inputs.scenarios.timeline import USUAL_SAMPLES
from fdsic_hw.inputs.scenarios.wired import WiredModel
from fdsic_hw.inputs.synthetic.source import Synthetic
from fdsic_hw.models.golden.base import Golden
from fdsic_hw.models.golden.tuning import train
from fdsic_hw.models.runtime.converters import Fixed
from fdsic_hw.models.scoring.scores import fixed_errors, golden_error
from fdsic_hw.models.scoring.trial import Trial
from fdsic_hw.spec import Spec, spec_document
from fdsic_hw.spec.parse import build_spec, flatten

MAX_SAMPLES = 250_000
"""In the scored period of a case that is searched on."""
WINDOWS = 8
"""Of the scored period. A cold start has half as many again before it."""
_KEPT_SAMPLES = 16_000_000  # of all the cases in one worker, at 48 bytes each at most
_LONGEST_LEAD_IN = 20_000


class Key(NamedTuple):
    scenario: str
    seed: int
    unseen: bool = False


class ScoredCase(NamedTuple):
    golden: Golden  # as it stands when the case begins
    dc: Offsets
    blocks: list[Scene]
    edges: list[int]  # the sample at which each window starts, and the end
    golden_energies: Floats  # of its error, at each receiver and in each window

    def fixed_energies(self, fixed: Fixed) -> Floats:
        """The same of both the datapath's errors."""
        errors = zip(*(fixed_errors(fixed, scene, self.dc) for scene in self.blocks), strict=True)
        return np.stack([_energies(blocks, self.edges) for blocks in errors], axis=1)


def describe(trials: list[Trial]) -> dict[str, Any]:
    """All that a worker on another machine needs to make the cases."""
    radio, scenarios = trials[0].stage.radio, [asdict(trial.stage.scenario) for trial in trials]
    context: dict[str, Any] = {"spec": spec_document(trials[0].spec), "scenarios": scenarios}
    if radio.synthetic:
        return {**context, "synthetic": asdict(radio.synthetic)}
    recording, dc = radio.recording, [[x.real, x.imag] for x in radio.recording.alignment.offsets]
    parts = {"training": pack(recording.training), "scored": pack(Pair.joined(recording.scored()))}
    if isinstance(radio.replay.model, WiredModel):
        context["model"] = radio.replay.model.to_dict()
    return {**context, **parts, "dc": dc, "asked": recording.asked}


class Cases:
    def __init__(self, context: dict[str, Any]) -> None:
        self._context = context
        self._scenarios = {fields["name"]: Scenario(**fields) for fields in context["scenarios"]}
        self.spec: Spec = build_spec(flatten(context["spec"], ""))
        self._made: OrderedDict[Key, ScoredCase] = OrderedDict()
        self._trained = lru_cache(maxsize=64)(self._synthetic)

    def __getitem__(self, key: Key) -> ScoredCase:
        if key not in self._made:
            while sum(case.edges[-1] for case in self._made.values()) > _KEPT_SAMPLES:
                self._made.popitem(last=False)
            self._made[key] = self._make(key)
        self._made.move_to_end(key)
        return self._made[key]

    def _make(self, key: Key) -> ScoredCase:
        synthetic = "synthetic" in self._context
        radio, trained = self._trained(key.seed) if synthetic else self._capture
        stage = Stage(radio, replace(self._scenarios[key.scenario], seed=key.seed))
        if synthetic or key.unseen:
            trial = Trial(stage, trained)
            return _case(trial, trial.golden(), trial.lead_in())

        training, dc = radio.recording.training, radio.recording.alignment.dc
        samples = min(radio.recording.asked or USUAL_SAMPLES, MAX_SAMPLES)
        filling = min(trained.filling, len(training.tx) // 2)
        kept = min(len(training.tx), KEPT_TRAINING) - filling
        latest = min(samples, kept // 2)
        first = -int(np.random.default_rng(key.seed).integers(latest, kept + 1))
        first = -latest if stage.condition.cold else first
        trial = Trial(replace(stage, length=samples, first=first), trained)
        golden, before = trial.golden(), training.part(None, first)
        if trial.cold:
            lead_in = [Scene(*before.part(-_LONGEST_LEAD_IN, None))]
            return _case(trial, golden, lead_in * stage.condition.leads_in)
        tx, rx = before.part(-filling, None)
        golden.process(Pair(tx, rx - dc), adapt=False)
        return _case(trial, golden, [])

    def _synthetic(self, seed: int) -> tuple[Radio, Golden]:
        source = Synthetic(**{**self._context["synthetic"], "seed": seed})
        recording = source.record(self.spec.taps, self.spec.order)
        return Radio(source, recording, self.spec.taps), train(self.spec, recording)

    @cached_property
    def _capture(self) -> tuple[Radio, Golden]:
        training, scored = (unpack(self._context[part]) for part in ("training", "scored"))
        offsets, asked = tuple(complex(*dc) for dc in self._context["dc"]), self._context["asked"]
        alignment = Alignment.none(training.antennas)._replace(offsets=offsets)
        recording = Recording(
            training, scored.blocks, len(scored.tx), alignment, True, {}, asked=asked
        )
        model = WiredModel.from_dict(self._context["model"]) if "model" in self._context else None
        return Radio(None, recording, self.spec.taps, model), train(self.spec, recording)


def _case(trial: Trial, golden: Golden, lead_in: list[Scene]) -> ScoredCase:
    blocks = lead_in + [scene._replace(far=0j, noise=None) for scene in trial.stage.scenes()]
    early, samples = sum(len(scene.tx) for scene in lead_in), trial.stage.samples
    edges = [early * i // (WINDOWS // 2) for i in range(WINDOWS // 2) if early]
    edges += [early + samples * i // WINDOWS for i in range(WINDOWS + 1)]
    running, adapt = golden.copy(), golden.spec.learning.adapt
    energies = _energies([golden_error(running, scene, trial.dc, adapt) for scene in blocks], edges)
    limits = _energies([scene.rx - trial.dc for scene in blocks], edges)
    if not all(energies[:, -WINDOWS:].sum(axis=1) <= 2 * limits[:, -WINDOWS:].sum(axis=1)):
        scenario = trial.stage.scenario
        raise InputError(
            f"learning: the golden model diverges in {scenario.name}, on seed {scenario.seed}; "
            'make it learn slower, leave its settings "auto", or name other scenarios'
        )
    return ScoredCase(golden, trial.dc, blocks, edges, energies)


def _energies(blocks: Sequence[Samples], edges: list[int]) -> Floats:
    signals = np.ascontiguousarray(by_antenna(np.concatenate(blocks)))
    with np.errstate(all="ignore"):
        powers = signals.real**2 + signals.imag**2
    return np.array([part.sum(axis=1) for part in np.split(powers, edges[1:-1], axis=1)]).T


def pack(pair: Pair) -> list[tuple[str, tuple[int, ...]]]:
    return [(base64.b64encode(x.astype("<c16").tobytes()).decode("ascii"), x.shape) for x in pair]


def unpack(packed: list[tuple[str, tuple[int, ...]]]) -> Pair:
    signals = (np.frombuffer(base64.b64decode(text), "<c16").reshape(n) for text, n in packed)
    return Pair(*(signal.astype(complex) for signal in signals))
