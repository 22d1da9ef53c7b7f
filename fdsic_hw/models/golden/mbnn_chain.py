"""`mbnn-chain` in floating point: its settings, and its start from a static fit."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, Self

import numpy as np

from fdsic_hw.base.arrays import Codes, Samples
from fdsic_hw.base.errors import InputError
from fdsic_hw.fixed.format import Overflow
from fdsic_hw.inputs.fit.training import Training
from fdsic_hw.inputs.recording import Pair, Recording, Source
from fdsic_hw.models.golden import chain_design, chain_fit
from fdsic_hw.models.golden.base import Golden, with_defaults
from fdsic_hw.models.golden.chain_design import RECENT_SAMPLES, USUAL_STEP, Slopes
from fdsic_hw.models.golden.chain_fit import ChainWeights, Recurrence
from fdsic_hw.models.golden.chain_state import ChainRule, ChainState, Largest, after_reset
from fdsic_hw.models.golden.chain_stream import exponent_of, run
from fdsic_hw.models.golden.chain_structure import structured
from fdsic_hw.models.golden.live_stream import limited, mean_octave
from fdsic_hw.spec import AUTO, Role, Spec
from fdsic_hw.spec.blocks.chain_layout import ChainShape
from fdsic_hw.spec.blocks.mbnn_chain import FLOOR_BIAS, SCALE_BIAS, weight_counts
from fdsic_hw.spec.blocks.mbnn_live import BLOCK_SAMPLES, GAIN_BIAS, GAINS, LOWEST_OCTAVE
from fdsic_hw.spec.model import placed

_STEPS = (USUAL_STEP, USUAL_STEP / 2)
_RIDGES = (0.001, 0.005, 0.03, 0.3)  # the less, the stronger the whitening
_FEW_TAPS = 4  # so few cannot tell the edges of the band from its middle, and need little of it
# Against the level that the fit leaves, in octaves. The few other weights add little noise even
# at their fastest, and some of their directions are so alike that they need that.
_FLOORS = (-6, 1)
_LARGEST_LEAK = 0.1
_SURVEYED = 13, 5  # the taps and the order with which a capture is first looked at


class Model(Golden):
    relearns = True

    def __init__(self, spec: Spec) -> None:
        super().__init__(spec)
        self.shape = ChainShape.of(spec.shape)
        self.state = after_reset(spec)
        self._rule: tuple[Spec, ChainRule] | None = None
        needed = {"exponents": len(self.state.mark), "basis": self.shape.curves}
        for key, given in spec.learning:
            if key in needed and given != AUTO and len(given) != needed[key]:
                raise InputError(
                    f"learning.{key}: has {len(given)} values, but this structure needs "
                    f'{needed[key]}; give that many, or "auto"'
                )

    @property
    def filling(self) -> int:
        return max(self.shape.rings.values()) + self.shape.delays[-1] + super().filling

    @property
    def settings(self) -> dict[str, Any]:
        """What is still "auto" takes a value that needs no input."""
        given = {key: value for key, value in self.spec.learning if value != AUTO}
        if not {"basis", "crest"} <= given.keys():
            steps, crest = Recurrence.gaussian(self.shape.curves)
            given = {"basis": steps, "crest": crest} | given
        if "exponents" not in given:
            basis = Recurrence(given["basis"], given["crest"])
            given["exponents"] = chain_design.unfitted_exponents(self.shape, basis)
        plain = dict.fromkeys(("boost", "backoff", "headroom"), 0) | {"whitening": (0.0,) * 4}
        return plain | {"step": USUAL_STEP, "middle": 2.0, "floors": (-16, -10)} | given

    @classmethod
    def recorded(cls, spec: Spec, source: Source, replayed: bool = False) -> tuple[Spec, Recording]:
        """A capture is aligned so that its strongest path falls on the spec's."""
        taps, order = min(spec.taps, _SURVEYED[0]), min(spec.order, _SURVEYED[1])
        layout = ChainShape.of(spec.shape).layout
        if "order" in spec._unsized or any(v is None for key, v in layout if key != "lag"):
            recording = source.record(taps, order, replayed=replayed)
            if not recording.measured:
                return spec, recording
            assert recording.excerpt, "every source gives one"
            spec = structured(spec, recording.excerpt())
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
        self.state.pace[:] = self.settings["floors"]

    def process(self, pair: Pair, adapt: bool) -> Samples:
        estimates = np.empty(len(pair.rx), dtype=np.complex128)
        run(*pair, estimates, self.state, self.rule, adapt)
        return estimates

    def registers(self) -> dict[str, np.ndarray]:
        """The value of each state signal but the shell's. An absent one has no words."""
        settings, rule = self.settings, self.rule
        found = self.state._asdict() | {
            **{key: settings[key] for key in ("crest", "backoff", "middle", "headroom", "boost")},
            **{key: getattr(rule, key) for key in ("centre", "whitening", "gain")},
            "coupling": rule.coupling[1:],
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
        shape = self.shape
        centre, coupling, scale = np.array(settings["basis"], dtype=float).reshape(-1, 3).T.copy()
        coupling[:1] = 0
        firsts, gaps = np.array(shape.starts[: shape.distant + 1]).T.copy()
        return ChainRule(
            lead=shape.lead,
            firsts=firsts,
            gaps=gaps,
            last_sensed=shape.sensed[1] - 1,
            lag=shape.lag,
            tx_lag=shape.tx_lag,
            tx_reach=shape.tx_reach,
            heads=max(shape.rings.values()),
            crest=float(settings["crest"]),
            centre=centre,
            coupling=coupling,
            scale=2.0**scale,
            mean_gain=1.0 - settings["backoff"] * bool(shape.curves),
            headroom=2.0 ** settings["headroom"],
            middle=float(settings["middle"]),
            whitening=np.array(settings["whitening"], dtype=float),
            boost=2.0 ** settings["boost"],
            floors=np.array(settings["floors"], dtype=float),
            gain=self._gains(settings),
            largest=Largest(*map(self._highest, Largest._fields)),
            curve_span=self._span("curve"),
            rx_limit=self._highest("rx"),
        )

    def _highest(self, name: str) -> float:
        fmt = self.spec.formats[name]
        return math.ldexp(fmt.high, -fmt.frac)

    def _span(self, name: str) -> float:
        fmt = self.spec.formats[name]
        return math.ldexp(1, fmt.width - fmt.frac) if fmt.overflow is Overflow.WRAP else math.inf

    def _gains(self, settings: Mapping[str, Any]) -> Codes:
        """A step that its register cannot hold becomes the nearest that it can."""
        wanted = GAIN_BIAS - np.array(settings["exponents"])
        wanted[: len(self.shape.delays)] += round(math.log2(settings["step"]))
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
        steps, crest = Recurrence.of(training.tx, self.shape.curves)
        middle = chain_design.middle(recent.rx)
        given = self._decide(step=USUAL_STEP, basis=steps, crest=crest, middle=middle)
        basis = Recurrence(given["basis"], given["crest"])
        if (key := (basis, given["middle"])) not in fits:
            fits[key] = chain_fit.fit(self.shape, training, *key)
        given = self._decide(backoff=chain_design.backoff(fits[key], basis))
        given = self._decide(headroom=chain_design.headroom(fits[key], given["backoff"]))
        self._take(fits[key], 1 - given["backoff"] * bool(self.shape.curves), given["headroom"])
        self._decide(exponents=chain_design.exponents(self.shape, self._slopes(recent, basis)))
        self._settle(training.part(-BLOCK_SAMPLES * 4 - self.filling, None))

    def _take(self, fitted: ChainWeights, mean_gain: float, headroom: int) -> None:
        """A weight beyond its range is held at it, as the first update would."""
        state = self.state
        state.leak[0], state.offset[0] = limited(fitted.leak, _LARGEST_LEAK), fitted.offset
        taps = fitted.taps / mean_gain / 2**headroom
        weights = Largest._fields, (taps, fitted.image, fitted.curve * mean_gain, fitted.distortion)
        for name, values in zip(*weights, strict=True):
            getattr(state, name)[:] = [limited(value, self._highest(name)) for value in values]
        state.mark[:] = np.concatenate([getattr(state, n) for n in weight_counts(self.shape)])

    def _slopes(self, recent: Pair, basis: Recurrence) -> Slopes:
        """The boost is decided on the way."""
        (tx, rx), given = recent, dict(self.spec.learning)
        rows, mean_gain = basis(np.abs(tx) ** 2)[1:], 1 - given["backoff"] * bool(self.shape.curves)
        sent = tx * (mean_gain + self.state.curve @ rows)
        boost = self._decide(boost=chain_design.boost(sent, given["whitening"]))["boost"]
        whitened = np.convolve(sent, chain_design.response(given["whitening"])) * 2**boost
        terms = np.array([rx * (np.abs(rx) ** 2 - given["middle"]), rx])[: len(self.state.term)]
        return Slopes(
            tx, rows, sent, whitened, terms, self.state.weight, given["headroom"], mean_gain
        )

    def _settle(self, last: Pair) -> None:
        """Fill the lines, and take the fit's residual for the usual one: the pace starts at its
        fastest, and anything louder is slowed at once."""
        error = last.rx - self.process(last, adapt=False)
        error, state = error[min(self.filling, len(error) // 2) :], self.state
        whitened = np.convolve(error, chain_design.response(self.settings["whitening"]), "valid")
        for group, signal in enumerate((whitened * self.rule.boost, error)):
            state.loud[group] = mean_octave(signal)
            state.level[group] = exponent_of(state.loud[group])
        state.pace[:] = state.level + LOWEST_OCTAVE
        self._decide(floors=tuple(map(int, state.pace + _FLOORS)))
        self.process(last, adapt=False)  # again, so that the queued errors are slowed
