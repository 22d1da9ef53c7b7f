"""What a datapath's loop is called with."""

from typing import Any, NamedTuple

from fdsic_hw.base.arrays import Codes


class Arguments(NamedTuple):
    """Of `Definition.loop`."""

    signals: Any  # its arrays are parts of `cells`
    cells: Codes
    fed: Codes
    inputs: tuple[Codes, ...]
    watched: Codes
    outputs: Codes

    @property
    def arrays(self) -> tuple[Codes, ...]:
        """Those that may differ from one call to the next."""
        return self.cells, *self.inputs, self.outputs

    def part(self, samples: slice) -> "Arguments":
        """Each array is a view of its own, even where two inputs are one array."""
        inputs = tuple(codes[samples] for codes in self.inputs)
        return self._replace(inputs=inputs, outputs=self.outputs[samples])
