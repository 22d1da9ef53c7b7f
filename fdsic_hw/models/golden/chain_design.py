"""The learning settings of `mbnn-chain`, from the training part of an input."""

import math
from collections.abc import Sequence
from itertools import combinations_with_replacement
from typing import NamedTuple

import numpy as np
from scipy.linalg import toeplitz

from fdsic_hw.base.arrays import Floats, Samples, by_antenna
from fdsic_hw.inputs.likeness import power
from fdsic_hw.models.golden.chain_fit import COARSE, ChainWeights, Recurrence
from fdsic_hw.spec.blocks.chain_layout import ChainShape
from fdsic_hw.spec.blocks.mbnn_chain import MOST_HEADROOM
from fdsic_hw.spec.blocks.mbnn_live import MOST_BOOST, MOST_EXPONENT

RECENT_SAMPLES = 1 << 15
USUAL_STEP = 1 / 8
Whitening = tuple[float, float, float, float]

_GRID = 4  # a and b are multiples of a quarter, which the preset holds exactly
_DIRECTION_POWER = 0.25  # its parts are then seldom at their limit
_LARGEST_GAIN, _LEAST_MEAN = 1.03, 0.125  # times the largest tx, that gain just fits the preset
_LARGEST_TAP = 1.5  # the preset holds 2, and the channel may grow

_LEAST_SHARE = 1 / 4  # of the step that a weak tap gets, against the strongest
# The share of its miss that one sample takes from a weight, at the fastest pace. A higher order
# lives in rarer peaks, at which a step overshoots sooner.
_IMAGE_STEP, _OFFSET_STEP, _RECEIVER_STEP = 2.0**-8, 2.0**-7, 2.0**-9
_CURVE_STEP, _ORDER_SHARE = 2.0**-9, 0.5
_MOST_ALIKE = 2.0  # weights whose directions are alike share so many steps


def whitening(tx: Samples, ridge: float) -> Whitening:
    """The two filters that leave the least of tx and of white noise at `ridge` times its power."""
    grid = ((a / _GRID, b / _GRID) for a in range(2 * _GRID) for b in range(_GRID))
    passing = [(a, b) for a, b in grid if 1 - a + b > 0]
    pairs = [(*one, *other) for one, other in combinations_with_replacement(passing, 2)]
    responses = np.array([response(pair) for pair in pairs])
    recent = by_antenna(tx[-RECENT_SAMPLES:])
    products = np.sum([_likeness(own, responses.shape[1]).real for own in recent], axis=0)
    products += ridge * products[0, 0] * np.eye(len(products))
    return pairs[int(np.argmin(np.sum(responses @ products * responses, axis=1)))]


def response(taps: Whitening) -> Floats:
    return np.convolve([1, -taps[0], taps[1]], [1, -taps[2], taps[3]])


def _likeness(signal: Samples, taps: int) -> Samples:
    """The mean products of the signal at so many neighbouring taps."""
    lags = [np.vdot(signal[: len(signal) - m], signal[m:]) / len(signal) for m in range(taps)]
    return np.asarray(toeplitz(lags))


def boost(sent: Samples, taps: Whitening) -> int:
    whitened = power(np.convolve(sent, response(taps))) or _DIRECTION_POWER
    return int(np.clip(np.rint(math.log2(_DIRECTION_POWER / whitened) / 2), 0, MOST_BOOST))


def middle(rx: Samples) -> float:
    """Around twice its power, the cube of a noise-like signal has no part of that signal."""
    return min(round(2 * float(np.var(rx[-RECENT_SAMPLES:])) * COARSE), COARSE**2 - 1) / COARSE


def backoff(curve: Samples, basis: Recurrence) -> float:
    """Enough that an amplifier which expands keeps its peaks within the format."""
    if not len(curve):
        return 0.0
    gain = abs(1 + curve @ basis(np.array([basis.crest]))[1:, 0])
    mean = math.floor(min(_LARGEST_GAIN / (gain or 1.0), 1) * COARSE) / COARSE
    return 1 - max(mean, _LEAST_MEAN)


def headroom(fitted: ChainWeights, backoffs: Floats) -> int:
    largest = np.max(np.abs(fitted.taps).max(axis=(0, 2)) / (1 - backoffs)) / _LARGEST_TAP
    return min(math.ceil(math.log2(max(largest, 1))), MOST_HEADROOM)


class Slopes(NamedTuple):
    """What the steps are sized by: recent signals along one fitted transmitter, and its taps."""

    tx: Samples
    basis: Floats  # without the constant
    sent: Samples
    whitened: Samples  # and boosted
    taps: Samples  # to each receiver, as the core holds them
    mean_gain: float


def exponents(
    shape: ChainShape, transmitters: Sequence[Slopes], terms: Sequence[Samples], headroom: int
) -> tuple[int, ...]:
    """Each step is divided by what it is multiplied with on its way round the loop. `terms` are
    those of each receiver."""
    images, curves = list[tuple[float, float]](), list[tuple[float, float]]()
    for slopes in transmitters:
        # Its error comes from the receiver that hears it best.
        through = max(_there_and_back(shape, slopes.sent, own) for own in slopes.taps) * 2**headroom
        tx, alike = slopes.tx, np.linalg.eigvalsh(_likeness(slopes.tx, shape.image_taps))[-1]
        loop = through * slopes.mean_gain * max(power(tx), alike / _MOST_ALIKE) / 2
        images += [(_IMAGE_STEP, loop)] * shape.image_taps
        # A polynomial that hardly varies would only stand in for the taps.
        curves += [
            (_CURVE_STEP * _ORDER_SHARE**k * _varies(tx, row), through * power(tx * row) / 4)
            for k, row in enumerate(slopes.basis)
        ]
    receivers = [(_RECEIVER_STEP, power(term) / 2) for own in terms for term in own]
    others = [*images, *curves, *[(_OFFSET_STEP, 1.0)] * len(terms), *receivers]
    taps = np.ravel([_tap_steps(shape, transmitters, r) / 2**headroom for r in range(len(terms))])
    steps = [*taps, *(step / loop if loop else 0.0 for step, loop in others)]
    found = np.rint(-np.log2(np.maximum(steps, 2.0**-MOST_EXPONENT)))
    return tuple(map(int, found.clip(-MOST_EXPONENT, MOST_EXPONENT)))


def _varies(tx: Samples, polynomial: Floats) -> bool:
    shares = np.abs(tx) ** 2
    return bool((shares @ polynomial) ** 2 < shares.sum() * (shares @ polynomial**2) / 2)


def _tap_steps(shape: ChainShape, transmitters: Sequence[Slopes], r: int) -> Floats:
    """A strong path gets a larger share than a weak one, and a receiver's shares add up to one.
    They are less if at the usual step the loop, which is L + 1 samples late, would come near to
    ringing, even if all the transmitters sent the same."""
    sizes = np.abs([slopes.taps[r] for slopes in transmitters])
    shares = np.maximum(sizes / (sizes.max() or 1.0), _LEAST_SHARE)
    each = [(own, slopes.whitened) for own, slopes in zip(shares, transmitters, strict=True)]
    total, first = sum(own.sum() * power(whitened) for own, whitened in each), 0
    for cluster in shape.clusters:
        fastest = 0.0
        for own, whitened in each:
            roots = np.sqrt(own[first:][: len(cluster)])
            products = _likeness(whitened, len(cluster)) * np.outer(roots, roots)
            fastest += np.linalg.eigvalsh(products)[-1]
        total, first = max(total, fastest * (shape.lag + 1) * USUAL_STEP), first + len(cluster)
    steps: Floats = shares / (total or 1.0)
    return steps


def _there_and_back(shape: ChainShape, sent: Samples, taps: Samples) -> float:
    """The gain from a transmitter's output to the error that comes back to it: in the band of tx,
    or in the wider one of its distortion, whichever is more."""
    sensed, delays = slice(*shape.sensed), np.array(shape.delays)
    near = np.flatnonzero(abs(delays - shape.strongest) < len(delays))
    products = _likeness(sent, np.ptp(delays[near]) + 1) / (power(sent) or 1.0)
    rows, columns = delays[sensed] - delays[near[0]], delays[near] - delays[near[0]]
    in_band = taps[sensed].conj() @ products[np.ix_(rows, columns)] @ taps[near]
    return float(max(abs(in_band), np.sum(np.abs(taps[sensed]) ** 2)))


def unfitted_exponents(shape: ChainShape, bases: Sequence[Recurrence]) -> tuple[int, ...]:
    """For white noise of unit power, through the strongest path alone."""
    tx, receivers = (
        np.random.default_rng(0).normal(0, math.sqrt(0.5), 8192).view(complex),
        shape.antennas.rx,
    )
    taps = np.array([[delay == shape.strongest for delay in shape.delays]] * receivers, complex)
    terms = np.array([tx * (abs(tx) ** 2 - 2), tx])[: shape.terms]
    transmitters = [Slopes(tx, basis(abs(tx) ** 2)[1:], tx, tx, taps, 1.0) for basis in bases]
    return exponents(shape, transmitters, [terms] * receivers, 0)
