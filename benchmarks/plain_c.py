"""The C programs in c/, compiled for one spec."""

import ctypes
import subprocess
import tempfile
from collections.abc import Callable, Mapping
from pathlib import Path

import numpy as np
from numba import config

from fdsic_hw.base.arrays import Codes
from fdsic_hw.fixed.format import Overflow
from fdsic_hw.spec import Spec
from fdsic_hw.spec.blocks.chain_layout import ChainShape
from fdsic_hw.spec.blocks.live_layout import LiveShape

SOURCES = Path(__file__).parent / "c"
Runner = Callable[[Mapping[str, Codes], Mapping[str, Codes]], Codes]
"""From the initial state and the inputs to the residual, of shape (samples, 2)."""


def _processor() -> list[str]:
    """The one that Numba compiles for."""
    return [f"-march={config.CPU_NAME or 'native'}"]


def compile_c(spec: Spec) -> Runner | None:
    source = SOURCES / f"{spec.form.module}.c"
    if not source.exists():
        return None
    constants = {"TAPS": spec.taps, "ORDERS": spec.shape.orders, "SHIFT": spec.order_shift}
    for name, fmt in spec.formats.items():
        numbers = {
            "FRAC": fmt.frac,
            "LOW": fmt.low,
            "HIGH": fmt.high,
            "ROUNDING": int(fmt.rounding),
            "WRAPS": int(fmt.overflow is Overflow.WRAP),
        }
        constants |= {f"{name.upper()}_{key}": value for key, value in numbers.items()}
    constants |= {f"{name.upper()}_WORDS": info.count for name, info in spec.signals.items()}
    lines = [f"#define {name} ({value})\n" for name, value in constants.items()]
    if isinstance(shape := spec.shape, LiveShape):
        for name, ends in zip(("STARTS", "STOPS"), zip(*shape.edges, strict=True), strict=True):
            lines.append(f"#define {name} {{{', '.join(map(str, ends))}}}\n")
    if isinstance(shape, ChainShape):
        for name, ends in zip(("FIRSTS", "GAPS"), zip(*shape.starts, strict=True), strict=True):
            lines.append(f"#define {name} {{{', '.join(map(str, ends))}}}\n")
        lags = {"TAP_LAG": shape.lag, "TX_LAG": shape.tx_lag, "TX_REACH": shape.tx_reach}
        places = {
            "LEAD": shape.lead,
            "CLUSTERS": shape.distant + 1,
            "LAST_SENSED": shape.sensed[1] - 1,
        }
        lines += [f"#define {name} ({value})\n" for name, value in (lags | places).items()]
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "formats.h").write_text("".join(lines))
        target = Path(folder, "run.so")
        flags = ["-O3", *_processor(), "-shared", "-fPIC", f"-I{folder}"]
        subprocess.run(["cc", *flags, str(source), "-o", str(target), "-lm"], check=True)
        library = ctypes.CDLL(str(target))

    def run(state: Mapping[str, Codes], inputs: Mapping[str, Codes]) -> Codes:
        residual = np.empty((len(inputs["tx"]), 2), dtype=np.int64)
        planar = [codes.T.copy() for name, codes in state.items() if name != "adapt"]
        arrays = [*(np.ascontiguousarray(inputs[name]) for name in ("tx", "rx")), residual, *planar]
        library.run(ctypes.c_long(len(residual)), *(ctypes.c_void_p(a.ctypes.data) for a in arrays))
        return residual

    return run
