"""What the LMS datapaths share on the host."""

import numpy as np

from fdsic_hw.base.arrays import Codes
from fdsic_hw.models.datapath.loader import Loader
from fdsic_hw.models.golden.regression import Regression


def load_regression(golden: Regression, loader: Loader) -> dict[str, Codes]:
    """The weights, and the delay line of basis values."""
    spec = golden.spec
    scale = loader.order_scale([(a + b) // 2 for a, b in golden.powers(spec)])[:, None]
    basis = (golden.terms(spec, golden.history) / scale).ravel()
    return {
        "basis": loader.complex("basis", basis[: spec.signals["basis"].count]),
        "weight": loader.complex("weight", golden.weight * scale),
    }


def load_lms(golden: Regression, loader: Loader) -> dict[str, Codes]:
    # A scaled basis and a scaled weight each ask for one factor, and the update is then unchanged.
    scale = loader.order_scale(np.arange(golden.spec.shape.orders))
    steps = dict(golden.spec.learning)["step"] * scale**2
    return {**load_regression(golden, loader), "step": loader.setting("step", steps, "step")}
