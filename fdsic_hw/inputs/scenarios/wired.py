"""A capture's radio as the budget's chain, at the scale and the delay of a recording."""

from dataclasses import asdict, dataclass, replace
from typing import Any, Self

import numpy as np

from fdsic_hw.base.arrays import Samples
from fdsic_hw.inputs.budget.allowance import chain_of
from fdsic_hw.inputs.budget.rows import Division
from fdsic_hw.inputs.fit.bases import Orthonormal
from fdsic_hw.inputs.fit.chain import Chain, Element, Passage, Stretch, Term
from fdsic_hw.inputs.recording import Alignment, Excerpt, Pair


@dataclass(frozen=True)
class WiredModel:
    """It has what the budget found: distant paths, the mixer's image, memory and the receiver."""

    chain: Chain
    strongest: int  # the recording's tap at which the chain has its tap 0
    tx_scale: float  # these two bring the recording to the chain's power
    rx_scale: float
    dc: complex  # that the recording has found, and which is no part of the interference
    antenna: float = 1.0  # brings the amplifier's output to the power of the self-interference

    @classmethod
    def of(cls, excerpt: Excerpt, alignment: Alignment, training: Pair) -> Self:
        """`training` is without its offset."""
        strongest = round(excerpt.lag - alignment.fractional_delay) - alignment.delay
        model = cls(chain_of(excerpt), strongest, *Division.of(excerpt).fitted.scales, alignment.dc)
        sent = model.amplified(np.pad(training.tx, (model.behind, model.ahead)))
        return replace(
            model, antenna=float(np.linalg.norm(training.rx) / (np.linalg.norm(sent) or 1))
        )

    @property
    def behind(self) -> int:
        return self.chain.reach[0] + max(self.strongest, 0)

    @property
    def ahead(self) -> int:
        return self.chain.reach[1] + max(-self.strongest, 0)

    def interference(self, tx: Samples) -> Samples:
        """For all of `tx` but its first `behind` samples and its last `ahead`."""
        return self._passage(tx).estimate / self.rx_scale - self.dc

    def amplified(self, tx: Samples) -> Samples:
        """What the antenna sends at the same samples, at the power of the self-interference."""
        return self.antenna * self._passage(tx).sent[self.behind : len(tx) - self.ahead]

    def reflected(self, tx: Samples, echo: Samples) -> Samples:
        """What a further `echo` adds to the `interference`. It too drives the receiver."""
        if not self.chain.terms(Element.RX_CUBE, Element.RX_IMAGE):
            return echo
        with_it, without = (self._passage(tx, each * self.rx_scale) for each in (echo, 0j))
        return (with_it.estimate - without.estimate) / self.rx_scale

    def _passage(self, tx: Samples, further: Samples | complex = 0j) -> Passage:
        rows = np.zeros(len(tx) - self.behind - self.ahead, dtype=np.complex128)
        stretch = Stretch(tx * self.tx_scale, rows, self.behind - self.strongest)
        return self.chain.through(stretch, further=further)

    def to_dict(self) -> dict[str, Any]:
        """For a worker on another machine. JSON keeps every bit of it."""
        weights = self.chain.weights.items()
        return {
            "basis": asdict(self.chain.basis),
            "weights": [[t.element.name, t.tap, t.order, w.real, w.imag] for t, w in weights],
            "place": [self.strongest, self.tx_scale, self.rx_scale],
            "dc": [self.dc.real, self.dc.imag],
            "antenna": self.antenna,
        }

    @classmethod
    def from_dict(cls, given: dict[str, Any]) -> Self:
        weights = {
            Term(Element[name], tap, order): np.complex128(re, im)
            for name, tap, order, re, im in given["weights"]
        }
        steps = tuple((a, b) for a, b in given["basis"]["steps"])
        chain = Chain(Orthonormal(**given["basis"] | {"steps": steps}), weights)
        strongest, tx_scale, rx_scale = given["place"]
        return cls(chain, strongest, tx_scale, rx_scale, complex(*given["dc"]), given["antenna"])
