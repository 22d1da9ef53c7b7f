import json

import numpy as np
import pytest

from fdsic_hw import Scenario, Synthetic, load_spec, run
from fdsic_hw.jobs.study import run_study
from fdsic_hw.spec import CANCELLERS
from support.cli import fdsic_json, refusal
from support.tables import read_csv


def test_a_quick_study_in_fixed_point(tmp_path):
    options = ("--canceller", "wlmp-lms", "--canceller", "linear-lms", "--seed", 7, "--fixed")
    options += ("--far-end", -15)
    data = fdsic_json("study", "--quick", *options, "--out", tmp_path)
    assert (data["tuning_seeds"], data["result_seeds"]) == ([7, 8], [9, 10, 11, 12])
    assert len(data["results"]) == len(read_csv(tmp_path / "results.csv")) == 10
    assert len(read_csv(tmp_path / "runs.csv")) == 10 * 4 * 2
    assert json.loads((tmp_path / "study.json").read_text()) == data
    assert (tmp_path / "report.html").read_text().count("data:image/png") == 4

    row = data["results"][4]
    assert (row["canceller"], row["beta"], row["oversampling"]) == ("wlmp-lms", 0.99999, 10_000)
    assert row["flops"] == (509 + 219) * 10_000
    spec = load_spec(canceller="wlmp-lms", settings={"learning": row["learning"]})
    runs = [run(spec, Synthetic(seed=seed, samples=2000)) for seed in range(9, 13)]
    assert row["dynamic_db"] == pytest.approx(np.mean([r.fixed_db for r in runs]))
    assert row["golden_dynamic_db"] == pytest.approx(np.mean([r.golden_db for r in runs]))
    assert row["dynamic_std_db"] == pytest.approx(np.std([r.fixed_db for r in runs], ddof=1))
    assert row["static_db"] == pytest.approx(40, abs=0.2)
    assert data["reference"][4]["dynamic_db"] > row["dynamic_db"]


def test_the_sweep_over_the_far_end(tmp_path):
    spec = load_spec(canceller="mbnn-pnlms", streaming=True)
    result = run_study([spec], tmp_path, quick=True, betas=[0.99999], far_ends=[-10, -30])
    assert [row["far_end"] for row in result.far_end] == [-30, -10]
    assert len(read_csv(tmp_path / "far_end.csv")) == 2
    for row, bound in zip(result.far_end, result.far_end_reference, strict=True):
        assert max(row["untuned_db"], row["frozen_db"]) <= row["tuned_db"] < bound["dynamic_db"]
        assert bound["dynamic_db"] < result.reference[0]["dynamic_db"]
    loud, scenario = result.far_end[1], Scenario(far_end=-10, far_end_kind="white")
    untuned = spec.with_learning(**result.results[0]["learning"])
    runs = [run(untuned, Synthetic(seed=s, samples=2000), scenario=scenario) for s in range(2, 6)]
    assert loud["untuned_db"] == pytest.approx(np.mean([r.golden_db for r in runs]))
    assert loud["frozen_db"] == pytest.approx(np.mean([r.frozen_db for r in runs]))
    assert loud["untuned_db"] < loud["frozen_db"] - 5


def test_tuning_picks_the_best_mean_on_the_tuning_seeds(tmp_path):
    spec = load_spec(canceller="linear-lms")
    [row] = run_study([spec], tmp_path, quick=True, betas=[0.99], far_ends=[]).results

    def mean(step):
        sources = [Synthetic(beta=0.99, seed=seed, samples=2000) for seed in (0, 1)]
        return np.mean([run(spec.with_learning(step=step), s).golden_db for s in sources])

    step = row["learning"]["step"]
    assert mean(step) > max(mean(step / 2), mean(step / 8))


def test_runs_that_diverge_are_counted_and_shown(tmp_path):
    spec = load_spec(canceller="linear-lms", settings={"learning.step": 1.9})
    [row] = run_study([spec], tmp_path, quick=True, betas=[0.9], far_ends=[]).results
    assert (row["diverged"], row["dynamic_db"]) == (4, 0)
    assert [run["diverged"] for run in read_csv(tmp_path / "runs.csv")] == ["True"] * 4


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (("--beta", 1), "beta: give at least one, each below 1"),
        (("--seed", -1), "seed"),
        (("--far-end", 99), "far-end: 99.0 should be from"),
        (("--canceller", "wlmp-rls", "--streaming"), "no streaming form"),
        (
            ("--quick", "--fixed", "--canceller", "linear-lms", "--set", "formats.step=fxp-u2/2"),
            "step",
        ),
    ],
)
def test_bad_options(tmp_path, options, message):
    assert message in refusal("study", *options, "--out", tmp_path)


@pytest.mark.slow
def test_the_full_study_reproduces_the_paper(tmp_path):
    rows = run_study(
        [load_spec(canceller=name) for name in CANCELLERS], tmp_path, fixed=True
    ).results

    def column(canceller, key):
        return np.array([row[key] for row in rows if row["canceller"] == canceller])

    assert column("wlmp-rls", "golden_drop_db")[-1] == pytest.approx(2.5, abs=1)
    assert column("wlmp-lms", "golden_drop_db")[-1] == pytest.approx(10, abs=3)
    # From an independent floating-point prototype.
    rls, mbnn = column("wlmp-rls", "golden_dynamic_db"), column("mbnn-ftrl", "golden_dynamic_db")
    np.testing.assert_allclose(rls, [16.1, 16.9, 23.5, 32.0, 37.3], atol=1)
    assert (mbnn > np.array([16.4, 17.6, 24.2, 30.6, 36.3]) - 1.5).all()
    assert max(abs(row["loss_db"]) for row in rows) < 0.2
