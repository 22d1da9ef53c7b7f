"""What the golden model of `mbnn-chain` does to single numbers, and to its lines.

The step's octaves and the error's three levels belong to the algorithm, so they are here too.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from fdsic_hw.base.compiling.jit import inline
from fdsic_hw.models.golden.live_stream import octave_of
from fdsic_hw.spec.blocks.mbnn_live import (
    CHANGE_BIAS,
    HIGHEST_OCTAVE,
    LOWEST_OCTAVE,
    MOST_PLACES,
)

_EXPONENTS = HIGHEST_OCTAVE - LOWEST_OCTAVE + 1
POWERS = np.ldexp(1.0, np.arange(_EXPONENTS) + LOWEST_OCTAVE)
# What the shifter makes of a size plus a gain, from the least that they can add up to.
_FEWEST_PLACES = -48
_CHANGES = np.array(
    [(p >= 0) * 2.0 ** (min(p, MOST_PLACES) - CHANGE_BIAS) for p in range(_FEWEST_PLACES, 32)]
)


class Error(NamedTuple):
    digits: complex
    exponent: int


@inline
def moved(weight: complex, turned: complex, places: int) -> complex:
    return weight + scaled(turned, _CHANGES[places - _FEWEST_PLACES])


@inline
def rounded(error: complex, heeded: bool) -> Error:
    exponent = exponent_of(larger_part(error))
    half = POWERS[exponent] / 2 if heeded else math.inf
    re = (error.real >= half) - (error.real <= -half)
    im = (error.imag >= half) - (error.imag <= -half)
    return Error(complex(re, im), exponent)


@inline
def exponent_of(size: float) -> int:
    """The octave of `size`, counted from the lowest, and held within the octaves that there are."""
    return octave_of(size, LOWEST_OCTAVE) - LOWEST_OCTAVE


@inline
def larger_part(value: complex) -> float:
    return max(abs(value.real), abs(value.imag))


@inline
def scaled(value: complex, factor: float) -> complex:
    """Numba would make the factor complex first."""
    return complex(value.real * factor, value.imag * factor)


@inline
def earlier(ring: Any, head: int, delay: int) -> Any:
    return ring[(head - delay) & (len(ring) - 1)]


@inline
def push(line: Any, newest: complex) -> None:
    for place in range(len(line) - 1, 0, -1):
        line[place] = line[place - 1]
    line[0] = newest


@inline
def enter(ring: Any, head: int, newest: complex) -> None:
    ring[head & (len(ring) - 1)] = newest
