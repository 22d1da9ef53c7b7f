"""Machine code for `word`: two of LLVM's types that Numba lacks, and the functions on them."""

import operator
from collections.abc import Callable
from functools import partial
from itertools import product
from typing import Any

from llvmlite import binding, ir
from numba import config, types
from numba.extending import (
    NativeValue,
    lower_builtin,
    models,
    register_model,
    type_callable,
    typeof_impl,
    unbox,
)

from fdsic_hw.fixed import word


def _iterator_step() -> Any:
    """Numba's decorator for the step of a `for` loop, or None: it has no public one."""
    try:
        from numba.core.imputils import RefType, iternext_impl

        return iternext_impl(RefType.UNTRACKED)
    except (ImportError, AttributeError, TypeError):
        return None


def _lane_count() -> int:
    """Vectors pay only where the processor has masked loads and stores."""
    if not _iterator_step():
        return 1  # `spans` is then a plain range
    features = config.CPU_FEATURES
    if features is None:
        try:
            features = binding.get_host_cpu_features().flatten()
        except RuntimeError:
            return 1
    return 8 if "+avx512dq" in features else 4 if "+avx2" in features else 1


LANE_COUNT = _lane_count()
_FEW_LANES = 4
NARROW_LANES = LANE_COUNT == _FEW_LANES
"""Whether lanes multiply only factors of 32 bits."""
_I32, _I64 = ir.IntType(32), ir.IntType(word.SINGLE_BITS)
_WORDS = _I64.as_pointer()
_VECTOR = ir.VectorType(_I64, LANE_COUNT)
_REALS = ir.VectorType(ir.DoubleType(), LANE_COUNT)
_MASK = ir.VectorType(ir.IntType(1), LANE_COUNT)
_SPAN = ir.LiteralStructType([_I64, _I64])  # the first index, and how many there are from it on


class _Opaque(types.Type):  # type: ignore[misc]
    """Numba tells these apart by name."""


class _Spans(types.SimpleIterableType):  # type: ignore[misc]
    """A whole range, as one long span."""


class _Cursor(types.SimpleIteratorType):  # type: ignore[misc]
    """Points to the span that is left."""


DOUBLE, LANES, SPAN, NARROW = (_Opaque(f"fdsic_{n}") for n in ("double", "lanes", "span", "narrow"))
_SPANS = _Spans("fdsic_spans", _Cursor("fdsic_cursor", SPAN))
_LLVM = {DOUBLE: ir.IntType(word.DOUBLE_BITS), LANES: _VECTOR, SPAN: _SPAN}
_LLVM |= {NARROW: _I64, types.int64: _I64}
_OPERANDS = (_Opaque, types.Integer, types.Boolean)

register_model(_Opaque)(lambda manager, kind: models.PrimitiveModel(manager, kind, _LLVM[kind]))
register_model(_Spans)(lambda manager, kind: models.PrimitiveModel(manager, kind, _SPAN))
register_model(_Cursor)(lambda m, kind: models.PrimitiveModel(m, kind, _SPAN.as_pointer()))
typeof_impl.register(word.DoubleWord)(lambda value, context: DOUBLE)
typeof_impl.register(word.NarrowWord)(lambda value, context: NARROW)
unbox(_Opaque)(lambda kind, value, context: NativeValue(_LLVM[kind](None)))


def _kind(*kinds: Any) -> Any:
    """The kind of word that holds them all."""
    return LANES if LANES in kinds or SPAN in kinds else DOUBLE if DOUBLE in kinds else types.int64


class _Call:
    """A call that is being lowered."""

    def __init__(self, context: Any, builder: Any, signature: Any, values: Any) -> None:
        self.context, self.builder, self.values = context, builder, values
        self.kinds, self.result = signature.args, signature.return_type

    def operand(self, place: int, kind: Any = None) -> Any:
        """An argument as a word of `kind`, by default the result's."""
        value, kind, builder = self.values[place], kind or self.result, self.builder
        if self.kinds[place] == kind:
            return value
        scalar = _I64 if kind == LANES else _LLVM[kind]
        if value.type.width < scalar.width:
            signed = getattr(self.kinds[place], "signed", False)
            value = (builder.sext if signed else builder.zext)(value, scalar)
        value = builder.trunc(value, scalar)
        return self.broadcast(value) if kind == LANES else value

    def broadcast(self, value: Any) -> Any:
        first = self.builder.insert_element(_VECTOR(None), value, _I32(0))
        return self.builder.shuffle_vector(first, first, ir.VectorType(_I32, LANE_COUNT)(None))

    def truth(self, place: int) -> Any:
        value = self.values[place]
        return self.builder.icmp_signed("!=", value, value.type(None))

    def mask(self, place: int) -> Any:
        count = self.broadcast(self.builder.extract_value(self.values[place], 1))
        return self.builder.icmp_signed("<", _VECTOR(list(range(LANE_COUNT))), count)

    def address(self) -> Any:
        """Of `cells[index]`, the second and third arguments."""
        cells = self.context.make_array(self.kinds[1])(self.context, self.builder, self.values[1])
        if self.kinds[2] != SPAN:
            return self.builder.gep(cells.data, [self.operand(2, types.int64)])
        first = self.builder.gep(cells.data, [self.builder.extract_value(self.values[2], 0)])
        return self.builder.bitcast(first, _VECTOR.as_pointer())

    def intrinsic(self, name: str, result: Any, *values: Any) -> Any:
        signature = ir.FunctionType(result, [value.type for value in values])
        module = self.builder.module
        function = module.globals.get(name) or ir.Function(module, signature, name)
        return self.builder.call(function, values)


def _builtin(function: Any, typer: Callable[..., Any], *patterns: Any) -> Callable[[Any], None]:
    def register(emit: Callable[[_Call], Any]) -> None:
        type_callable(function)(lambda context: typer)
        for pattern in patterns or [(types.VarArg(types.Any),)]:
            lower_builtin(function, *pattern)(lambda *call: emit(_Call(*call)))

    return register


def _operator(
    function: Any, emit: Callable[[_Call, Any, Any], Any], compares: bool = False
) -> None:
    def typer(a: Any, b: Any) -> Any:
        if SPAN in (a, b):
            return SPAN if function is operator.add and a != b else None
        if _kind(a, b) == types.int64 or not (
            isinstance(a, _OPERANDS) and isinstance(b, _OPERANDS)
        ):
            return None
        return types.boolean if compares and _kind(a, b) == DOUBLE else _kind(a, b)

    def lower(call: _Call) -> Any:
        if call.result == SPAN:
            span = call.values[place := call.kinds.index(SPAN)]
            first = call.builder.extract_value(span, 0)
            moved = call.builder.add(first, call.operand(1 - place, types.int64))
            return call.builder.insert_value(span, moved, 0)
        kind = _kind(*call.kinds)
        value = emit(call, call.operand(0, kind), call.operand(1, kind))
        return call.builder.zext(value, _VECTOR) if compares and kind == LANES else value

    patterns = [kinds for kinds in product(_OPERANDS, repeat=2) if _Opaque in kinds]
    _builtin(function, typer, *patterns)(lower)


def _arithmetic(function: Any, instruction: str) -> None:
    _operator(function, lambda call, a, b: getattr(call.builder, instruction)(a, b))


def _comparison(function: Any, symbol: str) -> None:
    _operator(function, lambda call, a, b: call.builder.icmp_signed(symbol, a, b), compares=True)


for _name in ("add", "sub", "mul", "and_", "or_"):
    _arithmetic(getattr(operator, _name), _name)
_arithmetic(operator.lshift, "shl")
_arithmetic(operator.rshift, "ashr")
for _name, _symbol in {
    "lt": "<",
    "le": "<=",
    "gt": ">",
    "ge": ">=",
    "eq": "==",
    "ne": "!=",
}.items():
    _comparison(getattr(operator, _name), _symbol)

_builtin(word.like, lambda word, value: _kind(word))(lambda call: call.operand(1))
_builtin(word.single, lambda word: types.int64)(lambda call: call.operand(0))


@_builtin(word.shortened, lambda word, fits: word)
def _shortened(call: _Call) -> Any:
    if call.result != DOUBLE:
        return call.values[0]
    short = call.builder.sext(call.operand(0, types.int64), _LLVM[DOUBLE])
    return call.builder.select(call.truth(1), short, call.values[0])


@_builtin(word.select, lambda condition, a, b: _kind(condition, a, b))
def _select(call: _Call) -> Any:
    return call.builder.select(call.truth(0), call.operand(1), call.operand(2))


@_builtin(word.times, lambda a, b: _kind(a, b))
def _times(call: _Call) -> Any:
    """Seeing that the factors are half as wide as the product, LLVM takes one instruction."""
    builder, factors = call.builder, [call.operand(0), call.operand(1)]
    if call.result == DOUBLE or (call.result == LANES and NARROW_LANES):
        half = _I64 if call.result == DOUBLE else ir.VectorType(_I32, LANE_COUNT)
        factors = [builder.sext(builder.trunc(factor, half), factor.type) for factor in factors]
    return builder.mul(*factors)


@_builtin(word.within, lambda index, word: _kind(index, word))
def _within(call: _Call) -> Any:
    if call.kinds[0] != SPAN:
        return call.operand(1)
    return call.builder.select(call.mask(0), call.operand(1), _VECTOR(None))


@_builtin(word.lane_sum, lambda word: types.int64 if word == LANES else _kind(word))
def _lane_sum(call: _Call) -> Any:
    if call.kinds[0] != LANES:
        return call.operand(0)
    return call.intrinsic(f"llvm.vector.reduce.add.v{LANE_COUNT}i64", _I64, call.values[0])


@_builtin(word.any_lane, lambda condition: types.boolean)
def _any_lane(call: _Call) -> Any:
    if call.kinds[0] != LANES:
        return call.truth(0)
    return call.intrinsic(f"llvm.vector.reduce.or.v{LANE_COUNT}i1", ir.IntType(1), call.truth(0))


@_builtin(word.leading_one, lambda code: types.int64)
def _leading_one(call: _Call) -> Any:
    zeros = call.intrinsic("llvm.ctlz.i64", _I64, call.operand(0), ir.IntType(1)(0))
    return call.builder.sub(_I64(word.SINGLE_BITS - 1), zeros)


@_builtin(word.fetch, lambda word, cells, index: _kind(word, index))
def _fetch(call: _Call) -> Any:
    builder = call.builder
    if call.result != LANES:
        return builder.sext(builder.load(call.address()), _LLVM[call.result])
    if LANE_COUNT == _FEW_LANES:
        return _load_masked(call, LANE_COUNT)
    # A load waits for recent stores even under its masked lanes, so a short span takes fewer.
    count, loaded = builder.extract_value(call.values[2], 1), []
    with builder.if_else(builder.icmp_signed(">", count, _I64(_FEW_LANES))) as branches:
        for branch, lanes in zip(branches, (LANE_COUNT, _FEW_LANES), strict=True):
            with branch:
                loaded.append((_load_masked(call, lanes), builder.block))
    merged = builder.phi(_VECTOR)
    for value, block in loaded:
        merged.add_incoming(value, block)
    return merged


def _load_masked(call: _Call, lanes: int) -> Any:
    """The first so many lanes; any others are zero."""

    def first(vector: Any, count: int) -> Any:
        places = ir.VectorType(_I32, count)(list(range(count)))
        return call.builder.shuffle_vector(vector, vector.type(None), places)

    kind, name = ir.VectorType(_I64, lanes), f"llvm.masked.load.v{lanes}i64.p0"
    address, mask = call.builder.bitcast(call.address(), kind.as_pointer()), call.mask(2)
    loaded = call.intrinsic(name, kind, address, _I32(8), first(mask, lanes), kind(None))
    return first(loaded, LANE_COUNT)


@_builtin(word.store, lambda word, cells, index, code: _kind(word, index))
def _store(call: _Call) -> Any:
    if call.result != LANES:
        call.builder.store(code := call.operand(3, types.int64), call.address())
        return call.builder.sext(code, _LLVM[call.result])
    _store_unmasked(call, code := call.operand(3))
    return call.builder.select(call.mask(2), code, _VECTOR(None))


def _store_unmasked(call: _Call, code: Any) -> None:
    """The whole vector, or a last few lanes one by one. Masked stores are slow on AMD."""
    builder, address = call.builder, call.address()
    count, first = builder.extract_value(call.values[2], 1), builder.bitcast(address, _WORDS)
    with builder.if_else(builder.icmp_signed(">=", count, _I64(LANE_COUNT))) as (whole, part):
        with whole:
            builder.store(code, address, align=8)
        with part:
            for lane in range(LANE_COUNT - 1):
                with builder.if_then(builder.icmp_signed(">", count, _I64(lane))):
                    place = builder.gep(first, [_I64(lane)])
                    builder.store(builder.extract_element(code, _I32(lane)), place)


def _compiled_only(name: str) -> Callable[..., Any]:
    def function(*operands: int) -> Any:
        raise TypeError(f"{name} exists in compiled code alone")

    function.__name__ = function.__qualname__ = name
    return function


span_range = _compiled_only("span_range")
root_guess = _compiled_only("root_guess")  # the root by way of a float, truncated
quotient_guess = _compiled_only("quotient_guess")  # the quotient likewise
# For operands from 0 and below 2^EXACT_BITS, no float result rounds up to the next integer.
EXACT_BITS = 52
small_root: Callable[[int], int] = _compiled_only("small_root")
small_quotient: Callable[[int, int], int] = _compiled_only("small_quotient")


@_builtin(span_range, lambda first, stop: _SPANS)
def _span_range(call: _Call) -> Any:
    first, stop = (call.operand(place, types.int64) for place in (0, 1))
    span = call.builder.insert_value(_SPAN(None), first, 0)
    return call.builder.insert_value(span, call.builder.sub(stop, first), 1)


def _first_span(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    with builder.goto_entry_block():
        cursor = builder.alloca(_SPAN)
    builder.store(values[0], cursor)
    return cursor


def _next_span(context: Any, builder: Any, signature: Any, values: Any, result: Any) -> None:
    span = builder.load(values[0])
    first, count = builder.extract_value(span, 0), builder.extract_value(span, 1)
    result.set_valid(builder.icmp_signed(">", count, _I64(0)))
    result.yield_(span)
    span = builder.insert_value(span, builder.add(first, _I64(LANE_COUNT)), 0)
    builder.store(builder.insert_value(span, builder.sub(count, _I64(LANE_COUNT)), 1), values[0])


if LANE_COUNT > 1:
    lower_builtin("getiter", _Spans)(_first_span)
    lower_builtin("iternext", _Cursor)(_iterator_step()(_next_span))


def _through_floats(call: _Call, compute: Callable[..., Any], exact: bool) -> Any:
    if exact and call.result == LANES:
        # AVX2 cannot convert 64-bit integers. From 2^52 on, a float's last bits are the integer.
        builder, offset = call.builder, _REALS([float(1 << EXACT_BITS)] * LANE_COUNT)
        pattern = builder.bitcast(offset, _VECTOR)
        raised = [builder.or_(call.operand(i), pattern) for i in range(len(call.values))]
        real = compute(*(builder.fsub(builder.bitcast(x, _REALS), offset) for x in raised))
        whole = call.intrinsic(f"llvm.floor.v{LANE_COUNT}f64", _REALS, real)
        return builder.xor(builder.bitcast(builder.fadd(whole, offset), _VECTOR), pattern)
    real = _REALS if call.result == LANES else ir.DoubleType()
    operands = [call.builder.sitofp(call.operand(i), real) for i in range(len(call.values))]
    return call.builder.fptosi(compute(*operands), _LLVM[call.result])


def _root(exact: bool, call: _Call) -> Any:
    name = f"llvm.sqrt.v{LANE_COUNT}f64" if call.result == LANES else "llvm.sqrt.f64"
    return _through_floats(call, lambda square: call.intrinsic(name, square.type, square), exact)


def _quotient(exact: bool, call: _Call) -> Any:
    return _through_floats(call, call.builder.fdiv, exact)


for _function, _exact in ((root_guess, False), (small_root, True)):
    _builtin(_function, lambda square: _kind(square))(partial(_root, _exact))
for _function, _exact in ((quotient_guess, False), (small_quotient, True)):
    _builtin(_function, lambda above, below: _kind(above, below))(partial(_quotient, _exact))
