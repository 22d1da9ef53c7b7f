"""The walk's observer: which conditions depend on data, and which cases they can meet."""

from collections import defaultdict
from typing import Any

from fdsic_hw.fixed.value import Complex, Real
from fdsic_hw.spec import Role, Spec
from fdsic_hw.verification.coverage.cases import Case
from fdsic_hw.verification.coverage.reach import Reasons
from fdsic_hw.verification.coverage.spans import Maybe, Span, either, span

Code = Span | int


def source_of(site: int) -> str:
    """Stands among a span's sources for the product at `site`."""
    return f"the product at {site}"


class SpanControl:
    """Answers the calls that `sites` writes into a datapath. What compares only sizes and loop
    indices is settled when the core is built, and leaves no note."""

    def __init__(self, spec: Spec) -> None:
        self._spec = spec
        self.writing = 0
        """The site of the write in progress."""
        self.found: dict[tuple[int, int], dict[Case, dict[str | None, None]]] = defaultdict(dict)
        """By site and part: for each case, the reasons that were given."""
        self.guards: set[int] = set()
        self.lowest: dict[int, tuple[int, ...]] = {}
        self.free: set[int] = set()

    def note(self, site: int, part: int, reasons: Reasons) -> None:
        for case, reason in reasons.items():
            self.found[site, part].setdefault(case, {})[reason] = None

    def placed(self, site: int, argument: Any) -> Any:
        self.writing = site
        return argument

    def less(self, site: int, a: Code, b: Code) -> Maybe | bool:
        return self._decided(site, a, b, span(a) < b)

    def equal(self, site: int, a: Code, b: Code) -> Maybe | bool:
        return self._decided(site, a, b, span(a) == b)

    def unequal(self, site: int, a: Code, b: Code) -> Maybe | bool:
        same = span(a) == b
        return self._decided(site, a, b, same if isinstance(same, Maybe) else not same)

    def at_least(self, site: int, code: Code, low: Code) -> Span:
        self.less(site, code, low)
        return _limited(span(code), span(low), max)

    def at_most(self, site: int, code: Code, high: Code) -> Span:
        self.less(site, high, code)
        return _limited(span(code), span(high), min)

    def opens(self, site: int, test: Maybe | bool) -> Maybe | bool:
        if isinstance(test, Maybe):
            self.guards.add(site)
        return test

    def closes(self, site: int) -> None:
        pass

    def modulo(self, site: int, count: Code, modulus: int) -> Code:
        if isinstance(count, Span):
            reason = None if 1 < modulus <= count.high else "the count never passes an end"
            self.note(site, 0, dict.fromkeys((Case.WRAPS, Case.WRAPS_AGAIN), reason))
        return count % modulus

    def cmul3(self, site: int, a: Complex, b: Complex) -> Complex:
        """Four products are equal to three, whose pre-adders would widen a span for nothing."""
        lowest = (*self._lowest(a), *self._lowest(b))
        parts = [span(part.code) for part in (*a, *b)]
        if len(lowest) == len(parts):
            reached = all(code in part.range for code, part in zip(lowest, parts, strict=True))
            reason = None if reached else "a factor never reaches its lowest code"
            self.note(site, 0, {Case.TOP_BIT: reason})
            self.lowest[site] = lowest
            if all(map(self._is_stored, parts[::2])):
                self.free.add(site)
        crossed = a.re * b.im
        if a.re.code is b.re.code and a.im.code is b.im.code:
            product = Complex(a.re * b.re - a.im * b.im, Real(crossed.code << 1, crossed.frac))
        else:
            product = Complex(a.re * b.re - a.im * b.im, crossed + a.im * b.re)
        for part in product:
            span(part.code).sources |= {source_of(site)}
        return product

    def _is_stored(self, code: Span) -> bool:
        """The walk may take only the second of two equal tests, and find an internal word unset."""
        holder = code.holder or ""
        return code.sources == {holder} and self._spec.signals[holder].role is not Role.INTERNAL

    def _lowest(self, factor: Complex) -> tuple[int, ...]:
        """What a signal's lowest word gives as this factor, which may be its conjugate."""
        holder = span(factor.re.code).holder
        low = self._spec.format_of(holder).low if holder else 0
        return (low, low if span(factor.im.code).holder else -low) if low else ()

    def _decided(self, site: int, a: Code, b: Code, outcome: Maybe | bool) -> Maybe | bool:
        if isinstance(outcome, Maybe):
            outcome.site = site
            cases = Case.AS_TRUE, Case.AS_FALSE, Case.JUST_FALSE, Case.JUST_TRUE
            self.note(site, 0, dict.fromkeys(cases))
        elif isinstance(a, Span) or isinstance(b, Span):
            case, word = (Case.AS_TRUE, "false") if outcome else (Case.AS_FALSE, "true")
            self.note(site, 0, {case: f"it is never {word}"})
        return outcome


def _limited(code: Span, limit: Span, pick: Any) -> Span:
    low, high = pick(code.low, limit.low), pick(code.high, limit.high)
    held = Span(low, high, min(code.zeros, limit.zeros), code.sources | limit.sources)
    held.squares = either(code, limit).squares
    return held
