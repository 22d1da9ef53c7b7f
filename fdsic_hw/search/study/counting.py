"""What a datapath really executes, counted while its own source runs for one sample."""

import sys
from collections import Counter
from dataclasses import replace
from types import FrameType

from fdsic_hw.fixed.div import div
from fdsic_hw.fixed.sqrt import sqrt
from fdsic_hw.fixed.value import Real
from fdsic_hw.models.runtime.machine import probing_step
from fdsic_hw.search.study.paper import OperationCounts
from fdsic_hw.spec import Spec

# As in the paper, negations, shifts, comparisons and rounding are free.
_OPERATIONS = {
    Real.__add__.__code__: "add",
    Real.__sub__.__code__: "add",
    Real.accumulate.__code__: "add",
    Real.__mul__.__code__: "mult",
    div.__code__: "div",
    sqrt.__code__: "sqrt",
}
_COUNTED_TAPS = 3


def datapath_counts(spec: Spec) -> OperationCounts:
    """No count grows faster than M^2, so three small sizes give every larger one exactly."""
    if spec.taps <= _COUNTED_TAPS or spec.streaming:  # a pipeline is quick to count at any size
        return count_operations(spec)
    small = [count_operations(replace(spec, taps=taps)) for taps in (1, 2, 3)]
    n, columns = spec.taps - 1, zip(*small, strict=True)
    counts = (a + n * (b - a) + n * (n - 1) // 2 * (c - 2 * b + a) for a, b, c in columns)
    return OperationCounts(*counts)


def count_operations(spec: Spec) -> OperationCounts:
    """With adaptation on, the basis functions and the DC subtraction included."""
    seen = Counter[str | None]()

    def watch(frame: FrameType, event: str, _: object) -> None:
        if event == "call":
            seen[_OPERATIONS.get(frame.f_code)] += 1

    step, before = probing_step(spec), sys.getprofile()
    sys.setprofile(watch)
    try:
        step()
    finally:
        sys.setprofile(before)
    params = 2 * sum(spec.signals[name].count for name in spec.form.peeked or ["weight"])
    return OperationCounts(params, seen["add"], seen["mult"], seen["div"], seen["sqrt"])
