"""A signal's format, and conversion between its codes and floating point."""

import re
from dataclasses import dataclass, replace
from difflib import get_close_matches
from enum import IntEnum
from typing import Self

import numpy as np

from fdsic_hw.base.arrays import Codes, Floats
from fdsic_hw.base.errors import InputError

MIN_WIDTH = 2
MAX_WIDTH = 48
MIN_FRAC = -64
MAX_FRAC = 96

# The names that fxpmath takes for each of our modes. Its other modes have no equal here.
_FXPMATH_NAMES = {
    "floor": "bit_trunc bit_truncation down roundTowardNegative SC_TRN",
    "toward-zero": "fix to_zero roundTowardZero SC_TRN_ZERO",
    "half-up": "nearest_posinf nearest_ties_to_posinf roundTiesToPositive SC_RND",
    "half-even": "around nearest_even roundTiesToEven SC_RND_CONV",
}
# Different modes have similar names, so only a slip of a letter or two gets a guess.
_SLIP = 0.85


class _Mode(IntEnum):
    """A choice that is a word in specs, and a number in kernels and RTL."""

    @property
    def label(self) -> str:
        return self.name.lower().replace("_", "-")

    @classmethod
    def parse(cls, text: str) -> Self:
        modes = {mode.label: mode for mode in cls}
        label = re.sub(r"[ _]", "-", text.strip().lower())
        if label in modes:
            return modes[label]
        if label.startswith("trunc") and cls is Rounding:
            raise InputError(
                f'"{text}" means two things; write "floor" to drop low bits, or "toward-zero"'
            )
        raise InputError(f'"{text}" is not a known mode; {_way_out(label, list(modes))}')


def _way_out(label: str, modes: list[str]) -> str:
    for mode in modes:
        if label in _FXPMATH_NAMES.get(mode, "").lower().replace("_", "-").split():
            return f'for what fxpmath means by it, write "{mode}"'
    close = get_close_matches(label, modes, n=1, cutoff=_SLIP)
    return f'did you mean "{close[0]}"?' if close else f"choose from {', '.join(modes)}"


class Rounding(_Mode):
    FLOOR = 0
    TOWARD_ZERO = 1
    HALF_UP = 2
    HALF_EVEN = 3


class Overflow(_Mode):
    SATURATE = 0
    WRAP = 1


@dataclass(frozen=True)
class Format:
    """`width` bits, `frac` of them below the binary point, and how a value is made to fit."""

    signed: bool
    width: int
    frac: int
    rounding: Rounding = Rounding.HALF_EVEN
    overflow: Overflow = Overflow.SATURATE

    @classmethod
    def parse(cls, text: str) -> Self:
        """Read fxpmath's notation, such as `fxp-s18/14`."""
        match = re.fullmatch(r"fxp-([su])([0-9]{1,9})/([+-]?[0-9]{1,9})", text.strip().lower())
        if not match:
            raise InputError(
                f'"{text}" is not a format; write it like "fxp-s18/14": signed, 18 bits, '
                "14 of them fraction bits"
            )
        width, frac = int(match[2]), int(match[3])
        if width > MAX_WIDTH:
            raise InputError(f'"{text}" has {width} bits; the limit is {MAX_WIDTH}')
        if width < MIN_WIDTH:
            raise InputError(f'"{text}" is too narrow; the least is {MIN_WIDTH} bits')
        if not MIN_FRAC <= frac <= MAX_FRAC:
            raise InputError(
                f'"{text}" has {frac} fraction bits; the limits are {MIN_FRAC} and {MAX_FRAC}'
            )
        return cls(match[1] == "s", width, frac)

    def __str__(self) -> str:
        return f"fxp-{'s' if self.signed else 'u'}{self.width}/{self.frac}"

    @property
    def low(self) -> int:
        return -(1 << (self.width - 1)) if self.signed else 0

    @property
    def high(self) -> int:
        return (1 << (self.width - self.signed)) - 1

    @property
    def nearest(self) -> Self:
        """The same bits as a host would fill them: rounded to nearest, never wrapped."""
        return replace(self, rounding=Rounding.HALF_EVEN, overflow=Overflow.SATURATE)

    def decode(self, codes: Codes) -> Floats:
        """The values of `codes`. A float holds 48 bits exactly."""
        return np.ldexp(np.asarray(codes, dtype=np.float64), -self.frac)

    def encode(self, values: Floats) -> tuple[Codes, int]:
        """The codes for `values`, exactly rounded, and how many of them overflowed."""
        if np.isnan(values).any():
            raise InputError(f"NaN has no code in {self}")
        # Every float beyond 2^400 wraps to zero, and every float below 2^-400 rounds alike.
        # Holding magnitudes between the two keeps the scaling exact.
        held = np.sign(values) * np.clip(np.abs(values), 2.0**-400, 2.0**400)
        whole = self._round(np.ldexp(held, self.frac))
        overflows = int(np.count_nonzero((whole < self.low) | (whole > self.high)))
        if self.overflow is Overflow.SATURATE:
            return np.clip(whole, self.low, self.high).astype(np.int64), overflows
        codes = np.fmod(whole, 2.0**self.width).astype(np.int64)
        return ((codes - self.low) & (self.high - self.low)) + self.low, overflows

    def _round(self, scaled: Floats) -> Floats:
        if self.rounding is Rounding.HALF_EVEN:
            return np.rint(scaled)
        if self.rounding is Rounding.TOWARD_ZERO:
            return np.trunc(scaled)
        below: Floats = np.floor(scaled)
        if self.rounding is Rounding.FLOOR:
            return below
        return below + (scaled - below >= 0.5)  # floor(x + 0.5) would round the sum first


def resized(fmt: Format, integer: int = 0, fraction: int = 0) -> Format | None:
    """With so many more bits above and below the point, if the limits allow."""
    width, frac = fmt.width + integer + fraction, fmt.frac + fraction
    fits = MIN_WIDTH <= width <= MAX_WIDTH and MIN_FRAC <= frac <= MAX_FRAC
    return replace(fmt, width=width, frac=frac) if fits else None
