"""Numbers parsed from text wait here until it is known which of them are wanted."""

import tempfile
import weakref
from collections.abc import Callable

import numpy as np

from fdsic_hw.base.errors import InputError
from fdsic_hw.base.reading import describe
from fdsic_hw.inputs.readers.stored import Block

_IN_MEMORY = 1 << 23


class Spool:
    """Past a few megabytes they go to a temporary file, or they would double the memory needed."""

    def __init__(self) -> None:
        self._file = tempfile.SpooledTemporaryFile(_IN_MEMORY)  # noqa: SIM115
        self._size = 0
        weakref.finalize(self, self._file.close)

    def keep(self, block: Block) -> Callable[[], Block]:
        """Returns what fetches the block again."""
        start, size, dtype = self._size, block.nbytes, block.dtype
        self._size += size
        try:
            self._file.seek(start)
            self._file.write(block.tobytes())
            self._file.flush()
        except OSError as error:
            raise InputError(
                f"its numbers cannot be kept in a temporary file: {describe(error)}; set TMPDIR "
                "to a folder with room"
            ) from None

        def fetch() -> Block:
            self._file.seek(start)
            return np.frombuffer(self._file.read(size), dtype)

        return fetch
