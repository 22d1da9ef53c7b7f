"""`wlmp-lms` in floating point."""

from fdsic_hw.models.golden.lms import Lms
from fdsic_hw.spec import Spec


def wlmp_powers(order: int) -> list[tuple[int, int]]:
    """x^q conj(x)^(p-q): first the terms with q > p/2, by p and then q; then their conjugates."""
    direct = [(q, p - q) for p in range(1, order + 1, 2) for q in range((p + 1) // 2, p + 1)]
    return direct + [(b, a) for a, b in direct]


class Model(Lms):
    @classmethod
    def powers(cls, spec: Spec) -> list[tuple[int, int]]:
        return wlmp_powers(spec.order)
