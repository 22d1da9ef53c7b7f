"""The keys that `mbnn-chain` adds to a spec: its antennas, its parts, its lag, and its fold."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import accumulate, pairwise
from typing import Any, NamedTuple, Self

from pydantic import (
    Field,
    SerializerFunctionWrapHandler,
    field_serializer,
    field_validator,
    model_serializer,
)

from fdsic_hw.base.errors import InputError
from fdsic_hw.spec.antennas import (
    MOST_ANTENNAS,
    ONE_PAIR,
    Antennas,
    antenna_parameters,
    antennas_of,
)
from fdsic_hw.spec.block import Settings, Shape
from fdsic_hw.spec.canceller import AUTO

MOST_TAPS, MOST_ORDER = 64, 13
MOST_CLUSTERS, FARTHEST_TAP, MOST_IMAGE_TAPS = 4, 1023, 5
MOST_LAG, MOST_FOLD = 64, 16
SENSED_TAPS = 3  # the residual goes backwards through so many

# The clocks that the RTL may take from one update to the next: for the taps, and for a receiver
# behind them. Folding adds a clock for each phase of a sum, and a few more in the receiver.
LOOP, RECEIVER_LOOP, FOLDED_RECEIVER_LOOP = 24, 8, 14
ANTENNAS_LOOP = 2  # more for several antennas: to add the echoes, and to choose among the errors
TX_LOOP, ORDER_LOOP = 24, 3  # the samples more that the transmitter waits, and for each order

Clusters = tuple[tuple[int, int], ...]
"""The first tap and the last of each, as delays from tx."""
Starts = tuple[tuple[int, int], ...]
"""Of each cluster: the index of its first weight, and its delay behind the transmitter."""


class Rings(NamedTuple):
    """The length of each, by what it holds. Each antenna has its own."""

    past: int
    pending: int
    errors: int
    tx_errors: int
    tx_pending: int


class GainPlaces(NamedTuple):
    """Where the words of each kind of weight begin, in `gain`, `mark` and `heading`."""

    weight: int
    image: int
    curve: int
    offset: int
    distortion: int


class ChainLayout(Settings):
    """None is "auto"."""

    antennas: Antennas | None = Field(
        None, description=f"[T, R]: transmitters and receivers, each 1 to {MOST_ANTENNAS}"
    )
    clusters: Clusters | None = Field(
        None, description=f"up to {MOST_CLUSTERS}, each [first, last] in samples behind tx"
    )
    strongest: int | None = Field(
        None, ge=0, le=FARTHEST_TAP, description="the tap of the strongest path"
    )
    image_taps: int | None = Field(
        None, ge=1, le=MOST_IMAGE_TAPS, description=f"I, 1 to {MOST_IMAGE_TAPS}: the mixer's taps"
    )
    receiver: bool | None = Field(None, description="true for the receiver's cube and image")
    lag: int | None = Field(
        None, ge=1, le=MOST_LAG, description="L: samples from a residual to its update"
    )
    fold: int = Field(
        1, ge=1, le=MOST_FOLD, description=f"F, 1 to {MOST_FOLD}: clocks a sample; changes no bit"
    )

    @field_validator("strongest", "image_taps", "receiver", "lag", mode="before")
    @classmethod
    def _open(cls, given: Any) -> Any:
        return None if isinstance(given, str) and given == AUTO else given

    @field_validator("clusters", mode="plain")
    @classmethod
    def _parsed(cls, given: Any) -> Clusters | None:
        return None if isinstance(given, str) and given == AUTO else _clusters(given)

    @field_validator("antennas", mode="plain")
    @classmethod
    def _counted(cls, given: Any) -> Antennas | None:
        return None if isinstance(given, str) and given == AUTO else antennas_of(given)

    @field_serializer("antennas", "clusters", "strongest", "image_taps", "receiver", "lag")
    def _written(self, value: Any) -> Any:
        return AUTO if value is None else value

    @model_serializer(mode="wrap")
    def _whole(self, usual: SerializerFunctionWrapHandler) -> dict[str, Any]:
        """The files of a core with one pair of antennas do not name them."""
        return {k: v for k, v in usual(self).items() if k != "antennas" or self.antennas}


def _clusters(given: Any) -> Clusters:
    def is_pair(item: Any) -> bool:
        return isinstance(item, list | tuple) and [type(end) for end in item] == [int, int]

    if not (isinstance(given, list | tuple) and given and all(map(is_pair, given))):
        raise InputError(
            f'{given!r:.60} should be "auto", or a [first, last] for each cluster, as in '
            "[[0, 15], [200, 207]]"
        )
    found = tuple((first, last) for first, last in given)
    if len(found) > MOST_CLUSTERS:
        raise InputError(f"has {len(found)} clusters; the limit is {MOST_CLUSTERS}")
    for first, last in found:
        if not 0 <= first <= last <= FARTHEST_TAP:
            raise InputError(
                f"[{first}, {last}] is no cluster; give [first, last] from 0 to {FARTHEST_TAP}"
            )
    for before, after in pairwise(found):
        if after[0] <= before[1] + 1:
            raise InputError(
                f"{list(after)} should start after {list(before)}, with a gap between them; "
                "sort the clusters, or join those two"
            )
    if (taps := sum(last - first + 1 for first, last in found)) > MOST_TAPS:
        raise InputError(f"has {taps} taps in all; the limit is {MOST_TAPS}")
    return found


def ring_length(delay: int) -> int:
    """Of a RAM that is written and read at addresses `delay` apart."""
    return max(1 << (delay - 1).bit_length(), 2)


@dataclass(frozen=True)
class ChainShape(Shape):
    """What no input has decided yet takes its least: one pair of antennas, one cluster from tap 0,
    and a flat image. Every pair of antennas has the same taps."""

    layout: ChainLayout

    @classmethod
    def of(cls, shape: Shape) -> Self:
        assert isinstance(shape, cls)
        return shape

    def checked(self, places: Mapping[str, str]) -> Self:
        layout, taps = self.layout, len(self.delays)
        if "taps" in places and self.taps != taps:
            raise InputError(
                f"{places['taps']}: {self.taps}, but the clusters hold {taps}; leave it out, or "
                'set clusters to "auto"'
            )
        if self.lead >= (most := layout.image_taps or MOST_IMAGE_TAPS):
            raise InputError(
                f"{places['clusters']}: starts at tap {self.lead}, but only the mixer can use the "
                f"taps before it, and it has {most} at most; start at tap {most - 1} or earlier, "
                "and delay tx by the rest"
            )
        if self.strongest not in self.delays:
            raise InputError(
                f"{places['strongest']}: {self.strongest} is in none of the clusters, "
                f"{self._spans()}; give one of their taps"
            )
        if self.lag < self.least_lag:
            raise InputError(
                f"{places['lag']}: {self.lag} is too short for this core's loop at fold "
                f"{layout.fold}; give {self.least_lag} or more, or fold it further"
            )
        return replace(self, taps=taps)

    @property
    def antennas(self) -> Antennas:
        return self.layout.antennas or ONE_PAIR

    @cached_property
    def clusters(self) -> tuple[range, ...]:
        ends = self.layout.clusters or ((0, self.taps - 1),)
        return tuple(range(first, last + 1) for first, last in ends)

    @cached_property
    def delays(self) -> tuple[int, ...]:
        """Of each tap, behind tx."""
        return tuple(delay for cluster in self.clusters for delay in cluster)

    @property
    def pair_taps(self) -> int:
        return len(self.delays)

    @property
    def lead(self) -> int:
        """The samples by which the mixer's image looks ahead."""
        return self.clusters[0].start

    @property
    def starts(self) -> Starts:
        """The length is fixed, so one kernel serves any count of clusters."""
        firsts = accumulate(map(len, self.clusters), initial=0)
        found = [
            (i, taps.start - self.lead) for i, taps in zip(firsts, self.clusters, strict=False)
        ]
        return (*found, *((0, 0),) * (MOST_CLUSTERS - len(found)))

    @property
    def distant(self) -> int:
        """How many clusters follow the first."""
        return len(self.clusters) - 1

    @property
    def strongest(self) -> int:
        return self.lead if self.layout.strongest is None else self.layout.strongest

    @cached_property
    def sensed(self) -> tuple[int, int]:
        """The start and stop of the weights around the strongest, within its cluster."""
        own = next(taps for taps in self.clusters if self.strongest in taps)
        count = min(SENSED_TAPS, len(own))
        first = max(min(self.strongest - count // 2, own.stop - count), own.start)
        return self.delays.index(first), self.delays.index(first) + count

    @property
    def image_taps(self) -> int:
        return self.layout.image_taps or self.lead + 1

    @property
    def curves(self) -> int:
        """The amplifier's weights: one for each order from 3."""
        return self.orders - 1

    @property
    def receiver(self) -> bool:
        return bool(self.layout.receiver)

    @property
    def terms(self) -> int:
        """The weights of one receiver's distortion."""
        return 2 * self.receiver

    @cached_property
    def weight_counts(self) -> Mapping[str, int]:
        """The signals that learn, in the order of `GainPlaces`."""
        tx, rx = self.antennas
        counts = rx * tx * self.pair_taps, tx * self.image_taps, tx * self.curves
        return dict(zip(GainPlaces._fields, (*counts, rx, rx * self.terms), strict=True))

    @property
    def gains(self) -> GainPlaces:
        return GainPlaces(*list(accumulate(self.weight_counts.values(), initial=0))[:-1])

    @property
    def _loop(self) -> int:
        return LOOP + ANTENNAS_LOOP * (self.antennas != ONE_PAIR)

    @property
    def least_lag(self) -> int:
        if (fold := self.layout.fold) == 1:
            return self._loop + RECEIVER_LOOP * self.receiver
        return -(-(self._loop + FOLDED_RECEIVER_LOOP * self.receiver) // fold) + 1

    @property
    def lag(self) -> int:
        """By default the least that every fold allows."""
        return self.layout.lag or self._loop + RECEIVER_LOOP * self.receiver

    @property
    def tx_lag(self) -> int:
        return self.lag + TX_LOOP + ORDER_LOOP * self.curves

    @cached_property
    def tx_reach(self) -> int:
        """How old the transmitter's sample is whose error reaches it."""
        return self.tx_lag + self.delays[self.sensed[1] - 1] - self.lead

    @cached_property
    def rings(self) -> Rings:
        """A ring that is read in the clock in which it is written has a word to spare."""
        farthest = self.clusters[-1].start - self.lead
        return Rings(
            past=ring_length(farthest + 1) if self.distant else 0,
            pending=ring_length(self.lag + farthest),
            errors=ring_length(self.lag),
            tx_errors=ring_length(self.tx_lag),
            tx_pending=ring_length(self.tx_reach + self.image_taps),
        )

    def placed(self) -> ChainLayout:
        return self.layout.changed(
            antennas=None if self.antennas == ONE_PAIR else self.antennas,
            clusters=tuple((taps[0], taps[-1]) for taps in self.clusters),
            strongest=self.strongest,
            image_taps=self.image_taps,
            receiver=self.receiver,
            lag=self.lag,
        )

    def parameters(self) -> dict[str, tuple[int, str]]:
        found = {
            "TAPS": (len(self.delays), "M, the taps of all clusters"),
            "ORDER": (self.order, "P, the highest order"),
        }
        if self.antennas != ONE_PAIR:
            found = antenna_parameters(self.antennas) | found
        absent = [range(0)] * (MOST_CLUSTERS - len(self.clusters))
        for c, taps in enumerate([*self.clusters, *absent], 1):
            found[f"START_{c}"] = taps.start, f"the first tap of cluster {c}"
            found[f"TAPS_{c}"] = len(taps), f"how many taps cluster {c} has"
        return found | {
            "STRONGEST": (self.strongest, "the tap of the strongest path"),
            "IMAGE_TAPS": (self.image_taps, "I, the mixer's taps"),
            "RECEIVER": (int(self.receiver), "1 for the receiver's cube and image"),
            "LAG": (self.lag, "L, samples from a residual to its update"),
            "FOLD": (self.layout.fold, "F, clocks a sample"),
        }

    def described(self, placed: bool) -> str:
        parts = [f"{self.antennas} antennas"] * (self.antennas != ONE_PAIR)
        parts += [f"M = {len(self.delays)}, P = {self.order}"]
        parts += [f"taps {self._spans()}"] * bool(placed or self.layout.clusters)
        parts += [f"{self.image_taps} image taps"] * (self.image_taps > 1)
        parts += ["a receiver"] * self.receiver
        return ", ".join([*parts, f"lag {self.lag}", f"fold {self.layout.fold}"])

    def _spans(self) -> str:
        return ", ".join(f"{taps[0]}-{taps[-1]}" for taps in self.clusters)
