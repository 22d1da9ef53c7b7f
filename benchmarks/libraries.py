"""APyTypes and fxpmath behind one small face, so that both run the same array code."""

import warnings
from collections.abc import Mapping
from typing import Any

import numpy as np
from apytypes import APyCFixedArray, APyFixedArray, OverflowMode, QuantizationMode
from fxpmath import Fxp
from numpy.typing import ArrayLike

from fdsic_hw.fixed.format import Rounding
from fdsic_hw.spec import Spec

_APY_MODES = {Rounding.HALF_EVEN: QuantizationMode.RND_CONV, Rounding.FLOOR: QuantizationMode.TRN}
_FXP_MODES = {Rounding.HALF_EVEN: "around", Rounding.FLOOR: "floor"}


class ApyTypes:
    name = "APyTypes"
    exact_bits = 128

    def __init__(self, spec: Spec) -> None:
        # It has no unsigned type, so an unsigned signal takes one more bit.
        formats = {name: spec.format_of(name) for name in spec.signals}
        self._bits = {k: (f.width + (not f.signed) - f.frac, f.frac) for k, f in formats.items()}
        self._modes = {name: _APY_MODES[fmt.rounding] for name, fmt in formats.items()}

    def make(self, name: str, values: np.ndarray) -> Any:
        kind = APyCFixedArray if values.dtype.kind == "c" else APyFixedArray
        return kind.from_array(values, *self._bits[name])

    def constant(self, values: ArrayLike) -> Any:
        """Powers of two."""
        octaves = np.frexp(values := np.atleast_1d(values))[1]
        bits = max(int(octaves.max()) + 1, 3), max(1 - int(octaves.min()), 0)
        return APyCFixedArray.from_array(values + 0j, *bits)

    def round(self, name: str, value: Any) -> Any:
        return value.cast(*self._bits[name], self._modes[name], OverflowMode.SAT)

    def values(self, array: Any) -> np.ndarray:
        values: np.ndarray = array.to_numpy()
        return values

    def conj(self, array: Any) -> Any:
        return array.conj()

    def total(self, array: Any) -> Any:
        return array.reshape((1, -1)).sum(1)


class FxpMath:
    name = "fxpmath"
    # It rounds through floats. Real signals stay some bits below the worst case that this bounds.
    exact_bits = 64

    def __init__(self, spec: Spec) -> None:
        warnings.filterwarnings("ignore", module="fxpmath")
        formats = {name: spec.format_of(name) for name in spec.signals}
        self._bits = {k: (f.width + (not f.signed), f.frac) for k, f in formats.items()}
        self._modes = {name: _FXP_MODES[fmt.rounding] for name, fmt in formats.items()}

    def make(self, name: str, values: Any) -> Any:
        return Fxp(values, True, *self._bits[name], rounding=self._modes[name])

    def constant(self, values: ArrayLike) -> Any:
        return Fxp(values)

    def round(self, name: str, value: Any) -> Any:
        return self.make(name, self.values(value))

    def values(self, array: Any) -> np.ndarray:
        # From the codes: it takes a slice of a complex result for real.
        return np.asarray(array.raw() * 2.0**-array.n_frac)

    def conj(self, array: Any) -> Any:
        return array.conj()

    def total(self, array: Any) -> Any:
        return array.sum(keepdims=True)


Library = ApyTypes | FxpMath
Values = Mapping[str, np.ndarray]
"""The inputs and the initial state as floats, complex where the signal is."""
