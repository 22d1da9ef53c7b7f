"""Guards around Numba's compiler and its cache on disk.

They use private names. Where a release of Numba lacks one, the kernels do without that guard, or
without the cache: that costs time, and changes no bit.
"""

import warnings
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import numba

from fdsic_hw.base.interrupts import interrupts_held

UNWRITABLE = "set NUMBA_CACHE_DIR to a folder that you can write to"
_said: list[str] = []


def guard_compiler(dispatcher: Any) -> None:
    """LLVM hands its machine code to a callback in Python. A signal that comes while LLVM works is
    handled there, and ctypes drops the exception: the Ctrl-C is lost, and so is the code, for which
    Numba raises "no compiled object yet". So a signal waits until the next pass starts."""
    with suppress(Exception):
        from numba.core import event

        usual, listening = dispatcher.compile, event.install_listener

        class Passes(event.Listener):  # type: ignore[misc]
            def __init__(self, deliver: Callable[[], None]) -> None:
                self.deliver = deliver

            def on_start(self, _: Any) -> None:
                self.deliver()

            def on_end(self, _: Any) -> None:
                pass

        def compile_held(signature: Any) -> Any:
            with interrupts_held() as deliver, listening("numba:run_pass", Passes(deliver)):
                return usual(signature)

        with listening("numba:run_pass", Passes(lambda: None)):  # unless Numba refuses it
            dispatcher.compile = compile_held


def guard_cache(dispatcher: Any) -> None:
    """An entry that cannot be loaded is compiled again, and one that cannot be saved still runs."""
    kept = dispatcher._cache
    _label_entries(kept._cache_file)
    usual_load, usual_save, flush = kept.load_overload, kept.save_overload, kept.flush

    def load(signature: Any, context: Any) -> Any:
        with suppress(Exception):
            return _load_without_compiler(kept, signature, context)
        with suppress(Exception):
            return usual_load(signature, context)
        return None

    def save(signature: Any, result: Any) -> None:
        with suppress(Exception):
            usual_save(signature, result)
            return
        try:
            flush()  # a damaged index would stay for ever
            usual_save(signature, result)
        except Exception as error:
            warn_of_no_cache(UNWRITABLE if isinstance(error, OSError) else blame_numba(error))

    kept.load_overload, kept.save_overload = load, save


def _label_entries(files: Any) -> None:
    """Numba numbers a kernel's files without a lock. Two processes that save it for two kinds of
    word may take one number, and the index then gives 64-bit code to a spec that needs 128."""
    usual_load, usual_save = files.load, files.save

    def load(key: Any) -> Any:
        label, data = usual_load(key) or (None, None)
        return data if label == (numba.__version__, key) else None

    files.load = load
    files.save = lambda key, data: usual_save(key, ((numba.__version__, key), data))


def _load_without_compiler(kept: Any, signature: Any, context: Any) -> Any:
    """Before it looks in its cache, Numba imports all that it could compile: half a second, and
    SciPy. Code that is found there needs only the run-time library, and a miss imports the rest."""
    from numba.core.runtime import rtsys

    rtsys.initialize(context)
    return kept._load_overload(signature, context)


def blame_numba(error: Exception) -> str:
    """The cause and the way out, in one line, when Numba's insides are not as expected."""
    cause = ": ".join([type(error).__name__, *str(error).strip().splitlines()[:1]])
    return f"with Numba {numba.__version__}: {cause}. constraints.txt names a version that works"


def warn_of_no_cache(way_out: str) -> None:
    if not _said:
        _said.append(way_out)
        warnings.warn(
            f"compiled code cannot be kept on disk, so every run compiles it again; {way_out}",
            stacklevel=1,
        )
