"""Each datapath beside the same arithmetic in APyTypes, in fxpmath and in plain C."""

import time
from collections.abc import Callable, Mapping
from functools import partial

import numpy as np

from benchmarks.array_models import MODELS
from benchmarks.libraries import ApyTypes, FxpMath, Library
from benchmarks.plain_c import compile_c
from fdsic_hw import Spec, Synthetic, load_spec
from fdsic_hw.arrays import Codes, from_pairs, to_pairs
from fdsic_hw.datapath.machine import exact_bits
from fdsic_hw.datapath.trial import Trial
from fdsic_hw.report.tables import aligned

OURS = "fdsic-hw"
SAMPLES = 20_000
_SECONDS_A_TRIAL = 0.2
_TRIALS = 9

Contender = Callable[[int], Codes]
"""The residual of the first so many samples."""


def contenders(canceller: str) -> dict[str, Contender]:
    trial = Trial.prepare(load_spec(canceller=canceller), Synthetic(samples=SAMPLES))
    spec, fixed = trial.spec, trial.fixed()
    state, inputs = fixed.machine.state, fixed.encode(next(trial.recording.scored()))

    def head(samples: int) -> dict[str, Codes]:
        return {name: codes[:samples] for name, codes in inputs.items()}

    def ours(samples: int) -> Codes:
        fixed.machine.load(state)
        return fixed.machine.run(head(samples))["residual"][:, 0]

    def in_library(library: Library, samples: int) -> Codes:
        residual = MODELS[canceller](library, spec, _values(spec, {**state, **head(samples)}))
        return spec.formats["residual"].encode(to_pairs(residual))[0]

    found: dict[str, Contender] = {OURS: ours}
    if in_c := compile_c(spec):
        found["C"] = lambda samples: in_c(state, head(samples))
    for library in (ApyTypes(spec), FxpMath(spec)):
        if exact_bits(spec) <= library.exact_bits:
            found[library.name] = partial(in_library, library)
    return found


def _values(spec: Spec, codes: Mapping[str, Codes]) -> dict[str, np.ndarray]:
    floats = {name: spec.format_of(name).decode(words) for name, words in codes.items()}
    return {k: (from_pairs(v) if v.shape[-1] == 2 else v).ravel() for k, v in floats.items()}


def race(found: Mapping[str, Contender]) -> dict[str, float]:
    """Seconds a sample: the best of several trials, taken in turn so that all meet one machine."""
    expected = found[OURS](SAMPLES)
    lengths, best = dict.fromkeys(found, 10), dict.fromkeys(found, np.inf)
    for _ in range(_TRIALS):
        for name, contender in found.items():
            start = time.thread_time()
            residual = contender(lengths[name])
            best[name] = min(best[name], (time.thread_time() - start) / lengths[name])
            if not np.array_equal(residual, expected[: lengths[name]]):
                raise SystemExit(f"{name} gives other bits than the datapath")
            lengths[name] = int(np.clip(_SECONDS_A_TRIAL / best[name], 100, SAMPLES))
    return best


def main() -> None:
    rows = []
    for canceller in MODELS:
        seconds = race(contenders(canceller))
        ratios = [seconds.get(name, 0) / seconds[OURS] for name in ("C", "APyTypes", "fxpmath")]
        cells = [f"{ratio:,.{2 * (ratio < 10)}f}" if ratio else "-" for ratio in ratios]
        rows.append([canceller, f"{seconds[OURS] * 1e6:.3f}", *cells])
    print("Time as a multiple of the datapath's. All gave the same bits.")
    print(aligned(["canceller", "datapath, us a sample", "C", "APyTypes", "fxpmath"], rows))


if __name__ == "__main__":
    main()
