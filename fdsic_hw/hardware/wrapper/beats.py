"""Samples as the words on AXI4-Stream."""

from collections.abc import Mapping, Sequence

import numpy as np

from fdsic_hw.base.arrays import Codes
from fdsic_hw.hardware.rtl.ports import Field, reference_interface
from fdsic_hw.spec import Role, Spec
from fdsic_hw.verification.vectors.contents import columns


def fields(spec: Spec, role: Role) -> dict[str, Field]:
    interface = reference_interface(spec)
    return (interface.inputs if role is Role.INPUT else interface.outputs).fields


def data_bits(spec: Spec, role: Role) -> int:
    return sum(field.width for field in fields(spec, role).values())


def pack(spec: Spec, role: Role, signals: Mapping[str, Codes]) -> list[int]:
    """`tdata` for each sample, from codes with each signal's `columns`. Signs are extended."""
    where = fields(spec, role)
    parts = [
        [code << field.lsb for code in (codes[:, column.part] % (1 << field.width)).tolist()]
        for column in columns(spec, (role,))
        for field, codes in [(where[column.name], signals[column.signal.name])]
    ]
    return list(map(sum, zip(*parts, strict=True)))


def unpack(spec: Spec, role: Role, words: Sequence[int]) -> dict[str, Codes]:
    """The reverse. Padding is ignored."""
    where = fields(spec, role)
    signals = {
        info.name: np.empty((len(words), len(info.columns)), np.int64)
        for info in spec.with_role(role)
    }
    for column in columns(spec, (role,)):
        lsb, low, size = where[column.name].lsb, column.format.low, 1 << column.format.width
        codes = [((word >> lsb) - low) % size + low for word in words]
        signals[column.signal.name][:, column.part] = codes
    return signals
