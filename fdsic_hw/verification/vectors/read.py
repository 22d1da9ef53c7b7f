"""Open a vector set, and refuse one that is damaged, empty, or from a newer release."""

import hashlib
import json
import shutil
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
from pydantic import BaseModel, ConfigDict, Field, ValidationError

from fdsic_hw.base.arrays import Codes
from fdsic_hw.base.errors import InputError
from fdsic_hw.base.reading import read_bytes, read_text
from fdsic_hw.spec import Role, Spec
from fdsic_hw.spec.parse import build_spec, flatten
from fdsic_hw.verification.vectors.contents import (
    EVENTS_VERSION,
    FORMAT_VERSION,
    MANIFEST,
    Column,
    required_columns,
    trace_columns,
)
from fdsic_hw.verification.vectors.events import EVENT, NO_EVENTS, Events, Registers, event_columns
from fdsic_hw.verification.vectors.hexfile import digits, parse_hex

_MAX_MANIFEST_BYTES = 1 << 22
_COMMENT_BYTES = 1 << 16


class _Entry(BaseModel):
    model_config = ConfigDict(strict=True)
    file: str
    format: str
    count: int
    sha256: str


class _Manifest(BaseModel):
    model_config = ConfigDict(strict=True)
    format_version: int
    spec: dict[str, Any]
    origin: Any = None
    samples: int
    events: int = Field(0, ge=0)
    signals: dict[str, _Entry]


@dataclass(frozen=True)
class VectorSet:
    folder: Path
    spec: Spec
    samples: int
    columns: dict[str, Column]
    _entries: dict[str, _Entry]
    origin: Any

    @property
    def traced(self) -> bool:
        return any(column.name in self.columns for column in trace_columns(self.spec))

    def codes(self, name: str) -> Codes:
        """The words of one file, checked against the manifest."""
        column, entry = self.columns[name], self._entries[name]
        path = self.folder / entry.file
        limit = entry.count * (digits(column.format) + 2) + _COMMENT_BYTES
        data = read_bytes(path, limit).replace(b"\r\n", b"\n")  # as a Windows checkout has them
        codes = parse_hex(data, column.format, path)
        if len(codes) != entry.count:
            raise InputError(f"{path}: has {len(codes)} words; the manifest says {entry.count}")
        if hashlib.sha256(data).hexdigest() != entry.sha256.lower():
            raise InputError(
                f"{path}: is damaged: its sha256 is not the manifest's; write the vectors again"
            )
        return codes

    def signals(self, role: Role, prefix: str = "") -> dict[str, Codes]:
        """A row for each word of state or for each sample, with the signal's `columns`."""
        return {
            info.name: np.stack([self.codes(prefix + name) for name in info.columns], axis=1)
            for info in self.spec.with_role(role)
        }

    @cached_property
    def events(self) -> Events:
        names = [EVENT + name for name in Events._fields]
        return Events(*map(self.codes, names)) if names[0] in self.columns else NO_EVENTS

    def copy_into(self, folder: Path) -> None:
        """Each file, under its signal's name. A design could write through a link."""
        folder.mkdir(parents=True)
        for name in self.columns:
            shutil.copyfile(self.folder / self._entries[name].file, folder / f"{name}.hex")


def read_set(folder: Path) -> VectorSet:
    """Every file is checked here, before a simulator sees any."""
    path = folder / MANIFEST
    if not path.is_file():
        nested = folder / "vectors"
        way_out = (
            f"use {nested}" if (nested / MANIFEST).is_file() else "make one with fdsic vectors"
        )
        raise InputError(f"{folder}: is not a vector set: it has no {MANIFEST}; {way_out}")
    manifest = _manifest(path)
    spec = build_spec(flatten(manifest.spec, f"{path}: spec."))
    if manifest.samples < 1:
        raise InputError(f"{path}: the vector set is empty, so nothing could be compared")

    traced = [column for column in trace_columns(spec) if column.name in manifest.signals]
    events = event_columns(_event_count(path, manifest))
    found = {column.name: column for column in required_columns(spec) + traced + events}
    for name, column in found.items():
        _check_entry(path, column, manifest.signals.get(name), manifest.samples)
    vectors = VectorSet(folder, spec, manifest.samples, found, manifest.signals, manifest.origin)
    for name in found:
        vectors.codes(name)
    if events:
        _check_events(vectors)
    return vectors


def _manifest(path: Path) -> _Manifest:
    text = read_text(path, _MAX_MANIFEST_BYTES)
    try:
        document = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path}: not valid JSON: {error}") from None
    version = document.get("format_version") if isinstance(document, dict) else None
    if isinstance(version, int) and not FORMAT_VERSION <= version <= EVENTS_VERSION:
        cause = "newer than this release reads" if version > EVENTS_VERSION else "unknown"
        raise InputError(
            f"{path}: format_version {version} is {cause} ({EVENTS_VERSION}); upgrade fdsic-hw"
        )
    try:
        return _Manifest.model_validate(document)
    except ValidationError as error:
        fault = error.errors()[0]
        key = ".".join(map(str, fault["loc"])) or "the top level"
        raise InputError(f"{path}: is damaged: {key}: {fault['msg'].lower()}") from None


def _event_count(path: Path, manifest: _Manifest) -> int:
    """A set whose events went unread would pass a core on less than it holds."""
    listed = any(name.startswith(EVENT) for name in manifest.signals)
    if not listed == bool(manifest.events) == (manifest.format_version == EVENTS_VERSION):
        raise InputError(
            f"{path}: is damaged: format_version {EVENTS_VERSION}, a count of events and their "
            "files go together; write the vectors again"
        )
    return manifest.events


def _check_events(vectors: VectorSet) -> None:
    events, registers = vectors.events, Registers(vectors.spec)
    if not len(registers):
        raise InputError(f"{vectors.folder}: has events, but a unit has no registers")
    places = registers.places(events.address)
    low, high = (limit[places] for limit in registers.limits())
    faults = {
        "comes before the one above it": np.diff(events.sample, prepend=0) < 0,
        "comes after the end of the stream": events.sample > vectors.samples,
        "has data outside its register's format": (places >= 0)
        & ((events.data < low) | (events.data > high)),
    }
    for cause, faulty in faults.items():
        for number in np.flatnonzero(faulty)[:1]:
            raise InputError(f"{vectors.folder}: event {number} {cause}; write the vectors again")


def _check_entry(path: Path, column: Column, entry: _Entry | None, samples: int) -> None:
    place = f"{path}: signals.{column.name}"
    if entry is None:
        raise InputError(f"{place}: is missing; write the vectors again")
    folder = path.parent
    if "\0" in entry.file or not (folder / entry.file).resolve().is_relative_to(folder.resolve()):
        raise InputError(f"{place}: {entry.file!r} lies outside the vector set's folder")
    if entry.format != str(column.format):
        raise InputError(f"{place}: has the format {entry.format}; the spec says {column.format}")
    if entry.count != column.count(samples):
        raise InputError(
            f"{place}: has {entry.count} words; {samples} samples need {column.count(samples)}"
        )
