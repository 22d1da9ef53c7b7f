"""The whole search: a structure, its word lengths, the score, the routing; and again if need be."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from fdsic_hw.base.errors import InputError
from fdsic_hw.base.progress import Progress
from fdsic_hw.base.workers.evaluator import Evaluator
from fdsic_hw.base.workers.journal import Journal
from fdsic_hw.hardware.cost.speed import estimate_speed
from fdsic_hw.hardware.cost.wrapped import estimated, routed, wrapped_estimate
from fdsic_hw.hardware.synth.devices import Device
from fdsic_hw.hardware.wrapper.initial import Initial
from fdsic_hw.inputs.budget.allowance import Allowance, allowances_of
from fdsic_hw.inputs.recording import Recording, Source
from fdsic_hw.inputs.scenarios.stage import Stage
from fdsic_hw.models.scoring.race import score_each
from fdsic_hw.models.scoring.trial import Trial
from fdsic_hw.report.summary import describe_spec
from fdsic_hw.search.structure import worker
from fdsic_hw.search.structure.bars import Bars, bar_under
from fdsic_hw.search.structure.candidates import Candidate, paced
from fdsic_hw.search.structure.finalist import DEVICE, RATE, Finalist, Showing
from fdsic_hw.search.structure.offers import Seen
from fdsic_hw.search.structure.rehearsal import rehearsal_of, rehearsals, tuned, without_scored_part
from fdsic_hw.search.structure.request import Request
from fdsic_hw.search.structure.shortlist import Shortlist
from fdsic_hw.search.structure.words import Trail, allowance, shorter_words
from fdsic_hw.search.words.cases import MAX_SAMPLES
from fdsic_hw.spec import Spec
from fdsic_hw.spec.block import MAX_ORDER, MAX_TAPS
from fdsic_hw.spec.model import with_formats

MOST_ROUNDS = 5
_THIN_ROUNDS = 3  # after so many cancelled too little, the next must have the reserve
_LEAST_TRAINING = 1000
_LEAST_CEILING_DB = 3.0
_LEAST_MARGIN_DB = 0.02  # with less there is nothing to spend on word lengths
_CONFIRMED = 1.5  # on other samples, words may lose this many times what the search allowed them

Say = Callable[[str], None]


class Found(NamedTuple):
    answer: Finalist  # or the closest
    finalists: list[Finalist]
    shortlist: Shortlist
    allowance: Allowance
    able: Candidate | None  # if the answer cancels too little: one that would do, but for a limit
    watched: list[Showing]  # of the answer, in the scenarios that did not bind it


@dataclass
class Search:
    request: Request
    source: Source
    folder: Path  # of the journal
    scheduler: str | None
    progress: Progress
    say: Say

    def __post_init__(self) -> None:
        self._rehearsal = rehearsal_of(self.source)
        self._trails: dict[Spec, Trail] = {}

    def run(self) -> Found:
        self.say(f"a static model allows {self._allowance.ceiling_db:.2f} dB")
        finalists: list[Finalist] = []
        with self._shortlist() as shortlist:
            self.say("trying structures")
            shortlist.chart()
            for each in self._promising(shortlist, finalists):
                best, *beaten = self._with_rival(self._scored(each, shortlist), shortlist)
                finalists += [*beaten, latest := self._routed(best)]
                if not latest.failures:
                    return self._found(latest, finalists, shortlist, None)
                self.say(f"that misses: {'; '.join(latest.failures.values())}")
            answer = max((each for each in finalists if not each.outbid), key=_closeness)
            able = None
            if answer.margin < 0 and not shortlist.bars.ample(shortlist.figures(answer.candidate)):
                others = shortlist.among(lambda each: not shortlist.feasible(each))
                able = shortlist.cheapest(
                    sorted(others, key=lambda c: not shortlist.fast(c)), ample=True
                )
        return self._found(answer, finalists, shortlist, able)

    def _found(
        self,
        answer: Finalist,
        finalists: list[Finalist],
        shortlist: Shortlist,
        able: Candidate | None,
    ) -> Found:
        watched = list(self._watched(answer.trial, shortlist.yardstick))
        return Found(answer, finalists, shortlist, self._allowance, able, watched)

    def _watched(self, answer: Trial, yardstick: Spec) -> Iterator[Showing]:
        """Both keep the settings that they were given for the scenarios that bind."""
        request = self.request

        def moved(trial: Trial) -> list[Trial]:
            return [replace(trial, stage=Stage(trial.stage.radio, s)) for s in request.watched]

        if request.watched:
            marks = tuned(yardstick, self.source, request.scenarios)[0]
            figures = worker.yardstick_figures([moved(marks)]).values()
            for run, db in zip(score_each(moved(answer), self.progress), figures, strict=True):
                yield Showing(run, db, bar_under(db, request.max_loss), False)

    def _promising(self, shortlist: Shortlist, finalists: list[Finalist]) -> Iterator[Candidate]:
        """Each takes account of why the `finalists` before it failed."""

        def untried(each: Candidate) -> bool:
            fresh = all(each.spec != done.candidate.spec or done.outbid for done in finalists)
            return fresh and shortlist.feasible(each)

        spare, misses = 0.0, 0
        for _ in range(MOST_ROUNDS):
            if not (pool := shortlist.among(untried)):
                break
            each = shortlist.cheapest(pool, spare, ample=True) if misses >= _THIN_ROUNDS else None
            each = each or shortlist.cheapest(pool, spare)
            yield each or shortlist.closest(pool, spare)
            latest = finalists[-1]
            if each is None and latest.margin < 0:
                return
            if latest.margin < 0:
                spare, misses = spare - latest.margin, misses + 1
            if RATE in latest.failures and latest.built.speed:
                share = latest.built.speed.msps / estimate_speed(latest.spec).msps
                shortlist.slow_down(latest.spec, share)
        if finalists:
            return
        if fast := shortlist.among(shortlist.fast):  # and none of them fits
            yield shortlist.closest(fast[:1])
            return
        fitting = shortlist.among(lambda each: not each.shortages) or shortlist.among(bool)
        fastest = max(fitting, key=lambda each: each.speed.msps).spec.form
        pool = [each for each in fitting if each.spec.form is fastest]
        yield shortlist.cheapest(pool) or shortlist.closest(pool)

    def _with_rival(self, first: Finalist, shortlist: Shortlist) -> list[Finalist]:
        """A structure with little to spare needs long words, so a larger one may cost less. The
        one to go on with comes first."""
        if first.margin < 0 or shortlist.bars.ample(shortlist.figures(first.candidate)):
            return [first]
        cheaper = shortlist.among(lambda each: shortlist.feasible(each) and each.cost < first.cost)
        if not (each := shortlist.cheapest(cheaper, ample=True)):
            return [first]
        rival = self._scored(each, shortlist)
        if rival.margin >= 0 and rival.cost < first.cost:
            return [rival, replace(first, outbid=True)]
        return [first, replace(rival, outbid=rival.margin >= 0)]

    def _scored(self, each: Candidate, shortlist: Shortlist) -> Finalist:
        request = self.request
        self.say(f"finding word lengths for {describe_spec(each.spec, placed=False)}")
        spec = self._with_words(each, shortlist)
        trials = Trial.prepare_each(spec, self.source, request.scenarios, self.progress)
        runs = tuple(score_each(trials, self.progress))
        self.say(f"it cancels {runs[0].fixed_db:.2f} dB of the scored period")
        yardstick = tuned(shortlist.yardstick, self.source, request.scenarios)
        bars = Bars(_ceilings(self._whole), worker.yardstick_figures([yardstick]), request.max_loss)
        built = estimated(spec, request.device, each.speed.mhz)
        return Finalist(request, each, trials[0], runs, bars, built)

    def _routed(self, finalist: Finalist) -> Finalist:
        request = self.request
        if not request.route or finalist.failures.keys() - _within_doubt(finalist):
            return finalist
        self.say(f"routing on the {request.device.part}, which takes minutes")
        journal, initial = Journal(self.folder), Initial.of(finalist.trial)
        built = routed(initial, request.device, request.rate, journal, self.progress)
        return replace(finalist, built=built)

    def _with_words(self, each: Candidate, shortlist: Shortlist) -> Spec:
        """With its windows placed, its learning settings chosen, and the shortest words that leave
        a margin on the rehearsal."""
        request, bars = self.request, shortlist.bars
        seeds = list(rehearsals(each.spec, self._rehearsal, request.scenarios))
        settled, margins = seeds[0][0].spec, bars.margins(worker.figures(seeds, leads=bars.leads))
        if min(margins.values()) < _LEAST_MARGIN_DB or not shortlist.feasible(each):
            return settled
        # At another pace it may keep the words of an earlier finalist.
        key = paced(each.spec, 0)
        if key not in self._trails:
            where = self.folder, self.scheduler, self.progress
            self._trails[key] = shorter_words(request, seeds[0], margins, *where)
        specs, borne = self._trails[key]
        trail, back = [with_formats(settled, spec.formats) for spec in specs], 1
        allowed = {name: borne.get(name, allowance(db)) for name, db in margins.items()}
        # Words longer than the preset's are no use if they need more multipliers than there are.
        trail = [spec for spec in trail if _has_the_dsps(spec, request.device)] or [settled]
        while back < len(trail):
            seeds = list(rehearsals(trail[-back], self._rehearsal, request.scenarios))
            left = bars.margins(worker.figures(seeds, True, bars.leads))
            if all(db - left[name] <= _CONFIRMED * allowed[name] for name, db in margins.items()):
                return trail[-back]
            back *= 2
        return trail[0]

    @contextmanager
    def _shortlist(self) -> Iterator[Shortlist]:
        whole = self._whole
        seen = without_scored_part(whole) if whole.measured else self._rehearsal.record(1, 1)
        leads = worker.leads_of(ceilings_db := _ceilings(seen))
        context = worker.describe(self._rehearsal, whole, self.request.scenarios, leads)
        with Evaluator(
            worker.__name__, context, self.folder, self.scheduler, self.progress
        ) as pool:
            yield Shortlist(self.request, Seen(seen), ceilings_db, pool)

    @cached_property
    def _whole(self) -> Recording:
        whole = self.source.record(MAX_TAPS, MAX_ORDER)
        if (samples := len(whole.training.tx)) < _LEAST_TRAINING:
            raise InputError(
                f"too few samples: {samples} to train on, and a design needs {_LEAST_TRAINING:,}; "
                "use a longer input"
            )
        if not whole.measured and whole.samples > MAX_SAMPLES:
            raise InputError(f"samples: {whole.samples:,}; a design takes {MAX_SAMPLES:,} at most")
        return whole

    @cached_property
    def _allowance(self) -> Allowance:
        """Of the receiver with the lowest ceiling."""
        allowance = min(allowances_of(self._whole.excerpts), key=lambda each: each.ceiling_db)
        if self._whole.measured and not allowance.ceiling_db >= _LEAST_CEILING_DB:
            doubts = "".join(f"; {text}" for text in self._whole.warnings)
            raise InputError(
                f"{self._whole.origin['rx']}: a static model of tx cancels only "
                f"{allowance.ceiling_db:z.1f} dB of it, so there is nothing to design for{doubts}"
            )
        return allowance


def _ceilings(recording: Recording) -> list[float]:
    return [each.ceiling_db for each in allowances_of(recording.excerpts)]


def _has_the_dsps(spec: Spec, device: Device) -> bool:
    return not device.capacity or wrapped_estimate(spec, device).dsps <= device.capacity.dsps


def _within_doubt(finalist: Finalist) -> set[str]:
    """The estimate of LUTs may be too high, so only the tools can refuse a core for those."""
    capacity, wrapped = finalist.request.device.capacity, finalist.built.wrapped
    near = capacity and wrapped.dsps <= capacity.dsps and wrapped.luts < 1.15 * capacity.luts
    return {DEVICE} if near else set()


def _closeness(finalist: Finalist) -> tuple[float, float]:
    speed = finalist.built.speed
    return min(finalist.margin, 0), speed.msps if speed else 0
