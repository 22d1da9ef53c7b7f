"""From TOML, flags and settings to a validated spec. What they leave out comes from the preset."""

import tomllib
import warnings
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from functools import cache
from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

import numpy as np
from pydantic import Field, ValidationError, create_model

from fdsic_hw.base.errors import InputError, located, suggest
from fdsic_hw.base.reading import read_text
from fdsic_hw.fixed.format import MAX_WIDTH, MIN_WIDTH, Format, Overflow, Rounding
from fdsic_hw.spec.block import Bits, Settings, Shape, SignalInfo
from fdsic_hw.spec.blocks import CANCELLERS, DEFAULT_CANCELLER, UNITS
from fdsic_hw.spec.canceller import AUTO, CancellerBlock, NoLayout
from fdsic_hw.spec.model import FORMS, Form, FrozenFormats, Spec

FORMAT_VERSION = 1
MAX_SPEC_BYTES = 1 << 20
DEFAULT = "default"
SIZES = ("taps", "order")
_TABLES = ("learning", "formats", "rounding", "overflow")

Model = TypeVar("Model", bound=Settings)
Parsed = TypeVar("Parsed")


class Header(Settings):
    format_version: int = Field(FORMAT_VERSION, ge=1)
    canceller: str = DEFAULT_CANCELLER
    streaming: bool = Field(False, description="true for the pipelined, real-time form")
    unit: str | None = None
    taps: int = 3
    order: int = 5
    order_shift: int | None = Field(
        None, ge=0, le=8, description="S: order p is stored divided by 2^(S (p-1)/2)"
    )


@cache
def header_of(canceller: str) -> type[Header]:
    """With that canceller's limits."""
    block = CANCELLERS[canceller]
    limits = {"taps": ("M,", block.most_taps), "order": ("P, odd,", block.most_order)}
    fields: dict[str, Any] = {
        key: (
            int,
            Field(
                Header.model_fields[key].default, ge=1, le=most, description=f"{name} 1 to {most}"
            ),
        )
        for key, (name, most) in limits.items()
    }
    return create_model("Header", __base__=Header, **fields)


class Entry(NamedTuple):
    """One setting, and where the user wrote it."""

    value: Any
    place: str


Entries = dict[str, Entry]


def load_spec(
    path: str | PathLike[str] | None = None,
    *,
    canceller: str | None = None,
    streaming: bool | None = None,
    taps: int | None = None,
    order: int | None = None,
    settings: Mapping[str, Any] | None = None,
) -> Spec:
    """A preset, changed by the TOML file at `path`, then by the other arguments.

    >>> spec = load_spec(canceller="wlmp-lms", taps=5, settings={"formats.weight": "fxp-s24/20"})
    >>> spec.taps, spec.order, str(spec.formats["weight"])
    (5, 5, 'fxp-s24/20')
    """
    flags = {"canceller": canceller, "streaming": streaming, "taps": taps, "order": order}
    return build_spec(
        file_entries(Path(path)) if path is not None else {},
        flatten({key: value for key, value in flags.items() if value is not None}, ""),
        flatten(settings or {}, ""),
    )


def file_entries(path: Path) -> Entries:
    try:
        entries = flatten(tomllib.loads(read_text(path, MAX_SPEC_BYTES)), f"{path}: ")
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        raise InputError(f"{path}: not valid TOML: {error}") from None
    except InputError:
        raise
    except ValueError:
        raise InputError(f"{path}: not valid TOML: a number has too many digits") from None
    if not entries:
        warnings.warn(
            f'{path}: is empty of settings, so the preset is used; "fdsic init" prints a spec',
            stacklevel=3,  # the caller of load_spec
        )
    return entries


def flatten(document: Mapping[str, Any], source: str, prefix: str = "") -> Entries:
    """Entries by dotted key. `source` starts each place, as in `spec.toml: `."""
    entries: Entries = {}
    for name, value in document.items():
        key = prefix + str(name).strip().lower()
        if isinstance(value, Mapping) and not prefix:
            found = flatten(value, source, f"{key}.")
        else:
            plain = value.item() if isinstance(value, np.generic) else value
            found = {key: Entry(plain, source + key)}
        for repeated in found.keys() & entries.keys():
            raise InputError(f"{source}{repeated}: given twice; keep one")
        entries.update(found)
    return entries


def build_spec(*layers: Entries) -> Spec:
    """The spec for these entries. A later layer overrides an earlier one."""
    tables = _merge(layers)
    own = {key: entry for key, entry in tables[""].items() if _takers(key)}
    common = {key: entry for key, entry in tables[""].items() if key not in own}
    header = _header(common)
    block = Form(header.canceller, header.streaming).block
    shift = block.order_shift if header.order_shift is None else header.order_shift
    sizes = header.taps, 1 if block.linear else header.order, shift
    shape = block.shape(*sizes, _layout(block, Shape(*sizes, NoLayout()), own, header.canceller))
    shape = shape.checked({key: entry.place for key, entry in (own | common).items()})
    learning = validate(block.learning, tables["learning"])
    formats = FrozenFormats(_formats(block, shape, header.unit, tables))
    unsized = frozenset(key for key in SIZES if block.sizes_itself and key not in common)
    sizes, unit, streaming = (shape.taps, shape.order, shift), header.unit, header.streaming
    return Spec(header.canceller, *sizes, learning, formats, unit, streaming, shape.layout, unsized)


def validate(model: type[Model], entries: Entries, context: object = None) -> Model:
    """Settings from entries; an error names the entry at fault. Validators see `context`."""
    _refuse_unknown(entries, model.model_fields, "setting")
    try:
        return model.model_validate({k: e.value for k, e in entries.items()}, context=context)
    except ValidationError as error:
        first = error.errors()[0]
        value, place = entries[key := str(first["loc"][0])]
        if isinstance(cause := first.get("ctx", {}).get("error"), InputError):
            raise InputError(f"{place}: {cause}") from None
        wishes = [
            e["msg"].removeprefix("Input should be ") for e in error.errors() if e["loc"][0] == key
        ]
        raise InputError(f"{place}: {value!r:.60} should be {', or '.join(wishes)}") from None


def _merge(layers: Iterable[Entries]) -> dict[str, Entries]:
    tables: dict[str, Entries] = {name: {} for name in ("", *_TABLES)}
    for layer in layers:
        version = layer.get("format_version")
        if version and isinstance(version.value, int) and version.value > FORMAT_VERSION:
            raise InputError(
                f"{version.place}: version {version.value} is newer than this release reads "
                f"({FORMAT_VERSION}); upgrade fdsic-hw"
            )
        for table in ("rounding", "overflow"):
            if f"{table}.{DEFAULT}" in layer:  # a new default also replaces earlier exceptions
                tables[table].clear()
        for key, entry in layer.items():
            table, _, name = key.rpartition(".")
            if key in _TABLES:
                raise InputError(f"{entry.place}: is a table; set one key, as in {key}.NAME")
            if table not in tables:
                raise InputError(f"{entry.place}: unknown table; {suggest(table, _TABLES)}")
            tables[table][name] = entry
    return tables


def _header(entries: Entries) -> Header:
    """A size that is "auto" leaves `entries`."""
    for key, known in (("canceller", CANCELLERS), ("unit", UNITS)):
        if key in entries:
            value, place = entries[key]
            name = str(value).strip().lower()
            if name not in known:
                raise InputError(f'{place}: "{value}" is not a {key}; {suggest(name, known)}')
            entries[key] = Entry(name, place)
    own = (key for block in CANCELLERS.values() for key in block.layout.model_fields)
    _refuse_unknown(entries, [*Header.model_fields, *own], "setting")
    block = CANCELLERS[entries["canceller"].value if "canceller" in entries else DEFAULT_CANCELLER]
    for key in SIZES:
        if block.sizes_itself and key in entries and str(entries[key].value) == AUTO:
            del entries[key]
    header = validate(header_of(block.name), entries)
    if header.order % 2 == 0:
        lower = ", ".join(map(str, range(1, block.most_order, 2)))
        raise InputError(
            f"{entries['order'].place}: {header.order} is even; use {lower} or {block.most_order}"
        )
    if block.always_streaming:
        if "streaming" in entries and not header.streaming:
            raise InputError(
                f"{entries['streaming'].place}: {header.canceller} is always streaming; "
                "leave it out"
            )
        header = header.changed(streaming=True)
    form = Form(header.canceller, header.streaming)
    if form not in FORMS:
        others = ", ".join(other.canceller for other in FORMS if other.streaming)
        raise InputError(
            f"{entries['streaming'].place}: {header.canceller} has no streaming form; "
            f"leave it out, or choose from {others}"
        )
    if header.unit and header.unit not in form.block.units:
        raise InputError(
            f"{entries['unit'].place}: {form} has no {header.unit} unit; "
            f"it has {', '.join(form.block.units)}"
        )
    return header


def _takers(key: str) -> list[str]:
    """The cancellers that add this key to the top of a spec."""
    return [name for name, block in CANCELLERS.items() if key in block.layout.model_fields]


def _layout(block: CancellerBlock, sizes: Shape, entries: Entries, name: str) -> Settings:
    for key in (key for key in entries if key not in block.layout.model_fields):
        raise InputError(
            f"{entries[key].place}: {name} has no such setting; "
            f"leave it out, or choose {', '.join(_takers(key))}"
        )
    return validate(block.layout, entries, sizes)


def adjustable(signals: Iterable[SignalInfo]) -> dict[str, SignalInfo]:
    """The signals that have a format of their own in the spec."""
    return {info.name: info for info in signals if isinstance(info.format, Bits)}


def _formats(
    block: CancellerBlock, shape: Shape, unit: str | None, tables: dict[str, Entries]
) -> dict[str, Format]:
    own = adjustable(block.signals(shape))
    of_unit = adjustable(UNITS[unit].signals(shape)) if unit else {}
    names = [*own, *(name for name in of_unit if name not in own)]
    _refuse_unknown(tables["formats"], names, "signal")
    for table in ("rounding", "overflow"):
        _refuse_unknown(tables[table], [DEFAULT, *names], "signal")

    formats: dict[str, Format] = {}
    for name in names:
        if name in own:
            info, preset = own[name], _preset(own[name])
            rounding = _parse(tables["rounding"], DEFAULT, Rounding.parse, preset.rounding)
            overflow = _parse(tables["overflow"], DEFAULT, Overflow.parse, preset.overflow)
            start = replace(preset, rounding=rounding, overflow=overflow)
        else:
            info, start = of_unit[name], formats[block.units[str(unit)][name]]
        chosen = _parse(tables["formats"], name, Format.parse, start)
        if info.kind.signed not in (None, chosen.signed):
            raise InputError(
                f"{tables['formats'][name].place}: must be "
                f"{'signed' if info.kind.signed else 'unsigned'}; "
                f'write "{replace(chosen, signed=not chosen.signed)}"'
            )
        formats[name] = replace(
            chosen,
            rounding=_parse(tables["rounding"], name, Rounding.parse, start.rounding),
            overflow=_parse(tables["overflow"], name, Overflow.parse, start.overflow),
        )
    return formats


def _preset(info: SignalInfo) -> Format:
    assert isinstance(info.format, Bits)
    signed = bool(info.kind.signed)
    integer = signed + info.format.integer
    width = min(max(integer + info.format.frac, MIN_WIDTH), MAX_WIDTH)
    return Format(signed, width, width - integer, info.format.rounding, info.format.overflow)


def _parse(entries: Entries, key: str, parse: Callable[[str], Parsed], absent: Parsed) -> Parsed:
    if key not in entries:
        return absent
    with located(entries[key].place):
        return parse(str(entries[key].value))


def _refuse_unknown(entries: Entries, known: Iterable[str], what: str) -> None:
    for key, entry in entries.items():
        if key not in known:
            raise InputError(f"{entry.place}: unknown {what}; {suggest(key, known)}")
