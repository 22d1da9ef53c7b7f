"""The candidates, tried in the scenarios from the cheapest up, and only as far as is needed."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

from fdsic_hw.base.errors import InputError
from fdsic_hw.base.workers.evaluator import Evaluator
from fdsic_hw.inputs.scenarios.catalogue import STEADY
from fdsic_hw.search.structure.bars import SLACK_DB, YARDSTICKS, Bars
from fdsic_hw.search.structure.candidates import Candidate, candidate, paced, structures
from fdsic_hw.search.structure.offers import Seen, offer_of
from fdsic_hw.search.structure.request import Request
from fdsic_hw.search.structure.worker import AS_YARDSTICK, DIVERGED_DB, Figures
from fdsic_hw.spec import Spec, spec_document
from fdsic_hw.spec.antennas import ONE_PAIR

_WAVE = 6
_TRACKING_DB = 0.75  # adapting may beat the static figure by so much
_HOPELESS_TRIALS = 3
_CHART_POINTS = 10
_AS_CLOSE, _AS_CLOSE_DB = 0.1, 1.0  # a miss that is larger by this share, and by so much at most


class Shortlist:
    """All its figures are the golden model's, on the rehearsal."""

    def __init__(
        self, request: Request, seen: Seen, ceilings_db: Sequence[float], evaluator: Evaluator
    ) -> None:
        self._request, self._evaluator = request, evaluator
        self._structures = structures(request, seen)
        self._pace: dict[str, float] = {}
        self._candidates = self._by_cost()
        self.tried: dict[Spec, tuple[Candidate, Figures]] = {}

        self.yardstick, figures = _yardstick(request, seen, evaluator)
        self.bars = Bars(ceilings_db, figures, request.max_loss)
        best = max(db for _, db in self._structures)
        self._least_db = min(self.bars.needed[STEADY], best - request.max_loss) - _TRACKING_DB
        self._most_db = max(best, figures[STEADY]) + SLACK_DB

    def fast(self, each: Candidate) -> bool:
        return each.speed.msps >= self._request.rate

    def feasible(self, each: Candidate) -> bool:
        return self.fast(each) and not each.shortages

    def among(self, wanted: Callable[[Candidate], bool]) -> list[Candidate]:
        return [each for each in self._candidates if wanted(each)]

    def figures(self, each: Candidate) -> Figures:
        return self.tried[each.spec][1]

    def slow_down(self, spec: Spec, share: float) -> None:
        """A core of this form was routed at that share of its estimated speed."""
        self._pace[spec.form.name] = share
        self._candidates = self._by_cost()

    def cheapest(
        self, pool: Iterable[Candidate], spare: float = 0.0, ample: bool = False
    ) -> Candidate | None:
        """The first that has so many dB to spare; if `ample`, beyond the reserve."""
        if self.bars.needed[STEADY] + spare > self._most_db:
            return None  # the radio has a part that no core has, so none is worth a trial
        waiting = [each for each in pool if each.static_db >= self._least_db]
        while waiting := [each for each in waiting if not self._given_up(each)]:
            wave, waiting = waiting[:_WAVE], waiting[_WAVE:]
            for each, figures in zip(wave, self._try(wave), strict=True):
                if self.bars.ample(figures, spare) if ample else self.bars.margin(figures) >= spare:
                    return each
        return None

    def closest(self, pool: Sequence[Candidate], spare: float = 0.0) -> Candidate:
        """The cheapest of those that come about the nearest to having so many dB to spare."""
        ranked = sorted(pool, key=lambda each: -each.static_db)
        firsts = {each.spec.form.name: each for each in reversed(ranked)}
        self._try([*ranked[:_WAVE], *firsts.values()])
        known = [each for each in pool if each.spec in self.tried]
        best = max(known, key=lambda each: self.bars.margin(self.figures(each)))
        miss = max(spare - self.bars.margin(self.figures(best)), 0)
        return self.cheapest(pool, spare - miss - min(_AS_CLOSE * miss, _AS_CLOSE_DB)) or best

    def chart(self) -> None:
        """Try some along the whole range of DSP blocks, so that the choice can be seen in place."""
        front: list[Candidate] = []
        pool = self.among(self.fast) or self._candidates
        for each in sorted(pool, key=lambda each: (each.area.dsps, -each.static_db)):
            if each.spec.streaming and (not front or each.static_db > front[-1].static_db):
                front.append(each)
        self._try([*front[:: len(front) // _CHART_POINTS + 1], *front[-1:]])

    def _by_cost(self) -> list[Candidate]:
        found = [candidate(self._request, *each, self._pace) for each in self._structures]
        return sorted(found, key=lambda each: each.cost)

    def _try(self, wave: Sequence[Candidate]) -> list[Figures]:
        found = self._evaluator.map("trying structures", [spec_document(c.spec) for c in wave])
        refused = dict.fromkeys(self.bars.yardstick, DIVERGED_DB)
        found = [refused if isinstance(figures, str) else figures for figures in found]
        self.tried |= {each.spec: (each, db) for each, db in zip(wave, found, strict=True)}
        return found

    def _given_up(self, each: Candidate) -> bool:
        """A way of learning that keeps failing by far is not cured by more taps."""
        failures = Counter(
            spec.form.name
            for spec, (_, figures) in self.tried.items()
            if self.bars.margin(figures) < min(self.bars.margins(figures)[STEADY], 0) - SLACK_DB
            or figures[STEADY] == DIVERGED_DB
        )
        form = each.spec.form
        return form is not self.yardstick.form and failures[form.name] >= _HOPELESS_TRIALS


def _yardstick(request: Request, seen: Seen, evaluator: Evaluator) -> tuple[Spec, Figures]:
    """The one with the higher mean over the scenarios."""
    specs = [
        paced(
            replace(request, held={}).spec(form, **offer_of(form.block.module).generous(seen).keys),
            0,
        )
        for form in YARDSTICKS
        if form.block.has_antennas or seen.recording.antennas == ONE_PAIR
    ]
    found = evaluator.map("the yardstick", [{AS_YARDSTICK: spec_document(spec)} for spec in specs])
    if not (able := [pair for pair in zip(specs, found, strict=True) if isinstance(pair[1], dict)]):
        raise InputError(found[0])
    return max(able, key=lambda pair: sum(pair[1].values()))
