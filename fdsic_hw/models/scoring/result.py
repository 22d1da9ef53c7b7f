"""What a run through one scenario comes to."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from fdsic_hw.base.later import Later
from fdsic_hw.inputs.budget.allowance import Allowance
from fdsic_hw.inputs.recording import Alignment, Fault
from fdsic_hw.inputs.scenarios.catalogue import Scenario
from fdsic_hw.models.scoring.link import Link
from fdsic_hw.models.scoring.meter import Meter
from fdsic_hw.models.scoring.recovery import Recovery
from fdsic_hw.models.scoring.shortfall import Standing, shortfall
from fdsic_hw.spec import Spec, spec_document
from fdsic_hw.spec.antennas import ONE_PAIR

FORMAT_VERSION = 1


def finite(value: float) -> float | None:
    """JSON has no NaN and no infinity."""
    return value if math.isfinite(value) else None


@dataclass(frozen=True, kw_only=True)
class RunResult:
    """With several antennas its figures are those of the receiver that cancels least, and `delay`
    and `tx_scale` those of the first transmitter."""

    spec: Spec
    """With the learning settings that were chosen."""
    golden_db: float
    fixed_db: float
    samples: int
    overflows: Mapping[str, int]
    delay: int
    """Samples by which rx was advanced."""
    dc: complex
    """In the capture's own units."""
    tx_scale: float
    rx_scale: float
    origin: Mapping[str, Any]
    warnings: tuple[str, ...]
    scenario: Scenario = field(default_factory=Scenario)
    frozen_db: float | None = None
    """Of the static fit, held still. None for the plain synthetic input, unless it is ahead."""
    carrier_offset: float = 0.0
    """Cycles a sample that were taken out of rx."""
    fractional_delay: float = 0.0
    """Samples by which rx was advanced, beyond `delay`."""
    notes: tuple[str, ...] = ()
    """What is no fault of a capture, but bears on its figure."""
    _under_frozen: tuple[str, ...] = ()  # of the warnings
    _sizes: tuple[str, ...] = ()  # of the advice
    _blame: tuple[str, ...] = ()
    _standing: Standing | None = None
    _alignment: Alignment = field(repr=False, compare=False)
    _heard: tuple["RunResult", ...] = field(default=(), repr=False)  # at each of several receivers
    _allowance: Later[Allowance] = field(repr=False, compare=False)
    _faults: tuple[Fault, ...] = ()
    _meter: Meter = field(repr=False, compare=False)
    _recovery: Recovery | None = None
    _link: Link | None = None

    @property
    def _each(self) -> tuple["RunResult", ...]:
        return self._heard or (self,)

    @property
    def _worst(self) -> int:
        """The number of the receiver whose figures these are."""
        return [run._meter for run in self._each].index(self._meter)

    @property
    def receivers(self) -> list[dict[str, Any]]:
        """The figures of each receiver, under the keys that `to_dict` has for them."""
        return [run._figures() for run in self._each]

    @property
    def transmitters(self) -> list[dict[str, Any]]:
        """The `delay` and the `tx_scale` of each."""
        each = zip(self._alignment.delays, self._alignment.tx_shifts, strict=True)
        return [{"delay": delay, "tx_scale": 2.0**shift} for delay, shift in each]

    @property
    def loss_db(self) -> float:
        return self.golden_db - self.fixed_db

    @property
    def ceiling_db(self) -> float:
        """What the best static model cancels of the input as it is, as `budget` gives it."""
        return self._allowance().ceiling_db

    @property
    def floor_db(self) -> float | None:
        """The received power over the noise's, if that can be told."""
        return self._allowance().floor_db

    @property
    def advice(self) -> tuple[str, ...]:
        """What would cancel more."""
        rungs = (
            f"at rx {r}, " * bool(self._heard) + text
            for r, run in enumerate(self._each)
            if run._standing
            for text in shortfall(run._standing, run._allowance(), self.spec.form.sizes_itself)
        )
        return *self._sizes, *self._blame, *rungs

    @property
    def diverged(self) -> bool:
        """Whether either model made a received signal louder. The figures then mean nothing."""
        return any(any(run._meter.diverged()) for run in self._each)

    @property
    def faults(self) -> list[dict[str, Any]]:
        """What went wrong in a recording: its `kind`, and in which `signal`, near which `sample`
        and of what `size`, where those apply. The warnings say the same in words."""
        keys = ("kind", "signal", "sample", "size")
        return [{key: getattr(fault, key) for key in keys} for fault in self._faults]

    @property
    def recovery(self) -> dict[str, int | None] | None:
        """After an upset: the `samples` that the datapath took to recover, or None if it had not
        within the `watched` ones."""
        return self._recovery._asdict() if self._recovery else None

    @property
    def link(self) -> dict[str, float] | None:
        """With an OFDM far end: its `sinr_db` behind the datapath, `before_db` with no canceller,
        `alone_db` with no self-interference, and the two-way `rate_ratio` to half duplex."""
        keys = ("sinr_db", "before_db", "alone_db", "rate_ratio", "symbols")
        return {key: getattr(self._link, key) for key in keys} if self._link else None

    def _figures(self) -> dict[str, Any]:
        return {
            **{key: finite(getattr(self, key)) for key in ("golden_db", "fixed_db", "loss_db")},
            "frozen_db": None if self.frozen_db is None else finite(self.frozen_db),
            "ceiling_db": self.ceiling_db,
            "floor_db": self.floor_db,
            "diverged": self.diverged,
            "recovery": self.recovery,
            "link": self.link and {key: finite(value) for key, value in self.link.items()},
            "dc": [self.dc.real, self.dc.imag],
            "rx_scale": self.rx_scale,
        }

    def to_dict(self) -> dict[str, Any]:
        antennas = () if self.spec.shape.antennas == ONE_PAIR else ("receivers", "transmitters")
        return {
            "canceller": self.spec.canceller,
            "streaming": self.spec.streaming,
            "scenario": self.scenario.name,
            **self._figures(),
            "delay": self.delay,
            "fractional_delay": self.fractional_delay,
            "carrier_offset": self.carrier_offset,
            "tx_scale": self.tx_scale,
            **{key: getattr(self, key) for key in antennas},
            "samples": self.samples,
            "overflows": dict(self.overflows),
            "warnings": list(self.warnings),
            "faults": self.faults,
            "notes": list(self.notes),
            "advice": list(self.advice),
            "origin": dict(self.origin),
            "spec": spec_document(self.spec),
        }


def joined(heard: Sequence[RunResult], **shared: Any) -> RunResult:
    """From the result at each receiver."""
    worst = min(heard, key=lambda run: -math.inf if math.isnan(run.fixed_db) else run.fixed_db)
    texts: dict[str, Any] = {
        key: tuple(dict.fromkeys(text for run in heard for text in getattr(run, key)))
        for key in ("warnings", "_under_frozen")
    }
    return replace(worst, _heard=tuple(heard) * (len(heard) > 1), **shared | texts)


def warnings_of(runs: Sequence[RunResult]) -> list[str]:
    """Each once. The scenarios in which adapting ends under the frozen weights share a line."""
    under = [run.scenario.name for run in runs if run._under_frozen and len(runs) > 1]
    found = [
        text for run in runs for text in run.warnings if not under or text not in run._under_frozen
    ]
    shared = f"adapting ends over 1 dB under the frozen weights in {', '.join(under)}"
    return [*dict.fromkeys(found), *[shared] * bool(under)]
