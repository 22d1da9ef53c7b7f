"""The size of each of the model's terms, by bounded least squares on the relative error."""

from collections.abc import Mapping, Sequence

import numpy as np
from scipy.optimize import lsq_linear

from benchmarks.area.records import Record
from fdsic_hw.hardware.cost.area import circuit
from fdsic_hw.hardware.cost.area_circuit import FF_TERMS, LUT_TERMS
from fdsic_hw.hardware.synth.devices import FAMILIES

# Many terms grow together. Doubling one from its first guess weighs as much as this error on one
# spec, which settles what the measurements leave open.
_PULL = 0.05
_LEAST = 0.05  # of its first guess, so that no part is free


def fit(records: Sequence[Record]) -> dict[str, dict[str, dict[str, float]]]:
    return {
        family: {
            resource: sizes([r for r in records if r.family == family], resource, guesses)
            for resource, guesses in (("luts", LUT_TERMS), ("ffs", FF_TERMS))
        }
        for family in FAMILIES
    }


def sizes(
    records: Sequence[Record], resource: str, guesses: Mapping[str, float]
) -> dict[str, float]:
    shares = []
    for record in records:
        counts = circuit(record.spec, record.family).counts
        measured = getattr(record.measured, resource)
        shares.append([counts[term] * guess / measured for term, guess in guesses.items()])
    matrix = np.vstack([shares, _PULL * np.eye(len(guesses))])
    target = np.r_[np.ones(len(shares)), np.full(len(guesses), _PULL)]
    factors = lsq_linear(matrix, target, bounds=(_LEAST, np.inf), method="bvls").x
    return {
        term: float(f"{factor * guess:.3g}")
        for (term, guess), factor in zip(guesses.items(), factors, strict=True)
    }
