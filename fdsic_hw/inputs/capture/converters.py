"""The converters' codes in a recording, and the formats that hold them after it is scaled."""

import math
import warnings
from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import chain

import numpy as np

from fdsic_hw.base.arrays import Floats, Samples, to_pairs
from fdsic_hw.base.errors import InputError
from fdsic_hw.fixed.format import MIN_WIDTH, Format
from fdsic_hw.inputs.recording import BLOCK_SAMPLES, Recording

MOST_BITS = 24
_OFF_THE_GRID = 0.02  # of a step; single precision and printed decimals round a little
_LEAST_LEVELS = 8
_SYNTHETIC_INTEGER_BITS = 3  # its peaks stay under 4
_HARMFUL_CLIPPING = 1e-6  # of the signal's energy


def step_of(samples: Samples) -> float | None:
    """Between neighbouring codes, if I and Q take only evenly spaced values."""
    parts = to_pairs(samples[-BLOCK_SAMPLES:]).T
    gaps = np.concatenate([np.diff(np.unique(part)) for part in parts])
    if len(gaps) < _LEAST_LEVELS:
        return None
    step = float(np.mean(gaps[gaps < 1.5 * gaps.min()]))
    codes = gaps[gaps < 8 * step] / step
    even = np.abs(codes - np.rint(codes)).max() < _OFF_THE_GRID and 2 * len(codes) > len(gaps)
    return step if even else None


def converter_formats(recording: Recording, bits: int) -> dict[str, Format]:
    """For tx and rx. A signal that holds no codes gets the finest format that takes its peak."""
    if not MIN_WIDTH <= bits <= MOST_BITS:
        raise InputError(f"--converter-bits: {bits} should be from {MIN_WIDTH} to {MOST_BITS}")
    if not recording.measured:
        return dict.fromkeys(("tx", "rx"), Format(True, bits, bits - _SYNTHETIC_INTEGER_BITS))
    found = {}
    for name in ("tx", "rx"):
        finest, own = _finest(recording, name), _own_fraction(recording, name)
        frac, place = finest + bits, recording.origin[name]
        if own is None:
            warnings.warn(
                f"{place} holds no whole codes, nor codes times a power of two; so formats.{name} "
                f"is the finest of {bits} bits that holds its peak",
                stacklevel=2,
            )
        elif own > frac:
            raise InputError(
                f"--converter-bits: {place} has codes that need {own - finest} bits with their "
                f"sign, not {bits}; give that many, or save signed codes"
            )
        else:
            # Whole numbers that fit are the codes themselves, even if all of them are even.
            whole = -min(getattr(recording.alignment, f"{name}_shifts"))
            frac = whole if own <= whole <= frac else own
        found[name] = Format(True, bits, frac)
    return found


def clipping_warnings(recording: Recording, formats: Mapping[str, Format]) -> tuple[str, ...]:
    """For each input whose format cuts its peaks off."""
    found = []
    for name in ("tx", "rx"):
        fmt = formats[name]
        low, high = (math.ldexp(code, -fmt.frac) for code in (fmt.low, fmt.high + 1))
        if all(low <= part.min() and part.max() <= high for part in _parts(recording, name)):
            continue
        lost, whole = np.sum(
            [(np.sum((x - x.clip(low, high)) ** 2), np.sum(x**2)) for x in _parts(recording, name)],
            axis=0,
        )
        if lost > _HARMFUL_CLIPPING * whole:
            shifts = dict.fromkeys(getattr(recording.alignment, f"{name}_shifts"))
            scale = " and ".join(f"{2.0**shift:g}" for shift in shifts)
            better = replace(fmt, signed=True, frac=_finest(recording, name) + fmt.width)
            found.append(
                f"{name} clips: after scaling by {scale} it does not fit formats.{name}, {fmt}, "
                f"which spans {low:g} to {high:g}; give {better}, or --converter-bits {fmt.width}"
            )
    return tuple(found)


def _parts(recording: Recording, name: str) -> Iterator[Floats]:
    """I and Q. A simulated scored period is like its training part, and may be endless."""
    blocks = chain(recording.training.blocks(), recording.scored() if recording.measured else ())
    return (to_pairs(getattr(block, name)) for block in blocks)


def _finest(recording: Recording, name: str) -> int:
    """The most fraction bits that leave room for the peak, less the width."""
    peak = max(max(x.max(), np.nextafter(-x.min(), 0)) for x in _parts(recording, name))
    return -math.frexp(peak)[1] - 1


def _own_fraction(recording: Recording, name: str) -> int | None:
    """The fewest fraction bits that hold the signal exactly, if a converter could have so many."""
    most, used = _finest(recording, name) + MOST_BITS, 0
    for part in _parts(recording, name):
        codes = np.ldexp(part, most)
        if (codes != np.rint(codes)).any():
            return None
        used |= int(np.bitwise_or.reduce(codes.astype(np.int64), axis=None))
    return most - ((used & -used).bit_length() - 1)
