"""`linear-lms` in floating point."""

from fdsic_hw.models.golden.lms import Lms
from fdsic_hw.spec import Spec


class Model(Lms):
    @classmethod
    def powers(cls, spec: Spec) -> list[tuple[int, int]]:
        return [(1, 0)]
