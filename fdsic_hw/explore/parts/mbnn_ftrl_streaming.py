from fdsic_hw.explore.cost import Part, Parts


def network_parts(make: Parts) -> list[Part]:
    taps, orders = make.spec.taps, make.spec.shape.orders
    return [
        make.cmul3("coefficient", "tx", 1 + taps),
        make.mul("mixed", "mixed", 2),
        make.mul("basis", "envelope", 2 * (orders - 1)),
        make.cmul3("coefficient", "basis", taps * orders),
        *make.rounders("mixed", "envelope", "sensitivity", "error", *["basis"] * orders),
        *make.rounders(*["weight", "coefficient"] * (taps * orders + 1)),
    ]


def parts(make: Parts) -> list[Part]:
    weights = make.spec.signals["weight"].count
    return [
        *network_parts(make),
        make.cmul3("error", "basis", weights - 1),
        make.cmul3("error", "sensitivity"),
        make.mul("descent", "gain", 2 * weights),
        make.mul("descent", "descent", 2),
        make.mul("accumulator", "leak"),
        *make.sqrt("accumulator", "root"),
        *make.div(make.format("rate"), "root", "gain"),
        *make.rounders("accumulator", "root", "gain", *["descent"] * weights),
    ]
