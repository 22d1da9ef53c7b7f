"""`wlmp-lms --streaming`, bit for bit.

g u + g' conj(u) is (g + g') Re u + j (g - g') Im u, which takes four real products and no
pre-adder. So weight 2 i multiplies the real part of tap i, and weight 2 i + 1 the imaginary part.
"""

import numpy as np

from fdsic_hw.base.arrays import Codes
from fdsic_hw.base.compiling.jit import inline
from fdsic_hw.models.datapath.definition import Definition
from fdsic_hw.models.datapath.loader import Loader
from fdsic_hw.models.datapath.signals import WlmpLmsStreamingSignals as Signals
from fdsic_hw.models.datapath.streaming import oldest, push
from fdsic_hw.models.datapath.wlmp import Lines, advance_basis, order_start
from fdsic_hw.models.golden.delayed_lms import DelayedLms


@inline
def step(s: Signals) -> None:
    length = s.taps + s.error.size
    lines = Lines(length, s.orders, s.order_shift, s.envelope, s.square, s.basis, s.weight)
    advance_basis(lines, s.tx.read(0))
    total = s.estimate.zero()
    for line in range(order_start(s.orders, 1)):
        for m in range(s.taps):
            i, term = 2 * (line * s.taps + m), s.basis.read(line * length + m)
            total = total.accumulate(s.coefficient.write(i, s.weight.read(i)) * term.re)
            total = total.accumulate(s.coefficient.write(i + 1, s.weight.read(i + 1)) * term.im)
    estimate = s.estimate.write(0, total)
    if s.adapt.read(0).code == 1:
        update(s, length)
    push(s.error, s.residual.write(0, s.rx.read(0) - s.dc.read(0) - estimate))


@inline
def update(s: Signals, length: int) -> None:
    """One correction serves every order: a lower order's step is smaller by a power of two."""
    correction = s.correction.write(0, oldest(s.error) * s.step.read(0))
    for k in range(s.orders):
        scaled = correction.shifted(-2 * s.order_shift * (s.orders - 1 - k))
        for line in range(order_start(k, 1), order_start(k + 1, 1)):
            for m in range(s.taps):
                i, late = 2 * (line * s.taps + m), s.basis.read(line * length + s.error.size + m)
                s.weight.write(i, s.weight.read(i) + scaled * late.re)
                s.weight.write(i + 1, s.weight.read(i + 1) + scaled * late.im)


def load(golden: DelayedLms, loader: Loader) -> dict[str, Codes]:
    spec = golden.spec
    scale = loader.order_scale([(a + b) // 2 for a, b in golden.powers(spec)])[:, None]
    basis, _ = np.split(golden.terms(spec, golden.history) / scale, 2)
    direct, image = np.split(golden.weight * scale, 2)
    step = 2 * dict(spec.learning)["step"] * scale[-1] ** 2
    return {
        "error": loader.complex("error", golden.error),
        "basis": loader.complex("basis", basis),
        "weight": loader.complex("weight", np.stack([direct + image, 1j * (direct - image)], -1)),
        "step": loader.setting("step", step, "step"),
    }


DEFINITION = Definition(Signals, step, load)
