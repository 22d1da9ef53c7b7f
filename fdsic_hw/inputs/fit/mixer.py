"""The least-squares fit of the MBNN with K1 folded into its taps: z = x + K conj(x).

For a given K the model is linear in h. Each round solves for h, then moves K by a Gauss-Newton
step that allows for the change in h.
"""

from typing import NamedTuple

import numpy as np

from fdsic_hw.base.arrays import Floats, Samples
from fdsic_hw.inputs.fit.least_squares import RIDGE, Equations
from fdsic_hw.inputs.fit.structure import Structure
from fdsic_hw.inputs.fit.training import Training, blocks_from

_MOST_ROUNDS = 12
_SETTLED = 1e-4  # a change in K this small leaves an error 80 dB down
_LARGEST_IMAGE = 1.0  # beyond it the mixer would send more image than signal


class Fit(NamedTuple):
    weight: Samples  # h_p[m] at (p-1)/2 * M + m, then K
    rms: Floats  # of the basis that each h_p[m] multiplies


def fit_mbnn(training: Training, taps: int, orders: int) -> Fit:
    """Over the samples whose delay line is full."""
    terms = taps * orders
    weight = np.zeros(terms + 1, dtype=np.complex128)
    for round_ in range(_MOST_ROUNDS):
        equations = _linearised(training, weight, taps)
        gram, solved = equations.gram, equations.solve_each()
        weight[:-1] = solved[:, -1]
        if round_ == 0:
            continue  # the slopes were those of h = 0
        # What h cannot explain, of the slopes along Re K and Im K and of rx.
        rest = (gram[terms:, terms:] - gram[terms:, :terms] @ solved).real
        change = complex(*np.linalg.lstsq(rest[:2, :2], rest[:2, 2], rcond=RIDGE)[0])
        stop = abs(change) < _SETTLED or abs(weight[-1] + change) > _LARGEST_IMAGE
        if stop or round_ == _MOST_ROUNDS - 1:
            break
        weight[-1] += change
    return Fit(weight, np.sqrt(np.diag(gram).real[:terms] / max(equations.rows, 1)))


def _linearised(training: Training, weight: Samples, taps: int) -> Equations:
    """A column for each h_p[m]. The targets are dy/dRe K, dy/dIm K, and rx."""
    h = weight[:-1]
    orders = len(h) // taps
    structure, k = Structure.of(np.asarray, [range(taps)] * orders), np.arange(orders)[:, None]
    equations = Equations(len(h), targets=3)
    for x, rx in structure.stretches(blocks_from(training, 0)):
        # The terms are made here, since their slopes share the powers of the envelope.
        z = x + weight[-1] * x.conj()
        power = np.cumprod([np.ones(len(z)), *[z.real**2 + z.imag**2] * (orders - 1)], axis=0)
        lower = np.roll(power, 1, axis=0)  # |z|^(p-3); its first row is multiplied by zero
        direct = h @ structure.columns([(k + 1) * power * x.conj()])
        mirrored = h @ structure.columns([k * lower * (z * z * x)])
        slopes = (direct + mirrored, 1j * (direct - mirrored))
        equations.add(structure.columns([z * power]), *slopes, structure.explained(rx))
    return equations
