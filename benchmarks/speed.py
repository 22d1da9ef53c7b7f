"""Each datapath beside the same arithmetic in plain C, in APyTypes and in fxpmath."""

import time
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import numpy as np

from benchmarks.array_models import MODELS
from benchmarks.libraries import ApyTypes, FxpMath, Library
from benchmarks.plain_c import compile_c
from fdsic_hw import Spec, Synthetic, load_spec
from fdsic_hw.base.arrays import Codes, from_pairs, to_pairs
from fdsic_hw.models.runtime.machine import exact_bits
from fdsic_hw.models.scoring.trial import Trial
from fdsic_hw.report.tables import aligned
from fdsic_hw.spec import FORMS, Form

OURS = "fdsic-hw"
SAMPLES = 500_000
_SECONDS_A_TRIAL = 0.1
_TRIALS = 15
WHOLE_CHAIN = {"clusters": [[0, 15], [272, 277]], "order": 9, "image_taps": 3, "receiver": True}
"""As a radio with a wall needs it."""

Contender = Callable[[int], Codes]
"""The residual of the first so many samples."""


def contenders(form: Form, samples: int = SAMPLES, **settings: Any) -> dict[str, Contender]:
    spec = load_spec(**form._asdict(), settings=settings)
    trial = Trial.prepare(spec, Synthetic(samples=samples))
    spec, fixed = trial.spec, trial.fixed()
    blocks = [fixed.encode(pair) for pair in trial.inputs()]
    inputs = {name: np.concatenate([block[name] for block in blocks]) for name in blocks[0]}
    state = fixed.machine.state

    def head(samples: int) -> dict[str, Codes]:
        return {name: codes[:samples] for name, codes in inputs.items()}

    def ours(samples: int) -> Codes:
        fixed.machine.load(state)
        return fixed.machine.run(head(samples))["residual"][:, 0]

    def in_library(library: Library, samples: int) -> Codes:
        residual = MODELS[str(form)](library, spec, _values(spec, {**state, **head(samples)}))
        return spec.formats["residual"].encode(to_pairs(residual))[0]

    found: dict[str, Contender] = {OURS: ours}
    if in_c := compile_c(spec):
        found["C"] = lambda samples: in_c(state, head(samples))
    for kind in (ApyTypes, FxpMath) if str(form) in MODELS else ():
        if exact_bits(spec) <= kind.exact_bits:
            found[kind.name] = partial(in_library, kind(spec))
    return found


def _values(spec: Spec, codes: Mapping[str, Codes]) -> dict[str, np.ndarray]:
    floats = {name: spec.format_of(name).decode(words) for name, words in codes.items()}
    return {k: (from_pairs(v) if v.shape[-1] == 2 else v).ravel() for k, v in floats.items()}


def race(found: Mapping[str, Contender]) -> dict[str, float]:
    """Seconds a sample: the best of several trials, taken in turn so that all meet one machine."""
    lengths, best = dict.fromkeys(found, 10), dict.fromkeys(found, np.inf)
    expected = found[OURS](0)
    for _ in range(_TRIALS):
        for name, contender in found.items():
            start = time.thread_time()
            residual = contender(lengths[name])
            best[name] = min(best[name], (time.thread_time() - start) / lengths[name])
            if len(expected) < len(residual):
                expected = found[OURS](len(residual))
            if not np.array_equal(residual, expected[: lengths[name]]):
                raise SystemExit(f"{name} gives other bits than the datapath")
            lengths[name] = int(np.clip(_SECONDS_A_TRIAL / best[name], 20, SAMPLES))
    return best


def _ratio(ratio: float) -> str:
    return f"{ratio:,.{2 * (ratio < 10)}f}" if ratio else "-"


def main() -> None:
    rows = []
    cases: dict[str, tuple[Form, dict[str, Any]]] = {str(form): (form, {}) for form in FORMS}
    cases["mbnn-chain, with every part"] = Form("mbnn-chain", True), WHOLE_CHAIN
    for name, (form, settings) in cases.items():
        seconds = race(contenders(form, **settings))
        ours = seconds[OURS]
        ratios = [ours / seconds.get("C", np.inf)]
        ratios += [seconds.get(name, 0) / ours for name in (ApyTypes.name, FxpMath.name)]
        rows.append([name, f"{ours * 1e6:.3f}", *map(_ratio, ratios)])
    print("All gave the same bits.")
    titles = ["canceller", "us a sample", "times C's", "APyTypes takes", "fxpmath takes"]
    print(aligned(titles, rows))


if __name__ == "__main__":
    main()
