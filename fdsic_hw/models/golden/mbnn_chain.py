"""`mbnn-chain` in floating point: its settings, and its start from a static fit."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, Self

import numpy as np

from fdsic_hw.base.arrays import Codes, Floats, Samples, by_antenna
from fdsic_hw.base.errors import InputError
from fdsic_hw.fixed.format import Overflow
from fdsic_hw.inputs.fit.training import Training
from fdsic_hw.inputs.recording import Pair, Recording, Source
from fdsic_hw.models.golden import chain_design, chain_fit
from fdsic_hw.models.golden.base import Golden, with_defaults
from fdsic_hw.models.golden.chain_design import RECENT_SAMPLES, USUAL_STEP, Slopes
from fdsic_hw.models.golden.chain_fit import ChainWeights, Recurrence
from fdsic_hw.models.golden.chain_octaves import exponent_of
from fdsic_hw.models.golden.chain_state import ChainRule, ChainState, Largest, after_reset
from fdsic_hw.models.golden.chain_stream import run
from fdsic_hw.models.golden.chain_structure import structured
from fdsic_hw.models.golden.live_stream import limited, mean_octave
from fdsic_hw.spec import AUTO, Role, Spec
from fdsic_hw.spec.blocks.chain_layout import ChainShape
from fdsic_hw.spec.blocks.mbnn_chain import FLOOR_BIAS, SCALE_BIAS
from fdsic_hw.spec.blocks.mbnn_live import BLOCK_SAMPLES, GAIN_BIAS, GAINS, LOWEST_OCTAVE
from fdsic_hw.spec.model import placed

_STEPS = (USUAL_STEP, USUAL_STEP / 2)
_RIDGES = (0.001, 0.005, 0.03, 0.3)  # the less, the stronger the whitening
_FEW_TAPS = 4  # so few cannot tell the edges of the band from its middle, and need little of it
# Against the level that the fit leaves, in octaves. The few other weights add little noise even
# at their fastest, and some of their directions are so alike that they need that.
_FLOORS = (-6, 1)
_LARGEST_LEAK = 0.1
_NOT_SIZED = ("antennas", "lag")  # the keys that take nothing from a budget
_SURVEYED = 13, 5  # the taps and the order with which a capture is first looked at


class Model(Golden):
    relearns = True

    def __init__(self, spec: Spec) -> None:
        super().__init__(spec)
        self.shape = ChainShape.of(spec.shape)
        self.state = after_reset(spec)
        self._rule: tuple[Spec, ChainRule] | None = None
        tx, rx = self.shape.antennas
        needed = {"exponents": len(self.state.mark), "basis": tx * self.shape.curves}
        needed |= {"crest": tx, "backoff": tx, "middle": rx, "floors": 2 * rx}
        for key, given in spec.learning:
            if key in needed and isinstance(given, tuple) and len(given) != needed[key]:
                raise InputError(
                    f"learning.{key}: has {len(given)} values, but this structure needs "
                    f'{needed[key]}; give that many, or "auto"'
                )

    @property
    def filling(self) -> int:
        return max(self.shape.rings) + self.shape.delays[-1] + super().filling

    @property
    def settings(self) -> dict[str, Any]:
        """What is still "auto" takes a value that needs no input."""
        given = {key: value for key, value in self.spec.learning if value != AUTO}
        if not {"basis", "crest"} <= given.keys():
            given = (
                _written([Recurrence.gaussian(self.shape.curves)] * self.shape.antennas.tx) | given
            )
        if "exponents" not in given:
            given["exponents"] = chain_design.unfitted_exponents(self.shape, self._bases(given))
        plain = dict.fromkeys(("boost", "backoff", "headroom"), 0) | {"whitening": (0.0,) * 4}
        floors = (-16, -10) * self.shape.antennas.rx
        return plain | {"step": USUAL_STEP, "middle": 2.0, "floors": floors} | given

    @classmethod
    def recorded(cls, spec: Spec, source: Source, replayed: bool = False) -> tuple[Spec, Recording]:
        """A capture is aligned so that its strongest path falls on the spec's."""
        taps, order = min(spec.taps, _SURVEYED[0]), min(spec.order, _SURVEYED[1])
        layout = ChainShape.of(spec.shape).layout
        if "order" in spec._unsized or any(v is None for key, v in layout if key not in _NOT_SIZED):
            recording = source.record(taps, order, replayed=replayed)
            if not recording.measured:
                return spec, recording
            assert recording.excerpts, "every source gives them"
            spec = structured(spec, recording.excerpts())
        ahead = ChainShape.of(spec.shape).strongest
        return spec, source.record(spec.taps, spec.order, replayed=replayed, ahead=ahead)

    @classmethod
    def arranged(cls, spec: Spec, training: Training) -> Spec:
        return placed(spec)

    @classmethod
    def defaults(cls, spec: Spec, tx: Samples) -> Mapping[str, Any]:
        ridge = 1.0 if spec.taps <= _FEW_TAPS else _RIDGES[2]
        return {"step": USUAL_STEP, "whitening": chain_design.whitening(tx, ridge)}

    @classmethod
    def candidates(cls, spec: Spec, tx: Samples) -> Mapping[str, Sequence[Any]]:
        filters = dict.fromkeys(chain_design.whitening(tx, ridge) for ridge in _RIDGES)
        return {"step": _STEPS, "whitening": list(filters)}

    @classmethod
    def fit_each(cls, specs: Sequence[Spec], training: Training) -> Iterator[Self]:
        """Of the learning settings, the least-squares fit depends on none that is tuned."""
        fits: dict[object, ChainWeights] = {}
        for spec in specs:
            golden = cls(spec)
            golden._adopt(fits, training)
            yield golden

    def fit(self, training: Training) -> None:
        self._adopt({}, training)

    def guard_fit(self, given: Spec, tx: Samples) -> None:
        """A capture's fit is as good as its weights can be, so they start at their slowest."""
        self.state.pace[:] = self.rule.floors

    def process(self, pair: Pair, adapt: bool) -> Samples:
        estimates = np.empty(pair.rx.shape, dtype=np.complex128)
        tx, rx, table = (by_antenna(np.ascontiguousarray(x)).T for x in (*pair, estimates))
        run(tx, rx, table, self.state, self.rule, adapt)
        return estimates

    def registers(self) -> dict[str, np.ndarray]:
        """The value of each state signal but the shell's. An absent one has no words."""
        settings, rule = self.settings, self.rule
        found = self.state._asdict() | {
            **{key: settings[key] for key in ("headroom", "boost")},
            **{
                key: getattr(rule, key)
                for key in ("crest", "centre", "middle", "whitening", "gain")
            },
            "backoff": _for_each(settings["backoff"], self.shape.antennas.tx),
            "coupling": rule.coupling[:, 1:],
            "scale": np.log2(rule.scale) + SCALE_BIAS,
            "floor": rule.floors + FLOOR_BIAS,
        }
        names = (info.name for info in self.spec.with_role(Role.STATE))
        return {name: np.ravel(found[name]) for name in names if name in found}

    def copy(self) -> Self:
        twin = object.__new__(type(self))
        arrays: list[Any] = [array.copy() for array in self.state]
        vars(twin).update(vars(self), state=ChainState(*arrays))
        return twin

    @property
    def rule(self) -> ChainRule:
        if not self._rule or self._rule[0] is not self.spec:
            self._rule = self.spec, self._make_rule(self.settings)
        return self._rule[1]

    def _make_rule(self, settings: Mapping[str, Any]) -> ChainRule:
        shape, (tx, rx) = self.shape, self.shape.antennas
        basis = np.array(settings["basis"], dtype=float).reshape(tx, shape.curves, 3)
        centre, coupling, scale = np.moveaxis(basis, 2, 0).copy()
        coupling[:, :1] = 0
        firsts, gaps = np.array(shape.starts[: shape.distant + 1]).T.copy()
        return ChainRule(
            lead=shape.lead,
            firsts=firsts,
            gaps=gaps,
            last_sensed=shape.sensed[1] - 1,
            lag=shape.lag,
            tx_lag=shape.tx_lag,
            tx_reach=shape.tx_reach,
            heads=max(shape.rings),
            places=shape.gains,
            crest=_for_each(settings["crest"], tx),
            centre=centre,
            coupling=coupling,
            scale=2.0**scale,
            mean_gain=self._mean_gains(settings),
            headroom=2.0 ** settings["headroom"],
            middle=_for_each(settings["middle"], rx),
            whitening=np.array(settings["whitening"], dtype=float),
            boost=2.0 ** settings["boost"],
            floors=np.array(settings["floors"], dtype=float).reshape(rx, 2),
            gain=self._gains(settings),
            largest=Largest(*map(self._highest, Largest._fields)),
            curve_span=self._span("curve"),
            rx_limit=self._highest("rx"),
        )

    def _bases(self, settings: Mapping[str, Any]) -> tuple[Recurrence, ...]:
        curves, crests = self.shape.curves, _for_each(settings["crest"], self.shape.antennas.tx)
        steps = (settings["basis"][t * curves :][:curves] for t in range(len(crests)))
        return tuple(map(Recurrence, steps, crests.tolist()))

    def _mean_gains(self, settings: Mapping[str, Any]) -> Floats:
        return 1 - _for_each(settings["backoff"], self.shape.antennas.tx) * bool(self.shape.curves)

    def _highest(self, name: str) -> float:
        fmt = self.spec.formats[name]
        return math.ldexp(fmt.high, -fmt.frac)

    def _span(self, name: str) -> float:
        fmt = self.spec.formats[name]
        return math.ldexp(1, fmt.width - fmt.frac) if fmt.overflow is Overflow.WRAP else math.inf

    def _gains(self, settings: Mapping[str, Any]) -> Codes:
        """A step that its register cannot hold becomes the nearest that it can."""
        wanted = GAIN_BIAS - np.array(settings["exponents"])
        wanted[: self.state.weight.size] += round(math.log2(settings["step"]))
        gains: Codes = np.clip(wanted, GAINS[0], GAINS[-1])
        return gains

    def _decide(self, **settings: Any) -> dict[str, Any]:
        """Those of them that are still "auto". Returns all that the spec then gives."""
        self.spec = with_defaults(self.spec, settings)
        return dict(self.spec.learning)

    def _adopt(self, fits: dict[object, ChainWeights], training: Training) -> None:
        recent = training.part(-RECENT_SAMPLES, None)
        if dict(self.spec.learning)["whitening"] == AUTO:
            self._decide(**self.defaults(self.spec, training.tx))
        (tx, rx), sent = self.shape.antennas, by_antenna(training.tx)
        wanted = _written([Recurrence.of(own, self.shape.curves) for own in sent])
        middle = _one_or_each([chain_design.middle(own) for own in by_antenna(recent.rx)])
        given = self._decide(step=USUAL_STEP, middle=middle, **wanted)
        bases, middles = self._bases(given), tuple(_for_each(given["middle"], rx).tolist())
        if (key := (bases, middles)) not in fits:
            fits[key] = chain_fit.fit(self.shape, training, *key)
        backoffs = map(chain_design.backoff, fits[key].curve, bases)
        given = self._decide(backoff=_one_or_each(list(backoffs)))
        headroom = chain_design.headroom(fits[key], _for_each(given["backoff"], tx))
        given = self._decide(headroom=headroom)
        self._take(fits[key], self._mean_gains(given)[:, None], given["headroom"])
        self._decide(exponents=self._exponents(recent, bases, middles))
        self._settle(training.part(-BLOCK_SAMPLES * 4 - self.filling, None))

    def _take(self, fitted: ChainWeights, mean_gains: Floats, headroom: int) -> None:
        """A weight beyond its range is held at it, as the first update would."""
        state = self.state
        state.leak[:] = [limited(leak, _LARGEST_LEAK) for leak in fitted.leak]
        state.offset[:], taps = fitted.offset, fitted.taps / mean_gains / 2**headroom
        weights = taps, fitted.image, fitted.curve * mean_gains, fitted.distortion
        for name, values in zip(Largest._fields, weights, strict=True):
            getattr(state, name).flat = [limited(x, self._highest(name)) for x in values.flat]
        state.mark[:] = np.concatenate([getattr(state, n).flat for n in self.shape.weight_counts])

    def _exponents(
        self, recent: Pair, bases: Sequence[Recurrence], middles: Sequence[float]
    ) -> tuple[int, ...]:
        """The boost is decided on the way."""
        given, fed, shape = dict(self.spec.learning), by_antenna(recent.tx), self.shape
        rows = [basis(np.abs(tx) ** 2)[1:] for basis, tx in zip(bases, fed, strict=True)]
        gains, curves = self._mean_gains(given).tolist(), self.state.curve
        sent = [tx * (gains[t] + curves[t] @ rows[t]) for t, tx in enumerate(fed)]
        boost = min(chain_design.boost(own, given["whitening"]) for own in sent)
        boost, response = (
            self._decide(boost=boost)["boost"],
            chain_design.response(given["whitening"]),
        )
        whitened = [np.convolve(own, response) * 2**boost for own in sent]
        taps = self.state.weight.reshape(-1, len(fed), shape.pair_taps).swapaxes(0, 1)
        terms = [
            np.array([rx * (np.abs(rx) ** 2 - middle), rx])[: shape.terms]
            for rx, middle in zip(by_antenna(recent.rx), middles, strict=True)
        ]
        slopes = list(map(Slopes, fed, rows, sent, whitened, taps, gains))
        return chain_design.exponents(shape, slopes, terms, given["headroom"])

    def _settle(self, last: Pair) -> None:
        """Fill the lines, and take the fit's residual for the usual one: the pace starts at its
        fastest, and anything louder is slowed at once."""
        errors = last.rx - self.process(last, adapt=False)
        state, response = self.state, chain_design.response(self.settings["whitening"])
        for r, error in enumerate(by_antenna(errors[min(self.filling, len(errors) // 2) :])):
            whitened = np.convolve(error, response, "valid") * self.rule.boost
            state.loud[r] = mean_octave(whitened), mean_octave(np.ascontiguousarray(error))
            state.level[r] = list(map(exponent_of, state.loud[r]))
        state.pace[:] = state.level + LOWEST_OCTAVE
        floors = state.pace + _FLOORS
        floors[:, 1] = floors[:, 1].min()  # or a noisy receiver would shake the shared transmitters
        self._decide(floors=tuple(map(int, floors.flat)))
        self.process(last, adapt=False)  # again, so that the queued errors are slowed


def _for_each(setting: float | tuple[float, ...], antennas: int) -> Floats:
    return np.full(antennas, setting, dtype=float)


def _one_or_each(values: Sequence[float]) -> float | tuple[float, ...]:
    return values[0] if len(values) == 1 else tuple(values)


def _written(bases: Sequence[Recurrence]) -> dict[str, Any]:
    """As learning settings."""
    steps = tuple(step for basis in bases for step in basis.steps)
    return {"basis": steps, "crest": _one_or_each([basis.crest for basis in bases])}
