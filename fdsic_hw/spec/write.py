"""A spec as a document: a table for manifests, and commented TOML for people."""

import json
from collections import Counter
from collections.abc import Iterator, Mapping
from typing import Any

from fdsic_hw.fixed.format import Overflow, Rounding
from fdsic_hw.spec.blocks import CANCELLERS
from fdsic_hw.spec.canceller import AUTO
from fdsic_hw.spec.model import Spec
from fdsic_hw.spec.parse import DEFAULT, FORMAT_VERSION, SIZES, header_of

_COMMENT_COLUMN = 34
_TABLE_NOTES = {
    "learning": '"auto" leaves a setting to be chosen for the input.',
    "formats": "fxp-s18/14 is signed, 18 bits, 14 of them fraction bits. At most 48 bits.",
    "rounding": f"{', '.join(mode.label for mode in Rounding)}. Name a signal for an exception.",
    "overflow": f"{', '.join(mode.label for mode in Overflow)}. Name a signal for an exception.",
}


def spec_document(spec: Spec) -> dict[str, Any]:
    """The whole spec. Nothing is left to a preset, so it means the same in every release."""
    return {
        "format_version": FORMAT_VERSION,
        "canceller": spec.canceller,
        "streaming": spec.streaming,
        **({"unit": spec.unit} if spec.unit else {}),
        **{key: AUTO if key in spec._unsized else getattr(spec, key) for key in SIZES},
        "order_shift": spec.order_shift,
        **spec.layout.model_dump(mode="json"),
        "learning": dict(spec.learning),
        "formats": {name: str(fmt) for name, fmt in spec.formats.items()},
        "rounding": _modes(spec, {name: fmt.rounding.label for name, fmt in spec.formats.items()}),
        "overflow": _modes(spec, {name: fmt.overflow.label for name, fmt in spec.formats.items()}),
    }


def spec_toml(spec: Spec) -> str:
    """The spec as the text of a commented TOML file."""
    document = spec_document(spec)
    header = {key: value for key, value in document.items() if key not in _TABLE_NOTES}
    fields = header_of(spec.canceller).model_fields | spec.form.layout.model_fields
    header_notes = {key: field.description for key, field in fields.items()}
    notes: dict[str, Mapping[str, str | None]] = {
        "learning": {k: field.description for k, field in type(spec.learning).model_fields.items()},
        "formats": {name: info.meaning for name, info in spec.signals.items()},
    }
    lines = [
        "# An fdsic-hw spec. A key that is left out takes the canceller's preset value.",
        *_assignments(header, {**header_notes, "canceller": ", ".join(CANCELLERS)}),
    ]
    for table, note in _TABLE_NOTES.items():
        lines += ["", f"[{table}]", f"# {note}"]
        lines += _assignments(document[table], notes.get(table, {}))
    return "\n".join(lines) + "\n"


def _modes(spec: Spec, by_signal: Mapping[str, str]) -> dict[str, str]:
    common = Counter(by_signal.values()).most_common(1)[0][0]
    # Left out, a unit's signal would follow the canceller's signal behind it, not the default.
    named = spec.signals if spec.unit else ()
    listed = {name: mode for name, mode in by_signal.items() if mode != common or name in named}
    return {DEFAULT: common, **listed}


def _assignments(values: Mapping[str, Any], notes: Mapping[str, str | None]) -> Iterator[str]:
    for key, value in values.items():
        # Numbers, booleans and plain words read alike in JSON and TOML.
        line = f"{key} = {json.dumps(value)}"
        yield f"{line:<{_COMMENT_COLUMN}}  # {notes[key]}" if notes.get(key) else line
