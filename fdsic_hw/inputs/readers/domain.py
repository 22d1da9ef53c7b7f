"""Whether a file's arrays run against time, as Keysight's variable XDomain declares."""

import re
from collections.abc import Iterator
from functools import partial
from math import prod

from fdsic_hw.base.errors import InputError
from fdsic_hw.inputs.readers.stored import Arrays, Block, Stored

_TIME = 2
_TRACE = re.compile("y[0-9]*", re.IGNORECASE)


def only_against_time(arrays: Arrays) -> Arrays:
    """A spectrum is refused once it is chosen: the trace Y beside XDomain, or else all there."""
    checked = dict(arrays)
    for key, variable in arrays.items():
        scope, _, leaf = key.rpartition(".")
        if leaf.lower() != "xdomain" or prod(variable.shape) != 1:
            continue
        if (domain := variable.load()[0].real) == _TIME:
            continue
        beside = [n for n in arrays if n.rpartition(".")[0] == scope and prod(arrays[n].shape) > 1]
        for name in [n for n in beside if _TRACE.fullmatch(n.rpartition(".")[2])] or beside:
            refuse = partial(_refuse, key, domain)
            checked[name] = Stored(arrays[name].shape, arrays[name].is_complex, refuse)
    return checked


def _refuse(key: str, domain: float) -> Iterator[Block]:
    raise InputError(
        f"{key} is {domain:g}, not {_TIME}, so it holds a spectrum or another trace that is not "
        "read; export I and Q against time"
    )
