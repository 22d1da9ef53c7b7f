"""Which size of the same canceller would cancel more of a capture, by static fits."""

from collections.abc import Callable

from fdsic_hw.inputs.diagnosis.survey import LINEAR, Survey
from fdsic_hw.models.golden.regression import Regression
from fdsic_hw.models.scoring.trial import Trial
from fdsic_hw.spec.block import MAX_ORDER

_WORTH_DB = 3.0
_NEAR_THE_BEST_DB = 1.0
_POOR_DB = 20.0
_TAPS = (3, 5, 7, 9, 13, 17, 24, 32)


def advise(trial: Trial, ceiling_db: Callable[[], float]) -> tuple[str, ...]:
    """A line for each change that gains 3 dB. None while the recording has a warning, and none
    for a canceller that takes its size from the budget."""
    spec, recording, golden = trial.spec, trial.recording, trial.trained
    if not recording.measured or recording.warnings or spec.form.sizes_itself:
        return ()
    linear = isinstance(golden, Regression) and golden.powers(spec) == [(1, 0)]
    taps, order = spec.taps, LINEAR if linear else spec.order
    survey = Survey(recording.training, taps)
    now, gains = survey.cancellation(taps, order), {}

    def flags(more: int, higher: int) -> str:
        changes = [f"--taps {more}"] * (more != taps)
        kind = "a nonlinear canceller at " * linear
        return " with ".join(changes + [f"{kind}--order {higher}"] * (higher != order))

    more = sorted({taps, survey.most_taps, *(m for m in _TAPS if taps < m < survey.most_taps)})
    higher = [order, *(p for p in range(1, MAX_ORDER + 1, 2) if p > order)]
    largest = max(survey.cancellation(m, p) for m, p in ((more[-1], higher[-1]), (more[-1], order)))
    if largest > now + _WORTH_DB / 2:
        for size in (_smallest(survey, more, [order]), _smallest(survey, [taps], higher)):
            if survey.cancellation(*size) >= now + _WORTH_DB:
                gains[flags(*size)] = survey.cancellation(*size)
        if largest >= max([now, *gains.values()]) + _WORTH_DB:  # each limits the other
            size = _smallest(survey, more, higher)
            if survey.cancellation(*size) >= now + _WORTH_DB:
                gains[flags(*size)] = survey.cancellation(*size)
    if not recording.alignment.fractional_delay and (fraction := survey.best_fraction(taps, order)):
        figure = survey.cancellation(taps, order, fraction)
        if figure >= now + _WORTH_DB:
            gains[f"--fractional-delay auto (about {fraction:+.2f} samples)"] = figure

    if not gains and now < _POOR_DB and max(largest, ceiling_db()) < now + _WORTH_DB:
        return (
            f"a static fit to the training part gives {now:.0f} dB, and no more taps or higher "
            "order gain 3 dB: the rest is noise, another signal, or a channel that moves",
        )
    return tuple(
        f"{change} would help: a static fit to the training part gives {figure:.0f} dB in place of "
        f"{now:.0f} dB"
        for change, figure in sorted(gains.items(), key=lambda item: -item[1])
    )


def _smallest(survey: Survey, taps: list[int], orders: list[int]) -> tuple[int, int]:
    """The lowest order, then the fewest taps, that come near the largest of both."""
    enough = survey.cancellation(taps[-1], orders[-1]) - _NEAR_THE_BEST_DB
    order = next(p for p in orders if survey.cancellation(taps[-1], p) >= enough)
    return next(m for m in taps if survey.cancellation(m, order) >= enough), order
