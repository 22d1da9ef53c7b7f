from fdsic_hw.explore.cost import Part, Parts


def parts(make: Parts) -> list[Part]:
    forward = [
        make.cmul3("weight", "tx", 2),
        make.mul("mixed", "mixed", 2),
        make.mul("basis", "envelope", 2),
        make.cmul3("weight", "basis"),
        *make.rounders("mixed", "envelope", "basis", "basis"),
    ]
    backward = [
        make.cmul3("residual", "weight"),
        make.mul("basis_error", "envelope", 2),
        make.mul("basis_error", "basis", 2),
        make.mul("mixed", "envelope_error", 2),
        make.cmul3("mixed_error", "tx", 2),
        make.cmul3("residual", "basis"),
        *make.rounders("basis_error", "envelope_error", "mixed_error", "gradient", "gradient"),
    ]
    beside_root = make.bits("accumulator", "linear", "linear", "root", "root", "weight")
    beside_divider = make.bits("accumulator", "root", "linear")
    update = [
        make.mul("gradient", "gradient"),
        make.mul("gradient", "rate"),
        make.mul("root", "weight"),
        *make.sqrt("accumulator", "root", beside_root),
        *make.div(make.format("linear"), "root", "weight", beside_divider),
        *make.rounders("accumulator", "root", "linear", "weight"),
    ]
    return forward + backward + update
