"""All the codes that a value could have, kept as facts that arithmetic can carry along.

Every fact errs on the safe side: a span may hold codes that never occur, and never lacks one that
does. Two uses of one object are the same value, which is how a square is known.
"""

from collections.abc import Callable
from contextvars import ContextVar
from typing import NamedTuple

ALL_ZEROS = 1 << 20
"""The trailing zeros of zero."""

DECIDER: ContextVar[Callable[["Maybe"], bool]] = ContextVar("decider")
"""Picks the branch to follow."""

Range = tuple[int, int]


class Squares(NamedTuple):
    """A sum of `count` squares, times 2^shift, plus a multiple of 2^rest."""

    count: int  # type: ignore[assignment]
    shift: int
    rest: int


class Multiple(NamedTuple):
    """`base` times a number in `factor`, plus one in `rest`. It knows that n - n/2 >= 0."""

    base: "Span"
    factor: Range
    rest: Range


class Span:
    """The integers from `low` to `high` that end in `zeros` zero bits."""

    __slots__ = ("high", "holder", "low", "multiple", "sign", "sources", "squares", "zeros")

    def __init__(
        self,
        low: int,
        high: int | None = None,
        zeros: int = 0,
        sources: frozenset[str] = frozenset(),
    ) -> None:
        self.low, self.high = low, low if high is None else high
        high = self.high
        self.zeros = zeros if low != high else (low & -low).bit_length() - 1 if low else ALL_ZEROS
        self.sources = sources if low != high else frozenset()
        """The signals that it was computed from."""
        self.holder: str | None = None
        """The signal whose very code it is."""
        self.sign: object = self
        """Values that share this never have opposite signs."""
        self.squares: Squares | None = None
        self.multiple: Multiple | None = None

    @property
    def range(self) -> Range:
        return self.low, self.high

    @property
    def size(self) -> int:
        return max(-self.low, self.high)

    def _as_multiple(self) -> Multiple:
        return self.multiple or Multiple(self, (1, 1), (0, 0))

    def __add__(self, other: "Span | int") -> "Span":
        other = span(other)
        if not self.size or not other.size:
            return self if self.size else other
        low, high = _sum(self.range, other.range)
        (base, factor, rest), theirs = self._as_multiple(), other._as_multiple()
        if base is theirs.base:
            factor, rest = _sum(factor, theirs.factor), _sum(rest, theirs.rest)
            least, most = _sum(_product(base.range, factor), rest)
            low, high = max(low, least), min(high, most)
        else:
            rest = _sum(rest, other.range)
        total = Span(low, high, min(self.zeros, other.zeros), self.sources | other.sources)
        total.multiple, total.squares = Multiple(base, factor, rest), _squares_of_sum(self, other)
        return total

    def __neg__(self) -> "Span":
        return self * -1

    def __sub__(self, other: "Span | int") -> "Span":
        return self + -span(other)

    def __rsub__(self, other: int) -> "Span":
        return span(other) - self

    def __mul__(self, other: "Span | int") -> "Span":
        other = span(other)
        low, high = _product(self.range, other.range)
        low = max(low, 0) if self.sign is other.sign else low
        product = Span(low, high, self.zeros + other.zeros, self.sources | other.sources)
        base, factor, rest = self._as_multiple()
        product.multiple = Multiple(
            base, _product(factor, other.range), _product(rest, other.range)
        )
        if self is other:
            product.squares = Squares(1, 0, ALL_ZEROS)
        elif other.low >= 0:
            product.sign = self.sign
        return product

    __radd__, __rmul__ = __add__, __mul__

    def __lshift__(self, bits: "Span | int") -> "Span":
        bits = span(bits)
        if not bits.high:
            return self
        moved = self * Span(1 << bits.low, 1 << bits.high, bits.low, bits.sources)
        if self.squares:
            count, shift, rest = self.squares
            if bits.low != bits.high:  # 2 (a^2 + b^2) = (a + b)^2 + (a - b)^2
                count += count % 2
            moved.squares = Squares(count, shift + bits.low, rest + bits.low)
        return moved

    def __rlshift__(self, other: int) -> "Span":
        return span(other) << self

    def __rshift__(self, bits: int) -> "Span":
        return self // (1 << bits)

    def __floordiv__(self, divisor: int) -> "Span":
        return Span(self.low // divisor, self.high // divisor, 0, self.sources)

    def __mod__(self, divisor: int) -> "Span":
        return Span(0, divisor - 1, 0, self.sources)

    def __and__(self, mask: int) -> "Span":
        return Span(0, mask, 0, self.sources)

    def __lt__(self, other: "Span | int") -> "bool | Maybe":
        other = span(other)
        if self.high < other.low or self.low >= other.high:
            return self.high < other.low
        return Maybe(self.sources | other.sources)

    def __gt__(self, other: "Span | int") -> "bool | Maybe":
        return span(other) < self

    def __eq__(self, other: "Span | int") -> "bool | Maybe":  # type: ignore[override]
        other = span(other)
        if self.high < other.low or self.low > other.high:
            return False
        one_code = self.low == self.high == other.low == other.high
        return one_code or Maybe(self.sources | other.sources)

    def __bool__(self) -> bool:
        raise TypeError("compare a span before branching on it")


class Maybe:
    """A comparison that can go either way. An `if` on it asks DECIDER."""

    def __init__(self, sources: frozenset[str]) -> None:
        self.sources = sources
        self.site: int | None = None
        """Of the comparison that made it."""

    def __bool__(self) -> bool:
        return DECIDER.get()(self)

    def __or__(self, other: "Maybe | bool") -> "Maybe | bool":
        if isinstance(other, Maybe):
            return Maybe(self.sources | other.sources)
        return other or self

    __ror__ = __or__


def span(value: Span | int) -> Span:
    return value if isinstance(value, Span) else Span(value)


def either(a: Span, b: Span, sources: frozenset[str] = frozenset()) -> Span:
    low, high = min(a.low, b.low), max(a.high, b.high)
    joined = Span(low, high, min(a.zeros, b.zeros), a.sources | b.sources | sources)
    joined.squares = _squares_of_one(a, b)
    return joined


def _sum(a: Range, b: Range) -> Range:
    return a[0] + b[0], a[1] + b[1]


def _product(a: Range, b: Range) -> Range:
    ends = a[0] * b[0], a[0] * b[1], a[1] * b[0], a[1] * b[1]
    return min(ends), max(ends)


def _squares_of_sum(a: Span, b: Span) -> Squares | None:
    if a.squares and b.squares and a.squares.shift == b.squares.shift:
        count, rest = a.squares.count + b.squares.count, min(a.squares.rest, b.squares.rest)
        return Squares(count, a.squares.shift, rest)
    return _squares_of_one(a, b)


def _squares_of_one(a: Span, b: Span) -> Squares | None:
    """The other joins the rest. That holds for their sum, and for either alone: 0 is a square."""
    squares, other = (a.squares, b) if a.squares else (b.squares, a)
    return squares and squares._replace(rest=min(squares.rest, other.zeros))
