"""Floating-point cancellers, and the static fit."""

from importlib import import_module

from fdsic_hw.golden.base import Golden
from fdsic_hw.spec import CANCELLERS


def golden_class(canceller: str) -> type[Golden]:
    model: type[Golden] = import_module(f"{__name__}.{CANCELLERS[canceller].module}").Model
    return model
