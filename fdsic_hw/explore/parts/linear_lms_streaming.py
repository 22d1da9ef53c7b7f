from fdsic_hw.explore.cost import Part, Parts


def parts(make: Parts) -> list[Part]:
    taps = make.spec.taps
    return [
        make.cmul3("coefficient", "basis", taps),
        make.mul("error", "step", 2),
        make.cmul3("correction", "basis", taps),
        *make.rounders("basis", "error", "correction", *["weight", "coefficient"] * taps),
    ]
