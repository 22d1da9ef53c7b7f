"""The figures of docs/evidence/live.md: `mbnn-live`'s preset datapath, with "auto" settings.

Its constants were chosen on seeds 100 to 107 and on the captures' training parts.
"""

import argparse
from collections.abc import Iterable, Sequence
from pathlib import Path

import numpy as np
from scipy.signal import lfilter

from fdsic_hw import Capture, Scenario, Spec, Synthetic, load_spec, run
from fdsic_hw.base.arrays import Floats, Samples
from fdsic_hw.inputs.fit.mixer import fit_mbnn
from fdsic_hw.inputs.fit.training import WithoutDc
from fdsic_hw.inputs.recording import Pair
from fdsic_hw.inputs.scenarios.far_end import FFT_SIZE, PREFIX, White
from fdsic_hw.inputs.synthetic.ofdm import Ofdm, around_dc
from fdsic_hw.models.scoring.meter import cancellation_db, energy
from fdsic_hw.models.scoring.result import RunResult
from fdsic_hw.models.scoring.scores import fixed_db
from fdsic_hw.models.scoring.trial import Trial

LIVE = "mbnn-live"
COLD = Scenario(start="cold")
SEEDS = range(10)
FAR_ENDS = (None, -30.0, -20.0, -10.0)

NOISE_DB, JUMP_DB = -45, -18
FAR_END_FROM, JUMP_AT, SAMPLES = 100_000, 200_000, 400_000
SPANS = ((50_000, 100_000), (100_000, 200_000), (220_000, 250_000), (300_000, 400_000))


def from_cold(capture: Capture, taps: int) -> tuple[RunResult, float]:
    """One pass from reset, and the figure of least squares on the same windows."""
    result = run(load_spec(canceller=LIVE, taps=taps), capture, scenario=COLD)
    assert result.frozen_db is not None
    return result, result.frozen_db


class FittedChannel:
    """A capture's channel as a model with every tap of every order, and the core chosen for it."""

    def __init__(self, capture: Capture, spec: Spec) -> None:
        self._trial = Trial.prepare(spec, capture, scenario=COLD)
        self._dc = self._trial.recording.alignment.dc
        training = WithoutDc(self._trial.recording.training, self._dc)
        weight = fit_mbnn(training, spec.taps, spec.shape.orders).weight
        self._taps, self._image = weight[:-1].reshape(-1, spec.taps), weight[-1]

    def figures(self, far_end_db: float | None, seed: int) -> Floats:
        """Cancellation over each of the SPANS, from cold. Both radios send half-band OFDM."""
        tx_rng, far_rng, noise_rng, jump_rng = np.random.default_rng(seed).spawn(4)
        tx = Ofdm(tx_rng, 1024, around_dc(512), 72).take(SAMPLES)
        mixed = tx + self._image * tx.conj()
        orders = enumerate(self._taps)
        echo = np.sum([lfilter(h, 1, mixed * np.abs(mixed) ** (2 * k)) for k, h in orders], axis=0)

        def scaled(signal: Samples, db: float | None, first: int = 0) -> Samples:
            gain = 0 if db is None else np.sqrt(10 ** (db / 10) * energy(echo) / energy(signal))
            return np.where(np.arange(SAMPLES) < first, 0, gain * signal)

        jump = lfilter(White(jump_rng).take(self._taps.shape[1]), 1, mixed)
        far = Ofdm(far_rng, FFT_SIZE, around_dc(FFT_SIZE // 2), PREFIX).take(SAMPLES)
        far = scaled(far, far_end_db, FAR_END_FROM)
        own = (
            echo + scaled(jump, JUMP_DB, JUMP_AT) + scaled(White(noise_rng).take(SAMPLES), NOISE_DB)
        )
        left = self._trial.fixed().process(Pair(tx, own + far + self._dc))[1] - far
        return np.array([cancellation_db(energy(own[a:b]), energy(left[a:b])) for a, b in SPANS])


def under_far_ends(spec: Spec, seed: int) -> list[float]:
    """The paper's transceiver at slow drift, from the static fit, with a white far end."""
    scenarios = [Scenario(far_end=db, far_end_kind="white") for db in FAR_ENDS]
    trials = Trial.prepare_each(spec, Synthetic(seed=seed, samples=100_000), scenarios)
    return [fixed_db(trial.fixed(), trial.scenes()) for trial in trials]


def _row(label: str, by_seed: Iterable[Sequence[float] | Floats]) -> None:
    table = np.array(list(by_seed))
    cells = (f"{a:.1f} ({b:.1f})" for a, b in zip(table.mean(0), table.min(0), strict=True))
    print(f"{label:<28}", *cells, sep="  ", flush=True)


def main(arguments: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser("python -m benchmarks.live", description=__doc__)
    parser.add_argument("data", type=Path, help="the folder of the measured captures")
    data = parser.parse_args(arguments).data
    testbed = Capture.read(data / "fdTestbedData20MHz10dBm.mat")
    amplifier = Capture.read(*(data / f"opendpd/train_{end}.csv" for end in ("input", "output")))
    for label, capture, taps in (("testbed", testbed, 13), ("amplifier", amplifier, 5)):
        result, fitted = from_cold(capture, taps)
        print(f"{label} from cold: {result.fixed_db:.2f} dB; least squares {fitted:.2f} dB")
    print("dB: the mean of the seeds (the worst)")
    channel = FittedChannel(testbed, load_spec(canceller=LIVE, taps=13))
    for db in (None, -25.0, -15.0):
        _row(f"testbed's channel, far {db}", (channel.figures(db, seed) for seed in SEEDS))
    _row("paper's transceiver", (under_far_ends(load_spec(canceller=LIVE), seed) for seed in SEEDS))


if __name__ == "__main__":
    main()
