"""Open a vector set, and refuse one that is damaged, empty, or from a newer release."""

import hashlib
import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from pydantic import BaseModel, ConfigDict, ValidationError

from fdsic_hw.arrays import Codes
from fdsic_hw.errors import InputError
from fdsic_hw.reading import read_bytes, read_text
from fdsic_hw.spec import Spec
from fdsic_hw.spec.parse import build_spec, flatten
from fdsic_hw.vectors.hexfile import digits, parse_hex
from fdsic_hw.vectors.layout import (
    FORMAT_VERSION,
    MANIFEST,
    Column,
    required_columns,
    trace_columns,
)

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
    samples: int
    signals: dict[str, _Entry]


@dataclass(frozen=True)
class VectorSet:
    folder: Path
    spec: Spec
    samples: int
    columns: dict[str, Column]
    _entries: dict[str, _Entry]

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

    def link_into(self, folder: Path) -> None:
        """Let a simulator that runs in `folder` find each file by its signal's name."""
        for name in self.columns:
            (folder / f"{name}.hex").symlink_to((self.folder / self._entries[name].file).resolve())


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
    found = {column.name: column for column in required_columns(spec) + traced}
    for name, column in found.items():
        _check_entry(path, column, manifest.signals.get(name), manifest.samples)
    vectors = VectorSet(folder, spec, manifest.samples, found, manifest.signals)
    for name in found:
        vectors.codes(name)
    return vectors


def _manifest(path: Path) -> _Manifest:
    text = read_text(path, _MAX_MANIFEST_BYTES)
    try:
        document = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path}: not valid JSON: {error}") from None
    version = document.get("format_version") if isinstance(document, dict) else None
    if isinstance(version, int) and version != FORMAT_VERSION:
        cause = "newer than this release reads" if version > FORMAT_VERSION else "unknown"
        raise InputError(
            f"{path}: format_version {version} is {cause} ({FORMAT_VERSION}); upgrade fdsic-hw"
        )
    try:
        return _Manifest.model_validate(document)
    except ValidationError as error:
        fault = error.errors()[0]
        key = ".".join(map(str, fault["loc"])) or "the top level"
        raise InputError(f"{path}: is damaged: {key}: {fault['msg'].lower()}") from None


def _check_entry(path: Path, column: Column, entry: _Entry | None, samples: int) -> None:
    place = f"{path}: signals.{column.name}"
    if entry is None:
        raise InputError(f"{place}: is missing; write the vectors again")
    if "\0" in entry.file or not (path.parent / entry.file).resolve().is_relative_to(
        path.parent.resolve()
    ):
        raise InputError(f"{place}: {entry.file!r} lies outside the vector set's folder")
    if entry.format != str(column.format):
        raise InputError(f"{place}: has the format {entry.format}; the spec says {column.format}")
    if entry.count != column.count(samples):
        raise InputError(
            f"{place}: has {entry.count} words; {samples} samples need {column.count(samples)}"
        )
