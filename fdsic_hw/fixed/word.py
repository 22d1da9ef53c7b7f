"""The machine word under a fixed-point value: 64 bits where they suffice, otherwise 128.

Arithmetic is written once, on words. Numba compiles it for whichever kind the signals carry. This
module teaches Numba the 128-bit kind, which LLVM already has.
"""

import operator
from collections.abc import Callable
from itertools import product
from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import (
    NativeValue,
    lower_builtin,
    models,
    register_model,
    type_callable,
    typeof_impl,
    unbox,
)

SINGLE_BITS = 64
DOUBLE_BITS = 128


class DoubleWord(int):
    """Passed to a kernel in place of a plain integer, it selects 128-bit arithmetic."""


def like(word: int, value: int) -> int:
    """`value` as the same kind of word as `word`."""
    return type(word)(value)


def single(word: int) -> int:
    """A word that is known to fit, as a plain 64-bit integer."""
    return int(word)


class _Int128(types.Type):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__("fdsic_int128")


_INT128 = _Int128()
_LLVM_INT128 = ir.IntType(DOUBLE_BITS)
_OPERANDS = (_Int128, types.Integer, types.Boolean)

register_model(_Int128)(lambda manager, kind: models.PrimitiveModel(manager, kind, _LLVM_INT128))
typeof_impl.register(DoubleWord)(lambda value, context: _INT128)
unbox(_Int128)(lambda kind, value, context: NativeValue(_LLVM_INT128(0)))


def _convert(builder: Any, value: Any, source: Any, target: Any) -> Any:
    bits = DOUBLE_BITS if target == _INT128 else SINGLE_BITS
    if value.type.width >= bits:
        return builder.trunc(value, ir.IntType(bits))
    extend = builder.sext if getattr(source, "signed", False) else builder.zext
    return extend(value, ir.IntType(bits))


def _define(function: Any, emit: Callable[..., Any], result: Any = _INT128) -> None:
    def typer(a: Any, b: Any) -> Any:
        applies = _INT128 in (a, b) and isinstance(a, _OPERANDS) and isinstance(b, _OPERANDS)
        return result if applies else None

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        pairs = zip(values, signature.args, strict=True)
        return emit(builder, *(_convert(builder, *pair, _INT128) for pair in pairs))

    type_callable(function)(lambda context: typer)
    for kinds in product(_OPERANDS, repeat=2):
        if _Int128 in kinds:
            lower_builtin(function, *kinds)(lower)


def _define_comparison(function: Any, symbol: str) -> None:
    _define(function, lambda builder, a, b: builder.icmp_signed(symbol, a, b), types.boolean)


_define(operator.add, ir.IRBuilder.add)
_define(operator.sub, ir.IRBuilder.sub)
_define(operator.mul, ir.IRBuilder.mul)
_define(operator.and_, ir.IRBuilder.and_)
_define(operator.or_, ir.IRBuilder.or_)
_define(operator.lshift, ir.IRBuilder.shl)
_define(operator.rshift, ir.IRBuilder.ashr)
_define_comparison(operator.lt, "<")
_define_comparison(operator.le, "<=")
_define_comparison(operator.gt, ">")
_define_comparison(operator.ge, ">=")
_define_comparison(operator.eq, "==")
_define_comparison(operator.ne, "!=")


def _lower_conversion(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    return _convert(builder, values[-1], signature.args[-1], signature.return_type)


type_callable(like)(lambda context: lambda word, value: word if word == _INT128 else types.int64)
type_callable(single)(lambda context: lambda word: types.int64)
lower_builtin(like, types.Any, types.Any)(_lower_conversion)
lower_builtin(single, types.Any)(_lower_conversion)
