from fdsic_hw.explore.cost import Part, Parts


def parts(make: Parts) -> list[Part]:
    return [
        make.cmul3("weight", "basis"),
        make.mul("residual", "step", 2),
        make.cmul3("correction", "basis"),
        *make.rounders("basis", "correction", "weight"),
    ]
