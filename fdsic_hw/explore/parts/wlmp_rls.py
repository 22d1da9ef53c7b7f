from fdsic_hw.explore.cost import Part, Parts
from fdsic_hw.explore.parts.wlmp_lms import basis_parts
from fdsic_hw.fixed.format import Format


def parts(make: Parts) -> list[Part]:
    return [
        *basis_parts(make),
        make.cmul3("weight", "basis"),
        make.cmul3("matrix", "basis"),
        make.mul("projection", "basis", 2),
        *make.div(Format(False, 1, 0), "power", "reciprocal"),
        make.mul("projection", "reciprocal", 2),
        make.cmul3("gain", "residual"),
        make.cmul3("gain", "projection"),
        make.mul("matrix", "growth", 2),
        *make.rounders("basis", "projection", "power", "reciprocal", "gain", "weight"),
        *make.rounders("reduced", "matrix"),
    ]
