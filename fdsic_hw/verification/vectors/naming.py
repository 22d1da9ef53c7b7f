"""The name of an export, which starts the names of its files, modules and constants."""

import re

from fdsic_hw.base.errors import InputError

DEFAULT_NAME = "fdsic"
LICENCE = "SPDX-License-Identifier: MIT"
MAX_NAME = 32
# What SystemVerilog, VHDL and C all take as the start of an identifier.
_NAME = re.compile(r"[A-Za-z](_?[A-Za-z0-9])*")


def checked_name(name: str) -> str:
    if not isinstance(name, str) or len(name) > MAX_NAME or not _NAME.fullmatch(name):
        raise InputError(
            f"name: {name!r:.60} cannot start the name of a module; use up to {MAX_NAME} ASCII "
            "letters and digits, a letter first, with single underscores between them"
        )
    return name


def named(default: str, name: str) -> str:
    """`default`, which starts with "fdsic", as it is called in the export `name`."""
    return name + default.removeprefix(DEFAULT_NAME)
