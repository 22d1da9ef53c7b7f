"""The paper's four cancellers, and their operation counts by its rules (its Table I).

A complex product is 3 multiplications and 5 additions, and a complex sum 2 additions. The table
leaves out the basis functions.
"""

from collections.abc import Callable
from typing import NamedTuple

from fdsic_hw.spec import Shape, Spec


class OperationCounts(NamedTuple):
    """Real parameters, and real operations a sample. None where the paper gives no rule."""

    params: int
    add: int | None
    mult: int | None
    div: int | None
    sqrt: int

    @property
    def flops(self) -> int | None:
        """The paper's cost: additions and multiplications."""
        return None if self.add is None or self.mult is None else self.add + self.mult


def _complex(weights: int, products: int, sums: int, divisions: int = 0) -> OperationCounts:
    return OperationCounts(2 * weights, 5 * products + 2 * sums, 3 * products, divisions, 0)


def _lms(n: int) -> OperationCounts:
    return _complex(n, 2 * n + 1, 2 * n)


def _rls(n: int) -> OperationCounts:
    return _complex(n, 4 * n * n + 5 * n, 3 * n * n + n, 2 * n)


def _wlmp_weights(shape: Shape) -> int:
    return shape.taps * (shape.order + 1) * (shape.order + 3) // 4


def _mbnn(shape: Shape) -> OperationCounts:
    """Published for M = 3 and P = 5 alone, without a derivation. Each parameter takes a root."""
    params = 2 * (shape.taps * shape.orders + 2)
    if (shape.taps, shape.order) == (3, 5):
        return OperationCounts(params, 657, 391, 40, params)
    return OperationCounts(params, None, None, None, params)


_RULES: dict[str, Callable[[Shape], OperationCounts]] = {
    "linear-lms": lambda shape: _lms(shape.taps),
    "wlmp-lms": lambda shape: _lms(_wlmp_weights(shape)),
    "wlmp-rls": lambda shape: _rls(_wlmp_weights(shape)),
    "mbnn-ftrl": _mbnn,
}


def paper_counts(spec: Spec) -> OperationCounts | None:
    """None for a canceller that is not in the paper."""
    rule = _RULES.get(spec.form.name)
    return rule(spec.shape) if rule else None
