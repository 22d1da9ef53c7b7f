"""mbnn-pnlms against the paper's best cancellers, on inputs that it was and was not designed for.

Its own figures are in fixed point, and its rivals' in floating point. Each transceiver gets the
paper's whole protocol, so every canceller is tuned again for it.
"""

import argparse
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from fdsic_hw import InputError, load_spec
from fdsic_hw.base.progress import SILENT
from fdsic_hw.base.workers.evaluator import Evaluator
from fdsic_hw.report.tables import aligned
from fdsic_hw.search.study import worker
from fdsic_hw.search.study.protocol import (
    BETAS,
    FIXED,
    GOLDEN,
    Plan,
    counted,
    measure,
    oversampling,
    reference,
)

TRANSCEIVERS: dict[str, dict[str, Any]] = {
    "the paper's": {},
    "10 dB of decay a tap": {"tap_decay_db": 10.0},
    "a Rice factor of 10 dB": {"rice_db": 10.0},
    "the strongest tap second": {"main_tap": 1},
}
# The model whose figure counts, and the spec's settings.
ENTRANTS: dict[str, tuple[str, dict[str, Any]]] = {
    "mbnn-pnlms": (FIXED, {"canceller": "mbnn-pnlms"}),
    "mbnn-pnlms, cap 1": (FIXED, {"canceller": "mbnn-pnlms", "learning.cap": 1.0}),
    "mbnn-pnlms streaming": (FIXED, {"canceller": "mbnn-pnlms", "streaming": True}),
    "wlmp-rls": (GOLDEN, {"canceller": "wlmp-rls"}),
    "mbnn-ftrl": (GOLDEN, {"canceller": "mbnn-ftrl"}),
}


def synthetic_rows(plan: Plan, folder: Path) -> list[list[str]]:
    """Mean cancellation at each beta, and how many runs diverged."""
    rows = []
    context = {"samples": plan.samples, "transceiver": plan.transceiver}
    with Evaluator(worker.__name__, context, folder, None, SILENT) as evaluator:
        figures = {"Kalman": list(reference(plan, evaluator).values())}
        for name, (model, settings) in ENTRANTS.items():
            spec = load_spec(settings=settings)
            points = measure([spec], plan._replace(fixed=model == FIXED), evaluator)
            figures[name] = [list(point.runs[model].dynamic) for point in points]
    for name, by_beta in figures.items():
        runs = [counted(by_seed) for by_seed in by_beta]
        diverged = sum(int((by_seed == 0).sum()) for by_seed in runs)
        rows.append([name, *(f"{by_seed.mean():.2f}" for by_seed in runs), str(diverged)])
    return rows


def main(arguments: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser("python -m benchmarks.fair_test", description=__doc__)
    parser.add_argument("--out", type=Path, default="out/fair-test", help="lets a run resume")
    given = parser.parse_args(arguments)
    try:
        given.out.mkdir(parents=True, exist_ok=True)
        rates = [f"{oversampling(beta):,g}x" for beta in BETAS]
        for name, transceiver in TRANSCEIVERS.items():
            plan = Plan(BETAS, range(10), range(10, 50), 10_000, transceiver, fixed=False)
            print(aligned([name, *rates, "diverged"], synthetic_rows(plan, given.out)), flush=True)
    except (InputError, OSError) as error:
        parser.error(str(error))


if __name__ == "__main__":
    main()
