"""Named signals for the oracles. `r[name, i]` reads one; assigning to it rounds."""

import math
from fractions import Fraction


class Pair:
    """A complex number, multiplied the schoolbook way."""

    def __init__(self, re, im):
        self.re, self.im = re, im

    def __add__(self, other):
        return Pair(self.re + other.re, self.im + other.im)

    def __sub__(self, other):
        return Pair(self.re - other.re, self.im - other.im)

    def __mul__(self, other):
        if not isinstance(other, Pair):
            return Pair(self.re * other, self.im * other)
        return Pair(
            self.re * other.re - self.im * other.im, self.re * other.im + self.im * other.re
        )

    @property
    def conj(self):
        return Pair(self.re, self.re - self.re - self.im)


def total(terms):
    """A balanced sum: fxpmath adds a bit at every addition."""
    terms = list(terms)
    half = len(terms) // 2
    return total(terms[:half]) + total(terms[half:]) if half else terms[0]


class Registers:
    """A key is `name`, `name, index`, or `name, index, part` for one part of a complex word."""

    def __init__(self, spec, numbers, state):
        self.spec, self.numbers = spec, numbers
        self.constant = numbers.constant
        self.codes = {
            name: [[0] * info.kind.parts for _ in range(info.count)]
            for name, info in spec.signals.items()
        }
        self.codes.update({name: codes.tolist() for name, codes in state.items()})
        self.overflows = dict.fromkeys(spec.signals, 0)

    def __getitem__(self, key):
        name, index, parts = self._locate(key)
        fmt = self.spec.format_of(name)
        values = [self.numbers.decode(self.codes[name][index][part], fmt) for part in parts]
        return Pair(*values) if len(values) == 2 else values[0]

    def __setitem__(self, key, value):
        name, index, parts = self._locate(key)
        numbers = (value.re, value.im) if isinstance(value, Pair) else (value,)
        for part, number in zip(parts, numbers, strict=True):
            code, overflowed = self.numbers.encode(number, self.spec.format_of(name))
            self.codes[name][index][part] = code
            self.overflows[name] += bool(overflowed)

    @property
    def adapting(self):
        return self.codes["adapt"] == [[1]]

    def shift_in(self, name, first, length):
        line = self.codes[name]
        line[first + 1 : first + length] = [list(w) for w in line[first : first + length - 1]]

    def set_root(self, key, radicand):
        grid = self._grid(key)
        square = self.numbers.exact(radicand) * grid**2
        steps = math.isqrt(math.floor(square))
        self._set_between(key, steps, steps**2 == square, grid)

    def set_quotient(self, key, dividend, divisor):
        name, index, (part,) = self._locate(key)
        above, below = self.numbers.exact(dividend), self.numbers.exact(divisor)
        if below == 0:
            fmt = self.spec.format_of(name)
            self.codes[name][index][part] = fmt.high if above > 0 else fmt.low if above < 0 else 0
            self.overflows[name] += above != 0
        else:
            scaled = above / below * self._grid(key)
            self._set_between(key, math.floor(scaled), scaled.denominator == 1, self._grid(key))

    def _grid(self, key):
        return Fraction(2) ** (self.spec.format_of(self._locate(key)[0]).frac + 2)

    def _set_between(self, key, steps, exact, grid):
        """Any value between two neighbours on the fine grid rounds as the true one does."""
        self[key] = self.constant((steps + (0 if exact else Fraction(1, 2))) / grid)

    def _locate(self, key):
        name, index, *part = (key, 0) if isinstance(key, str) else key
        return name, index, part or range(self.spec.signals[name].kind.parts)
