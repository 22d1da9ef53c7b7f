"""Sample rates, as headers, attributes and variables state them."""

import re
from math import isfinite, prod

import numpy as np

from fdsic_hw.base.errors import InputError
from fdsic_hw.inputs.readers.naming import role_of
from fdsic_hw.inputs.readers.stored import Arrays, Stored

_KEY = re.compile(
    r"(?:(?P<rate>fs|samp(?:le|ling)?(?:rates?|freq(?:uency|s)?)|ch[0-9]+clock)"
    r"|xdelta|xinc(?:rement)?|sampl(?:e|ing)(?:interval|period))(?:in)?(?P<unit>[a-zµμ/]*)"
)
_HERTZ = {
    prefix + unit: size
    for prefix, size in (("", 1.0), ("k", 1e3), ("m", 1e6), ("g", 1e9))
    for unit in ("hz", "s/s", "sa/s", "sps")
}
_SECONDS = {"s": 1.0, "sec": 1.0, "ms": 1e-3, "us": 1e-6, "µs": 1e-6, "μs": 1e-6, "ns": 1e-9}
_SLOWEST = 1000.0  # below it, a bare number is in some other unit, or is normalised
_ROLE = re.compile("^[tr]x|[tr]x$")
_TIME = re.compile(r"(?:t|time)(?:[ _]*[(\[]| in |_)(\w+)[)\]]?")


def is_rate(key: str) -> bool:
    return _parsed(key) is not None


def rate_of(key: str, value: float, unit: str = "") -> float | None:
    """In hertz, if `key` names a sample rate or interval and its unit is plain."""
    parsed = _parsed(key)
    if parsed is None or not (isfinite(value) and value > 0):
        return None
    unit = unit.lower() or parsed["unit"]
    size = (_HERTZ if parsed["rate"] else _SECONDS).get(unit)
    if unit and not size:
        return None
    rate = value * (size or 1) if parsed["rate"] else 1 / value / (size or 1)
    return rate if size or rate >= _SLOWEST else None


def rate_of_times(title: str, column: Stored) -> float | None:
    """From a column such as "Time (us)", if its steps are even."""
    match = _TIME.fullmatch(title.lower())
    if not match or match[1] not in _SECONDS or column.is_complex:
        return None
    try:
        times = next(iter(column.blocks()), np.empty(0))
    except InputError:  # a flaw in a column that is not used does no harm
        return None
    step = (times[-1] - times[0]) / (len(times) - 1) if len(times) > 100 else 0.0
    even = step > 0 and np.abs(np.diff(times) - step).max() < step / 200
    return float(1 / step / _SECONDS[match[1]]) if even else None


def with_rates(arrays: Arrays) -> Arrays:
    """Gives each array the rate in a variable such as `fs` or `fs_rx`, in its struct or above."""
    stated: dict[tuple[str, str | None], float | None] = {}
    for name, array in arrays.items():
        scope, _, leaf = name.rpartition(".")
        marked = _ROLE.search(leaf.lower())
        key, role = _ROLE.sub("", leaf.lower()), marked[0] if marked else None
        if prod(array.shape) == 1 and not array.is_complex and is_rate(key):
            stated[scope, role] = rate_of(key, float(array.load()[0].real))

    def rated(name: str, array: Stored) -> Stored:
        scopes = [name.rsplit(".", up)[0] for up in range(1, name.count(".") + 1)]
        keys = [(scope, role) for scope in (*scopes, "") for role in (role_of(name), None)]
        rate = next((stated[key] for key in keys if key in stated), None)
        return array._replace(rate=rate) if rate and not array.rate else array

    return {name: rated(name, array) for name, array in arrays.items()}


def _parsed(key: str) -> re.Match[str] | None:
    match = _KEY.fullmatch(re.sub(r"[\s_()\[\]-]", "", key.lower()))
    return match if match and match["unit"] in ("", *_HERTZ, *_SECONDS) else None
