"""Bit-accurate models, test vectors and reference RTL for self-interference cancellers.

The names in `__all__` are the public API. Everything in the subpackages is internal.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from fdsic_hw.errors import InputError
    from fdsic_hw.jobs.run import run
    from fdsic_hw.jobs.sim import simulate
    from fdsic_hw.jobs.vectors import write_vectors
    from fdsic_hw.jobs.verify import verify
    from fdsic_hw.signals.capture import Capture
    from fdsic_hw.signals.synthetic import Synthetic
    from fdsic_hw.spec import Spec, load_spec

__all__ = [
    "Capture",
    "InputError",
    "Spec",
    "Synthetic",
    "load_spec",
    "run",
    "simulate",
    "verify",
    "write_vectors",
]

# Imported on first use: Numba and Matplotlib take seconds to load.
_HOMES = {
    "Capture": "signals.capture",
    "InputError": "errors",
    "Spec": "spec",
    "Synthetic": "signals.synthetic",
    "load_spec": "spec",
    "run": "jobs.run",
    "simulate": "jobs.sim",
    "verify": "jobs.verify",
    "write_vectors": "jobs.vectors",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return list(__all__)
