"""A core's area on an FPGA, without running Yosys. docs/reference/cost.md has the method."""

import json
from collections.abc import Mapping
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import NamedTuple

from fdsic_hw.base.errors import InputError
from fdsic_hw.hardware.cost.area_circuit import Circuit
from fdsic_hw.hardware.synth.devices import Device
from fdsic_hw.spec import Spec

MODEL = Path(__file__).with_name("area_model.json")
"""For each family, the LUTs and the flip-flops of each term. `make area-fit` writes it."""
_ANY_BIT = 0.1  # LUTs: even a bit that takes no logic takes a wire


class Estimate(NamedTuple):
    luts: int
    ffs: int
    dsps: int


def estimate(spec: Spec, device: Device) -> Estimate:
    """What `synthesize` would count."""
    built = circuit(spec, device.family)
    return Estimate(round(_total(built, "luts")), round(_total(built, "ffs")), built.dsps)


def device_cost(spec: Spec, device: Device) -> float:
    """The area in LUTs, with a flip-flop and a DSP tile priced by how scarce they are.

    Every bit has a price here, even one that happens to spare a saturator.
    """
    built = circuit(spec, device.family, rising=True)
    flops = device.luts_per_ff * _total(built, "ffs")
    wires = _ANY_BIT * built.bits(*built.formats)
    return _total(built, "luts") + flops + wires + device.luts_per_dsp * built.dsps


def circuit(spec: Spec, family: str, rising: bool = False) -> Circuit:
    if spec.unit:
        raise InputError(f'unit: the area model knows whole cores; synthesise "{spec.unit}" itself')
    built = Circuit(spec, family, rising)
    import_module(f"{__package__}.parts.{spec.form.module}").circuit(built)
    return built


def _total(built: Circuit, resource: str) -> float:
    counts = built.counts
    return sum(size * counts[term] for term, size in _model()[built.family][resource].items())


@cache
def _model() -> Mapping[str, Mapping[str, Mapping[str, float]]]:
    model: Mapping[str, Mapping[str, Mapping[str, float]]] = json.loads(MODEL.read_bytes())
    return model
