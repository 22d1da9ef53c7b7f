"""The host's side of a datapath: a golden model's state and settings, as register codes."""

from collections import Counter

import numpy as np
from numpy.typing import ArrayLike

from fdsic_hw.base.arrays import Codes, Floats, Offsets, Samples, to_pairs
from fdsic_hw.base.errors import InputError
from fdsic_hw.models.datapath.definition import definition_of
from fdsic_hw.models.golden.base import Golden
from fdsic_hw.spec import Spec

# A learning setting may move this far when it is rounded to its register.
_SETTING_TOLERANCE = 0.25


class Loader:
    """Rounds to nearest and saturates, whatever the signal's own modes, and counts overflows."""

    def __init__(self, spec: Spec) -> None:
        self.spec = spec
        self.overflows: Counter[str] = Counter()
        self.setting_errors: dict[str, float] = {}
        """For each register of settings, the largest relative change that rounding made."""

    def state(self, golden: Golden, dc: Offsets) -> dict[str, Codes]:
        """Every register of the datapath that carries on where `golden` stands."""
        load = definition_of(self.spec).load
        assert load is not None
        return {
            "adapt": np.array([[self.spec.learning.adapt]], dtype=np.int64),
            "dc": self.complex("dc", np.full(self.spec.shape.antennas.rx, dc, dtype=complex)),
            **load(golden, self),
        }

    def order_scale(self, orders: ArrayLike) -> Floats:
        """2^(S k): the basis of order 2k + 1 is stored divided by it, its weights multiplied."""
        scale: Floats = 2.0 ** (self.spec.order_shift * np.asarray(orders))
        return scale

    def real(self, name: str, values: Floats) -> Codes:
        if not np.isfinite(values).all():
            raise InputError(
                f"learning: the static fit diverged ({name} is not finite); lower the learning rate"
            )
        codes, overflows = self.spec.format_of(name).nearest.encode(values)
        self.overflows[name] += overflows
        return codes.reshape(self.spec.signals[name].count, -1)

    def complex(self, name: str, values: Samples) -> Codes:
        return self.real(name, to_pairs(values.ravel()))

    def setting(self, name: str, values: Floats, key: str) -> Codes:
        """A learning setting. Golden and fixed must learn alike, so a poor fit is refused."""
        fmt, shared = self.spec.format_of(name), self.spec.signals[name].format
        codes, _ = fmt.nearest.encode(values)
        for value, held in zip(values, fmt.decode(codes), strict=True):
            error = abs(held / value - 1) if value else 0.0
            self.setting_errors[name] = max(error, self.setting_errors.get(name, 0.0))
            if not error <= _SETTING_TOLERANCE:
                raise InputError(
                    f"learning.{key}: puts {value:.3g} in the register {name}, but {fmt} can only "
                    f"hold {held:.3g}; change the setting, or "
                    f"formats.{shared if isinstance(shared, str) else name}"
                )
        return codes.reshape(-1, 1)
