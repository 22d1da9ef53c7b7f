"""A datapath between its converters: values in, values out."""

from collections import Counter
from collections.abc import Mapping
from typing import Self

import numpy as np

from fdsic_hw.base.arrays import Codes, Floats, Offsets, Samples, by_antenna, to_pairs
from fdsic_hw.base.compiling.jit import kernel
from fdsic_hw.fixed.format import Format, Rounding
from fdsic_hw.inputs.recording import Pair
from fdsic_hw.models.datapath.loader import Loader
from fdsic_hw.models.golden.base import Golden
from fdsic_hw.models.runtime.machine import Machine
from fdsic_hw.spec import Spec

_STRETCH = 32768  # samples whose codes stay in the processor's cache


class Fixed:
    """Loaded to carry on where a golden model stands."""

    def __init__(self, spec: Spec, golden: Golden, dc: Offsets) -> None:
        loader = Loader(spec)
        self._start(spec, loader.state(golden, dc), loader)

    @classmethod
    def from_state(cls, spec: Spec, state: Mapping[str, Codes]) -> Self:
        fixed = cls.__new__(cls)
        fixed._start(spec, state, Loader(spec))
        return fixed

    def _start(self, spec: Spec, state: Mapping[str, Codes], loader: Loader) -> None:
        self.machine = Machine(spec)
        self.machine.load(state)
        self._overflows = loader.overflows
        self.setting_errors = loader.setting_errors

    @property
    def overflows(self) -> dict[str, int]:
        """Per signal: in the datapath, in the converters, and in loading the state."""
        outside = Counter(self._overflows)
        return {name: count + outside[name] for name, count in self.machine.overflows.items()}

    def encode(self, pair: Pair) -> dict[str, Codes]:
        codes = {}
        for name, samples in pair._asdict().items():
            words, overflows = _encode(self.machine.spec.formats[name], to_pairs(samples))
            codes[name] = words[:, None] if samples.ndim == 1 else words
            self._overflows[name] += overflows
        return codes

    def process(self, pair: Pair) -> tuple[Samples, Samples]:
        """The estimate and the residual."""
        estimate, residual = (np.empty(pair.rx.shape, dtype=np.complex128) for _ in range(2))
        for start in range(0, len(pair.tx), _STRETCH):
            outputs = self.machine.run(self.encode(pair.part(start, start + _STRETCH)))
            for name, values in (("estimate", estimate), ("residual", residual)):
                scale = 2.0 ** -self.machine.spec.formats[name].frac
                for r, own in enumerate(by_antenna(values[start : start + _STRETCH])):
                    _decode(outputs[name][:, r], scale, own)
        return estimate, residual


def _encode(fmt: Format, values: Floats) -> tuple[Codes, int]:
    """`fmt.encode`, in one pass for the usual input: rounded to nearest, and all in range."""
    if fmt.rounding is Rounding.HALF_EVEN:
        codes = np.empty(values.shape, dtype=np.int64)
        if _fits(values.ravel(), 2.0**fmt.frac, float(fmt.low), float(fmt.high), codes.ravel()):
            return codes, 0
    return fmt.encode(values)


@kernel
def _fits(values: Floats, scale: float, low: float, high: float, codes: Codes) -> bool:
    outside = 0
    for i in range(len(values)):  # with no early exit, LLVM takes several values at once
        nearest = np.rint(values[i] * scale)
        inside = (low <= nearest) & (nearest <= high)
        codes[i] = int(nearest if inside else 0.0)
        outside += not inside
    return outside == 0


@kernel
def _decode(codes: Codes, scale: float, values: Samples) -> None:
    for n in range(len(values)):
        values[n] = complex(codes[n, 0] * scale, codes[n, 1] * scale)
