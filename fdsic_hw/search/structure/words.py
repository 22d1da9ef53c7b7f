"""The word lengths of a chosen structure, with what it has to spare in each scenario."""

from collections.abc import Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

from fdsic_hw.base.progress import Progress
from fdsic_hw.base.workers.evaluator import Evaluator
from fdsic_hw.hardware.cost.area import device_cost
from fdsic_hw.inputs.scenarios.catalogue import STEADY
from fdsic_hw.models.scoring.trial import Trial
from fdsic_hw.search.structure.rehearsal import SEEDS
from fdsic_hw.search.structure.request import Request
from fdsic_hw.search.words import cases, plan, search, worker
from fdsic_hw.search.words.judge import Judge, Panel
from fdsic_hw.search.words.loss import Loss
from fdsic_hw.search.words.moves import FRACTION, ROUNDING, Move
from fdsic_hw.search.words.ranges import merged
from fdsic_hw.spec import Spec
from fdsic_hw.spec.antennas import ONE_PAIR

_SEEDS = 4
_HEADROOM_BITS = 1  # above the highest peak that was seen: a recording is short, and a radio is not
_SHARE = 0.5  # of each margin; the rest is for samples that the search has not seen
_MOST_DB = 1.0  # words that lose more than this have changed how the canceller learns


class Trail(NamedTuple):
    specs: list[Spec]  # ever cheaper, from the trials' own or a wider one
    borne: Mapping[str, float]  # the dB that they may lose, where that is more than `allowance`


class _Sharing(Judge):
    """Counts each scenario's loss as a share of what it is allowed."""

    allowed: dict[str, float]

    def losses(
        self, label: str, trials: Sequence[tuple[Spec, Panel]]
    ) -> list[dict[str, list[Loss]]]:
        return [
            {name: [_share(loss, self.allowed[name]) for loss in each] for name, each in by.items()}
            for by in super().losses(label, trials)
        ]


def allowance(margin: float) -> float:
    """What the words may lose in a scenario where the structure has this margin, in dB."""
    return min(_SHARE * margin, _MOST_DB)


def _borne(judge: _Sharing, start: Spec, margins: Mapping[str, float]) -> dict[str, float]:
    """With several antennas the start's words are not made longer, unless `steady` needs that. What
    they lose elsewhere is mostly a vote that went the other way at some receiver, and longer words
    would double the multipliers. So that much is allowed too."""
    each = zip(judge.scenarios, judge.charges[start], strict=True)
    lost = {name: share * judge.allowed[name] for name, share in each if share > 1}
    if start.shape.antennas == ONE_PAIR or lost.get(STEADY, 0) >= margins[STEADY]:
        return {}
    return {
        name: db + allowance(margins[name] - db * (name == STEADY)) for name, db in lost.items()
    }


def _share(loss: Loss, allowed: float) -> Loss:
    return Loss(loss.db / allowed, [db / allowed for db in loss.windows])


def shorter_words(
    request: Request,
    trials: list[Trial],
    margins: Mapping[str, float],
    folder: Path,
    scheduler: str | None,
    progress: Progress,
) -> Trail:
    start, first = trials[0].spec, trials[0].stage.seed + SEEDS  # the rehearsal's seeds confirm
    price = partial(device_cost, device=request.device)
    with Evaluator(worker.__name__, cases.describe(trials), folder, scheduler, progress) as pool:
        judge = _Sharing(pool, list(margins), range(first, first + _SEEDS), price)
        judge.allowed = {name: allowance(margin) for name, margin in margins.items()}
        wide, free = start, request.free(start)
        lossy = judge.score("start", start) > 1
        judge.allowed |= (borne := _borne(judge, start, margins))
        if lossy and not borne:
            wide = search.widen(judge, start, free, 1 / search.AMPLE)
        ranges = judge.ranges(wide)
        wide, free = plan.without_idle(start, wide, ranges, free)
        if not free or judge.score("start", wide) > 1:
            return Trail([wide], borne)
        base = search.fit_ranges(wide, merged(ranges.values()), free, _HEADROOM_BITS)
        if judge.score("ranges", base) > 1:
            base = wide
        moves = [Move(name, axis) for name in free for axis in (FRACTION, ROUNDING)]
        shorter = plan.descend(judge, base, ranges, moves, 1.0, 1)[1]
        return Trail(list(dict.fromkeys([wide, *shorter])), borne)
