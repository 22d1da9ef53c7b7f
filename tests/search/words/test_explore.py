from dataclasses import replace

import numpy as np
import pytest
from scipy.io import savemat

from fdsic_hw import Capture, Scenario, Synthetic, load_spec, run, run_scenarios, verify
from fdsic_hw.base.progress import SILENT
from fdsic_hw.base.workers.evaluator import Evaluator
from fdsic_hw.fixed.format import Format
from fdsic_hw.hardware.cost.area import device_cost, estimate
from fdsic_hw.hardware.cost.bits import breakdown, cost
from fdsic_hw.hardware.synth.devices import device_named
from fdsic_hw.inputs.scenarios.catalogue import USUAL
from fdsic_hw.jobs.explore import explore_formats
from fdsic_hw.models.scoring.trial import Trial
from fdsic_hw.search.words import worker
from fdsic_hw.search.words.cases import describe
from fdsic_hw.search.words.judge import Judge
from fdsic_hw.search.words.loss import Loss, bound, charge, score_of
from fdsic_hw.search.words.ranges import Range
from fdsic_hw.search.words.search import repair, trade
from fdsic_hw.search.words.tables import summary_rows
from fdsic_hw.spec import FORMS
from fdsic_hw.spec.model import with_formats
from support.captures import static_capture
from support.cli import fdsic, fdsic_json, refusal
from support.designs import whole
from support.tables import read_csv

SMALL = ("--canceller", "linear-lms", "--samples", 1000, "--seeds", 4)
SMALL += ("--set", "transceiver.static_samples=1000")
FEW = ["steady", "power-down"]
QUIET = ["steady", "cold-start", "silence", "power-down"]  # a steered core's loss scatters least


def losses_of(spec, sources, seeds=None, names=USUAL):
    """A row for each source, and a column for each scenario, through `run`'s own door."""
    rows = [
        run_scenarios(spec, source, [Scenario(name, seed=seed) for name in names])
        for source, seed in zip(sources, seeds or [None] * len(sources), strict=True)
    ]
    return np.array([[result.loss_db for result in row.values()] for row in rows])


def test_a_search_meets_its_budget_on_seeds_that_it_did_not_see(tmp_path):
    data = fdsic_json(
        "explore", *SMALL, "--max-loss", 0.1, "--fix", "RX=fxp-s12/7", "--out", tmp_path
    )
    assert data["cost"] < 0.75 * data["uniform_cost"] and data["evaluations"] > 50
    assert not set(data["search_seeds"]) & set(data["confirmation_seeds"])

    spec = load_spec(tmp_path / "spec.toml")
    assert str(spec.formats["rx"]) == "fxp-s12/7" and cost(spec) == data["cost"]
    assert spec.formats["dc"] == load_spec().formats["dc"]  # it stayed at zero: nothing is known
    assert spec.formats["residual"].width - spec.formats["residual"].frac == 6  # as at the start
    short = {"samples": 1000, "transceiver": {"static_samples": 1000}}
    losses = losses_of(spec, [Synthetic(seed=s, **short) for s in data["confirmation_seeds"]])
    assert [row["scenario"] for row in data["scenarios"]] == list(USUAL)
    assert [row["loss_db"] for row in data["scenarios"]] == pytest.approx(losses.mean(axis=0))
    assert data["loss_db"] == pytest.approx(losses.mean(axis=0).max()) and data["loss_db"] <= 0.1
    assert data["worst_loss_db"] == pytest.approx(losses.max()) == data["loss_95_db"]
    assert data["wide_loss_95_db"] < data["loss_95_db"] / 4
    assert data["worst_seed"] == data["confirmation_seeds"][losses.max(axis=1).argmax()]
    assert (
        fdsic("verify", tmp_path / "spec.toml", "--samples", 50, "--out", tmp_path / "v").exit_code
        == 0
    )

    front = np.array(
        [[row["cost"], row["loss_db"]] for row in read_csv(tmp_path / "front.csv")], float
    )
    assert len(front) > 5 and (np.diff(front, axis=0) * [1, -1] > 0).all()
    assert {"weight", "basis", "all"} <= {
        row["signal"] for row in read_csv(tmp_path / "sweeps.csv")
    }
    assert (tmp_path / "report.html").read_text().count("data:image/png") == 3


def test_a_capture_is_confirmed_on_its_scored_part(tmp_path):
    savemat(tmp_path / "a.mat", static_capture()._asdict())
    options = ("--capture", tmp_path / "a.mat", "--canceller", "linear-lms")
    steady = ("--scenario", "steady", "--seeds", 2)
    data = fdsic_json("explore", *options, *steady, "--max-loss", 0.2, "--out", tmp_path / "out")
    scored = fdsic_json("run", tmp_path / "out" / "spec.toml", *options)
    assert data["loss_db"] == pytest.approx(scored["loss_db"]) and data["loss_db"] <= 0.2
    assert data["cost"] < data["start_cost"] / 2
    assert "too short to adapt" in data["warnings"][0]  # this capture does not drift


@pytest.mark.slow
def test_on_a_steady_capture_the_answer_still_learns(tmp_path):
    capture = Capture(*static_capture(), samples=2000)
    spec = load_spec(canceller="mbnn-pnlms", order=3, settings={"learning.delta": 64.0})
    names = ["steady", "cold-start", "channel-jump"]
    result = explore_formats(spec, tmp_path, capture, max_loss=0.1, scenario=names, seeds=1)
    jumped = run(result.spec, capture, scenario=Scenario("channel-jump", seed=77))
    assert abs(jumped.loss_db) < 0.2 and jumped.fixed_db > jumped.frozen_db + 3
    assert result.passed and not result.warnings


def test_no_gain_pays_for_a_loss():
    def seed(*windows):
        return Loss(sum(windows) / len(windows), windows)

    assert charge([seed(0.05, 0.05)] * 2) == pytest.approx(0.05)
    assert charge([seed(1, 1), seed(-1, -1)]) >= 0.5  # between seeds
    assert charge([seed(1, -1), seed(1, -1)]) >= 0.5  # between windows
    assert charge([seed(-1, -1)]) == 0.25  # and a gain alone is another algorithm
    assert score_of({"a": [seed(0.3)], "b": [seed(-0.3)]}) == 0.3


def test_95_in_100_stay_under_the_bound():
    draws = np.random.default_rng(0).lognormal(size=(4000, 40))
    for count in (20, 39):
        under = np.mean([row[-1] < bound(row[:count]) for row in draws])
        assert under == pytest.approx(0.95, abs=0.01)


def test_with_a_device_the_cost_is_its_area(tmp_path):
    options = ("--scenario", "steady", "--device", "ECP5-25F", "--max-loss", 0.1)
    data = fdsic_json("explore", *SMALL, *options, "--out", tmp_path)
    spec, device = load_spec(tmp_path / "spec.toml"), device_named("ecp5-25f")
    assert (data["device"], data["cost"]) == ("ecp5-25f", device_cost(spec, device))
    assert (data["luts"], data["ffs"], data["dsps"]) == estimate(spec, device)
    assert data["dsps"] < estimate(load_spec(canceller="linear-lms"), device).dsps


def test_an_impossible_budget_is_reported_and_leaves_no_spec(tmp_path):
    options = ("--max-loss", 0.1, "--fix", "tx=fxp-s3/0", "--scenario", "burst", "--out", tmp_path)
    data = fdsic_json("explore", *SMALL, *options, status=1)
    assert data["loss_db"] > 1 and "cannot be met: the best found loses" in data["messages"][0]
    assert not (tmp_path / "spec.toml").exists()
    assert str(load_spec(tmp_path / "closest.toml").formats["tx"]) == "fxp-s3/0"


def test_a_start_that_is_too_narrow_is_widened(tmp_path):
    spec = load_spec(canceller="linear-lms", settings={"formats.basis": "fxp-s3/2"})
    result = explore_formats(
        spec, tmp_path, Synthetic(samples=500), max_loss=0.1, seeds=2, scenario=FEW
    )
    assert result.passed and result.spec.formats["basis"].width > 4


def test_a_repair_widens_only_the_signal_at_fault(tmp_path):
    spec = load_spec(canceller="linear-lms", settings={"formats.estimate": "fxp-s14/12"})
    source = Synthetic(samples=500)
    trial = Trial.prepare(spec, source)
    with Evaluator(worker.__name__, describe([trial]), tmp_path, None, SILENT) as evaluator:
        repaired = repair(
            Judge(evaluator, ["steady"], [0, 1], cost), trial.spec, list(spec.formats), 0.05
        )
    changed = {name: fmt for name, fmt in repaired.formats.items() if fmt != spec.formats[name]}
    assert list(changed) == ["estimate"] and changed["estimate"].frac == 12


def test_a_trade_pays_for_a_dear_bit_with_cheap_ones(tmp_path):
    formats = {"formats.basis": "fxp-s8/5", "formats.estimate": "fxp-s9/3"}
    trial = Trial.prepare(
        load_spec(canceller="linear-lms", settings=formats), Synthetic(samples=500)
    )
    with Evaluator(worker.__name__, describe([trial]), tmp_path, None, SILENT) as evaluator:
        judge = Judge(evaluator, ["steady"], [0, 1], cost)
        target = judge.score("", trial.spec)
        *_, traded = trade(judge, trial.spec, ["basis", "estimate"], target)
        assert judge.score("", traded) <= target and cost(traded) < cost(trial.spec)
    assert traded.formats["basis"].width < 8 and traded.formats["estimate"].width > 9


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (("--fix", "wieght=fxp-s8/4"), '--fix wieght: unknown signal; did you mean "weight"'),
        (("--fix", "weight=fxp-s80/4"), '--fix weight: "fxp-s80/4" has 80 bits'),
        (("--max-loss", -1), "max-loss: -1.0 should be"),
        (("--samples", 10**6), "a search takes 250,000 at most"),
        (("--seeds", 0), "seeds: 0 should be"),
        (("--device", "ecp5"), 'device: "ecp5" is not a known device'),
        (("--scenario", "storm"), 'scenario: "storm" is unknown'),
    ],
)
def test_bad_options(tmp_path, options, message):
    assert message in refusal("explore", "--max-loss", 0.1, *options, "--out", tmp_path / "out")
    assert not (tmp_path / "out").exists()


def test_a_range_counts_bits_at_both_ends():
    found = Range()
    found.see(np.array([-16, 12, 4, 0]))
    found.see(np.array([-4, 8]))
    assert found.lengths == [1, 0, 1, 1, 3]
    row = found.row("a", Format.parse("fxp-s8/2"))
    assert (row["peak"], row["unused_high_bits"], row["unused_low_bits"]) == (4.0, 3, 2)


def test_ranges_reports_peaks_and_overflows():
    options = ("--canceller", "linear-lms", "--set", "formats.estimate=fxp-s12/10")
    rows = {row["signal"]: row for row in fdsic_json("ranges", *options)["ranges"]}
    tx = next(Synthetic().record(3, 1).scored()).tx
    assert rows["tx"]["peak"] == pytest.approx(abs(tx.view(float)).max(), abs=1e-3)
    assert rows["estimate"]["overflows"] == fdsic_json("run", *options)["overflows"]["estimate"] > 0


def test_a_part_that_is_left_out_has_no_range():
    rows = fdsic_json("ranges", "--canceller", "mbnn-chain", "--samples", 100)["ranges"]
    names = {row["signal"] for row in rows}
    assert "curve" in names and not names & {"past", "distortion"}


@pytest.mark.parametrize("form", FORMS, ids=str)
def test_every_bit_of_every_signal_costs(form):
    spec = whole(form)
    assert breakdown(spec)["multipliers"] > 0
    for name, fmt in spec.formats.items():
        assert cost(with_formats(spec, {name: replace(fmt, width=fmt.width + 1)})) > cost(spec), (
            name
        )


@pytest.mark.slow
def test_an_answer_far_dearer_than_its_start_is_warned_of(tmp_path):
    preset = load_spec(canceller="linear-lms", taps=1)
    short = {name: replace(fmt, width=4, frac=1) for name, fmt in preset.formats.items()}
    del short["step"]  # it must hold its setting
    source = Synthetic(samples=1000, transceiver={"static_samples": 1000})
    for start, dearer in ((preset, False), (with_formats(preset, short), True)):
        result = explore_formats(start, tmp_path, source, max_loss=0.01, scenario="steady", seeds=2)
        assert (result.cost > 2 * cost(start)) == dearer
        assert any("times the start" in warning for warning in result.warnings) == dearer


@pytest.mark.slow
@pytest.mark.parametrize("measured", [False, True], ids=["synthetic", "testbed"])
@pytest.mark.parametrize("form", FORMS, ids=str)
def test_the_full_searches(request, tmp_path, form, measured):
    """On seeds that neither the search nor its confirmations saw."""
    taps = 13 if measured and form.canceller != "wlmp-rls" else 3
    source = Capture.read(request.getfixturevalue("testbed")) if measured else Synthetic()
    spec = load_spec(**form._asdict(), taps=taps)
    names = QUIET if form.canceller in ("mbnn-live", "mbnn-chain") else list(USUAL)
    if measured and form.canceller == "mbnn-chain":  # see the limits in docs/guide/explore.md
        names = [name for name in names if name != "cold-start"]
    result = explore_formats(spec, tmp_path, source, max_loss=0.1, scenario=names)
    seeds = range(1000, 1010)
    sources = [source if measured else Synthetic(seed=seed) for seed in seeds]
    worst = losses_of(result.spec, sources, seeds, names).mean(axis=0).max()
    print(f"{form}, {taps} taps: {worst:.3f} dB on fresh seeds", *summary_rows(result), sep="\n")
    assert result.passed and result.cost <= 0.8 * result.uniform_cost and worst <= 0.2
    assert verify(result.spec, tmp_path / "verify", Synthetic(samples=200)).passed
