"""SigMF recordings, collections and archives.

The sigmf package opens one recording of an archive, ignores headers between captures, and rounds
to single precision. So the metadata is followed here.
"""

import hashlib
import json
import re
from collections.abc import Callable, Iterator
from itertools import pairwise
from pathlib import Path, PurePosixPath
from typing import Any

import numpy as np

from fdsic_hw.base.errors import InputError, located
from fdsic_hw.base.reading import encoding_of
from fdsic_hw.inputs.readers.faults import reading
from fdsic_hw.inputs.readers.members import Member, members_of
from fdsic_hw.inputs.readers.raw import stream
from fdsic_hw.inputs.readers.stored import UNNAMED, Arrays, Block, Stored
from fdsic_hw.inputs.readers.timestamps import check_times

_META, _DATA = ".sigmf-meta", ".sigmf-data"
_DATATYPE = re.compile(r"([cr])(f32|f64|[iu](?:32|16|8))(_le|_be)?")

Fields = dict[str, Any]


def read_recording(path: Path) -> Arrays:
    """One channel is one signal; of two, the first is tx."""
    return {UNNAMED: _beside(path, path.stem)}


def read_collection(path: Path) -> Arrays:
    with reading("SigMF collection"):
        streams = _json(Member.of(path))["collection"]["core:streams"]
        names = [entry["name"] if isinstance(entry, dict) else entry[0] for entry in streams]
        return {name: _beside(path, _plain(name, "core:streams")) for name in names}


def read_archive(path: Path) -> Arrays:
    """Each recording by its name, with its folder too where two have the same."""
    members = members_of(path)
    metas = [PurePosixPath(name) for name in members if name.endswith(_META)]
    if not metas:
        raise InputError(f"holds no {_META} file; pack each recording's metadata with its data")
    stems = [meta.stem for meta in metas]
    arrays: Arrays = {}
    for meta in metas:

        def find(name: str, folder: PurePosixPath = meta.parent) -> Member:
            if (member := members.get(str(folder / name))) is None:
                raise InputError(f"the archive has no file {name!r:.80} beside it; pack it again")
            return member

        name = meta.stem if stems.count(meta.stem) == 1 else ".".join(meta.with_suffix("").parts)
        with located(f"{str(meta)!r:.80}"):
            arrays[name if len(metas) > 1 else UNNAMED] = _recording(meta.stem, find)
    return arrays


def _beside(path: Path, stem: str) -> Stored:
    return _recording(stem, lambda name: Member.of(path.with_name(name)))


def _recording(stem: str, find: Callable[[str], Member]) -> Stored:
    with reading("SigMF recording"):
        metadata = _json(find(stem + _META))
        fields, captures = metadata["global"], metadata.get("captures") or [{}]
        if fields.get("core:metadata_only") and not fields.get("core:dataset"):
            raise InputError("core:metadata_only: it has no samples; give the whole recording")
        data = find(_plain(fields.get("core:dataset") or stem + _DATA, "core:dataset"))
        datatype = _DATATYPE.fullmatch(str(fields.get("core:datatype")))
        if not datatype:
            raise InputError(
                f"core:datatype: {fields.get('core:datatype')!r:.40} is not one of SigMF's; "
                "give one such as cf32_le or ci16_le"
            )
        is_complex, kind, bits = datatype[1] == "c", datatype[2][0], int(datatype[2][1:])
        count = max(_whole(fields, "core:num_channels"), 1)
        _check_unbroken(captures)
        samples = stream(
            data,
            f"{'>' if datatype[3] == '_be' else '<'}{kind}{bits // 8}",
            _spans(fields, captures, data.size, count * (1 + is_complex) * bits // 8),
            is_complex=is_complex,
            zero=2 ** (bits - 1) * (kind == "u"),
            factor=1 if kind == "f" else 2.0 ** (1 - bits),
        )
        rate = float(fields.get("core:sample_rate") or 0) or None
        times = [(_whole(c, "core:sample_start"), c.get("core:datetime")) for c in captures]
        notes = check_times(times, rate)

    def blocks() -> Iterator[Block]:
        if fields.get("core:sha512"):
            _check_digest(data, str(fields["core:sha512"]))
        yield from samples.blocks()

    return Stored((samples.shape[0] // count, count), is_complex, blocks, rate, notes=notes)


def _spans(fields: Fields, captures: list[Fields], size: int, frame: int) -> list[tuple[int, int]]:
    """The bytes that are samples. `frame` is the size of one sample of every channel."""
    starts = [_whole(capture, "core:sample_start") for capture in captures]
    offset = _whole(fields, "core:offset")
    first = offset if starts[0] >= offset else 0  # writers differ on whether the starts include it
    spans, place, skipped = [], 0, 0
    for start, capture in zip(starts, captures, strict=True):
        if header := _whole(capture, "core:header_bytes"):
            spans.append((place, (start - first) * frame + skipped - place))
            skipped += header
            place = (start - first) * frame + skipped
    spans.append((place, size - _whole(fields, "core:trailing_bytes") - place))
    if any(length < 0 for _, length in spans):
        raise InputError(
            f"core:header_bytes, core:trailing_bytes and core:sample_start do not fit the {size:,} "
            "bytes of its data; correct them, or copy the data again"
        )
    if spans[-1][1] % frame:
        raise InputError(
            f"its data is not a whole number of samples, of {frame} bytes each; copy it again, or "
            "correct core:datatype, core:num_channels or core:header_bytes"
        )
    return spans


def _check_unbroken(captures: list[Fields]) -> None:
    for before, after in pairwise(captures):
        then, now = (_whole(capture, "core:sample_start") for capture in (before, after))
        if "core:global_index" in after:
            lost = after["core:global_index"] - now - (before.get("core:global_index", then) - then)
            if lost:
                raise InputError(
                    f"core:global_index: {lost:,} samples were lost before sample {now:,}; "
                    "record it again, or save one unbroken capture"
                )
        if len({capture.get("core:frequency") for capture in (before, after)} - {None}) > 1:
            raise InputError(
                f"core:frequency: changes at sample {now:,}, so it holds several signals; "
                "save one capture"
            )


def _check_digest(data: Member, expected: str) -> None:
    digest = hashlib.sha512()
    for block in data.blocks(np.dtype("u1"), [(0, data.size)]):
        digest.update(block.data)
    if digest.hexdigest() != expected.lower():
        raise InputError("core:sha512: does not match the data; copy the recording again")


def _json(member: Member) -> Any:
    data = member.header()
    return json.loads(data.decode(encoding_of(data), errors="replace"))


def _whole(fields: Fields, key: str) -> int:
    value = fields.get(key, 0)
    if not isinstance(value, int | float) or value < 0 or value % 1:
        raise InputError(f"{key}: {value!r:.40} should be a whole number, and not negative")
    return int(value)


def _plain(name: str, key: str) -> str:
    if Path(name).name != name or name == "..":
        raise InputError(f"{key}: {name!r:.80} lies outside the recording's folder")
    return name
