"""Synthesis results on file: a row for each spec and family."""

import csv
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from fdsic_hw.fixed.format import Format, Rounding
from fdsic_hw.hardware.cost.area import Estimate
from fdsic_hw.report.tables import write_csv
from fdsic_hw.spec import FORMS, Spec, load_spec
from fdsic_hw.spec.model import FrozenFormats

FITTED = Path(__file__).with_name("fitted.csv")
HELD_OUT = Path(__file__).with_name("held_out.csv")


class Record(NamedTuple):
    family: str
    style: str
    spec: Spec
    measured: Estimate


def write(path: Path, records: Iterable[Record]) -> None:
    rows = [
        {
            "family": family,
            "form": spec.block.name,
            "taps": spec.taps,
            "order": spec.order,
            "style": style,
            **measured._asdict(),
            "formats": " ".join(f"{n}={f}:{f.rounding.label}" for n, f in spec.formats.items()),
        }
        for family, style, spec, measured in records
    ]
    write_csv(path, rows)


def read(path: Path) -> list[Record]:
    with path.open(encoding="utf-8", newline="") as file:
        return [_record(row) for row in csv.DictReader(file)]


def _record(row: dict[str, str]) -> Record:
    (form,) = (form for form in FORMS if str(form) == row["form"])
    preset = load_spec(**form._asdict(), taps=int(row["taps"]), order=int(row["order"]))
    formats = {}
    for entry in row["formats"].split():
        name, text, rounding = entry.replace("=", ":").split(":")
        formats[name] = replace(Format.parse(text), rounding=Rounding.parse(rounding))
    spec = replace(preset, formats=FrozenFormats(formats))
    measured = Estimate(*(int(row[field]) for field in Estimate._fields))
    return Record(row["family"], row["style"], spec, measured)
