"""Write a vector set, a block of samples at a time."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from fdsic_hw.arrays import Codes
from fdsic_hw.datapath.machine import Machine
from fdsic_hw.progress import Advance
from fdsic_hw.spec import spec_document
from fdsic_hw.vectors.exports import write_exports
from fdsic_hw.vectors.hexfile import HexWriter
from fdsic_hw.vectors.layout import (
    FINAL,
    FORMAT_VERSION,
    INITIAL,
    MANIFEST,
    PARAMETER_FILE,
    Column,
    register_bases,
    required_columns,
    trace_columns,
)
from fdsic_hw.vectors.parameters import parameter_file
from fdsic_hw.writing import write_json, write_text

_WORDS_AT_ONCE = 1 << 22


def write_set(
    folder: Path,
    machine: Machine,
    blocks: Iterable[Mapping[str, Codes]],
    origin: Mapping[str, Any],
    trace: bool,
    advance: Advance,
) -> int:
    """Run `machine` from where it stands over the input `blocks`. Returns the sample count."""
    spec = machine.spec
    traced = trace_columns(spec) if trace else []
    files = {c: _open(folder, c) for c in required_columns(spec) + traced}
    watch = list(dict.fromkeys(column.signal.name for column in traced))
    stride = max(_WORDS_AT_ONCE // sum(c.signal.count for c in files if not c.prefix), 1)

    def write(prefix: str, signals: Mapping[str, Codes]) -> None:
        for column, file in files.items():
            if column.prefix == prefix:
                file.write(signals[column.signal.name][..., column.part])

    samples = 0
    write(INITIAL, machine.state)
    write_exports(folder, spec, machine.state)
    for block in blocks:
        length = len(next(iter(block.values())))
        for start in range(0, length, stride):
            inputs = {name: codes[start : start + stride] for name, codes in block.items()}
            write("", {**inputs, **machine.run(inputs, watch)})
        samples += length
        advance(length)
    write(FINAL, machine.state)

    write_text(folder / PARAMETER_FILE, parameter_file(spec))
    manifest = {
        "format_version": FORMAT_VERSION,
        "spec": spec_document(spec),
        "origin": dict(origin),
        "samples": samples,
        "parameters": PARAMETER_FILE,
        "registers": register_bases(spec),
        "overflows": machine.overflows,
        "signals": {
            column.name: {
                "file": file.path.name,
                "format": str(file.format),
                "count": file.count,
                "sha256": file.digest.hexdigest(),
            }
            for column, file in files.items()
        },
    }
    write_json(folder / MANIFEST, manifest)
    return samples


def _open(folder: Path, column: Column) -> HexWriter:
    words = f"{column.signal.count} word{'s' * (column.signal.count > 1)}"
    comment = f"{column.name}: {column.format}, {words}{'' if column.prefix else ' a sample'}"
    return HexWriter(folder / f"{column.name}.hex", column.format, comment)
