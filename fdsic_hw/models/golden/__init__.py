"""Floating-point cancellers, and the tuning of their settings."""

from importlib import import_module

from fdsic_hw.models.golden.base import Golden
from fdsic_hw.spec import Spec


def golden_class(spec: Spec) -> type[Golden]:
    model: type[Golden] = import_module(f"{__name__}.{spec.form.module}").Model
    return model
