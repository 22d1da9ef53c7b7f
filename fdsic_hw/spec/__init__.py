"""The spec: the one thing that the golden model, the datapath and the RTL share."""

from fdsic_hw.spec.block import Role, Shape, SignalInfo
from fdsic_hw.spec.blocks import CANCELLERS, UNITS
from fdsic_hw.spec.canceller import AUTO
from fdsic_hw.spec.model import FORMS, Form, Spec
from fdsic_hw.spec.parse import load_spec
from fdsic_hw.spec.write import spec_document, spec_toml

__all__ = [
    "AUTO",
    "CANCELLERS",
    "FORMS",
    "UNITS",
    "Form",
    "Role",
    "Shape",
    "SignalInfo",
    "Spec",
    "load_spec",
    "spec_document",
    "spec_toml",
]
