"""The evaluations of a study: one data set each."""

from collections.abc import Callable
from copy import deepcopy
from typing import Any

from fdsic_hw.inputs.recording import Pair
from fdsic_hw.inputs.scenarios.catalogue import WHITE, Scenario
from fdsic_hw.inputs.scenarios.radio import Radio
from fdsic_hw.inputs.scenarios.stage import Stage
from fdsic_hw.inputs.synthetic.source import Synthetic
from fdsic_hw.models.golden import golden_class
from fdsic_hw.models.golden.base import Golden
from fdsic_hw.models.runtime.converters import Fixed
from fdsic_hw.models.scoring.scores import fixed_db, golden_db
from fdsic_hw.search.study.kalman import kalman_db
from fdsic_hw.search.study.protocol import FIXED, GOLDEN
from fdsic_hw.spec.parse import build_spec, flatten


def prepare(context: dict[str, Any]) -> Callable[[dict[str, Any]], Any]:
    def evaluate(task: dict[str, Any]) -> Any:
        """A figure for the reference; or the figures of a spec at each of some settings."""
        source = Synthetic(beta=task["beta"], seed=task["seed"], **context)
        # White, so that the Kalman filter's model of it is the true one.
        scenario = Scenario(far_end=task["far_end"], far_end_kind=WHITE)
        if "spec" not in task:
            return kalman_db(source, scenario)
        spec = build_spec(flatten(task["spec"], ""))
        specs = [spec.with_learning(**settings) for settings in task["settings"]]
        recording = source.record(spec.taps, spec.order)
        stage = Stage(Radio(source, recording, spec.taps), scenario)
        return [
            _figures(golden, recording.training, stage.scenes, task["fixed"])
            for golden in golden_class(spec).fit_each(specs, recording.training)
        ]

    return evaluate


def _figures(
    golden: Golden, static: Pair, dynamic: Callable[[], Any], fixed: bool
) -> dict[str, Any]:
    """The static figure replays the static period with the weights frozen."""
    taps, frozen = golden.spec.taps, deepcopy(golden)
    frozen.process(static.part(0, taps), adapt=False)  # fills the delay line
    rest = [static.part(taps, None)]
    figures = {}
    if fixed:
        still = Fixed(golden.spec.with_learning(adapt=False), frozen, 0j)
        adapting = Fixed(golden.spec, golden, 0j)
        figures[FIXED] = [fixed_db(still, rest), fixed_db(adapting, dynamic())]
    adapt = golden.spec.learning.adapt
    figures[GOLDEN] = [golden_db(frozen, rest, False), golden_db(golden, dynamic(), adapt)]
    return figures
