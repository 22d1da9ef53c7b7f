"""APyTypes and fxpmath behind one small face, so that both run the same array code."""

import warnings
from typing import Any

import numpy as np
from apytypes import APyCFixedArray, APyFixedArray, OverflowMode, QuantizationMode
from fxpmath import Fxp

from fdsic_hw.spec import Spec


class ApyTypes:
    name = "APyTypes"
    exact_bits = 128

    def __init__(self, spec: Spec) -> None:
        # It has no unsigned type, so an unsigned signal takes one more bit.
        formats = {name: spec.format_of(name) for name in spec.signals}
        self._bits = {k: (f.width + (not f.signed) - f.frac, f.frac) for k, f in formats.items()}

    def make(self, name: str, values: np.ndarray) -> Any:
        kind = APyCFixedArray if values.dtype.kind == "c" else APyFixedArray
        return kind.from_array(values, *self._bits[name])

    def constant(self, value: float) -> Any:
        return APyCFixedArray.from_complex([value], 3, max(1 - int(np.frexp(value)[1]), 0))

    def round(self, name: str, value: Any) -> Any:
        return value.cast(*self._bits[name], QuantizationMode.RND_CONV, OverflowMode.SAT)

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

    def make(self, name: str, values: Any) -> Any:
        return Fxp(values, True, *self._bits[name], rounding="around")

    def constant(self, value: float) -> Any:
        return Fxp(value)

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
