from fdsic_hw.explore.cost import Part, Parts
from fdsic_hw.explore.parts import linear_lms


def basis_parts(make: Parts) -> list[Part]:
    if make.spec.order == 1:
        return []
    return [
        make.mul("tx", "tx", 2),
        make.cmul3("tx", "tx"),
        make.mul("basis", "envelope", 2),
        make.cmul3("basis", "square"),
        *make.rounders("envelope", "square", "basis", "basis"),
    ]


def parts(make: Parts) -> list[Part]:
    return basis_parts(make) + linear_lms.parts(make)
