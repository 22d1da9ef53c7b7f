"""Which cases a rounding point can meet, given all that its value could be. Else, why not."""

from math import isqrt
from typing import NamedTuple

from fdsic_hw.fixed.format import Format, Overflow, Rounding
from fdsic_hw.fixed.signal import round_code
from fdsic_hw.fixed.value import Real
from fdsic_hw.verification.coverage.cases import Case
from fdsic_hw.verification.coverage.spans import Span

Reasons = dict[Case, str | None]
"""None for a case that may occur."""

_EXACT = "no bit that could be set is dropped"
_IN_RANGE = "the value never leaves the range at that end"
_ENDLESS = 1 << 1000
_BY_CHANCE = 4  # where no more bits are dropped, any signal often lies at the edge of a code


class Ties(NamedTuple):
    """What number theory says of a value k + 1/2."""

    largest: int = _ENDLESS  # bounds |2 k + 1|
    odd: bool = True  # whether k can be odd
    even: bool = True
    reason: str = ""


def rounded(code: Span, frac: int, fmt: Format, name: str) -> Span:
    """What a signal holds once it has been written."""
    if code.zeros >= frac - fmt.frac:
        drop = frac - fmt.frac
        exact = code << -drop if drop <= 0 else code >> drop
        low, high, zeros = *exact.range, code.zeros - drop
    else:
        low, high = (round_code(Real(end, frac), fmt.frac, fmt.rounding) for end in code.range)
        zeros = 0
    sources = code.sources | {name}
    if fmt.low <= low and high <= fmt.high:
        held = Span(low, high, zeros, sources)
    elif fmt.overflow is Overflow.WRAP:
        return Span(fmt.low, fmt.high, zeros, sources)
    else:
        low, high = (min(max(end, fmt.low), fmt.high) for end in (low, high))
        held = Span(low, high, 0, sources)
    held.sign = code.sign
    return held


def at_rounding(code: Span, frac: int, fmt: Format, ties: Ties | None = None) -> Reasons:
    low, high = (round_code(Real(end, frac), fmt.frac, fmt.rounding) for end in code.range)
    reasons: Reasons = {}
    reasons[Case.HIGH] = reasons[Case.HIGH_LOWEST_BIT] = None if high > fmt.high else _IN_RANGE
    reasons[Case.LOW] = reasons[Case.LOW_LOWEST_BIT] = None if low < fmt.low else _IN_RANGE
    drop = frac - fmt.frac
    # A value in quarters of a code stands for each way to lie between two codes.
    between: dict[int, str | None] = {}
    for negative in (False, True):
        for odd in (False, True):
            tie = _tie(code, drop, fmt, negative, odd, ties or _ties_of_squares(code, drop))
            reasons[Case(2 * negative + odd)] = between[-8 * negative + 4 * odd + 2] = tie
        for quarters in (1, 3):
            between[-8 * negative + quarters] = _off_tie(code, drop, fmt, negative)
    if code.zeros == 0 and drop > 1:
        reasons[Case.JUST_BELOW] = joined([between[3], between[-5]])
        if fmt.rounding is Rounding.HALF_EVEN:  # in the others, a code starts at an even value
            reasons[Case.JUST_ABOVE] = reasons[Case.JUST_BELOW]
    if code.zeros == 0 and drop > _BY_CHANCE and len(code.sources) > 1:
        reasons[Case.ONE_LESS] = reasons[Case.ONE_MORE] = reasons[Case.JUST_BELOW]
    for mode in Rounding:
        found = [
            reason
            for quarters, reason in between.items()
            if len({round_code(Real(quarters, 2), 0, m) for m in (mode, fmt.rounding)}) > 1
        ]
        reasons[Case(Case.AS_FLOOR + mode)] = joined(found)
    return reasons


def joined(reasons: list[str | None]) -> str | None:
    """A case cannot occur only if it cannot anywhere."""
    parts = [part for reason in reasons if reason for part in reason.split("; ")]
    return None if None in reasons else "; ".join(dict.fromkeys(parts))


def _floors(first: int, last: int, fmt: Format, negative: bool) -> range | str:
    """The codes k of one sign for which k and k + 1 are stored differently, or why none is."""
    first, last = (first, min(last, -1)) if negative else (max(first, 0), last)
    if first > last:
        return f"the value is never {'negative' if negative else 'positive'} enough"
    if fmt.overflow is Overflow.SATURATE:
        first, last = max(first, fmt.low), min(last, fmt.high - 1)
    return range(first, last + 1) if first <= last else "both neighbours saturate alike"


def _tie(code: Span, drop: int, fmt: Format, negative: bool, odd: bool, ties: Ties) -> str | None:
    if code.zeros >= drop:
        return _EXACT
    if negative and code.low >= 0:
        return "the value is never negative"
    half = 1 << (drop - 1)
    floors = _floors(-((half - code.low) >> drop), (code.high - half) >> drop, fmt, negative)
    if isinstance(floors, str):
        return floors

    def has_parity(first: int, last: int) -> bool:
        return first + (first + odd) % 2 <= last

    if not has_parity(floors.start, floors.stop - 1):
        return "the value is never that large"
    first, last = max(floors.start, -((ties.largest + 1) // 2)), (ties.largest - 1) // 2
    allowed = has_parity(first, min(floors.stop - 1, last)) and (ties.odd if odd else ties.even)
    return None if allowed else ties.reason


def _off_tie(code: Span, drop: int, fmt: Format, negative: bool) -> str | None:
    if code.zeros >= drop - 1:
        return _EXACT if code.zeros >= drop else "only one bit that could be set is dropped"
    if negative and code.low >= 0:
        return "the value is never negative"
    floors = _floors(code.low >> drop, code.high >> drop, fmt, negative)
    return floors if isinstance(floors, str) else None


def _ties_of_squares(code: Span, drop: int) -> Ties:
    if code.squares:
        count, shift, rest = code.squares
        if count == 1 and rest >= drop and (drop - 1 - shift) % 2:
            return Ties(0, reason="a square never ends in an odd number of zero bits")
        if count <= 2 and rest > drop:
            return Ties(odd=False, reason="a sum of two squares is never 2^j (4 n + 3)")
    return Ties()


def root_of(radicand: Span, radicand_frac: int, frac: int) -> tuple[Span, Ties]:
    """The root at `frac` + 2 fraction bits, as the unit forms it."""
    shift = 2 * (frac + 1) - radicand_frac
    low, high = (isqrt(max(end, 0) << max(shift, 0) >> max(-shift, 0)) for end in radicand.range)
    ties = Ties(0, reason="the radicand has too few fraction bits to be the square of a tie")
    root = Span(2 * low, 2 * high + 1, 0, radicand.sources)
    return root, ties if shift + radicand.zeros > 0 else Ties()


def quotient_of(above: Span, below: Span, shift: int) -> tuple[Span, Ties]:
    """above 2^shift / below, in quarters of a code. Where `below` is zero it is zero."""
    divisors = [d for d in (below.low, -1, 1, below.high) if d and below.low <= d <= below.high]
    ends = [0] * bool(below.low <= 0 <= below.high)
    for dividend in above.range:
        for divisor in divisors:
            top, bottom = dividend << max(shift, 0), divisor << max(-shift, 0)
            ends += [top // bottom, -(-top // bottom)]
    # At a tie, above 2^(shift - 1) = (2 k + 1) below. Both sides end in as many zero bits.
    zeros = max(above.zeros, below.zeros + 1 - shift)
    fits = above.size and below.size >> (zeros + shift - 1)
    reason = "no two operands of these formats have that quotient"
    ties = Ties(above.size >> zeros if fits else 0, reason=reason)
    return Span(min(ends), max(ends), 0, above.sources | below.sources), ties


def at_division(above: Span, below: Span) -> Reasons:
    dividends = {
        Case.POSITIVE_BY_ZERO: (above.high > 0, "positive"),
        Case.NEGATIVE_BY_ZERO: (above.low < 0, "negative"),
        Case.ZERO_BY_ZERO: (above.low <= 0 <= above.high, "zero"),
    }
    reasons: Reasons = dict.fromkeys((Case.DIVIDEND_LESS, Case.DIVIDEND_MORE))
    if not below.low <= 0 <= below.high:
        return reasons | dict.fromkeys(dividends, "the divisor is never zero")
    return reasons | {
        case: None if occurs else f"the dividend is never {word}"
        for case, (occurs, word) in dividends.items()
    }
