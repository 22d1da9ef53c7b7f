"""What the best static model leaves: its causes, and whether the rest is plain noise."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fdsic_hw.base.arrays import Samples, by_antenna
from fdsic_hw.inputs.budget.growth import beyond_chance, likeness
from fdsic_hw.inputs.budget.ladder import Ladder
from fdsic_hw.inputs.budget.rows import FARTHEST, Rows
from fdsic_hw.inputs.budget.rungs import OFFSET
from fdsic_hw.inputs.diagnosis.doubts import clipped
from fdsic_hw.inputs.fit.chain import Chain
from fdsic_hw.inputs.fit.least_squares import LEAST_SHARE
from fdsic_hw.inputs.likeness import occupied, power, spectrum
from fdsic_hw.inputs.recording import Excerpt, Noise

DRIFT, PHASE_NOISE, ROUNDING, CLIPPING = "drift", "phase-noise", "rounding", "clipping"
LATE, SPIKES = "late-path", "spikes"
_LEAST_SAMPLES = 1024
NO_ECHO_DB, _NO_NOISE_DB = 1.0, 115.0
_MOST_SAMPLES = 1 << 15
_LATEST = 8 * FARTHEST
_WORTH_NAMING = 0.1  # of the residual
_SPIKE = 25.0  # times the mean power; noise reaches it once in 10^11 samples
_BLOCK = 256
_MOSTLY_PHASE = 5.0
_BINS, _RIPPLE, _DEVIATIONS = 16, 0.1, 4.0
_PAUSE = 64


class Leftover(NamedTuple):
    cause: str
    level_db: float  # against the received signal
    text: str


def leavings(ladder: Ladder, excerpt: Excerpt) -> tuple[tuple[Leftover, ...], Noise | None]:
    """The causes, the largest first; and the noise, if the residual shows it."""
    chain, [scored] = ladder.chain, ladder.scored.runs
    stop = min(scored.stop, scored.start + _MOST_SAMPLES)
    start = min(scored.start, max(stop - 2 * _LEAST_SAMPLES, ladder.fitted.runs[0].start))
    rows = replace(ladder.scored, runs=(range(start, stop),))
    # With no echo found, the residual is all of rx. With no noise, it is our own rounding.
    if len(rows) < _LEAST_SAMPLES or not NO_ECHO_DB < ladder.cancellation(chain) < _NO_NOISE_DB:
        return (), None
    rx, residual = rows.rx, chain.residual(rows)
    echo = rx - residual - chain.weights[OFFSET]
    found: list[tuple[str, float, str]] = []

    rails = _on_a_rail(rx) & bool(clipped(rx))
    sizes = np.abs(residual) ** 2
    spiky = rails | (sizes > _SPIKE * np.mean(sizes * ~rails))
    calm = residual * ~spiky
    odd = "a few samples: glitches, or peaks of tx beyond those that were fitted"
    cause, text = (CLIPPING, "clipping of rx") if rails.any() else (SPIKES, odd)
    found.append((cause, power(residual - calm), text))
    rest, slow, only_phase = _without_drift(calm, echo)
    along = rest * np.exp(-1j * np.angle(echo))
    excess = along.imag**2 - along.real**2
    chance = _DEVIATIONS * excess.std() / math.sqrt(len(excess) * occupied(rest))
    fast = float(excess.mean()) * (excess.mean() > chance)
    found.append((DRIFT, slow * (not only_phase), "drift of the echo"))
    found.append((PHASE_NOISE, fast + slow * only_phase, "phase noise"))
    found += _late(chain, rows, excerpt.lags)
    if excerpt.step:
        # Each of I and Q has an error that is uniform over one step.
        rounding = (excerpt.step * rows.scales[1]) ** 2 / 6
        found.append((ROUNDING, min(rounding, power(residual)), "rounding of rx, within the noise"))

    whole, least = power(rx - chain.weights[OFFSET]), _WORTH_NAMING * power(residual)
    named = tuple(
        Leftover(cause, 10 * math.log10(level / whole), text)
        for cause, level, text in sorted(found, key=lambda each: -each[1])
        if level > least > 0
    )
    causes, origin = {each.cause for each in named}, "the residual in the pauses of tx"
    noise = _in_pauses(residual, echo)
    if noise is None and causes <= {DRIFT, ROUNDING, SPIKES} and _plain(rest, echo):
        noise, less = (rest, " less its drift") if DRIFT in causes else (calm, "")
        origin = f"the residual{less}, which is white and does not follow tx"
    if noise is None or not power(noise) > LEAST_SHARE * whole:
        return named, None
    return named, Noise(math.sqrt(power(noise)) / rows.scales[1], origin)


def _on_a_rail(rx: Samples) -> NDArray[np.bool_]:
    i, q = ((part == part.max()) | (part == part.min()) for part in (rx.real, rx.imag))
    return np.asarray(i | q)


def _without_drift(residual: Samples, echo: Samples) -> tuple[Samples, float, bool]:
    """Each block gets its own gain, slope and curvature of the echo, and its own offset. Also gives
    the power that this saves beyond chance, and whether it is only the phase that moves."""
    count = len(residual) // _BLOCK * _BLOCK
    slope = np.gradient(echo)
    columns = np.stack([echo, slope, np.gradient(slope), np.ones_like(echo)], axis=-1)
    blocks, weights = columns[:count].reshape(-1, _BLOCK, 4), columns.shape[1]
    errors = residual[:count].reshape(-1, _BLOCK, 1)
    basis = np.linalg.qr(blocks)[0]
    rest = (errors - basis @ (basis.conj().mT @ errors)).ravel()
    rest = np.r_[rest / math.sqrt(1 - weights / _BLOCK), rest[: len(residual) - count]]
    chance = power(rest) * weights / _BLOCK * (1 / occupied(rest) - 1)
    energies = np.sum(np.abs(blocks[..., 0]) ** 2, axis=1)
    gains = np.sum(blocks[..., 0].conj() * errors[..., 0], axis=1) / (
        energies + energies.mean() / 100
    )
    moves = np.diff(gains)
    only_phase = bool(np.sum(moves.imag**2) > _MOSTLY_PHASE * np.sum(moves.real**2))
    return rest, max(power(residual[:count]) - power(rest[:count]) - chance, 0.0), only_phase


def _late(chain: Chain, rows: Rows, lags: tuple[float, ...]) -> list[tuple[str, float, str]]:
    """An echo that no tap of the chain reaches."""
    taps = range(-FARTHEST, min(_LATEST, rows.runs[0].start))
    strengths = likeness(chain, rows, taps)
    strength = strengths[t := int(strengths.max(axis=1).argmax())]
    if not strength.max() > beyond_chance(strength):
        return []
    tap = taps[int(strength.argmax())]
    if tap in chain.transmitters[t].taps:
        return []  # that is drift
    level = float(strength.max()) / len(rows) ** 2 / power(by_antenna(rows.tx)[t])
    return [(LATE, level, f"an echo at a delay of {lags[t] + tap:,.0f} samples, beyond the model")]


def _in_pauses(residual: Samples, echo: Samples) -> Samples | None:
    count = len(echo) // _PAUSE * _PAUSE
    echoes = np.abs(echo[:count].reshape(-1, _PAUSE)) ** 2
    # An echo 30 dB down leaves next to nothing, and neither does one that has just ended.
    quiet = echoes.max(axis=1) < 1e-3 * echoes.mean()
    quiet &= np.roll(quiet, 1)
    silence = residual[:count].reshape(-1, _PAUSE)[quiet].ravel()
    return silence if len(silence) >= _LEAST_SAMPLES / 2 else None


def _plain(residual: Samples, echo: Samples) -> bool:
    """Whether it is white, and as strong where the echo is weak as where it is strong."""
    bins = spectrum(residual, _BINS)
    by_echo = np.array_split(np.abs(residual[np.argsort(np.abs(echo))]) ** 2, 4)
    return all(
        np.abs(levels - levels.mean()).max()
        < levels.mean() * (_RIPPLE + _DEVIATIONS * math.sqrt(len(levels) / len(residual)))
        for levels in (bins, np.array([part.mean() for part in by_echo]))
    )
