"""Where goals and counterexamples are sought. It bounds no proof."""

from collections.abc import Mapping
from typing import NamedTuple


class Search(NamedTuple):
    """Runs from power-up. The solver crosses thousands of clocks only if their control is given."""

    free: int  # clocks with any inputs, which come last
    led: int = 0  # clocks before them: one of reset, and then none
    held: Mapping[str, int] = {}  # inputs in those

    @property
    def clocks(self) -> int:
        return self.led + self.free

    def inputs(self) -> list[Mapping[str, int]]:
        """What is given in each clock."""
        led = [{**self.held, "rst": int(clock == 0)} for clock in range(self.led)]
        return [*led, *[{}] * self.free]
