"""Plants one fault in the radio wrapper, and runs the wrapper's part of a sign-off on it."""

from functools import cache

import numpy as np

from fdsic_hw import Capture, load_spec
from mutants.hunt import Fault, HuntError, planted_copy
from support.captures import static_capture
from support.radios import planned, play

BENCH = "cocotbext-axi"
_PREFIX = "fdsic_radio_"


def is_radio(fault: Fault) -> bool:
    return fault.module.startswith(_PREFIX)


@cache
def _sound_run():
    """With a delay, wide words, and a residual that cannot hold rx."""
    formats = {"weight": "fxp-s40/36", "step": "fxp-u34/33", "residual": "fxp-s15/11"}
    spec = load_spec(canceller="linear-lms", streaming=True, settings={"formats": formats})
    tx, rx = static_capture()
    run = planned(spec, Capture(tx, np.roll(rx, 6)))
    if not (result := play(*run)).sim.passed:
        raise HuntError(f"the unchanged wrapper fails: {result.sim.messages[0]}")
    return run


def catches(fault: Fault) -> dict[str, str | None]:
    """As `Hunt.catches`, with what the bench said in place of a set."""
    run = _sound_run()
    with planted_copy(fault) as rtl:
        sim = play(*run, rtl=rtl).sim
    if not sim.passed and "stopped early" in sim.messages[0]:
        raise HuntError(f"the bench did not run to a verdict: {sim.messages[0]}")
    return {BENCH: None if sim.passed else sim.messages[0]}
