"""The whole budget of one receiver of a recording."""

import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from fdsic_hw.inputs.budget.beams import LEAST_OWN_DB, own_shares_db
from fdsic_hw.inputs.budget.coupling import couplings_db
from fdsic_hw.inputs.budget.growth import MOST_TAPS, grow
from fdsic_hw.inputs.budget.ladder import Height, Ladder
from fdsic_hw.inputs.budget.leftovers import NO_ECHO_DB, Leftover, leavings
from fdsic_hw.inputs.budget.paths import LEAST_BAND, EchoPath, find_paths
from fdsic_hw.inputs.budget.rows import FARTHEST, SKIRT, Division
from fdsic_hw.inputs.budget.rungs import Rung
from fdsic_hw.inputs.fit.chain import Chain
from fdsic_hw.inputs.likeness import occupied
from fdsic_hw.inputs.recording import Excerpt, Noise

_SHORT_FIT = 2000
_SILENT = 1e-3  # of the RMS
_UNSURE_DB = 0.5
_LEAST_EXCESS_DB = 1.0
_UNLIKE_DB = 3.0


class Allowance(NamedTuple):
    """It holds no samples of tx or rx."""

    ceiling_db: float
    floor_db: float | None
    noise: Noise | None  # that the floor was taken from
    steps: tuple[Height, ...]
    paths: tuple[tuple[EchoPath, ...], ...]  # from each transmitter
    couplings_db: tuple[float | None, ...]  # likewise; None if it is not told from the others
    left: tuple[Leftover, ...]
    related: tuple[str, ...]  # a note, if it cannot separate the transmitters
    unknown: tuple[str, ...]  # what else this recording cannot tell
    warnings: tuple[str, ...]
    scored: int  # samples
    rate: float | None


def allowances_of(make: Callable[[], list[Excerpt]] | None) -> list[Allowance]:
    """Of a recording's `excerpts`. A capture works them out once."""
    assert make, "every source gives them"
    for excerpt in (excerpts := make()):
        if "allowance" not in excerpt.kept:
            excerpt.kept["allowance"] = appraised(excerpt)[0]
    return [excerpt.kept["allowance"] for excerpt in excerpts]


def chain_of(excerpt: Excerpt) -> Chain:
    """Fitted to the training part alone, once for a capture."""
    if "chain" not in excerpt.kept:
        excerpt.kept["chain"] = grow(Division.of(excerpt))
    found: Chain = excerpt.kept["chain"]
    return found


def appraised(excerpt: Excerpt) -> tuple[Allowance, Ladder]:
    division = Division.of(excerpt)
    ladder = Ladder(chain_of(excerpt), division)
    steps, (left, noise) = ladder.steps(), leavings(ladder, excerpt)
    ceiling, warnings, own_db = steps[-1].db, tuple[str, ...](), own_shares_db(ladder.fitted)
    paths, couplings = _ways(ladder, division, [db > LEAST_OWN_DB for db in own_db], ceiling)

    def floor_of(noise: Noise) -> float:
        return 10 * math.log10(ladder.received / (noise.rms * ladder.scored.scales[1]) ** 2)

    # Two deviations of a power that is measured on so many independent values, in dB.
    values = len(ladder.scored) * occupied(ladder.chain.residual(ladder.scored))
    doubt = 2 * 10 / math.log(10) / math.sqrt(max(values, 1))
    floor = max(floor_of(noise), ceiling) if noise else None
    if given := excerpt.noise:
        if (excess := ceiling - floor_of(given)) <= _LEAST_EXCESS_DB + doubt:
            noise, floor = given, floor_of(given)
        else:
            warnings = (
                f"{given.origin} is {excess:.1f} dB louder than what the fit leaves, so it is not "
                "the noise of this rx; record that at the same gain and scale, with tx off",
            )
    unknown = (*_unknown(division, ladder, doubt), *_unlike(ladder, ceiling, doubt))
    figures = ceiling, floor, noise, steps, paths, couplings, left, _related(own_db)
    return Allowance(*figures, unknown, warnings, len(ladder.scored), excerpt.rate), ladder


def _ways(
    ladder: Ladder, division: Division, apart: list[bool], ceiling: float
) -> tuple[tuple[tuple[EchoPath, ...], ...], tuple[float | None, ...]]:
    """The paths and the coupling of each transmitter that is told `apart` from the others."""
    if not ceiling > NO_ECHO_DB:
        return ((),) * len(apart), (None,) * len(apart)
    # The memory's terms have a linear share, which the taps must take back.
    chain, rows = ladder.lacking(Rung.MEMORY), ladder.fitted
    paths, gains = find_paths(chain, rows, division.lags, division.band), couplings_db(chain, rows)
    return (
        tuple(own if known else () for own, known in zip(paths, apart, strict=True)),
        tuple(own if known else None for own, known in zip(gains, apart, strict=True)),
    )


def _related(own_db: list[float]) -> tuple[str, ...]:
    if not (related := [t for t, db in enumerate(own_db) if db <= LEAST_OWN_DB]):
        return ()
    return (
        f"this recording cannot separate tx {' and '.join(map(str, related))}: in its training "
        "part they send related signals, in one beam. Their paths and couplings cannot be known, "
        "the ceiling holds for this beam alone, and a core would take long to learn another; "
        "record independent signals, or two beams",
    )


def _unlike(ladder: Ladder, ceiling: float, doubt: float) -> tuple[str, ...]:
    """If the model does much better on the samples that it was fitted to."""
    fitted = ladder.cancellation(ladder.chain, ladder.fitted)
    if fitted - ceiling < _UNLIKE_DB + doubt:
        return ()
    return (
        f"the model cancels {fitted:.1f} dB of the samples that it was fitted to. The scored ones "
        "are unlike those, in tx or in the radio, so a steadier recording may allow more",
    )


def _unknown(division: Division, ladder: Ladder, doubt: float) -> Iterator[str]:
    if division.band < LEAST_BAND:
        yield (
            f"tx fills only {division.band:.1%} of the band, as tones do. The paths cannot be "
            "known, one part can pass for another, and the ceiling holds for this tx alone; record "
            "a signal as wide as the one that you will send"
        )
    elif division.period:
        yield (
            f"tx repeats every {division.period:,} samples, so delays that differ by that cannot "
            "be told apart, and the scored samples are not new to the fit; record a longer tx"
        )
    elif division.taps[-1] < FARTHEST + SKIRT:
        yield (
            f"the capture is too short to show paths over {division.taps[-1]:,} samples late; "
            "record 5,000 samples or more"
        )
    if any(basis.orders == 1 for basis in ladder.chain.bases):
        yield "the envelope of tx is constant, so the amplifier's curve cannot be known"
    if (active := int(np.min(np.sum(abs(ladder.fitted.tx) > _SILENT, axis=0)))) < _SHORT_FIT:
        yield (
            f"{active:,} samples of tx are too few to fit every part: one that was not found "
            "may still be there, and the radio may allow more than the ceiling"
        )
    if max(len(own.taps) for own in ladder.chain.transmitters) > MOST_TAPS - 2 * SKIRT - 1:
        yield f"the echo needs over {MOST_TAPS} taps, so the radio may allow more than the ceiling"
    if doubt > _UNSURE_DB and division.band >= LEAST_BAND:
        yield f"{len(ladder.scored):,} scored samples give each figure only within {doubt:.1f} dB"
