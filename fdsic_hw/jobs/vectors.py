"""Vector sets for a canceller or one of its units."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from fdsic_hw.base.arrays import Codes
from fdsic_hw.base.errors import InputError, suggest
from fdsic_hw.base.progress import SILENT, Progress
from fdsic_hw.base.writing import output_folder, write_text
from fdsic_hw.hardware.rtl.ports import reference_interface
from fdsic_hw.hardware.rtl.sources import TOP
from fdsic_hw.hardware.simulation.testbench import TESTBENCH, plain_testbench
from fdsic_hw.inputs.recording import BLOCK_SAMPLES, Source
from fdsic_hw.inputs.scenarios.catalogue import STEADY, Scenarios, is_plain, many_scenarios
from fdsic_hw.inputs.synthetic.source import Synthetic
from fdsic_hw.models.runtime.machine import Machine
from fdsic_hw.models.scoring.trial import Trial, matched
from fdsic_hw.spec import Role, Spec
from fdsic_hw.verification.vectors.contents import MANIFEST
from fdsic_hw.verification.vectors.stimulus import Draw, corner_codes, corner_table, random_codes
from fdsic_hw.verification.vectors.write import Stimulus, write_set

SIGNAL = "signal"
_DRAWS: dict[str, Draw] = {"random": random_codes, "corners": corner_codes}
_MOST_CORNERS = 4096
_MOST_REAL_SAMPLES = 1000


def write_vectors(
    spec: Spec,
    out: str | PathLike[str],
    source: Source | None = None,
    *,
    scenario: Scenarios = STEADY,
    stimulus: str | None = None,
    trace: bool = False,
    progress: Progress = SILENT,
) -> int:
    """Write a vector set to the folder `out`, and return its number of samples.

    `stimulus` is "signal" for the scored period of `source`, or "random" or "corners" for made-up
    inputs and state, with the length and seed of `source`. A canceller's default is "signal". A
    unit's is all three, one after another. `trace` adds every internal signal.

    `scenario` applies to "signal". Several, or "all", give a set each, in folders of their names;
    the number returned is then their sum.
    """
    kinds = [*reversed(_DRAWS), SIGNAL]
    if stimulus is not None and stimulus not in kinds:
        raise InputError(f'stimulus: "{stimulus}" is unknown; {suggest(stimulus, kinds)}')
    if (Path(out) / f"{TOP}.sv").exists():
        raise InputError(f"{out}: holds a core, with parameters of its own; use another folder")
    (spec, source), scenarios = matched(spec, source or Synthetic()), many_scenarios(scenario)
    if stimulus in _DRAWS and not all(map(is_plain, scenarios)):
        raise InputError(f"stimulus: {stimulus} is made up, and has no scenario, far end or start")
    places = [f"{each.name}/" for each in scenarios] if len(scenarios) > 1 else [""]
    with output_folder(Path(out), "vectors", [place + MANIFEST for place in places]) as staged:
        trials: Sequence[Trial | None] = [None]
        if stimulus not in _DRAWS:
            trials = Trial.prepare_each(replace(spec, unit=None), source, scenarios, progress)
        total = 0
        for place, trial in zip(places, trials, strict=True):
            if spec.unit:
                feed = _for_unit(spec, source, [stimulus] if stimulus else kinds, trial)
            elif trial:
                feed = from_trial(trial)
            else:
                feed = _made_up(spec, *_length_and_seed(source), str(stimulus))
            (staged / place).mkdir(exist_ok=True)
            total += write_stimulus(staged / place, feed, trace, progress)
        return total


def write_stimulus(folder: Path, feed: Stimulus, trace: bool, progress: Progress) -> int:
    with progress("writing vectors", feed.samples) as advance:
        samples, events = write_set(folder, feed, trace, advance)
    spec = feed.machine.spec
    text = plain_testbench(spec, samples, reference_interface(spec), events)
    write_text(folder / f"{TESTBENCH}.sv", text)
    return samples


def from_trial(trial: Trial) -> Stimulus:
    fixed = trial.fixed()
    blocks = map(fixed.encode, trial.inputs())
    return Stimulus(fixed.machine, blocks, trial.input_samples, trial.stage.origin)


def _length_and_seed(source: Source) -> tuple[int, int]:
    """A capture has no seed, and takes the defaults."""
    synthetic = source if isinstance(source, Synthetic) else Synthetic()
    return synthetic.samples, synthetic.seed


def _draw(
    spec: Spec, role: Role, draw: Draw, rng: np.random.Generator, *rows: int
) -> dict[str, Codes]:
    return {
        info.name: draw(rng, spec.format_of(info.name), (*rows, info.count, info.kind.parts))
        for info in spec.with_role(role)
    }


def _drawn_blocks(
    spec: Spec, draw: Draw, rng: np.random.Generator, samples: int
) -> Iterator[dict[str, Codes]]:
    for start in range(0, samples, BLOCK_SAMPLES):
        yield _draw(spec, Role.INPUT, draw, rng, min(BLOCK_SAMPLES, samples - start))


def _made_up(spec: Spec, samples: int, seed: int, kind: str) -> Stimulus:
    rng, machine = np.random.default_rng(seed), Machine(spec)
    state = _draw(spec, Role.STATE, _DRAWS[kind], rng)
    machine.load({**state, "adapt": np.array(spec.learning.adapt)})
    blocks = _drawn_blocks(spec, _DRAWS[kind], rng, samples)
    return Stimulus(machine, blocks, samples, {"kind": kind, "seed": seed})


def _for_unit(spec: Spec, source: Source, kinds: list[str], trial: Trial | None) -> Stimulus:
    """Corner values, `samples` random ones, and up to as many from the canceller at work."""
    machine = Machine(spec)
    samples, seed = _length_and_seed(source)
    rng = np.random.default_rng(seed)
    origin: dict[str, Any] = {"kind": "unit", "seed": seed}
    corners, real = [], []
    if "corners" in kinds:
        corners.append(_corner_operands(spec, rng))
    if trial:
        real.append(_real_operands(spec, trial, samples))
        origin["source"] = trial.stage.origin
    origin["sections"] = sections = {
        "corners": sum(map(_rows, corners)),
        "random": samples * ("random" in kinds),
        SIGNAL: sum(map(_rows, real)),
    }

    def blocks() -> Iterator[Mapping[str, Codes]]:
        yield from corners
        yield from _drawn_blocks(spec, random_codes, rng, sections["random"])
        yield from real

    return Stimulus(machine, blocks(), sum(sections.values()), origin)


def _rows(block: Mapping[str, Codes]) -> int:
    return len(next(iter(block.values())))


def _corner_operands(spec: Spec, rng: np.random.Generator) -> dict[str, Codes]:
    inputs = spec.with_role(Role.INPUT)
    formats = [spec.format_of(info.name) for info in inputs for _ in info.columns]
    table = corner_table(rng, formats, _MOST_CORNERS)
    parts = np.split(table, np.cumsum([info.kind.parts for info in inputs])[:-1], axis=1)
    return {info.name: codes[:, None] for info, codes in zip(inputs, parts, strict=True)}


def _real_operands(spec: Spec, trial: Trial, most: int) -> dict[str, Codes]:
    """Words of the canceller's signals, paired by their place, in the unit's formats."""
    behind = spec.form.units[str(spec.unit)]
    inputs = spec.with_role(Role.INPUT)
    fixed = trial.fixed()
    pair = next(trial.inputs()).part(0, _MOST_REAL_SAMPLES)
    traced = fixed.machine.run(fixed.encode(pair), [behind[info.name] for info in inputs])
    words = {
        info.name: traced[behind[info.name]].reshape(len(pair.tx), -1, info.kind.parts)
        for info in inputs
    }
    places = np.arange(max(codes.shape[1] for codes in words.values()))
    operands = {}
    for info in inputs:
        codes = words[info.name].take(places, axis=1, mode="wrap").reshape(-1, 1, info.kind.parts)
        values = trial.spec.format_of(behind[info.name]).decode(codes[:most])
        operands[info.name], _ = spec.format_of(info.name).encode(values)
    return operands
