"""The map from our names to the ports of a user's core, as a TOML file or a dictionary."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import pairwise
from os import PathLike
from pathlib import Path
from typing import Any, Literal

from pydantic import Field as Setting

from fdsic_hw.base.errors import InputError, suggest
from fdsic_hw.base.reading import read_toml
from fdsic_hw.hardware.rtl.ports import (
    PERIOD_NS,
    REGISTER_PORTS,
    Field,
    Interface,
    Stream,
    reference_interface,
)
from fdsic_hw.spec import Role, Spec
from fdsic_hw.spec.block import Settings
from fdsic_hw.spec.parse import MAX_SPEC_BYTES, Entries, Entry, validate
from fdsic_hw.verification.vectors.contents import Column, columns
from fdsic_hw.verification.vectors.parameters import constants

FORMAT_VERSION = 1
IDENTIFIER = re.compile(r"[A-Za-z_][A-Za-z0-9_]*")
_SLICE = re.compile(rf"({IDENTIFIER.pattern})\s*(?:\[\s*([0-9]{{1,4}})\s*:\s*([0-9]{{1,4}})\s*\])?")
_STEP = rf"{IDENTIFIER.pattern}(?:\[[0-9]{{1,6}}\])?"
_PATH = re.compile(rf"{_STEP}(?:\.{_STEP})*")
_TABLES = ("ports", "parameters", "constants", "trace")
_WIDEST_FIELD = 64

MapSource = str | PathLike[str] | Mapping[str, Any] | None


class _Options(Settings):
    format_version: int = Setting(FORMAT_VERSION, ge=1)
    reset_active: Literal["high", "low"] = "high"
    reset_clocks: int = Setting(1, ge=1, le=1000)
    backpressure: bool = True
    clocks_per_sample: int = Setting(1, ge=1, le=10_000)
    registers: bool = True
    clock_period_ns: float = Setting(PERIOD_NS, ge=0.01, le=100_000)


@dataclass(frozen=True)
class PortMap:
    interface: Interface
    parameters: Mapping[str, int]
    constants: Mapping[str, int]  # inputs that are tied off
    trace: Mapping[str, str]  # the path inside the core of a signal, or of one of its parts


def read_map(source: MapSource, spec: Spec) -> PortMap:
    """What the map leaves out is as on the reference core."""
    if source is None or isinstance(source, Mapping):
        document, origin = source or {}, "port map: "
    else:
        document, origin = read_toml(Path(source), MAX_SPEC_BYTES), f"{source}: "
    tables = _tables(document, origin)
    version = tables[""].get("format_version")
    if version and isinstance(version.value, int) and version.value > FORMAT_VERSION:
        raise InputError(f"{version.place}: {version.value} is newer than this release reads")
    interface = _interface(spec, validate(_Options, tables[""]), tables["ports"], origin)
    known = constants(spec)
    parameters, tied = (
        {_name(Entry(key, e.place)): _number(e, known) for key, e in tables[table].items()}
        for table in ("parameters", "constants")
    )
    for port in tied.keys() & interface.ports.keys():
        raise InputError(f"{origin}constants.{port}: is a port that the bench uses; remove one")
    traceable = [i for i in spec.signals.values() if i.role in (Role.STATE, Role.INTERNAL)]
    _refuse_unknown(tables["trace"], [n for i in traceable for n in {i.name, *i.columns}])
    trace = {key: _matched(entry, _PATH, "a path")[0] for key, entry in tables["trace"].items()}
    return PortMap(interface, parameters, tied, trace)


def _tables(document: Mapping[str, Any], origin: str) -> dict[str, Entries]:
    """Keys in any letter case, except those that are names in the user's RTL."""
    tables: dict[str, Entries] = {name: {} for name in ("", *_TABLES)}
    for key, value in document.items():
        table = str(key).lower()
        if isinstance(value, Mapping) != (table in _TABLES):
            cause = "should be a table" if table in _TABLES else suggest(table, _TABLES)
            raise InputError(f"{origin}{key}: not a table that a map has; {cause}")
        if table not in _TABLES:
            tables[""][table] = Entry(value, f"{origin}{key}")
            continue
        for name, item in value.items():
            kept = str(name) if table in ("parameters", "constants") else str(name).lower()
            tables[table][kept] = Entry(item, f"{origin}{table}.{name}")
    return tables


def _interface(spec: Spec, options: _Options, ports: Entries, origin: str) -> Interface:
    reference = reference_interface(spec)
    streams = {"in": (reference.inputs, Role.INPUT), "out": (reference.outputs, Role.OUTPUT)}
    generic = [f"{side}_{flag}" for side in streams for flag in ("valid", "ready")]
    signals = [tuple(_keys(c)) for c in columns(spec, (Role.INPUT, Role.OUTPUT))]
    _refuse_unknown(ports, [*dict.fromkeys([*generic, *reference.ports, *sum(signals, ())])])

    def port(*keys: str) -> str:
        """By the first key that the map has. The last is the reference core's own name."""
        return next((_name(ports[key]) for key in keys if key in ports), keys[-1])

    def stream(side: str) -> Stream:
        usual, role = streams[side]
        keys = (f"{side}_ready", str(usual.ready))
        absent = any(key in ports and ports[key].value is False for key in keys)
        ready = port(*keys) if options.backpressure and not absent else None
        fields = dict(_fields(spec, role, usual, ports))
        if not fields:
            raise InputError(f"{origin}ports: leaves out every {role.value}; map at least one")
        for info in (info for info in spec.with_role(role) if info.words_apart):
            if 0 < len(fields.keys() & info.columns) < len(info.columns):
                raise InputError(f"{origin}ports: leaves out some of {info.name}; map all or none")
        _refuse_overlap(fields, origin)
        return Stream(port(f"{side}_valid", usual.valid), ready, fields)

    has_registers = reference.registers and options.registers
    interface = Interface(
        stream("in"),
        stream("out"),
        {name: port(name) for name in REGISTER_PORTS if has_registers},
        clock=port("clk"),
        reset=port("rst"),
        reset_low=options.reset_active == "low",
        reset_clocks=options.reset_clocks,
        spacing=options.clocks_per_sample,
        period_ns=options.clock_period_ns,
    )
    used = [interface.clock, interface.reset, *interface.register_ports.values()]
    for side in (interface.inputs, interface.outputs):
        used += [side.valid, *filter(None, [side.ready]), *side.widths]
    for name in (name for name in used if used.count(name) > 1):
        raise InputError(f"{origin}ports: {name} is given two jobs; each needs a port of its own")
    return interface


def _keys(column: Column) -> dict[str, int]:
    """Those that may say where it lies, the nearest first, each with the parts that it names."""
    info, parts = column.signal, column.signal.kind.parts
    return {column.name: 1, info.stems[column.part // parts]: parts, info.name: len(info.columns)}


def _fields(spec: Spec, role: Role, usual: Stream, ports: Entries) -> Iterator[tuple[str, Field]]:
    for column in columns(spec, (role,)):
        entry, parts = next(
            ((ports[k], n) for k, n in _keys(column).items() if k in ports), (None, 1)
        )
        if entry is None:
            field = usual.fields[column.name]
            renamed = ports.get(field.port)
            yield column.name, field._replace(port=_name(renamed)) if renamed else field
        elif entry.value is not False or role is Role.INPUT:
            name, msb, lsb = _matched(entry, _SLICE, "a port, as in x or x[15:0]").groups()
            bits = int(msb) - int(lsb) + 1 if msb else parts * column.format.width
            if bits % parts or not column.format.width <= bits // parts <= _WIDEST_FIELD:
                raise InputError(
                    f"{entry.place}: {entry.value} has {bits} bits; {column.format} takes "
                    f"{column.format.width} to {_WIDEST_FIELD} for each of {parts} part(s)"
                )
            width = bits // parts
            yield column.name, Field(name, int(lsb or 0) + column.part % parts * width, width)


def _refuse_overlap(fields: Mapping[str, Field], origin: str) -> None:
    for (first, low), (second, high) in pairwise(sorted(fields.items(), key=lambda f: f[1])):
        if low.port == high.port and low.lsb + low.width > high.lsb:
            raise InputError(
                f"{origin}ports: {first} and {second} share bits of {low.port}; give each a slice, "
                f"as in {low.port}[{low.width - 1}:0]"
            )


def _matched(entry: Entry, pattern: re.Pattern[str], what: str) -> re.Match[str]:
    """Only what matches ever reaches generated RTL."""
    match = pattern.fullmatch(entry.value.strip()) if isinstance(entry.value, str) else None
    if not match:
        raise InputError(f"{entry.place}: {entry.value!r:.60} is not {what}")
    return match


def _name(entry: Entry) -> str:
    return _matched(entry, IDENTIFIER, "a plain Verilog name")[0]


def _number(entry: Entry, known: Mapping[str, int]) -> int:
    if isinstance(entry.value, int) and abs(entry.value) < 2**31:
        return int(entry.value)
    if isinstance(entry.value, str) and entry.value.upper() in known:
        return known[entry.value.upper()]
    raise InputError(
        f"{entry.place}: {entry.value!r:.60} should be a 32-bit integer, or the name of one in "
        f"fdsic_params.svh, such as {next(iter(known))}"
    )


def _refuse_unknown(entries: Entries, known: list[str]) -> None:
    for key, entry in entries.items():
        if key not in known:
            raise InputError(f"{entry.place}: unknown name; {suggest(key, known)}")
