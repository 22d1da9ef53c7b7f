"""Proves cases impossible: a datapath's own source runs on spans, down every branch.

The state may be anything that its formats hold, since the register port can write it.
"""

import dis
from collections.abc import Callable, Collection, Iterable, Mapping
from functools import cache, lru_cache
from types import FunctionType
from typing import Any, NamedTuple, Self

from fdsic_hw.fixed import div, octave, sqrt, word
from fdsic_hw.fixed.value import Real
from fdsic_hw.models.datapath.definition import definition_of
from fdsic_hw.models.runtime.machine import bind
from fdsic_hw.spec import Role, Spec
from fdsic_hw.verification.coverage import reach
from fdsic_hw.verification.coverage.reach import Reasons, Ties
from fdsic_hw.verification.coverage.sites import Site, observed
from fdsic_hw.verification.coverage.span_control import SpanControl, source_of
from fdsic_hw.verification.coverage.spans import DECIDER, Maybe, Span, either, span

_UNUSED = "nothing that can be seen depends on it"
_LEADING = "the leading one of "
_SAME_OCTAVE = Ties(even=False, reason="only the leading one is read, which both neighbours share")


class Findings(NamedTuple):
    """Of the sites that a sample can reach, and that depend on data."""

    sites: tuple[Site, ...]  # all of them
    reasons: Mapping[tuple[int, int], Reasons]  # by site and part
    written: Mapping[int, str]  # the signal at each site that is a write
    guards: Collection[int]
    lowest: Mapping[int, tuple[int, ...]]  # of a product: the four codes that need its top bit
    free: Collection[int]  # the products of two words that a sample finds, and has not computed


@lru_cache(maxsize=16)
def findings(spec: Spec) -> Findings:
    walk = _Walk(spec).run()
    # A signal that is always zero seems unused, but a fault in it may give any code.
    used = walk.used
    if seem_unused := set(spec.signals) - used:
        used = _Walk(spec, faulty=seem_unused).run().used
    if coarse := {name for name in spec.signals if _LEADING + name in used} - used:
        walk = _Walk(spec, coarse).run()
    control, sites = walk.control, observed(definition_of(spec).step).sites
    results = {**{site: source_of(site) for site in control.lowest}, **walk.written}
    unused = {site for site, name in results.items() if name not in used | coarse}
    reasons = {
        (site, part): {
            case: reach.joined(list(reasons)) or (_UNUSED if site in unused else None)
            for case, reasons in cases.items()
        }
        for (site, part), cases in sorted(control.found.items())
    }
    guards = sorted(control.guards)
    return Findings(sites, reasons, walk.written, guards, control.lowest, control.free)


class _Walk:
    def __init__(
        self, spec: Spec, coarse: Collection[str] = (), faulty: Collection[str] = ()
    ) -> None:
        """Of the signals in `coarse`, the datapath reads only the leading one. Those in `faulty`
        may hold anything, whatever is written to them."""
        self.spec, self.coarse, self.faulty = spec, coarse, faulty
        self.control = SpanControl(spec)
        self.written: dict[int, str] = {}
        self.used = {name for name, info in spec.signals.items() if info.role is not Role.INTERNAL}
        self.judged: set[tuple[object, ...]] = set()
        self._waiting: list[list[bool]] = [[]]
        self._path: list[bool] = []
        self._depth = 0
        self._taken: dict[int | None, bool] = {}  # on this path, by site

    def run(self) -> Self:
        step = _on_spans(observed(definition_of(self.spec).step).function)
        token = DECIDER.set(self.decide)
        try:
            while self._waiting:
                self._path, self._depth, self._taken = self._waiting.pop(), 0, {}
                step(self.control, 0, bind(self.spec, lambda name: _SpanSignal(self, name)))
        finally:
            DECIDER.reset(token)
        return self

    def decide(self, test: Maybe) -> bool:
        """A loop over antennas takes the same branch for them all. No antenna's branch changes
        what another's values can be, and 4 x 4 would have many thousands of paths."""
        self.used |= test.sources
        if self.spec.form.has_antennas and test.site is not None and test.site in self._taken:
            return self._taken[test.site]
        if self._depth == len(self._path):
            self._waiting.append([*self._path, False])
            self._path.append(True)
        self._depth += 1
        self._taken[test.site] = self._path[self._depth - 1]
        return self._taken[test.site]

    def note(self, name: str, part: int, reasons: Reasons) -> None:
        self.written[self.control.writing] = name
        self.control.note(self.control.writing, part, reasons)


class _SpanSignal:
    """Stands in for a `Signal`. Its index may be a span too."""

    def __init__(self, walk: _Walk, name: str) -> None:
        self._walk, self._name = walk, name
        self._info, self._format = walk.spec.signals[name], walk.spec.format_of(name)
        self._words: dict[int, Span] = {}
        self.frac, self.low, self.high = self._format.frac, self._format.low, self._format.high

    def zero(self) -> Real:
        return Real(0, self.frac)

    def one(self) -> Real:
        return Real(1, 0)

    def spans(self, first: int, stop: int) -> Iterable[int]:
        return range(first, stop)

    def read(self, index: Any) -> Any:
        anything = Span(self._format.low, self._format.high, 0, frozenset([self._name]))
        anything.holder = self._name
        if isinstance(index, Span):
            self._walk.used |= index.sources
            return _real(anything, self.frac)
        return _real(self._words.setdefault(index, anything), self.frac)

    def write(self, index: Any, value: Any, ties: Ties | None = None) -> Any:
        code, walk = span(value.code), self._walk
        ties = ties or (_SAME_OCTAVE if self._name in walk.coarse else None)
        known = code.range, code.zeros, code.squares, value.frac, ties
        for part in self._parts(index):
            if (facts := (walk.control.writing, part, known)) not in walk.judged:
                walk.judged.add(facts)
                walk.note(self._name, part, reach.at_rounding(code, value.frac, self._format, ties))
        held = reach.rounded(code, value.frac, self._format, self._name)
        if self._name in walk.faulty:
            held = Span(self._format.low, self._format.high, 0, code.sources | {self._name})
        held.holder = self._name
        return self.hold(index, held, code.sources)

    def hold(self, index: Any, code: Span, sources: frozenset[str]) -> Any:
        if self._info.role is not Role.INTERNAL or isinstance(index, Span):
            self._walk.used |= sources | span(index).sources
        if isinstance(index, Span):
            self._words.clear()
        else:
            self._words[index] = code
        return _real(code, self.frac)

    def divide(self, index: Any, dividend: Real, divisor: Real) -> Any:
        above, below, fmt = span(dividend.code), span(divisor.code), self._format
        code, ties = reach.quotient_of(above, below, self.frac + 2 - dividend.frac + divisor.frac)
        written = self.write(index, _real(code, self.frac + 2), ties).code
        for part in self._parts(index):
            self._walk.note(self._name, part, reach.at_division(above, below))
        sources = above.sources | below.sources | {self._name}
        if below.low <= 0 <= below.high:
            ends = Span(fmt.low * (above.low < 0), fmt.high * (above.high > 0))
            written = either(written, ends, sources)
        return self.hold(index, written, sources)

    def delay(self, first: int, length: int) -> None:
        for index in range(first + length - 1, first, -1):
            self._words[index] = self.read(index - 1).code

    def _parts(self, index: Span | int) -> range:
        low, high = (end // self._info.count for end in span(index).range)
        return range(low, min(high + 1, self._info.kind.parts))


def _real(code: Any, frac: int) -> Any:
    return Real(code, frac)


def _select(condition: Maybe | bool, chosen: Span | int, otherwise: Span | int) -> Span | int:
    if isinstance(condition, Maybe):
        return either(span(chosen), span(otherwise), condition.sources)
    return chosen if condition else otherwise


def _root(radicand: Real, root: _SpanSignal, index: Any) -> Any:
    code, ties = reach.root_of(span(radicand.code), radicand.frac, root.frac)
    return root.write(index, _real(code, root.frac + 2), ties)


def _octave(value: Real, lowest: int, highest: int) -> Span:
    code = span(value.code)
    sources = code.sources
    if code.holder and -value.frac <= lowest:  # so that the codes 0 and 1 share an octave too
        sources = sources - {code.holder} | {_LEADING + code.holder}
    return Span(lowest, highest, 0, sources)


_STAND_INS: dict[object, object] = {
    octave.octave: _octave,
    octave.wide_octave: lambda value, low, high: Span(low, high, 0, span(value.code).sources),
    word.select: _select,
    word.single: lambda code: code,
    word.like: lambda kind, code: code,
    sqrt.sqrt: _root,
    div.div: lambda dividend, divisor, quotient, index: quotient.divide(index, dividend, divisor),
}


@cache
def _on_spans(function: Callable[..., Any]) -> Callable[..., Any]:
    """A copy of `function` in which it, and all that it calls, meet the stand-ins."""
    assert isinstance(function, FunctionType)
    names = dict(function.__globals__)
    for name in (i.argval for i in dis.get_instructions(function) if i.opname == "LOAD_GLOBAL"):
        if isinstance(found := function.__globals__.get(name), FunctionType):
            names[name] = _STAND_INS.get(found) or _on_spans(found)
    return FunctionType(function.__code__, names, argdefs=function.__defaults__)
