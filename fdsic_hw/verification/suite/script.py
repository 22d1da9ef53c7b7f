"""A vector set in the making: samples and register accesses, in named sections."""

import numpy as np

from fdsic_hw.base.arrays import Codes
from fdsic_hw.models.runtime.machine import Machine
from fdsic_hw.spec import Role, Spec
from fdsic_hw.verification.vectors.events import Registers
from fdsic_hw.verification.vectors.write import Access, Step, Stimulus, access


class Script:
    """A state is a row of words in the order of their addresses, and a sample a row of inputs."""

    def __init__(self, spec: Spec, initial: Codes) -> None:
        self.registers = Registers(spec)
        self._spec, self.initial = spec, initial
        self._machine = self._loaded()
        self._before = initial  # the last samples
        self._steps: list[Step] = []
        self._sections: dict[str, int] = {}

    @property
    def state(self) -> Codes:
        """As it stands after the steps so far."""
        return self.registers.row(self._machine.state)

    def section(self, name: str) -> None:
        """Feed a sample before the first read, so that a sample's number tells the section."""
        self._sections[name] = 0

    def feed(self, rows: Codes) -> None:
        inputs = self._spec.with_role(Role.INPUT)
        parts = np.split(rows, np.cumsum([len(info.columns) for info in inputs])[:-1], axis=1)
        block = {
            info.name: codes.reshape(len(rows), info.count, info.kind.parts)
            for info, codes in zip(inputs, parts, strict=True)
        }
        self._before = self.state
        self._machine.run(block)
        self._steps.append(block)
        self._sections[next(reversed(self._sections))] += len(rows)

    def write(self, addresses: Codes, data: Codes) -> None:
        self._steps.append(step := Access(addresses, data))
        access(self._machine, self.registers, step)

    def read(self, addresses: Codes | None = None) -> None:
        """Without `addresses`, the whole state."""
        self._steps.append(Access(self.registers.addresses if addresses is None else addresses))

    def read_news(self, also: Codes | None = None) -> None:
        """After one sample: the signals of one value, the words that it has computed and not just
        moved down a line, and the places `also`."""
        state, before, places = self.state, self._before, [] if also is None else [also]
        for info in self._spec.with_role(Role.STATE):
            span, parts = self.registers.spans[info.name], info.kind.parts
            news = (state[span] != before[span]) | (info.count == 1)
            news[parts:] &= state[span][parts:] != before[span][:-parts]
            places.append(span.start + np.flatnonzero(news))
        self.read(self.registers.addresses[np.unique(np.concatenate(places))])

    def load(self, state: Codes) -> None:
        """Write the words that differ."""
        differ = np.flatnonzero(state != self.state)
        self.write(self.registers.addresses[differ], state[differ])

    def stimulus(self, kind: str, seed: int) -> Stimulus:
        sections = {name: samples for name, samples in self._sections.items() if samples}
        origin = {"kind": kind, "seed": seed, "sections": sections}
        return Stimulus(self._loaded(), iter(self._steps), sum(sections.values()), origin)

    def _loaded(self) -> Machine:
        machine = Machine(self._spec)
        machine.load(self.registers.state(self.initial))
        return machine
