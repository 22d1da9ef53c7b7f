"""`linear-lms`: an FIR filter, adapted by LMS."""

from pydantic import Field

from fdsic_hw.spec.block import (
    COMPLEX,
    UNSIGNED,
    Bits,
    Canceller,
    Learning,
    Role,
    Shape,
    SignalInfo,
    Tunable,
    shell_signals,
)

LMS_UNITS = {"cmul3": {"a": "weight", "b": "basis", "p": "estimate"}}


class LmsLearning(Learning):
    step: Tunable = Field("auto", description="mu in w' = w + mu e conj(u)")


def signals(shape: Shape) -> tuple[SignalInfo, ...]:
    return (
        *shell_signals(),
        SignalInfo("basis", Role.STATE, COMPLEX, shape.taps, Bits(2, 13), "x[n-m]"),
        SignalInfo("weight", Role.STATE, COMPLEX, shape.taps, Bits(3, 20), "h[m]"),
        SignalInfo("step", Role.STATE, UNSIGNED, 1, Bits(1, 22), "mu"),
        SignalInfo("correction", Role.INTERNAL, COMPLEX, 1, Bits(0, 22), "mu e"),
    )


BLOCK = Canceller("linear-lms", signals, LmsLearning, linear=True, units=LMS_UNITS)
