"""Users' arrays: NumPy's, plain sequences, and fxpmath's `Fxp`."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from fxpmath import Fxp
from numpy.typing import NDArray

from fdsic_hw.base.arrays import Codes, Floats, Samples, from_pairs, to_pairs
from fdsic_hw.base.errors import InputError, located, suggest
from fdsic_hw.fixed.format import Format
from fdsic_hw.inputs.recording import Noise, Pair
from fdsic_hw.spec import Role, Spec

_FLOAT_BITS = 53
_LEAST_NOISE = 100


def exact_values(values: Any) -> NDArray[Any]:
    """An `Fxp` is read from its codes: its own conversion rounds to the type it was made from."""
    if not isinstance(values, Fxp):
        return np.asarray(values)
    if values.n_word > _FLOAT_BITS or values.scaled:
        raise InputError(f"an Fxp may have at most {_FLOAT_BITS} bits, and no scale or bias")
    codes = np.asarray(values.val)
    kind = np.complex128 if np.iscomplexobj(codes) else np.float64
    return np.asarray(codes.astype(kind) * 2.0**-values.n_frac)


def as_fxp(values: NDArray[Any], fmt: Format) -> Fxp:
    """`values` lie on the grid of `fmt` already."""
    return Fxp(values, signed=fmt.signed, n_word=fmt.width, n_frac=fmt.frac)


def decode(spec: Spec, name: str, codes: Codes) -> NDArray[Any]:
    """A signal's values, from codes with a last axis of one or two parts."""
    values = spec.format_of(name).decode(codes)
    return from_pairs(values) if spec.signals[name].kind.parts == 2 else values[..., 0]


def finite_pair(tx: Any, rx: Any) -> Pair:
    pair = Pair(finite_vector(tx, "tx"), finite_vector(rx, "rx"))
    if len(pair.tx) != len(pair.rx):
        raise InputError(
            f"tx has {len(pair.tx)} and rx has {len(pair.rx)} samples; give as many of each"
        )
    return pair


def encode_samples(spec: Spec, tx: Any, rx: Any) -> dict[str, Codes]:
    """The codes that the converters make of some samples."""
    pair = finite_pair(tx, rx)._asdict()
    return {name: spec.format_of(name).encode(to_pairs(x))[0][:, None] for name, x in pair.items()}


def encode_state(spec: Spec, state: Mapping[str, Any]) -> dict[str, Codes]:
    known, codes = [info.name for info in spec.with_role(Role.STATE)], {}
    for name, values in state.items():
        if name not in known:
            raise InputError(f"{name}: not part of the state; {suggest(name, known)}")
        fmt, count = spec.format_of(name), spec.signals[name].count
        codes[name], overflows = fmt.nearest.encode(_parts(spec, name, values))
        if len(codes[name]) != count:
            raise InputError(f"{name}: has {len(codes[name])} values; it needs {count}")
        if overflows:
            raise InputError(f"{name}: has values outside {fmt}; scale them, or widen the format")
    return codes


def finite_vector(values: Any, name: str) -> Samples:
    with located(name):
        try:
            vector = np.atleast_1d(np.asarray(exact_values(values), dtype=np.complex128).squeeze())
        except InputError:
            raise
        except (TypeError, ValueError):
            raise InputError("is not an array of numbers") from None
        if vector.ndim != 1:
            raise InputError(f"has shape {vector.shape}; give a vector of complex samples")
        if not np.isfinite(to_pairs(vector)).all():  # real parts are checked in lanes
            row = int(np.isfinite(vector).argmin())
            raise InputError(f"row {row + 1} is {vector[row]}; every sample must be finite")
    return vector


def recorded_noise(values: Any, name: str) -> Noise:
    samples = finite_vector(values, name)
    if len(samples) < _LEAST_NOISE:
        raise InputError(
            f"{name}: has {len(samples)} samples, and a floor needs {_LEAST_NOISE}; record more"
        )
    if not (noise := Noise.of(samples, name)):
        raise InputError(f"{name}: is silent (constant); record rx with the transmitter off")
    return noise


def _parts(spec: Spec, name: str, values: Any) -> Floats:
    vector, parts = finite_vector(values, name), spec.signals[name].kind.parts
    if parts == 1 and vector.imag.any():
        raise InputError(f"{name}: is complex; it should be real")
    return to_pairs(vector)[:, :parts]
