"""What a recording allows, and what stands in the way."""

from contextlib import nullcontext
from copy import deepcopy
from os import PathLike
from pathlib import Path

from fdsic_hw.base.writing import output_folder
from fdsic_hw.inputs.budget.allowance import appraised
from fdsic_hw.inputs.budget.result import BudgetResult
from fdsic_hw.inputs.budget.rungs import Rung
from fdsic_hw.inputs.recording import Source
from fdsic_hw.inputs.synthetic.source import Synthetic
from fdsic_hw.report.budget_report import FILES, write_budget

TAPS, ORDER = 3, 5
"""A capture is made ready for some canceller. This one asks for the fewest samples."""


def budget(source: Source | None = None, *, out: str | PathLike[str] | None = None) -> BudgetResult:
    """Fit a static model of the whole radio, part by part, and score it on the scored period.

    `source` is a `Capture`, or by default a `Synthetic`. `out` gets budget.html and budget.json.

    >>> from fdsic_hw import Synthetic, budget
    >>> found = budget(Synthetic(beta=1))
    >>> round(found.ceiling_db), round(found.floor_db), found.steps[0]["name"]
    (40, 40, 'linear')
    """
    with output_folder(Path(out), "budget", FILES) if out is not None else nullcontext() as staged:
        recording = (source or Synthetic()).record(TAPS, ORDER)
        assert recording.excerpt
        allowance, ladder = appraised(recording.excerpt())
        optional = [rung for rung in ladder.present if rung is not Rung.LINEAR]
        result = BudgetResult(
            origin=deepcopy(recording.origin),
            warnings=recording.warnings + allowance.warnings,
            notes=recording.notes + allowance.unknown,
            _allowance=allowance,
            _without={rung: ladder.cancellation(ladder.lacking(rung)) for rung in optional},
        )
        if staged:
            write_budget(staged, result, ladder)
    return result
