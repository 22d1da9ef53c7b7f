"""Rohde & Schwarz iq-tar: an XML file of parameters, and interleaved samples."""

from contextlib import suppress
from math import isfinite
from pathlib import Path, PurePosixPath
from xml.etree import ElementTree

import numpy as np

from fdsic_hw.base.errors import InputError
from fdsic_hw.inputs.readers.combine import channels, unnamed
from fdsic_hw.inputs.readers.faults import reading
from fdsic_hw.inputs.readers.members import Member, members_of
from fdsic_hw.inputs.readers.naming import role_of
from fdsic_hw.inputs.readers.raw import stream
from fdsic_hw.inputs.readers.stored import Arrays, Block

_FORMATS = ("complex", "real", "polar")
_DATA_TYPES = ("int8", "int16", "int32", "float32", "float64")
_MOST_CHANNELS = 256


def read_iq_tar(path: Path) -> Arrays:
    """Channels by number and by name. Of two whose names do not tell, the first is tx."""
    members = members_of(path)
    headers = [member for name, member in members.items() if name.lower().endswith(".xml")]
    if len(headers) != 1:
        raise InputError(f"holds {len(headers)} XML files; an iq-tar holds one recording, with one")
    root = _parameters(headers[0])
    form, data_type = _one_of(root, "Format", _FORMATS), _one_of(root, "DataType", _DATA_TYPES)
    if form == "polar" and not data_type.startswith("float"):
        raise InputError(f"Format: polar cannot have the DataType {data_type}; export it again")
    name = _text(root, "DataFilename")
    data = members.get(str(PurePosixPath(headers[0].name).parent / name))
    if data is None:
        raise InputError(f"DataFilename: the archive has no file {name!r:.80}; export it again")

    part, is_complex = np.dtype(data_type).newbyteorder("<"), form != "real"
    length, count = int(_number(root, "Samples")), int(_number(root, "NumberOfChannels", "1"))
    if not 1 <= count <= _MOST_CHANNELS:
        raise InputError(f"NumberOfChannels: is {count}; the limit is {_MOST_CHANNELS}")
    size = length * count * (1 + is_complex) * part.itemsize
    if size != data.size:
        raise InputError(
            f"Samples: {length:,} take {size:,} bytes, but the data has {data.size:,}; "
            "export it again"
        )
    samples = stream(data, part, [(0, size)], is_complex=is_complex)
    samples = samples.mapped(_cartesian) if form == "polar" else samples
    samples = samples.scaled(_number(root, "ScalingFactor", "1"))
    signals = channels(samples._replace(rate=_number(root, "Clock")), count)

    names = [" ".join((item.text or "").split()) for item in root.iterfind(".//{*}ChannelName")]
    named = dict(zip(names, signals, strict=True)) if len(set(names)) == len(names) == count else {}
    if count > 1 and any(map(role_of, named)):
        return named | {str(number): signal for number, signal in enumerate(signals, 1)}
    return unnamed(signals) | named


def _parameters(member: Member) -> ElementTree.Element:
    text = member.header()
    if b"<!ENTITY" in text.replace(b"\0", b""):  # one can expand without bound
        raise InputError("its XML defines entities, which no instrument does; export it again")
    with reading("iq-tar"):
        return ElementTree.fromstring(text)


def _text(root: ElementTree.Element, tag: str, default: str = "") -> str:
    if not (text := root.findtext(f"{{*}}{tag}", "").strip() or default):
        raise InputError(f"{tag}: is missing from its XML; export it again")
    return text


def _one_of(root: ElementTree.Element, tag: str, choices: tuple[str, ...]) -> str:
    if (text := _text(root, tag).lower()) not in choices:
        raise InputError(f"{tag}: {text!r:.40} is not read; export it as {', '.join(choices)}")
    return text


def _number(root: ElementTree.Element, tag: str, default: str = "") -> float:
    text = _text(root, tag, default)
    with suppress(ValueError):
        if isfinite(value := float(text)) and value > 0:
            return value
    raise InputError(f"{tag}: {text!r:.40} should be a positive number; export it again")


def _cartesian(block: Block) -> Block:
    return np.asarray(block.real * np.exp(1j * block.imag))
