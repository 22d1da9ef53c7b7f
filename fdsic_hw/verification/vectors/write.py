"""Write a vector set, a block of samples at a time."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from fdsic_hw.base.arrays import Codes
from fdsic_hw.base.progress import Advance
from fdsic_hw.base.writing import write_json, write_text
from fdsic_hw.models.runtime.machine import Machine
from fdsic_hw.spec import spec_document
from fdsic_hw.verification.vectors.contents import (
    EVENTS_VERSION,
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
from fdsic_hw.verification.vectors.events import EVENT, Events, Registers, event_columns
from fdsic_hw.verification.vectors.exports import write_exports
from fdsic_hw.verification.vectors.hexfile import HexWriter
from fdsic_hw.verification.vectors.parameters import parameter_file

_WORDS_AT_ONCE = 1 << 22


class Access(NamedTuple):
    """Register accesses between two samples."""

    addresses: Codes
    data: Codes | None = None  # to write; None reads


Step = Mapping[str, Codes] | Access
"""A block of samples for each input, or accesses."""


class Stimulus(NamedTuple):
    """A machine in its initial state, and what to feed it."""

    machine: Machine
    blocks: Iterable[Step]
    samples: int
    origin: Mapping[str, Any]


def access(machine: Machine, registers: Registers, step: Access) -> Codes:
    """Do as the register port does. Returns the data that it carries."""
    row, places = registers.row(machine.state), registers.places(step.addresses)
    if step.data is None:
        return np.where(places >= 0, row[places], 0)
    row[places[places >= 0]] = step.data[places >= 0]
    machine.load(registers.state(row))
    return step.data


def write_set(folder: Path, feed: Stimulus, trace: bool, advance: Advance) -> tuple[int, int]:
    """Run the machine from where it stands. Returns how many samples and events there were."""
    machine, blocks, _, origin = feed
    spec = machine.spec
    traced = trace_columns(spec) if trace else []
    files = {c: _open(folder, c) for c in required_columns(spec) + traced}
    watch = list(dict.fromkeys(column.signal.name for column in traced))
    stride = max(_WORDS_AT_ONCE // sum(c.words for c in files if not c.prefix), 1)

    def write(prefix: str, signals: Mapping[str, Codes]) -> None:
        for column, file in files.items():
            if column.prefix == prefix:
                file.write(column.of(signals[column.signal.name]))

    samples, registers, events = 0, Registers(spec), []
    write(INITIAL, machine.state)
    write_exports(folder, spec, machine.state)
    for block in blocks:
        if isinstance(block, Access):
            data = access(machine, registers, block)
            fields = samples, int(block.data is not None), block.addresses, data
            events.append(np.array(np.broadcast_arrays(*fields)))
            continue
        length = len(next(iter(block.values())))
        for start in range(0, length, stride):
            inputs = {name: codes[start : start + stride] for name, codes in block.items()}
            write("", {**inputs, **machine.run(inputs, watch)})
        samples += length
        advance(length)
    write(FINAL, machine.state)
    count = sum(table.shape[1] for table in events)
    if count:
        files |= {column: _open(folder, column) for column in event_columns(count)}
        write(EVENT, dict(zip(Events._fields, np.hstack(events)[..., None], strict=True)))

    write_text(folder / PARAMETER_FILE, parameter_file(spec))
    manifest = {
        "format_version": EVENTS_VERSION if count else FORMAT_VERSION,
        "spec": spec_document(spec),
        "origin": dict(origin),
        "samples": samples,
        **({"events": count} if count else {}),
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
    return samples, count


def _open(folder: Path, column: Column) -> HexWriter:
    words = f"{column.words} word{'s' * (column.words > 1)}"
    comment = f"{column.name}: {column.format}, {words}{'' if column.prefix else ' a sample'}"
    return HexWriter(folder / f"{column.name}.hex", column.format, comment)
