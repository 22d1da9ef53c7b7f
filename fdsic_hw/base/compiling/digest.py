"""What a kernel's machine code can contain, found from the objects themselves, and its hash.

Numba compiles only the functions that `jit` marks, and freezes the constants that they name. So the
walk goes from a function to its module, and on through the modules and marked functions that this
holds. Constants count by value, wherever they were defined. A module that uses Numba directly can
run any code while a kernel compiles, so from there every function and class is followed.
"""

import hashlib
import sys
import time
from collections.abc import Callable
from enum import Enum
from pathlib import Path
from types import FunctionType, ModuleType
from typing import Any

import numpy as np

_COMPILERS = {"numba", "llvmlite"}
_marked: set[Callable[..., Any]] = set()


def mark(function: Callable[..., Any]) -> None:
    """Compiled code may call `function`."""
    _marked.add(function)


class Contents:
    """The source files and the constants that these functions can bring into a kernel."""

    _imported = time.time()  # as a constant of the module it would be part of every digest

    def __init__(self, *functions: Callable[..., Any]) -> None:
        self.files: dict[str, Path] = {}
        self.constants: set[str] = set()
        self._seen: set[tuple[int, bool]] = set()
        self._packages = {_package(function) for function in functions}
        for function in functions:
            self._function(function, anything=False)

    def digest(self) -> str | None:
        """None if a file has changed under this process, whose code may then be the older one."""
        digest = hashlib.sha256("\n".join(sorted(self.constants)).encode())
        for _, path in sorted(self.files.items()):
            digest.update(path.read_bytes())
            if self._imported < path.stat().st_mtime <= time.time():
                return None
        return digest.hexdigest()[:12]

    def _function(self, function: Any, anything: bool) -> None:
        if self._is_new(function, anything):
            self._module(function.__globals__, anything)
            cells = [cell.cell_contents for cell in function.__closure__ or ()]
            self._keep(f"{function.__module__}.{function.__name__}()", tuple(cells), anything)

    def _module(self, names: dict[str, Any], anything: bool) -> None:
        if not self._is_new(names, anything):
            return
        if names.get("__file__"):
            self.files[names["__name__"]] = Path(names["__file__"])
        held = {name: value for name, value in names.items() if not name.startswith("__")}
        anything = anything or any(_package(value) in _COMPILERS for value in held.values())
        for name, value in held.items():
            self._keep(f"{names['__name__']}.{name}", value, anything)

    def _keep(self, name: str, value: Any, anything: bool) -> None:
        if text := self._follow(value, anything):
            self.constants.add(f"{name} = {text}")

    def _follow(self, value: Any, anything: bool) -> str:
        """Walk on from `value`. Returns as much of it as Numba can freeze."""
        if isinstance(value, int | float | complex | str | bytes | Enum | np.generic | np.dtype):
            return repr(value)
        if isinstance(value, np.ndarray):
            return f"{value.dtype} {value.shape} {hashlib.sha256(value.tobytes()).hexdigest()}"
        if isinstance(value, tuple):
            items = [self._follow(item, anything) for item in value]
            return f"{self._follow(type(value), anything)}({', '.join(items)})"
        ours = _package(value) in self._packages
        if isinstance(value, FunctionType) and (value in _marked or (ours and anything)):
            self._function(value, anything)
        elif isinstance(value, ModuleType) and ours:
            self._module(vars(value), anything)
        elif isinstance(value, type) and ours:
            return self._class(value, anything)
        return ""

    def _class(self, cls: Any, anything: bool) -> str:
        if anything:
            self._module(vars(sys.modules[cls.__module__]), anything)
        for method in vars(cls).values():
            if isinstance(method, FunctionType) and method in _marked:
                self._function(method, anything)
        if issubclass(cls, Enum):
            return repr(dict(cls.__members__))
        return str(getattr(cls, "_fields", ""))

    def _is_new(self, thing: object, anything: bool) -> bool:
        before = len(self._seen)
        self._seen.add((id(thing), anything))
        return len(self._seen) > before


def _package(value: Any) -> str:
    name = value.__name__ if isinstance(value, ModuleType) else getattr(value, "__module__", "")
    return str(name).partition(".")[0]
