"""Signs that a capture is not what its owner thinks."""

from collections.abc import Iterable, Sequence

from fdsic_hw.base.arrays import Samples
from fdsic_hw.inputs.alignment.delay import POOR_CORRELATION
from fdsic_hw.inputs.diagnosis.clipping import clipped
from fdsic_hw.inputs.recording import Fault

__all__ = ["clipped", "doubts", "fault_warnings"]

_MOST_NAMED = 3  # faults of one kind


def doubts(signals: Iterable[Samples], names: Iterable[str]) -> list[str]:
    """A warning for each signal that is real or clipped."""
    found = []
    for name, samples in zip(names, signals, strict=True):
        if not samples.imag.any():
            found.append(f"{name} is real; if Q is stored apart, name both, as in FILE:I,Q")
        elif count := clipped(samples):
            found.append(
                f"{name} looks clipped: {count:,} samples ({count / len(samples):.2%}) sit at the "
                "limit of I or Q; record again with less gain"
            )
    return found


def fault_warnings(
    faults: Sequence[Fault], correlation: float, names: tuple[str, str]
) -> list[str]:
    """The first few faults of each kind. A poor correlation counts if no fault explains it."""
    if not faults and correlation < POOR_CORRELATION:
        return [
            f"{names[1]} hardly follows {names[0]} at any delay (correlation {correlation:.2f}); "
            "check that they overlap in time, and are from one recording, at one sample rate, "
            "with I and Q in the same order"
        ]
    found = []
    for kind in dict.fromkeys(fault.kind for fault in faults):
        alike = [fault for fault in faults if fault.kind == kind]
        found += [fault.text for fault in alike[:_MOST_NAMED]]
        if rest := alike[_MOST_NAMED:]:
            found[-1] += f" ({len(rest)} more like it, up to sample {rest[-1].sample:,})"
    return found
