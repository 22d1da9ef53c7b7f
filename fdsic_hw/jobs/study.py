"""The paper's experiment."""

from collections.abc import Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import Any

from fdsic_hw.base.errors import InputError
from fdsic_hw.base.progress import SILENT, Progress
from fdsic_hw.base.workers.evaluator import Evaluator
from fdsic_hw.base.writing import output_folder
from fdsic_hw.inputs.scenarios.catalogue import Scenario
from fdsic_hw.inputs.synthetic.source import Synthetic
from fdsic_hw.models.runtime.machine import exact_bits
from fdsic_hw.search.study import worker
from fdsic_hw.search.study.counting import datapath_counts
from fdsic_hw.search.study.far_end import FAR_ENDS, sweep
from fdsic_hw.search.study.paper import paper_counts
from fdsic_hw.search.study.protocol import BETAS, Plan, measure, reference
from fdsic_hw.search.study.report import FILES, write_study
from fdsic_hw.search.study.result import StudyResult
from fdsic_hw.spec import Spec
from fdsic_hw.spec.antennas import ONE_PAIR

# Seeds to tune on, seeds to report on, and dynamic samples.
_FULL = (10, 40, 10_000)
_QUICK = (2, 4, 2_000)


def run_study(
    specs: Sequence[Spec],
    out: str | PathLike[str],
    *,
    fixed: bool = False,
    quick: bool = False,
    seed: int = 0,
    betas: Sequence[float] = BETAS,
    far_ends: Sequence[float] = FAR_ENDS,
    samples: int | None = None,
    transceiver: Mapping[str, Any] | None = None,
    scheduler: str | None = None,
    progress: Progress = SILENT,
) -> StudyResult:
    """Run the paper's protocol on each spec, and write its figures, tables and report to `out`.

    Settings that a spec leaves "auto" are tuned for each beta on 10 seeds, counted from `seed`,
    and the next 40 give the results. `fixed` runs the datapaths beside the golden models. At the
    last beta it is all done again with a far end at each of `far_ends`, in dB.
    A study that was killed resumes. `scheduler` is the address of a Dask cluster.
    """
    tuning, scored, length = _QUICK if quick else _FULL
    plan = Plan(
        sorted(set(betas)),
        range(seed, seed + tuning),
        range(seed + tuning, seed + tuning + scored),
        length if samples is None else samples,
        dict(transceiver or {}),
        fixed,
        sorted(
            {level for each in far_ends if (level := Scenario(far_end=each).far_end) is not None}
        ),
    )
    _check(specs, plan)
    folder, context = Path(out), {"samples": plan.samples, "transceiver": plan.transceiver}
    with output_folder(folder, "study", FILES) as staged:
        with Evaluator(worker.__name__, context, folder, scheduler, progress) as evaluator:
            points, bound = measure(specs, plan, evaluator), reference(plan, evaluator)
            swept = sweep(specs, points, plan, evaluator)
        ours = frozenset(spec.form.name for spec in specs if not paper_counts(spec))
        flops = {spec.form.name: _flops(spec) for spec in specs}
        result = StudyResult(plan, points, bound, flops, ours, swept)
        write_study(staged, result)
    return result


def _check(specs: Sequence[Spec], plan: Plan) -> None:
    names = [spec.form.name for spec in specs]
    if not names or len(set(names)) < len(names) or any(spec.unit for spec in specs):
        raise InputError("specs: give one spec for each canceller to study, and none for a unit")
    if not plan.betas or plan.betas[-1] == 1:
        raise InputError("beta: give at least one, each below 1")
    for beta in plan.betas:
        seed = plan.tuning_seeds[0]
        source = Synthetic(beta=beta, seed=seed, samples=plan.samples, transceiver=plan.transceiver)
    if {source.antennas, *(spec.shape.antennas for spec in specs)} != {ONE_PAIR}:
        raise InputError("antennas: the paper's experiment has one pair; leave them out")
    for spec in specs if plan.fixed else ():
        exact_bits(spec)


def _flops(spec: Spec) -> int:
    paper = paper_counts(spec)
    return (paper.flops if paper else None) or datapath_counts(spec).flops or 0
