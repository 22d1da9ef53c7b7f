"""What tracking can reach: an extended Kalman filter that is given the transceiver's statistics.

Its state is real: gain A, phase phi, both parts of each h_p[m], and then A and phi as they were
at each earlier tap's time. No canceller could know these statistics, so it is only a reference.
"""

import cmath
from typing import NamedTuple

import numpy as np

from fdsic_hw.base.arrays import Codes, Floats, Samples
from fdsic_hw.base.compiling.jit import inline, kernel
from fdsic_hw.inputs.scenarios.catalogue import Scenario
from fdsic_hw.inputs.scenarios.radio import Radio
from fdsic_hw.inputs.scenarios.stage import Stage
from fdsic_hw.inputs.synthetic.source import Synthetic
from fdsic_hw.inputs.synthetic.transceiver import TransceiverSettings, statistics
from fdsic_hw.models.scoring.meter import energy
from fdsic_hw.models.scoring.scores import target_of

_ROUGH_SAMPLES = 100
_LEAST_NOISE = 1e-10  # of the received power; with less, rounding makes the covariance indefinite


class Motion(NamedTuple):
    """state'[i] = factor[i] state[source[i]] + offset[i] + noise of variance[i]."""

    source: Codes
    factor: Floats
    offset: Floats
    variance: Floats


def kalman_db(source: Synthetic, scenario: Scenario | None = None) -> float:
    """The cancellation over the dynamic period, from the residual before each update. It is given
    the power of the scenario's far end, and takes that for noise."""
    recording = source.record(1, 1)
    settings = TransceiverSettings(**recording.origin["transceiver"])
    taps, (mean, variance) = settings.taps, statistics(settings)
    tx, rx = recording.training
    share = 1 / (1 + 10 ** (-settings.noise_db / 10))
    noise = float(np.mean(np.abs(rx) ** 2)) * max(share, _LEAST_NOISE)

    process = np.r_[np.arange(len(mean)), np.tile([0, 1], taps - 1)]  # behind each entry
    state, prior = mean[process], (process[:, None] == process) * variance[process]
    tx, frozen = np.r_[np.zeros(taps - 1), tx], _motion(mean, variance, 1.0, taps)
    # Linearised far from the truth, the filter would trust its first steps for ever. So a rough
    # pass finds where to start, and its covariance is thrown away.
    _track(tx[: _ROUGH_SAMPLES + taps - 1], rx[:_ROUGH_SAMPLES], state, prior.copy(), frozen, noise)
    covariance = prior
    _track(tx, rx, state, covariance, frozen, noise)

    drifting, received, left = _motion(mean, variance, source.beta, taps), 0.0, 0.0
    stage = Stage(Radio(source, recording, taps), scenario or Scenario())
    if (far_end_db := stage.condition.far_end_db) is not None:
        noise += stage.radio.amplitudes[0] ** 2 * 10 ** (far_end_db / 10)
    for scene in stage.scenes():
        tx = np.r_[tx[len(tx) - taps + 1 :], scene.tx]
        left += energy(_track(tx, scene.rx, state, covariance, drifting, noise) - scene.foreign)
        received += energy(target_of(scene, 0j))
    return float(10 * np.log10(received / left))


def _motion(mean: Floats, variance: Floats, beta: float, taps: int) -> Motion:
    count, earlier = len(mean), np.zeros(2 * (taps - 1))
    mixers = np.r_[0, 1, count + np.arange(len(earlier))]
    return Motion(
        np.r_[np.arange(count), mixers[:-2]],
        np.r_[np.full(count, beta), earlier + 1],
        np.r_[(1 - beta) * mean, earlier],
        np.r_[(1 - beta**2) * variance, earlier],
    )


@kernel
def _track(
    tx: Samples, rx: Samples, state: Floats, covariance: Floats, motion: Motion, noise: float
) -> Samples:
    """Filter `rx`, and return the residual. `tx` starts M - 1 samples earlier."""
    taps, size = len(tx) - len(rx) + 1, len(state)
    slope, scratch = np.zeros(size, dtype=np.complex128), np.zeros(size)
    parts = np.zeros((2, size))
    residual = np.zeros_like(rx)
    for n in range(len(rx)):
        _advance(state, covariance, motion)
        error = residual[n] = rx[n] - _linearise(state, tx[n : n + taps], slope)
        for i in range(size):
            parts[0, i], parts[1, i] = slope[i].real, slope[i].imag
        # The two parts of the noise are independent, so each is a measurement of its own.
        moved = _measure(state, covariance, parts[0], error.real, noise / 2, scratch)
        explained = 0.0
        for i in range(size):
            explained += parts[1, i] * scratch[i] * moved
        _measure(state, covariance, parts[1], error.imag - explained, noise / 2, scratch)
    return residual


@inline
def _advance(state: Floats, covariance: Floats, motion: Motion) -> None:
    """In place: no entry's source lies after it, so the last entries move first."""
    source, factor = motion.source, motion.factor
    for i in range(len(state) - 1, -1, -1):
        state[i] = factor[i] * state[source[i]] + motion.offset[i]
        for j in range(len(state) - 1, -1, -1):
            covariance[i, j] = factor[i] * factor[j] * covariance[source[i], source[j]]
        covariance[i, i] += motion.variance[i]


@inline
def _linearise(state: Floats, window: Samples, slope: Samples) -> complex:
    """The estimate, with its derivative by each entry of the state left in `slope`."""
    taps = len(window)
    end = len(state) - 2 * (taps - 1)  # of h
    estimate = 0j
    for m in range(taps):
        x, mixer = window[taps - 1 - m], end + 2 * (m - 1) if m else 0
        gain, turn = state[mixer], cmath.exp(1j * state[mixer + 1])
        turned = x * turn.conjugate()
        z = x.real + 1j * gain * turned.imag  # K1 x + K2 conj(x)
        envelope = z.real**2 + z.imag**2
        by_quadrature = 0j  # dy/dIm z
        power, lower = 1.0, 0.0  # |z|^(p-1) and |z|^(p-3)
        for k, i in enumerate(range(2 + 2 * m, end, 2 * taps)):
            h = complex(state[i], state[i + 1])
            estimate += h * z * power
            slope[i], slope[i + 1] = z * power, 1j * z * power
            by_quadrature += h * (1j * power + 2 * k * lower * z.imag * z)
            power, lower = power * envelope, power
        slope[mixer] = by_quadrature * turned.imag
        slope[mixer + 1] = -by_quadrature * gain * turned.real
    return estimate


@inline
def _measure(
    state: Floats, covariance: Floats, slope: Floats, error: float, noise: float, spread: Floats
) -> float:
    """One real measurement. The state moves by `spread` times the number returned."""
    size, variance = len(state), noise
    for i in range(size):
        spread[i] = 0.0
    for j in range(size):
        for i in range(size):
            spread[i] += covariance[j, i] * slope[j]
    for i in range(size):
        variance += slope[i] * spread[i]
    inverse = 1 / variance
    for i in range(size):
        state[i] += spread[i] * error * inverse
        for j in range(size):
            covariance[i, j] -= spread[i] * spread[j] * inverse
    return error * inverse
