"""What a recording allows, and what stands in the way."""

import math
from collections.abc import Iterator, Sequence
from contextlib import nullcontext
from copy import deepcopy
from os import PathLike
from pathlib import Path

from fdsic_hw.base.writing import output_folder
from fdsic_hw.inputs.budget.allowance import Allowance, appraised
from fdsic_hw.inputs.budget.ladder import Ladder
from fdsic_hw.inputs.budget.result import BudgetResult, Reception
from fdsic_hw.inputs.budget.rungs import Rung
from fdsic_hw.inputs.recording import Alignment, Source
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
        assert recording.excerpts
        found = list(map(appraised, recording.excerpts()))
        allowances, ladders = zip(*found, strict=True)
        result = BudgetResult(
            origin=deepcopy(recording.origin),
            warnings=recording.warnings + tuple(x for each in allowances for x in each.warnings),
            notes=recording.notes + tuple(_notes(allowances)),
            _heard=tuple(_reception(*each, recording.alignment, r) for r, each in enumerate(found)),
        )
        if staged:
            write_budget(staged, result, ladders[result._worst])
    return result


def _reception(allowance: Allowance, ladder: Ladder, alignment: Alignment, r: int) -> Reception:
    """With its couplings at the scales at which the signals were recorded."""
    shifts = (shift - alignment.rx_shifts[r] for shift in alignment.tx_shifts)
    each = zip(allowance.couplings_db, shifts, strict=True)
    couplings = tuple(None if db is None else db + 20 * math.log10(2) * n for db, n in each)
    optional = (rung for rung in ladder.present if rung is not Rung.LINEAR)
    without: dict[Rung, float] = {
        rung: ladder.cancellation(ladder.lacking(rung)) for rung in optional
    }
    return Reception(allowance._replace(couplings_db=couplings), without)


def _notes(allowances: Sequence[Allowance]) -> Iterator[str]:
    """One that does not hold for every receiver names its own."""
    own = [each.related + each.unknown for each in allowances]
    yield from (text for text in own[0] if all(text in texts for texts in own))
    for r, texts in enumerate(own):
        yield from (f"at rx {r}, {text}" for text in texts if any(text not in x for x in own))
