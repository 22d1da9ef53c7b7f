"""The coverage that vector sets give on a core with a given set of ports."""

from collections.abc import Sequence

from fdsic_hw.hardware.rtl.ports import Interface, reference_interface
from fdsic_hw.spec import Spec
from fdsic_hw.verification.coverage.bins import doubtful_of
from fdsic_hw.verification.coverage.measure import measure, unseen
from fdsic_hw.verification.coverage.result import Coverage
from fdsic_hw.verification.vectors.read import VectorSet


def coverage_of(sets: Sequence[VectorSet], interface: Interface) -> Coverage:
    entries = measure(sets, interface.outputs.fields, interface.registers)
    return Coverage(entries, ruled_out(sets[0].spec, interface))


def top_bits_missed(sets: Sequence[VectorSet], interface: Interface) -> tuple[str, ...]:
    """The products that are no bins, and whose top bit no set needs."""
    sought = doubtful_of(sets[0].spec)
    missed = unseen(sets, sought, interface.outputs.fields, interface.registers)
    return tuple(item.name for item in sought if item in missed)


def ruled_out(spec: Spec, interface: Interface) -> tuple[str, ...]:
    """What the benches do to the reference core, and cannot do to this one."""
    usual, found = reference_interface(spec), []
    if missing := [name for name in usual.outputs.fields if name not in interface.outputs.fields]:
        found.append(f"the outputs {', '.join(missing)}")
    if usual.registers and not interface.registers:
        found.append(
            "the register port: the state, freezing and thawing, writes in mid-stream, unmapped "
            "addresses, and reset in mid-stream"
        )
    if not interface.outputs.ready:
        found.append("back-pressure")
    if interface.spacing > 1:
        found.append(f"samples less than {interface.spacing} clocks apart")
    if interface.reset_clocks > 1:
        found.append(f"a reset of less than {interface.reset_clocks} clocks")
    return tuple(found)
