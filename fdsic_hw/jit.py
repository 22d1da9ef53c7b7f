"""Compilation with Numba: small inlined functions, named tuples with methods, cached kernels.

Everything marked here stays ordinary Python when Python calls it. `fixed.probe` relies on that.
"""

import hashlib
import operator
from collections.abc import Callable
from functools import cache, wraps
from pathlib import Path
from types import FunctionType
from typing import Any, TypeVar, cast

from numba import njit, typeof, types
from numba.extending import overload, overload_method, register_jitable, typeof_impl

Function = TypeVar("Function", bound=Callable[..., Any])
Class = TypeVar("Class", bound=type)

# Inlined code allocates nothing, so it can do without reference counting.
INLINED = {"forceinline": True, "_nrt": False, "error_model": "numpy"}

_OPERATORS = {
    "__add__": operator.add,
    "__sub__": operator.sub,
    "__mul__": operator.mul,
    "__neg__": operator.neg,
}
_methods: dict[str, dict[type, FunctionType]] = {}


def inline(function: Function) -> Function:
    """Let compiled code call `function`."""
    return cast(Function, register_jitable(**INLINED)(function))


def called(function: Function) -> Function:
    """As `inline`, for a function that is too long to copy into every caller."""
    return cast(Function, register_jitable(**INLINED | {"forceinline": False})(function))


def inline_methods(cls: Class) -> Class:
    """Let compiled code call the public methods and arithmetic operators of a named tuple."""
    for name, method in vars(cls).items():
        if isinstance(method, FunctionType) and (name in _OPERATORS or not name.startswith("_")):
            if name not in _methods:
                _declare(name, method)
            _methods[name][cls] = method
    return cls


def _declare(name: str, first: FunctionType) -> None:
    # Numba takes the first declaration of a method name, so one must serve every class.
    by_class = _methods[name] = {}

    @wraps(first)  # for its signature
    def select(*arguments: Any) -> FunctionType | None:
        return by_class.get(getattr(arguments[0], "instance_class", object))

    if name in _OPERATORS:
        overload(_OPERATORS[name], strict=False, jit_options=INLINED)(select)
    else:
        overload_method(types.BaseNamedTuple, name, strict=False, jit_options=INLINED)(select)


class _Typed:
    _numba_type_: Any


typeof_impl.register(_Typed, lambda value, context: value._numba_type_)


def typed_once(value: Any) -> Any:
    """A named tuple that carries its type. Numba takes milliseconds a call to find a nested one."""
    kind = type(type(value).__name__, (_Typed, type(value)), {"_numba_type_": typeof(value)})
    return kind(*value)


@cache
def source_digest() -> str:
    """A hash of all the source that can end up inside a kernel."""
    root = Path(__file__).parent
    digest = hashlib.sha256(Path(__file__).read_bytes())
    for files in ("fixed/*", "golden/*", "datapath/*", "coverage/faults", "coverage/rig"):
        for path in sorted(root.glob(f"{files}.py")):
            digest.update(path.read_bytes())
    return digest.hexdigest()[:12]


def kernel(function: Function, allocates: bool = True) -> Function:
    """Compile `function` on first use, and keep the machine code on disk.

    Numba's cache notices edits to the kernel's own file but not to what it inlines. The digest in
    the name makes sure that stale arithmetic never runs.
    """
    function.__qualname__ += f"_{source_digest()}"
    return cast(
        Function, njit(cache=True, nogil=True, error_model="numpy", _nrt=allocates)(function)
    )
