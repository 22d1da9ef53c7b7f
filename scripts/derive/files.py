"""Each derived file, with the text that it should have."""

import re
from collections.abc import Iterator
from pathlib import Path

from derive.constants import DECLARATION, with_constants
from derive.header import core_header
from derive.signals import signals_module
from derive.table import signal_table
from fdsic_hw.base.errors import InputError
from fdsic_hw.spec import FORMS, UNITS, load_spec

ROOT = Path(__file__).resolve().parents[2]
_SOURCE = "from fdsic_hw/spec/blocks by `make derived`. Do not edit."
_COMMENTS = {".sv": "// {}", ".md": "<!-- {} -->"}


def derived(root: Path = ROOT) -> Iterator[tuple[Path, str]]:
    """The datapaths' signals come first: the rest imports them, to find what each `step` writes."""
    cores = [load_spec(**form._asdict()) for form in FORMS]
    units = [load_spec(settings={"unit": name}) for name in UNITS]
    yield root / "fdsic_hw/models/datapath/signals.py", signals_module([*cores, *units])
    for spec in cores:
        path = root / "rtl_ref/cores" / f"{spec.block.rtl_module}.sv"
        yield path, with_constants(path, _with_region(path, core_header(spec)))
    for path in sorted((root / "rtl_ref").glob("*/*.sv")):
        if path.parent.name != "cores" and DECLARATION.search(text := path.read_text("utf-8")):
            yield path, with_constants(path, text)
    for spec in (*cores, *units):
        path = root / "docs/reference/blocks" / f"{spec.block.name}.md"
        yield path, _with_region(path, signal_table(spec))


def _with_region(path: Path, region: str) -> str:
    """The file, with `region` between its two marks."""
    comment = _COMMENTS[path.suffix].format
    text = path.read_text(encoding="utf-8") if path.exists() else ""
    lead = re.escape(comment("").split()[0])
    found = re.search(rf"(?ms)^{lead} BEGIN derived.*?^{lead} END derived[^\n]*\n", text)
    if not found:
        marks = " and ".join(f'"{comment(mark + " derived")}"' for mark in ("BEGIN", "END"))
        raise InputError(f"{path}: needs the lines {marks}")
    gap = "\n" * (path.suffix == ".md")  # or the comment would join the text beside it
    marked = f"{comment(f'BEGIN derived {_SOURCE}')}\n{gap}{region}{gap}{comment('END derived')}\n"
    return text[: found.start()] + marked + text[found.end() :]
