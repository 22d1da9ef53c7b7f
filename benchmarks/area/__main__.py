"""Usage: python -m benchmarks.area STEP...

measure   synthesise the specs of the fit
fit       fit the model to them, and show what is left
hold-out  synthesise the specs that the fit never sees
score     the model against those
dsps      the DSP count against Yosys's, on further specs
"""

import json
import sys
from collections.abc import Callable, Sequence
from pathlib import Path

from benchmarks.area import measure, plan, records
from benchmarks.area.fit import fit
from fdsic_hw.base.writing import write_text
from fdsic_hw.hardware.cost import area
from fdsic_hw.hardware.synth.devices import DEVICES, FAMILIES
from fdsic_hw.report.tables import aligned

_ONE_OF = {device.family: device for device in DEVICES.values()}


def _synthesise(cases: Sequence[plan.Case], path: Path) -> None:
    found = []
    for family in FAMILIES:
        for case in cases:
            measured = measure.area(case.spec, family)
            print(family, *case, measured, flush=True)
            found.append(records.Record(family, case.style, case.spec, measured))
    records.write(path, found)


def _fit() -> None:
    write_text(area.MODEL, json.dumps(fit(records.read(records.FITTED)), indent=2) + "\n")
    _score(records.FITTED)


def _score(path: Path) -> None:
    rows = []
    for family, style, spec, measured in records.read(path):
        luts, ffs, dsps = area.estimate(spec, _ONE_OF[family])
        rows.append(
            [
                *(spec.block.name, family, style, spec.taps, spec.order),
                *(measured.luts, f"{luts / measured.luts - 1:+.1%}"),
                *(measured.ffs, f"{ffs / measured.ffs - 1:+.1%}"),
                *(measured.dsps, f"{dsps - measured.dsps:+}"),
            ]
        )
    counts = ("LUTs", "error", "flip-flops", "error", "DSPs", "error")
    print(aligned(["core", "family", "formats", "M", "P", *counts], rows))


def _dsps() -> None:
    for case in plan.DSPS_ALONE:
        for family in FAMILIES:
            counted = measure.dsps(case.spec, family)
            error = area.estimate(case.spec, _ONE_OF[family]).dsps - counted
            print(family, *case, counted, f"{error:+}", flush=True)


_STEPS: dict[str, Callable[[], None]] = {
    "measure": lambda: _synthesise(plan.FITTED, records.FITTED),
    "fit": _fit,
    "hold-out": lambda: _synthesise(plan.HELD_OUT, records.HELD_OUT),
    "score": lambda: _score(records.HELD_OUT),
    "dsps": _dsps,
}

if __name__ == "__main__":
    if not sys.argv[1:] or not set(sys.argv[1:]) <= set(_STEPS):
        sys.exit(__doc__)
    for step in sys.argv[1:]:
        _STEPS[step]()
