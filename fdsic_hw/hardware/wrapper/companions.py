"""The files that go with the wrapper's RTL: the C header, the map, and FuseSoC's core file."""

from collections.abc import Sequence

from fdsic_hw.hardware.wrapper.address_map import (
    MAGIC,
    MAX_DELAY,
    MAX_WINDOW,
    MEANINGS,
    POWER_WORDS,
    AddressMap,
    Register,
    spec_hash,
)
from fdsic_hw.hardware.wrapper.beats import fields
from fdsic_hw.hardware.wrapper.bench.testbench import short_testbench
from fdsic_hw.hardware.wrapper.initial import Initial
from fdsic_hw.hardware.wrapper.rendering import render
from fdsic_hw.spec import Role
from fdsic_hw.verification.vectors.contents import columns


def companion_files(initial: Initial, name: str, sources: Sequence[str]) -> dict[str, str]:
    """The text of each, by its path in the export."""
    spec, regmap = initial.spec, AddressMap(initial.spec)
    testbench = f"sim/{name}_radio_tb.sv"  # out of the way of *.sv
    shared = {
        "name": name,
        "meanings": MEANINGS,
        "identity": {
            Register.MAGIC: MAGIC,
            Register.SPEC_HASH: spec_hash(spec),
            Register.INITIAL_HASH: initial.hash,
        },
    }
    limits = {"max_delay": MAX_DELAY, "max_window": MAX_WINDOW, "power_words": POWER_WORDS}
    streams = [
        (column.name, fields(spec, role)[column.name], column.format)
        for role in (Role.INPUT, Role.OUTPUT)
        for column in columns(spec, (role,))
    ]
    return {
        f"{name}_radio.h": render("radio.h", regmap, **shared, **limits),
        f"{name}_radio.md": render("radio.md", regmap, **shared, initial=initial, fields=streams),
        f"{name}.core": render(
            "radio.core", regmap, **shared, sources=sources, testbench=testbench
        ),
        testbench: short_testbench(initial, name),
    }
