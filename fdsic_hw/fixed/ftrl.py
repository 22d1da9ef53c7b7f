"""The FTRL-Proximal update of one real parameter: one square root and one division.

`linear` holds alpha s, and `root` the last sqrt(n), so neither is computed again.
"""

from typing import NamedTuple

from fdsic_hw.base.compiling.jit import inline
from fdsic_hw.fixed.div import div
from fdsic_hw.fixed.signal import Signal
from fdsic_hw.fixed.sqrt import sqrt
from fdsic_hw.fixed.value import Real
from fdsic_hw.fixed.word import select


class FtrlState(NamedTuple):
    accumulator: Signal
    root: Signal
    linear: Signal
    weight: Signal


class FtrlSettings(NamedTuple):
    rate: Real  # alpha
    threshold: Real  # alpha l1, with the binary point of `linear`
    offset: Real  # beta + 2 alpha l2


@inline
def ftrl(gradient: Real, settings: FtrlSettings, old: FtrlState, new: FtrlState, i: int) -> None:
    """Update parameter `i`. `new` may be `old`."""
    old_root = old.root.read(i)
    accumulator = new.accumulator.write(i, old.accumulator.read(i) + gradient * gradient)
    root = sqrt(accumulator, new.root, i)
    change = settings.rate * gradient - (root - old_root) * old.weight.read(i)
    linear = new.linear.write(i, old.linear.read(i) + change)
    div(clip_aligned(linear, settings.threshold) - linear, root + settings.offset, new.weight, i)


@inline
def clip_aligned(value: Real, limit: Real) -> Real:
    """For two values with one binary point."""
    floor = (-limit).code
    above_floor = select(value.code < floor, floor, value.code)
    return Real(select(above_floor > limit.code, limit.code, above_floor), value.frac)
