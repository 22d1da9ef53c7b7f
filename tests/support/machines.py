"""Datapaths with made-up or real state, and their comparison with the oracle."""

from importlib import import_module

import numpy as np

from fdsic_hw.models.runtime.machine import Machine
from fdsic_hw.spec import Role
from fdsic_hw.verification.vectors.stimulus import random_codes
from oracle.registers import Registers


def draw(spec, role, rng, *rows, codes=random_codes):
    return {
        info.name: codes(rng, spec.format_of(info.name), (*rows, info.count, info.kind.parts))
        for info in spec.with_role(role)
    }


def random_machine(spec, rng, codes=random_codes):
    machine = Machine(spec)
    if not spec.unit:
        machine.load({**draw(spec, Role.STATE, rng, codes=codes), "adapt": np.array(1)})
    return machine


def assert_equals_oracle(machine, inputs, numbers):
    """Every signal after every sample, and every overflow count."""
    spec = machine.spec
    module = import_module("oracle.units" if spec.unit else f"oracle.{spec.block.module}")
    step = getattr(module, spec.unit or "step")
    registers = Registers(spec, numbers, machine.state)
    traced = machine.run(inputs, [i.name for i in spec.signals.values() if i.role != Role.OUTPUT])
    samples = len(next(iter(inputs.values())))
    assert samples > 0 and traced.keys() == spec.signals.keys()
    for n in range(samples):
        registers.codes.update({name: codes[n].tolist() for name, codes in inputs.items()})
        step(registers)
        for name, codes in traced.items():
            assert codes[n].tolist() == registers.codes[name], f"sample {n}, {name}"
    assert machine.overflows == registers.overflows
