from fdsic_hw.explore.cost import Part, Parts


def parts(make: Parts) -> list[Part]:
    orders, weights = make.spec.shape.orders, make.spec.signals["weight"].count
    raised = orders * (orders - 1) // 2
    # The update and the filter take turns on one multiplier for each part of each weight.
    shared = max(("coefficient", "correction"), key=make.bits)
    return [
        make.mul("tx", "tx", 2),
        make.cmul3("tx", "tx"),
        make.mul("basis", "envelope", 2 * raised),
        make.cmul3("basis", "square", orders - 1),
        make.mul("error", "step", 2),
        make.mul(shared, "basis", 2 * weights),
        *make.rounders("envelope", "square", *["basis"] * (raised + orders)),
        *make.rounders("error", "correction", *["weight", "coefficient"] * weights),
    ]
