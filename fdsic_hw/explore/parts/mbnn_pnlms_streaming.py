from fdsic_hw.explore.cost import Part, Parts
from fdsic_hw.explore.parts.mbnn_ftrl_streaming import network_parts
from fdsic_hw.explore.parts.mbnn_pnlms import SHIFT_LEVELS, shifter


def parts(make: Parts) -> list[Part]:
    weights = make.spec.signals["weight"].count
    regressors = [*["basis"] * (weights - 1), "sensitivity"]
    return [
        *network_parts(make),
        *(shifter(make.bits(name, "direction"), SHIFT_LEVELS) for name in regressors),
        *(make.mul("direction", name, 2) for name in regressors),
        make.mul("error", "step", 2),
        shifter(make.bits("error", "step"), make.bits("headroom")),
        make.cmul3("correction", "direction", weights),
        make.registers(2 * make.bits("direction") * (weights - 1)),  # one more is counted for all
        *make.rounders("power", "correction", *["direction"] * weights),
    ]
