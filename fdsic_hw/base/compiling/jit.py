"""Compilation with Numba: small inlined functions, named tuples with methods, cached kernels.

Everything marked here stays ordinary Python when Python calls it. `fixed.probe` relies on that.
"""

import operator
import threading
import warnings
from collections.abc import Callable
from functools import cache, wraps
from types import FunctionType
from typing import Any, TypeVar, cast

import numpy as np
from numba import config, njit, typeof, types
from numba.extending import overload, overload_method, register_jitable, typeof_impl

from fdsic_hw.base.compiling.digest import Contents, mark
from fdsic_hw.base.compiling.kernel_cache import (
    UNWRITABLE,
    blame_numba,
    guard_cache,
    guard_compiler,
    warn_of_no_cache,
)

Function = TypeVar("Function", bound=Callable[..., Any])
Class = TypeVar("Class", bound=type)

DISABLED = bool(config.DISABLE_JIT)
"""Whether NUMBA_DISABLE_JIT is set, so that kernels run as plain Python."""


def _no_reference_counts() -> dict[str, bool]:
    """For code that allocates nothing. The option is private, and only saves time."""
    try:
        from numba.core.cpu import CPUTargetOptions
    except ImportError:
        return {}
    return {"_nrt": False} if hasattr(CPUTargetOptions, "_nrt") else {}


# Nothing calls our functions from C, and a wrapper for that would be compiled with each.
_OPTIONS = {"error_model": "numpy", "no_cfunc_wrapper": True}
INLINED = {"forceinline": True, **_OPTIONS, **_no_reference_counts()}

_OPERATORS = {
    "__add__": operator.add,
    "__sub__": operator.sub,
    "__mul__": operator.mul,
    "__neg__": operator.neg,
}
_methods: dict[str, dict[type, FunctionType]] = {}
_typed: dict[tuple[type, object], type] = {}
_dispatchers: dict[Callable[..., Any], Callable[[], Any]] = {}
_choosing = threading.RLock()  # all threads must get one dispatcher for a kernel


def inline(function: Function) -> Function:
    """Let compiled code call `function`."""
    mark(function)
    return cast(Function, register_jitable(**INLINED)(function))


def called(function: Function) -> Function:
    """As `inline`, for a function that is too long to copy into every caller."""
    mark(function)
    return cast(Function, register_jitable(**INLINED | {"forceinline": False})(function))


def inline_methods(cls: Class) -> Class:
    """Let compiled code call the public methods and arithmetic operators of a named tuple."""
    for name, method in vars(cls).items():
        if isinstance(method, FunctionType) and (name in _OPERATORS or not name.startswith("_")):
            if name not in _methods:
                _declare(name, method)
            _methods[name][cls] = method
            mark(method)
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


def typed_once(value: Any, variant: object) -> Any:
    """A named tuple that carries its type. Numba takes milliseconds a call to find a nested one.
    Values of one class and `variant` must have one type."""
    if (key := (type(value), variant)) not in _typed:
        names = {"_numba_type_": typeof(value)}
        _typed[key] = type(type(value).__name__, (_Typed, type(value)), names)
    return _typed[key](*value)


def contents(function: Callable[..., Any]) -> Contents:
    """All that can end up in the kernel of `function`, this file's options included."""
    return Contents(function, kernel)


def kernel(function: Function, allocates: bool = True, reorders: bool = False) -> Function:
    """For Python to call: compile `function` on first use, and keep the machine code on disk.

    Numba's cache notices edits to the kernel's own file but not to what it inlines. The digest in
    the name makes sure that stale arithmetic never runs. It waits for the first call, when the
    kernel's module is complete. One that `reorders` sums floats in lanes, so its last bits depend
    on the processor.
    """
    name = function.__qualname__
    options = {"nogil": True, **_OPTIONS, **({} if allocates else _no_reference_counts())}
    options |= {"fastmath": {"reassoc"}} if reorders else {}
    dispatcher: Any = None

    def build(digest: str | None) -> Any:
        function.__qualname__ = f"{name}_{digest}"
        made = njit(cache=bool(digest), **options)(function)
        guard_compiler(made)
        if digest:
            guard_cache(made)
        return made

    def choose() -> Any:
        if DISABLED:
            _warn_of_plain_python()
            return np.errstate(all="ignore")(function)  # compiled code does not warn either
        try:
            return build(contents(function).digest())
        except (OSError, RuntimeError):  # Numba found no folder that it can write to
            warn_of_no_cache(UNWRITABLE)
        except Exception as error:
            warn_of_no_cache(blame_numba(error))
        return build(None)

    @wraps(function)
    def call(*arguments: Any) -> Any:
        nonlocal dispatcher
        if dispatcher is None:
            with _choosing:
                dispatcher = dispatcher or choose()
        return dispatcher(*arguments)

    _dispatchers[call] = lambda: dispatcher
    return cast(Function, call)


def compiled(function: Callable[..., Any], arguments: tuple[Any, ...]) -> Any:
    """What Numba made of a `kernel`, which has been called with arguments of these types."""
    return _dispatchers[function]().overloads[tuple(map(typeof, arguments))]


@cache
def _warn_of_plain_python() -> None:
    warnings.warn(
        "NUMBA_DISABLE_JIT is set, so the models run as plain Python, which is very slow",
        stacklevel=1,
    )
