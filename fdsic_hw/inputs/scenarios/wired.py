"""A capture's radio as the budget's chains, at the scale and the delay of a recording."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace
from typing import Any, Self

import numpy as np

from fdsic_hw.base.arrays import Samples, by_antenna, from_antennas, one_for_each
from fdsic_hw.inputs.budget.allowance import chain_of
from fdsic_hw.inputs.budget.rows import Division
from fdsic_hw.inputs.fit.bases import Orthonormal
from fdsic_hw.inputs.fit.chain import Chain, Stretch
from fdsic_hw.inputs.fit.transmitter import Element, Term
from fdsic_hw.inputs.recording import Alignment, Excerpt, Pair


@dataclass(frozen=True)
class WiredModel:
    """It has what the budget found: distant paths, the mixer's image, memory and the receiver."""

    chains: tuple[Chain, ...]  # one for each receiver
    strongest: int  # the recording's tap at which a chain has its tap 0
    tx_scales: tuple[float, ...]  # these two bring the recording to the chains' power
    rx_scales: tuple[float, ...]
    offsets: tuple[complex, ...]  # that the recording has found, and no part of the interference
    # These bring each amplifier's output to the power of the first receiver's self-interference.
    antennas: tuple[float, ...]

    @classmethod
    def of(cls, excerpts: Sequence[Excerpt], alignment: Alignment, training: Pair) -> Self:
        """`training` is without its offsets."""
        strongest = round(excerpts[0].lags[0] - alignment.fractional_delay) - alignment.delays[0]
        tx, rx = zip(*(Division.of(excerpt).fitted.scales for excerpt in excerpts), strict=True)
        scales, plain = (tuple(np.ravel(tx[0]).tolist()), rx), (1.0,) * training.antennas.tx
        model = cls(tuple(map(chain_of, excerpts)), strongest, *scales, alignment.offsets, plain)
        ends = [(model.behind, model.ahead), (0, 0)][: training.tx.ndim]
        sent, heard = model.amplified(np.pad(training.tx, ends)), np.linalg.norm(training.at(0).rx)
        gains = (float(heard / (np.linalg.norm(own) or 1)) for own in by_antenna(sent))
        return replace(model, antennas=tuple(gains))

    @property
    def behind(self) -> int:
        return max(chain.reach[0] for chain in self.chains) + max(self.strongest, 0)

    @property
    def ahead(self) -> int:
        return max(chain.reach[1] for chain in self.chains) + max(-self.strongest, 0)

    def interference(self, tx: Samples) -> Samples:
        """For all of `tx` but its first `behind` samples and its last `ahead`."""
        each = zip(self.chains, self.rx_scales, self.offsets, strict=True)
        stretch = self._stretch(tx)
        return from_antennas([c.through(stretch).estimate / scale - dc for c, scale, dc in each])

    def amplified(self, tx: Samples) -> Samples:
        """What each antenna sends at the same samples, as the receiver that hears it best knows."""
        stretch, sent = self._stretch(tx), []
        for t, gain in enumerate(self.antennas):
            best = max(self.chains, key=lambda c: max(map(abs, c.transmitters[t].taps.values())))
            sent.append(gain * best.ways(stretch)[t].sent[self.behind : len(tx) - self.ahead])
        return from_antennas(sent)

    def reflected(self, tx: Samples, echo: Samples) -> Samples:
        """What a further `echo` adds to the `interference`. It too drives a receiver."""
        stretch, added = self._stretch(tx), []
        for chain, scale, own in zip(self.chains, self.rx_scales, by_antenna(echo), strict=True):
            if chain.terms(Element.RX_CUBE, Element.RX_IMAGE):
                with_it, without = (chain.through(stretch, further=x * scale) for x in (own, 0j))
                own = (with_it.estimate - without.estimate) / scale
            added.append(own)
        return from_antennas(added)

    def _stretch(self, tx: Samples) -> Stretch:
        rows = np.zeros(len(tx) - self.behind - self.ahead, dtype=np.complex128)
        return Stretch(tx * one_for_each(self.tx_scales), rows, self.behind - self.strongest)

    def to_dict(self) -> dict[str, Any]:
        """For a worker on another machine. JSON keeps every bit of it."""
        chains = [
            {
                "bases": list(map(asdict, chain.bases)),
                "weights": [[t[0].name, *t[1:], w.real, w.imag] for t, w in chain.weights.items()],
            }
            for chain in self.chains
        ]
        return vars(self) | {"chains": chains, "offsets": [[c.real, c.imag] for c in self.offsets]}

    @classmethod
    def from_dict(cls, given: dict[str, Any]) -> Self:
        plain = {key: tuple(given[key]) for key in ("tx_scales", "rx_scales", "antennas")}
        offsets = tuple(complex(*parts) for parts in given["offsets"])
        return cls(
            tuple(map(_chain, given["chains"])), given["strongest"], offsets=offsets, **plain
        )


def _chain(given: dict[str, Any]) -> Chain:
    weights = {
        Term(Element[name], *place): np.complex128(re, im)
        for name, *place, re, im in given["weights"]
    }
    bases = (each | {"steps": tuple(map(tuple, each["steps"]))} for each in given["bases"])
    return Chain(tuple(Orthonormal(**each) for each in bases), weights)
