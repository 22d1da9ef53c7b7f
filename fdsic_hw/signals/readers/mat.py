"""MATLAB files."""

from pathlib import Path

import numpy as np
from scipy.io import loadmat

from fdsic_hw.arrays import Samples
from fdsic_hw.errors import InputError


def read_mat(path: Path) -> dict[str, Samples]:
    """Every numeric row or column vector in the file."""
    try:
        with path.open("rb") as file:
            variables = loadmat(file, squeeze_me=True)
    except Exception as error:  # SciPy reports a damaged file with many kinds of exception
        raise InputError(f"{path}: not a readable MAT file ({error}); save it with -v7") from None
    return {
        name: value.astype(np.complex128)
        for name, value in variables.items()
        if isinstance(value, np.ndarray) and value.ndim == 1 and value.dtype.kind in "iufc"
        if not name.startswith("__")
    }
