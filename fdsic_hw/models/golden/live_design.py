"""What is chosen for `mbnn-live` at design time, from the training part of an input."""

from itertools import product
from typing import NamedTuple

import numpy as np

from fdsic_hw.base.arrays import Floats, Samples
from fdsic_hw.inputs.fit.bases import Laguerre
from fdsic_hw.inputs.fit.least_squares import Equations
from fdsic_hw.inputs.fit.mixer import fit_mbnn
from fdsic_hw.inputs.fit.structure import Structure
from fdsic_hw.inputs.fit.training import Training, blocks_from
from fdsic_hw.models.golden.live_stream import LARGEST_IMAGE, limited
from fdsic_hw.spec.blocks.live_layout import LiveShape
from fdsic_hw.spec.blocks.mbnn_live import MOST_BOOST, MOST_EXPONENT

RECENT_SAMPLES = 1 << 15  # all but the static fit look at no more than these
_PLACING_ROUNDS = 2
_WHITENING_GRID = 4  # a and b are multiples of a quarter, which the preset holds exactly

# Each weight's share of the step, against that of the strongest path.
_ORDER_SHARE = 1 / 8  # from each order to the next
_LEAST_SHARE = 1 / 4  # of an order's weak taps, against its strongest
_OFFSET_SHARE, _IMAGE_SHARE = 1 / 4, 1 / 4


class WindowFit(NamedTuple):
    weight: Samples  # the taps of each order's window, the offset, and K
    lines: Samples  # the basis of each order, over the recent samples


def boost(tx: Samples) -> int:
    power = float(np.mean(np.abs(tx) ** 2))
    return int(np.clip(np.rint(-np.log2(power or 1.0)), 0, MOST_BOOST))


def whitening(tx: Samples, ridge: float) -> tuple[float, float]:
    """The filter that leaves the least of tx and of white noise at `ridge` times its power."""
    r0, r1, r2 = (np.vdot(tx[: len(tx) - lag], tx[lag:]).real for lag in range(3))
    grid = product(range(2 * _WHITENING_GRID), range(_WHITENING_GRID))
    filters = [(a / _WHITENING_GRID, b / _WHITENING_GRID) for a, b in grid]

    def power(taps: tuple[float, float]) -> float:
        a, b = taps
        return float((1 + ridge) * r0 * (1 + a * a + b * b) - 2 * r1 * a * (1 + b) + 2 * r2 * b)

    return min(((a, b) for a, b in filters if 1 - a + b > 0), key=power)


def window_starts(shape: LiveShape, training: Training) -> list[int]:
    """Each window holds the strongest path, and lies where least squares leave the least."""
    starts, counts = [w.start for w in shape.windows], [len(w) for w in shape.windows]
    orders = range(1, shape.orders)
    free = [k for k in orders if counts[k] < shape.taps and not shape.is_placed(k)]
    if not free:
        return starts
    recent = training.part(-RECENT_SAMPLES, None)
    basis = Laguerre(shape.orders, 0j, boost(recent.tx), shape.order_shift)
    whole = Structure.of(basis, [range(shape.taps)] * shape.orders, offset=True)
    equations = Equations.of(whole, [recent])
    strongest = int(np.argmax(np.abs(equations.gram[: shape.taps, -1])))

    def left(k: int, start: int) -> float:
        tried = [*starts[:k], start, *starts[k + 1 :]]
        higher = [j * shape.taps + tried[j] + m for j in orders for m in range(counts[j])]
        used = [*shape.windows[0], *higher, equations.size - 1]
        return equations.left(used, equations.solve(used))

    for k in free * _PLACING_ROUNDS:
        places = range(
            max(strongest - counts[k] + 1, 0), min(strongest, shape.taps - counts[k]) + 1
        )
        starts[k] = min((left(k, start), start) for start in places)[1]
    return starts


def fit(shape: LiveShape, training: Training, boost: int) -> WindowFit:
    """Least squares on the windows. K is that of the network with all its taps."""
    image = limited(fit_mbnn(training, shape.taps, shape.orders).weight[-1], LARGEST_IMAGE)
    basis = Laguerre(shape.orders, image, boost, shape.order_shift)
    structure = Structure.of(basis, shape.windows, offset=True)._replace(behind=shape.taps - 1)
    weight = Equations.of(structure, blocks_from(training, 0)).solve()
    return WindowFit(np.r_[weight, image], basis(training.tx[-RECENT_SAMPLES:]))


def exponents(shape: LiveShape, fitted: WindowFit, taps: tuple[float, float]) -> tuple[int, ...]:
    """A strong path gets a larger share than a weak one. That finds a channel's few large taps
    sooner, above all at the edges of the band, where tx says little about it."""
    (a, b), lines = taps, fitted.lines
    powers = np.mean(np.abs(lines[:, 2:] - a * lines[:, 1:-1] + b * lines[:, :-2]) ** 2, axis=1)
    ends = np.cumsum([len(window) for window in shape.windows])
    sizes = np.split(np.abs(fitted.weight[:-2]), ends[:-1])
    sensed = np.sum(sizes[0][slice(*shape.sensed)] ** 2)
    if not (powers.all() and sensed and all(size.any() for size in sizes)):
        return unfitted_exponents(shape)
    shares = [np.maximum(size / size.max(), _LEAST_SHARE) for size in sizes]
    # The offset's direction is 1, and the whitened error holds 1 - a + b of its miss.
    return _exponents(shares, [*powers, 1 - a + b, sensed * powers[0]])


def unfitted_exponents(shape: LiveShape) -> tuple[int, ...]:
    """For a white Gaussian tx of unit power, which gives order 2k + 1 the power k! (k + 1)!."""
    k = np.arange(1, shape.orders)
    powers = np.cumprod(np.r_[1, k * (k + 1) / 4.0**shape.order_shift])
    return _exponents([np.ones(len(window)) for window in shape.windows], [*powers, 1, 1])


def _exponents(of_orders: list[Floats], powers: list[float]) -> tuple[int, ...]:
    """The shares add up to one, and each is divided by its regressor's power, as in NLMS."""
    shares = [share * _ORDER_SHARE**k for k, share in enumerate(of_orders)]
    shares += [np.array([_OFFSET_SHARE]), np.array([_IMAGE_SHARE])]
    steps = np.concatenate([share / power for share, power in zip(shares, powers, strict=True)])
    found = np.rint(-np.log2(steps / np.concatenate(shares).sum()))
    return tuple(map(int, found.clip(-MOST_EXPONENT, MOST_EXPONENT)))
