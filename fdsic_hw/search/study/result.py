"""What a study found."""

from dataclasses import dataclass
from typing import Any

from fdsic_hw.models.scoring.result import finite
from fdsic_hw.search.study.far_end import Sweep
from fdsic_hw.search.study.protocol import FIXED, GOLDEN, Plan, Point, counted, oversampling
from fdsic_hw.spec import spec_document

FORMAT_VERSION = 1


@dataclass(frozen=True)
class StudyResult:
    _plan: Plan
    _points: list[Point]
    _reference: dict[float, list[float]]
    _flops: dict[str, int]
    _ours: frozenset[str]
    _sweep: Sweep

    @property
    def far_end(self) -> list[dict[str, Any]]:
        """A row for each canceller and power of a white far end, at the slowest drift: the mean
        when it is tuned for that power, when it is tuned without a far end, and when frozen."""
        return self._sweep.rows

    @property
    def far_end_reference(self) -> list[dict[str, float]]:
        """A Kalman filter that is also given the far end's power."""
        return self._sweep.reference

    @property
    def results(self) -> list[dict[str, Any]]:
        """A row for each canceller and beta. Its figures are the datapath's if that ran."""
        return [self._row(point) for point in self._points]

    @property
    def reference(self) -> list[dict[str, float]]:
        """A Kalman filter that is given the true statistics, at each beta."""
        return [
            {
                "beta": beta,
                "oversampling": oversampling(beta),
                "dynamic_db": float(counted(figures).mean()),
                "dynamic_std_db": float(counted(figures).std(ddof=1)),
            }
            for beta, figures in self._reference.items()
        ]

    @property
    def runs(self) -> list[dict[str, Any]]:
        """Every run as it came, a diverged one too."""
        return [
            {
                "canceller": point.spec.canceller,
                "streaming": point.spec.streaming,
                "beta": point.beta,
                "seed": seed,
                "model": model,
                "static_db": finite(static),
                "dynamic_db": finite(dynamic),
                "diverged": not dynamic > 0,
            }
            for point in self._points
            for model, runs in point.runs.items()
            for seed, static, dynamic in zip(
                self._plan.result_seeds, runs.static, runs.dynamic, strict=True
            )
        ]

    def to_dict(self) -> dict[str, Any]:
        plan = self._plan
        specs = {point.spec.form.name: spec_document(point.spec) for point in self._points}
        return {
            "format_version": FORMAT_VERSION,
            "fixed": plan.fixed,
            "tuning_seeds": list(plan.tuning_seeds),
            "result_seeds": list(plan.result_seeds),
            "samples": plan.samples,
            "transceiver": plan.transceiver,
            "results": self.results,
            "reference": self.reference,
            "far_end": self.far_end,
            "far_end_reference": self.far_end_reference,
            "specs": {
                name: {key: value for key, value in spec.items() if key != "learning"}
                for name, spec in specs.items()
            },
        }

    def _row(self, point: Point) -> dict[str, Any]:
        name, golden = point.spec.form.name, point.runs[GOLDEN].statistics()
        figures = golden
        if FIXED in point.runs:
            figures = point.runs[FIXED].statistics()
            figures |= {f"golden_{key}": value for key, value in golden.items()}
            figures["loss_db"] = golden["dynamic_db"] - figures["dynamic_db"]
        return {
            "canceller": point.spec.canceller,
            "streaming": point.spec.streaming,
            "in_paper": name not in self._ours,
            "beta": point.beta,
            "oversampling": oversampling(point.beta),
            **figures,
            "flops": self._flops[name] * oversampling(point.beta),
            "learning": dict(point.spec.learning),
        }
