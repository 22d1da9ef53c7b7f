from fdsic_hw.explore.cost import Part, Parts
from fdsic_hw.fixed.format import Format

SHIFT_LEVELS = 5
_ONE = Format(False, 2, 0)


def shifter(bits: int, levels: int) -> Part:
    """A complex word's barrel shifter. It stands in for a multiplier, at a cell for each switch."""
    return Part("multipliers", 2 * bits * levels)


def parts(make: Parts) -> list[Part]:
    forward = [
        make.cmul3("weight", "tx"),
        make.mul("mixed", "mixed", 2),
        make.mul("basis", "envelope", 2),
        make.cmul3("weight", "basis"),
        *make.rounders("mixed", "envelope", "basis", "basis", "sensitivity"),
    ]
    regressor = max(("basis", "sensitivity"), key=make.bits)
    update = [
        shifter(make.bits(regressor, "direction"), SHIFT_LEVELS),
        make.mul("direction", regressor, 2),
        *make.div(_ONE, "power", "gain"),
        make.mul("residual", "gain", 2),
        make.cmul3("correction", "direction"),
        *make.rounders("direction", "power", "gain", "correction", "weight"),
    ]
    return forward + update
