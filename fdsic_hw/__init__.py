"""Bit-accurate models, test vectors and reference RTL for self-interference cancellers.

The names in `__all__` are the public API. Everything in the subpackages is internal.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from fdsic_hw.base.errors import InputError
    from fdsic_hw.inputs.capture.source import Capture
    from fdsic_hw.inputs.scenarios.catalogue import Scenario
    from fdsic_hw.inputs.synthetic.source import Synthetic
    from fdsic_hw.jobs.budget import budget
    from fdsic_hw.jobs.check import check
    from fdsic_hw.jobs.complexity import complexity
    from fdsic_hw.jobs.design import design
    from fdsic_hw.jobs.explore import explore_formats
    from fdsic_hw.jobs.lockstep import Driver, Scoreboard
    from fdsic_hw.jobs.model import Canceller
    from fdsic_hw.jobs.rtl import write_rtl
    from fdsic_hw.jobs.run import run, run_scenarios
    from fdsic_hw.jobs.signoff import signoff
    from fdsic_hw.jobs.sim import simulate
    from fdsic_hw.jobs.study import run_study
    from fdsic_hw.jobs.synth import synthesize
    from fdsic_hw.jobs.vectors import write_vectors
    from fdsic_hw.jobs.verify import verify
    from fdsic_hw.spec import Spec, load_spec

__all__ = [
    "Canceller",
    "Capture",
    "Driver",
    "InputError",
    "Scenario",
    "Scoreboard",
    "Spec",
    "Synthetic",
    "budget",
    "check",
    "complexity",
    "design",
    "explore_formats",
    "load_spec",
    "run",
    "run_scenarios",
    "run_study",
    "signoff",
    "simulate",
    "synthesize",
    "verify",
    "write_rtl",
    "write_vectors",
]

# Imported on first use: Numba and Matplotlib take seconds to load.
_HOMES = {
    "Canceller": "jobs.model",
    "Capture": "inputs.capture.source",
    "Driver": "jobs.lockstep",
    "InputError": "base.errors",
    "Scenario": "inputs.scenarios.catalogue",
    "Scoreboard": "jobs.lockstep",
    "Spec": "spec",
    "Synthetic": "inputs.synthetic.source",
    "budget": "jobs.budget",
    "check": "jobs.check",
    "complexity": "jobs.complexity",
    "design": "jobs.design",
    "explore_formats": "jobs.explore",
    "load_spec": "spec",
    "run": "jobs.run",
    "run_scenarios": "jobs.run",
    "run_study": "jobs.study",
    "signoff": "jobs.signoff",
    "simulate": "jobs.sim",
    "synthesize": "jobs.synth",
    "verify": "jobs.verify",
    "write_rtl": "jobs.rtl",
    "write_vectors": "jobs.vectors",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return list(__all__)
