"""What both forms of the proportionate, normalised update share, bit for bit."""

import numpy as np

from fdsic_hw.base.arrays import Codes
from fdsic_hw.base.compiling.jit import inline
from fdsic_hw.fixed.cmul3 import cmul3
from fdsic_hw.fixed.signal import ComplexSignal, Signal
from fdsic_hw.fixed.value import Complex, Real, conj, dot
from fdsic_hw.models.datapath.loader import Loader
from fdsic_hw.models.golden.pnlms import Proportionate
from fdsic_hw.spec.blocks.pnlms import MAX_EXPONENT


@inline
def barrel_shift(value: Complex, places: Real, bias: int) -> Complex:
    """value 2^(places - bias). Only the code depends on `places`, so the probe's bound holds."""
    re, im = value.re, value.im
    moved = Complex(Real(re.code << places.code, re.frac), Real(im.code << places.code, im.frac))
    return moved.shifted(-bias)


@inline
def weigh(regressor: Complex, shift: Signal, direction: ComplexSignal, i: int) -> Real:
    """Write q u for weight `i`, and return q |u|^2."""
    return dot(direction.write(i, barrel_shift(regressor, shift.read(i), MAX_EXPONENT)), regressor)


@inline
def descend(weight: ComplexSignal, correction: Complex, direction: ComplexSignal) -> None:
    for i in weight.spans(0, weight.size):
        weight.write(i, weight.read(i) + cmul3(correction, conj(direction.read(i))))


def load_update(golden: Proportionate, loader: Loader) -> dict[str, Codes]:
    """Scaling a weight by c divides its regressor by c, and multiplies its q by c^2."""
    shift = MAX_EXPONENT - golden.exponents + 2 * np.log2(loader.order_scale(golden.orders))
    delta = np.array([dict(golden.spec.learning)["delta"]])
    return {"shift": loader.real("shift", shift), "delta": loader.setting("delta", delta, "delta")}
