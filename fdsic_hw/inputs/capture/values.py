"""Users' arrays: NumPy's, plain sequences, and fxpmath's `Fxp`."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from fxpmath import Fxp
from numpy.typing import NDArray

from fdsic_hw.base.arrays import (
    Codes,
    Floats,
    Samples,
    by_antenna,
    from_antennas,
    from_pairs,
    to_pairs,
)
from fdsic_hw.base.errors import InputError, located, suggest
from fdsic_hw.fixed.format import Format
from fdsic_hw.inputs.recording import Noise, Pair
from fdsic_hw.spec import Role, Spec
from fdsic_hw.spec.antennas import MOST_ANTENNAS, Antennas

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


def decode_stream(spec: Spec, name: str, codes: Codes) -> NDArray[Any]:
    """An input's or an output's values, from the codes of each sample."""
    info = spec.signals[name]
    values = decode(spec, name, codes.reshape(len(codes), info.count, info.kind.parts))
    return values if info.words_apart else values[:, 0]


def finite_pair(tx: Any, rx: Any, antennas: Antennas) -> Pair:
    """One sample of several antennas may be a plain vector."""
    sides = []
    for name, values, count in zip(Pair._fields, (tx, rx), antennas, strict=True):
        if count == 1:
            sides.append(finite_vector(values, name))
            continue
        table = np.atleast_2d(_numbers(values, name))
        if table.shape[1:] != (count,):
            raise InputError(
                f"{name}: has shape {table.shape}; give a column for each of {count} antennas"
            )
        sides.append(
            from_antennas([finite_vector(x, f"{name}[:, {i}]") for i, x in enumerate(table.T)])
        )
    pair = Pair(*sides)
    if len(pair.tx) != len(pair.rx):
        raise InputError(
            f"tx has {len(pair.tx)} and rx has {len(pair.rx)} samples; give as many of each"
        )
    return pair


def encode_samples(spec: Spec, tx: Any, rx: Any) -> dict[str, Codes]:
    """The codes that the converters make of some samples."""
    pair = finite_pair(tx, rx, spec.shape.antennas)._asdict()
    return {n: spec.format_of(n).encode(to_pairs(by_antenna(x).T))[0] for n, x in pair.items()}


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


def finite_columns(values: Any, name: str) -> list[tuple[Samples, str]]:
    """The signal of each antenna, with its name. A matrix may lie either way."""
    table = _numbers(values, name).squeeze()
    if table.ndim != 2:
        return [(finite_vector(table, name), name)]
    if not table.imag.any() or not 0 < min(table.shape) <= MOST_ANTENNAS:
        raise InputError(
            f"{name}: has shape {table.shape}; give a vector of complex samples, or a complex "
            f"column for each of up to {MOST_ANTENNAS} antennas"
        )
    rows = table.T if len(table) > table.shape[1] else table
    names = (f"{name}[:, {i}]" for i in range(len(rows)))
    return [(finite_vector(row, own), own) for row, own in zip(rows, names, strict=True)]


def _numbers(values: Any, name: str) -> Samples:
    with located(name):
        try:
            return np.asarray(exact_values(values), dtype=np.complex128)
        except InputError:
            raise
        except (TypeError, ValueError):
            raise InputError("is not an array of numbers") from None


def finite_vector(values: Any, name: str) -> Samples:
    vector = np.atleast_1d(_numbers(values, name).squeeze())
    with located(name):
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
