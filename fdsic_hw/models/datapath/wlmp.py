"""The widely-linear memory polynomial's forward path, bit for bit.

Order 2k + 1 has the terms x^(2j+1) |x|^(2(k-j)), j = 0..k, and their conjugates. `basis` holds a
delay line for each term; `weight` holds the weights of the terms, then those of the conjugates.
"""

from typing import NamedTuple

from fdsic_hw.base.compiling.jit import inline
from fdsic_hw.fixed.cmul3 import cmul3
from fdsic_hw.fixed.signal import ComplexSignal, Signal
from fdsic_hw.fixed.value import Complex, abs2, conj
from fdsic_hw.models.datapath.signals import WlmpLmsSignals, WlmpRlsSignals


class Lines(NamedTuple):
    """A streaming form's longer lines, which the basis generator takes for so many more taps."""

    taps: int
    orders: int
    order_shift: int
    envelope: Signal
    square: ComplexSignal
    basis: ComplexSignal
    weight: ComplexSignal


WlmpSignals = WlmpLmsSignals | WlmpRlsSignals | Lines


@inline
def order_start(k: int, taps: int) -> int:
    """Where the terms of order 2k + 1 start in `basis`."""
    return taps * (k * (k + 1) >> 1)


@inline
def advance_basis(s: WlmpSignals, x: Complex) -> None:
    """Move the delay lines on, and build each order of the new sample from the one below."""
    s.basis.delay(0, s.basis.size)  # as one line: the head of each term's is written below
    s.basis.write(0, x)
    envelope = s.envelope.write(0, abs2(x).shifted(-s.order_shift))
    square = s.square.write(0, cmul3(x, x).shifted(-s.order_shift))
    for k in range(1, s.orders):
        below, here = order_start(k - 1, s.taps), order_start(k, s.taps)
        for j in range(k):
            s.basis.write(here + j * s.taps, s.basis.read(below + j * s.taps) * envelope)
        s.basis.write(here + k * s.taps, cmul3(s.basis.read(here - s.taps), square))


@inline
def predict(s: WlmpSignals) -> Complex:
    total = s.weight.zero()
    for i in s.basis.spans(0, s.basis.size):
        term, image = s.basis.read(i), s.weight.read(s.basis.size + i)
        total = total.accumulate(cmul3(s.weight.read(i), term) + cmul3(image, conj(term)))
    return total
