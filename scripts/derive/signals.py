"""fdsic_hw/models/datapath/signals.py: the named tuple that each datapath's `step` works on.

It is written out, and not built at run time, so that mypy checks every use of a signal.
"""

from collections.abc import Iterable
from inspect import formatannotation
from itertools import groupby
from operator import itemgetter
from typing import Any, get_type_hints

from fdsic_hw.spec import Spec

_HEAD = '''"""Each block's signals, as its datapath sees them. The integers are sizes from the spec.

Derived from fdsic_hw/spec/blocks by `make derived`. Do not edit.
"""

from typing import NamedTuple

from fdsic_hw.fixed.signal import ComplexSignal, Signal
'''


def signals_module(specs: Iterable[Spec]) -> str:
    specs = list(specs)
    kinds = {_kind_of(spec, size) for spec in specs for size in spec.block.sizes}
    own = sorted((k.__module__, k.__name__) for k in kinds if hasattr(k, "_fields"))
    imports = "".join(
        f"from {module} import {', '.join(name for _, name in names)}\n"
        for module, names in groupby(own, itemgetter(0))
    )
    return "\n\n".join([_HEAD + imports, *map(_named_tuple, specs)])


def _kind_of(spec: Spec, size: str) -> Any:
    found = getattr(type(spec.shape), size, None)
    getter = getattr(found, "fget", None) or getattr(found, "func", None)  # plain, or cached
    return get_type_hints(getter)["return"] if getter else int


def _named_tuple(spec: Spec) -> str:
    kinds = {size: _kind_of(spec, size) for size in spec.block.sizes}
    fields = [f"{size}: {formatannotation(kind, kind.__module__)}" for size, kind in kinds.items()]
    for name, info in spec.signals.items():
        fields.append(f"{name}: {'ComplexSignal' if info.kind.parts == 2 else 'Signal'}")
    title = spec.block.name.title().replace("-", "")
    return f"class {title}Signals(NamedTuple):\n" + "".join(f"    {field}\n" for field in fields)
