"""`wlmp-rls`, bit for bit.

`matrix` holds the upper triangle, row by row, so it is Hermitian whatever the rounding does.
"""

import numpy as np

from fdsic_hw.base.arrays import Codes
from fdsic_hw.base.compiling.jit import inline
from fdsic_hw.fixed.cmul3 import cmul3
from fdsic_hw.fixed.div import div
from fdsic_hw.fixed.value import Complex, Real, conj, dot
from fdsic_hw.models.datapath.definition import Definition
from fdsic_hw.models.datapath.lms import load_regression
from fdsic_hw.models.datapath.loader import Loader
from fdsic_hw.models.datapath.signals import WlmpRlsSignals as Signals
from fdsic_hw.models.datapath.wlmp import advance_basis, order_start, predict
from fdsic_hw.models.golden.wlmp_rls import Model


@inline
def step(s: Signals) -> None:
    advance_basis(s, s.tx.read(0))
    estimate = s.estimate.write(0, predict(s))
    residual = s.residual.write(0, s.rx.read(0) - s.dc.read(0) - estimate)
    if s.adapt.read(0).code == 1:
        one = s.power.one()
        reciprocal = div(one, one + s.power.write(0, project(s)), s.reciprocal, 0)
        for i in range(s.weight.size):
            gain = s.gain.write(i, s.projection.read(i) * reciprocal)
            s.weight.write(i, s.weight.read(i) + cmul3(gain, residual))
        update_matrix(s, s.growth.zero() if at_ceiling(s) else s.growth.read(0))


@inline
def conjugate_regressor(s: Signals, i: int) -> Complex:
    if i < s.basis.size:
        return conj(s.basis.read(i))
    return s.basis.read(i - s.basis.size)


@inline
def diagonal(i: int, size: int) -> int:
    """Where R[i,i] lies in `matrix`. R[i,j] follows it at j - i."""
    return i * size - (i * (i - 1) >> 1)


@inline
def project(s: Signals) -> Real:
    """Write R conj(u), and return u R conj(u)."""
    size, power = s.weight.size, s.power.zero()
    for i in range(size):
        row = s.projection.zero()
        for j in range(i):
            mirrored = conj(s.matrix.read(diagonal(j, size) + i - j))
            row = row.accumulate(cmul3(mirrored, conjugate_regressor(s, j)))
        for j in range(i, size):
            element = s.matrix.read(diagonal(i, size) + j - i)
            row = row.accumulate(cmul3(element, conjugate_regressor(s, j)))
        power = power.accumulate(dot(s.projection.write(i, row), conjugate_regressor(s, i)))
    return power


@inline
def at_ceiling(s: Signals) -> bool:
    above = False
    for k in range(s.orders):
        for i in range(order_start(k, s.taps), order_start(k + 1, s.taps)):
            for row in (i, s.basis.size + i):
                own = s.matrix.read(diagonal(row, s.weight.size)).re
                above |= s.ceiling.read(k).code - own.code < 0  # so that the probe takes the growth
    return above


@inline
def update_matrix(s: Signals, growth: Real) -> None:
    size = s.weight.size
    for i in range(size):
        gain, at = s.gain.read(i), diagonal(i, size)
        own = s.matrix.read(at).re - dot(gain, s.projection.read(i))
        reduced = s.reduced.write(at, Complex(own, s.matrix.parts.zero()))
        grown = reduced + reduced * growth
        s.matrix.write(at, Complex(grown.re + s.loading.read(0), grown.im))
        for j in s.matrix.spans(1, size - i):
            change = cmul3(gain, conj(s.projection.read(i + j)))
            reduced = s.reduced.write(at + j, s.matrix.read(at + j) - change)
            s.matrix.write(at + j, reduced + reduced * growth)


def load(golden: Model, loader: Loader) -> dict[str, Codes]:
    spec, settings = loader.spec, dict(loader.spec.learning)
    orders = np.repeat([(a + b) // 2 for a, b in golden.powers(spec)], spec.taps)
    scale = loader.order_scale(orders)
    matrix = golden.matrix * np.outer(scale, scale)
    heads = [order_start(k, spec.taps) for k in range(spec.shape.orders)]
    growth = np.array([1 / settings["forgetting"] - 1])
    loading = spec.format_of("loading").decode(np.array([min(settings["loading"], 1 << 48)]))
    return {
        **load_regression(golden, loader),
        "matrix": loader.complex("matrix", matrix[np.triu_indices(len(matrix))]),
        "growth": loader.setting("growth", growth, "forgetting"),
        "ceiling": loader.setting("ceiling", (golden.ceiling * scale**2)[heads], "ceiling"),
        "loading": loader.setting("loading", loading, "loading"),
    }


DEFINITION = Definition(Signals, step, load)
