from dataclasses import replace

import numpy as np
import pytest
from scipy.io import savemat

from fdsic_hw import Capture, Synthetic, load_spec, run, verify
from fdsic_hw.datapath.trial import Trial
from fdsic_hw.evaluate.evaluator import Evaluator
from fdsic_hw.explore import worker
from fdsic_hw.explore.cases import describe
from fdsic_hw.explore.cost import breakdown, cost
from fdsic_hw.explore.judge import Judge
from fdsic_hw.explore.ranges import Range
from fdsic_hw.explore.search import repair
from fdsic_hw.explore.worker import with_formats
from fdsic_hw.fixed.format import Format
from fdsic_hw.jobs.explore import explore
from fdsic_hw.progress import SILENT
from fdsic_hw.spec import FORMS
from support.captures import static_capture
from support.cli import fdsic, fdsic_json, refusal
from support.tables import read_csv

SMALL = ("--canceller", "linear-lms", "--samples", 1000, "--seeds", 4)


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
    losses = [
        run(spec, Synthetic(seed=s, samples=1000)).loss_db for s in data["confirmation_seeds"]
    ]
    assert data["loss_db"] == pytest.approx(np.mean(losses)) and data["loss_db"] <= 0.1
    assert data["worst_loss_db"] == pytest.approx(max(losses))
    assert data["worst_seed"] == data["confirmation_seeds"][np.argmax(losses)]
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
    data = fdsic_json("explore", *options, "--max-loss", 0.2, "--out", tmp_path / "out")
    scored = fdsic_json("run", tmp_path / "out" / "spec.toml", *options)
    assert data["loss_db"] == pytest.approx(scored["loss_db"]) and data["loss_db"] <= 0.2
    assert data["cost"] < data["start_cost"] / 2
    assert "too short to adapt" in data["warnings"][0]  # this capture does not drift


def test_an_impossible_budget_is_reported_and_leaves_no_spec(tmp_path):
    options = ("--max-loss", 0.1, "--fix", "tx=fxp-s3/0", "--out", tmp_path)
    data = fdsic_json("explore", *SMALL, *options, status=1)
    assert data["loss_db"] > 1 and "cannot be met: the best found loses" in data["messages"][0]
    assert not (tmp_path / "spec.toml").exists()
    assert str(load_spec(tmp_path / "closest.toml").formats["tx"]) == "fxp-s3/0"


def test_a_start_that_is_too_narrow_is_widened(tmp_path):
    spec = load_spec(canceller="linear-lms", settings={"formats.basis": "fxp-s3/2"})
    result = explore(spec, tmp_path, Synthetic(samples=500), max_loss=0.1, seeds=2)
    assert result.passed and result.spec.formats["basis"].width > 4


def test_a_repair_widens_only_the_signal_at_fault(tmp_path):
    spec = load_spec(canceller="linear-lms", settings={"formats.estimate": "fxp-s14/12"})
    source = Synthetic(samples=500)
    trial = Trial.prepare(spec, source)
    with Evaluator(worker.__name__, describe(trial, source), tmp_path, None, SILENT) as evaluator:
        repaired = repair(Judge(evaluator, [0, 1]), trial.spec, list(spec.formats), 0.05)
    changed = {name: fmt for name, fmt in repaired.formats.items() if fmt != spec.formats[name]}
    assert list(changed) == ["estimate"] and changed["estimate"].frac == 12


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (("--fix", "wieght=fxp-s8/4"), '--fix wieght: unknown signal; did you mean "weight"'),
        (("--fix", "weight=fxp-s80/4"), '--fix weight: "fxp-s80/4" has 80 bits'),
        (("--max-loss", -1), "max-loss: -1.0 should be"),
        (("--samples", 10**6), "a search takes 250,000 at most"),
        (("--seeds", 0), "seeds: 0 should be"),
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


@pytest.mark.parametrize("form", FORMS, ids=str)
def test_every_bit_of_every_signal_costs(form):
    spec = load_spec(**form._asdict())
    assert breakdown(spec)["multipliers"] > 0
    for name, fmt in spec.formats.items():
        assert cost(with_formats(spec, {name: replace(fmt, width=fmt.width + 1)})) > cost(spec), (
            name
        )


@pytest.mark.slow
@pytest.mark.parametrize("form", FORMS, ids=str)
def test_the_full_searches(tmp_path, form):
    result = explore(load_spec(**form._asdict()), tmp_path, max_loss=0.1)
    assert result.passed and result.cost <= 0.75 * result.uniform_cost
    assert np.mean([run(result.spec, Synthetic(seed=s)).loss_db for s in range(1000, 1020)]) <= 0.1
    assert verify(result.spec, tmp_path / "verify", Synthetic(samples=200)).passed


@pytest.mark.slow
def test_the_full_search_on_the_testbed_capture(tmp_path, testbed):
    result = explore(load_spec(taps=13), tmp_path, Capture.read(testbed), max_loss=0.1)
    assert result.passed and result.cost <= 0.75 * result.uniform_cost
    assert verify(result.spec, tmp_path / "verify", Capture.read(testbed), max_loss=0.1).passed
