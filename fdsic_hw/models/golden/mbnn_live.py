"""`mbnn-live` in floating point: its settings, and its start from a static fit."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, Self

import numpy as np

from fdsic_hw.base.arrays import Codes, Samples
from fdsic_hw.base.errors import InputError
from fdsic_hw.inputs.fit.training import Training
from fdsic_hw.inputs.recording import Pair
from fdsic_hw.models.golden import live_design, live_envelope
from fdsic_hw.models.golden.base import Golden, with_defaults
from fdsic_hw.models.golden.live_stream import LiveRule, empty_state, mean_octave, octave_of, run
from fdsic_hw.spec import AUTO, Spec
from fdsic_hw.spec.blocks.live_layout import LiveShape
from fdsic_hw.spec.blocks.mbnn_live import (
    BLOCK_SAMPLES,
    GAIN_BIAS,
    GAINS,
    LOWEST_LEVEL,
    MOST_EXPONENT,
)

_STEPS = (1 / 2, 1 / 4, 1 / 8, 1 / 32, 1 / 256)
_USUAL_STEP = 1 / 8
_RIDGES = (0.03, 0.3, 1.0)  # the less, the stronger the whitening
_FEW_TAPS = 4  # so few cannot tell the edges of the band from its middle, and need little of it


class Model(Golden):
    def __init__(self, spec: Spec) -> None:
        super().__init__(spec)
        self.shape = LiveShape.of(spec.shape)
        self.state = empty_state(self.shape)
        given, needed = len(self.settings["exponents"]), len(self.state.weight)
        if given != needed:
            raise InputError(
                f"learning.exponents: has {given} values, but the windows' taps, the offset and K "
                f'need {needed}; give that many, or "auto"'
            )

    @property
    def settings(self) -> dict[str, Any]:
        """What is still "auto" takes a value that needs no input."""
        given = dict(self.spec.learning)
        if given["exponents"] == AUTO:
            given["exponents"] = live_design.unfitted_exponents(self.shape)
        usual = {"step": _USUAL_STEP, "whitening": (0.0, 0.0), "boost": 0}
        return given | {key: value for key, value in usual.items() if given[key] == AUTO}

    @property
    def gains(self) -> Codes:
        """A step that its register cannot hold becomes the nearest that it can."""
        settings = self.settings
        wanted = GAIN_BIAS + round(math.log2(settings["step"])) - np.array(settings["exponents"])
        gains: Codes = np.clip(wanted, GAINS[0], GAINS[-1])
        return gains

    @classmethod
    def arranged(cls, spec: Spec, training: Training) -> Spec:
        shape = LiveShape.of(spec.shape)
        spec = replace(spec, layout=shape.placed(live_design.window_starts(shape, training)))
        # The boost shapes the basis, and for such a tx only a fit shows which one will do.
        if dict(spec.learning)["boost"] == AUTO and live_envelope.blurs_orders(shape, training.tx):
            return spec.with_learning(boost=live_envelope.boost(LiveShape.of(spec.shape), training))
        return spec

    @classmethod
    def defaults(cls, spec: Spec, tx: Samples) -> Mapping[str, Any]:
        tx = tx[-live_design.RECENT_SAMPLES :]
        whitening = live_design.whitening(tx, _RIDGES[-1 if spec.taps <= _FEW_TAPS else 0])
        return {"step": _USUAL_STEP, "whitening": whitening, "boost": live_design.boost(tx)}

    @classmethod
    def candidates(cls, spec: Spec, tx: Samples) -> Mapping[str, Sequence[Any]]:
        filters = dict.fromkeys(live_design.whitening(tx, ridge) for ridge in _RIDGES)
        shape, steps = LiveShape.of(spec.shape), list(_STEPS)
        if live_envelope.blurs_orders(shape, tx):
            fastest = live_envelope.fastest_step(shape)
            steps = [fastest, *(step for step in steps if step < fastest)]
        return {"step": steps, "whitening": list(filters), "boost": [live_design.boost(tx)]}

    @classmethod
    def fit_each(cls, specs: Sequence[Spec], training: Training) -> Iterator[Self]:
        """Of the learning settings, the least-squares fit depends only on the boost."""
        fits: dict[int, live_design.WindowFit] = {}
        for spec in specs:
            golden = cls(spec)
            golden._adopt(fits, training)
            yield golden

    def fit(self, training: Training) -> None:
        self._adopt({}, training)

    def guard_fit(self, given: Spec, tx: Samples) -> None:
        """dy/dK is taken over the linear taps alone. Where the higher orders carry the echo, it
        can point away from the true slope, and K then runs to its limit. So K keeps its fit."""
        if dict(given.learning)["exponents"] == AUTO and live_envelope.blurs_orders(self.shape, tx):
            *others, _ = self.settings["exponents"]
            self.spec = self.spec.with_learning(exponents=(*others, MOST_EXPONENT))

    def process(self, pair: Pair, adapt: bool) -> Samples:
        windows, settings = self.shape.windows, self.settings
        tx, rx = (self.spec.formats[name] for name in Pair._fields)
        rule = LiveRule(
            taps=self.spec.taps,
            row=np.array([k for k, window in enumerate(windows) for _ in window]),
            tap=np.array([m for window in windows for m in window]),
            sensed=np.arange(*self.shape.sensed),
            step=np.ldexp(1.0, self.gains - GAIN_BIAS),
            a=float(settings["whitening"][0]),
            b=float(settings["whitening"][1]),
            boost=2.0 ** settings["boost"],
            scale=2.0**-self.spec.order_shift,
            tx_limit=math.ldexp(tx.high, -tx.frac),
            rx_limit=math.ldexp(rx.high, -rx.frac),
        )
        return run(*pair, self.state, rule, adapt)

    def _adopt(self, fits: dict[int, live_design.WindowFit], training: Training) -> None:
        self.spec = with_defaults(self.spec, self.defaults(self.spec, training.tx))
        shape, boost = self.shape, self.settings["boost"]
        if boost not in fits:
            fits[boost] = live_design.fit(shape, training, boost)
        exponents = live_design.exponents(shape, fits[boost], self.settings["whitening"])
        self.spec = with_defaults(self.spec, {"exponents": exponents})

        state = self.state
        state.weight[:] = fits[boost].weight
        state.mixer[:], state.mark[:] = state.weight[-1], state.weight[:-2]
        self._settle(training.part(-BLOCK_SAMPLES - self.filling, None))

    def _settle(self, last: Pair) -> None:
        """Fill the lines, and take the fit's residual for the usual one: the step starts at its
        fastest, and anything louder slows it at once."""
        error = (last.rx - self.process(last, adapt=False))[-BLOCK_SAMPLES:][self.spec.taps :]
        a, b = self.settings["whitening"]
        now = self.state.steering[0]
        now["loud"] = mean_octave(np.convolve(error, [1, -a, b], "valid"))
        now["level"] = octave_of(now["loud"], LOWEST_LEVEL)
        now["trust"] = -now["level"]
