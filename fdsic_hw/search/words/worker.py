"""The evaluations of a search: one set of formats on a few cases."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import asdict, astuple
from functools import cache
from typing import Any

from fdsic_hw.base.errors import InputError
from fdsic_hw.fixed.format import Format, Overflow, Rounding
from fdsic_hw.models.runtime.converters import Fixed
from fdsic_hw.search.words.cases import Cases, Key
from fdsic_hw.search.words.loss import loss_of
from fdsic_hw.search.words.ranges import measure_ranges
from fdsic_hw.spec import Spec
from fdsic_hw.spec.model import with_formats

# A learning rate that rounds to a better one would pay for losses that have nothing to do with it.
_SETTING_ERROR = 0.02
_RANGE_STRIDE = 16


def task_for(spec: Spec, cases: Sequence[Key], ranges: bool = False) -> dict[str, Any]:
    formats = {name: astuple(fmt) for name, fmt in spec.formats.items()}
    return {"formats": formats, "cases": cases, "ranges": ranges}


def prepare(context: dict[str, Any]) -> Callable[[dict[str, Any]], Any]:
    cases = Cases(context)

    @cache
    def allowed(key: Key) -> dict[str, float]:
        return Fixed(cases.spec, cases[key].golden, 0j).setting_errors

    def evaluate(task: dict[str, Any]) -> Any:
        """A `Loss` or the ranges in each case; or why these formats cannot run at all."""
        formats = {
            name: Format(signed, width, frac, Rounding(rounding), Overflow(overflow))
            for name, (signed, width, frac, rounding, overflow) in task["formats"].items()
        }
        spec, results = with_formats(cases.spec, formats), list[Any]()
        for key in map(Key._make, task["cases"]):
            case = cases[key]
            try:
                fixed = Fixed(spec, case.golden, case.dc)
            except InputError as error:
                return str(error)
            if task["ranges"]:
                found = measure_ranges(fixed, [scene.pair for scene in case.blocks], _RANGE_STRIDE)
                results.append({name: asdict(item) for name, item in found.items()})
            elif moved := _moved_settings(fixed, allowed(key)):
                return f"learning: the formats change {', '.join(moved)}"
            else:
                results.append(loss_of(case.golden_energies, case.fixed_energies(fixed)))
        return results

    return evaluate


def _moved_settings(fixed: Fixed, at_the_start: Mapping[str, float]) -> list[str]:
    errors = fixed.setting_errors
    return [name for name in errors if errors[name] > max(_SETTING_ERROR, at_the_start[name])]
