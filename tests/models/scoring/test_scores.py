"""The figures of a scenario, against their definitions, and through every door."""

import json
import tracemalloc

import numpy as np
import pytest

from fdsic_hw import (
    Canceller,
    Capture,
    InputError,
    Scenario,
    Synthetic,
    load_spec,
    run,
    run_scenarios,
    simulate,
)
from fdsic_hw.inputs.scenarios.catalogue import CONDITIONS
from fdsic_hw.models.scoring.recovery import RecoveryWatch
from support.captures import static_capture
from support.cli import fdsic, fdsic_json, refusal
from support.subsets import quick_forms

LINEAR = load_spec(canceller="linear-lms")
PNLMS = load_spec(canceller="mbnn-pnlms", streaming=True)


def db(signal, against):
    return 20 * np.log10(np.linalg.norm(signal) / np.linalg.norm(against))


def test_what_a_canceller_does_to_the_far_end_counts_against_it():
    scenario = Scenario(far_end=-10, far_end_kind="white")
    model = Canceller(PNLMS, scenario=scenario)
    (tx, rx), (_, alone) = model.inputs(), Canceller(PNLMS).inputs()
    residual = model.process(tx, rx).residual
    result = run(PNLMS, scenario=scenario)
    assert result.fixed_db == pytest.approx(db(alone, residual - (rx - alone)), abs=0.01)
    assert 18 < result.fixed_db < 22 < result.frozen_db < run(PNLMS).fixed_db - 8
    assert result.link is None  # it carries no symbols


def test_the_link_of_an_ofdm_far_end():
    source = Synthetic(beta=1.0)
    frozen = run(PNLMS.with_learning(adapt=False), source, scenario="far-end").link
    gain = 10 * np.log10(1024 / 600)  # the receiver leaves out the noise beside the band
    assert frozen["alone_db"] == pytest.approx(-20 + 40 + gain, abs=0.3)
    assert frozen["before_db"] == pytest.approx(-20, abs=0.5)  # some distortion lies beside it
    assert 0 < frozen["alone_db"] - frozen["sinr_db"] < 0.1 and 1.97 < frozen["rate_ratio"] < 2
    eaten = run(PNLMS, source, scenario="far-end").link
    assert eaten["alone_db"] == frozen["alone_db"] and eaten["sinr_db"] < frozen["sinr_db"] - 10
    bits = np.log2(1 + 10 ** (np.array([eaten["sinr_db"], eaten["alone_db"]]) / 10))
    assert eaten["rate_ratio"] == pytest.approx(2 * bits[0] / bits[1])
    assert frozen["symbols"] == 36 and run(LINEAR, scenario="far-end-on-off").link["symbols"] == 13


def test_a_residual_that_clips_the_far_end_is_charged_for_it():
    narrow = load_spec(canceller="wlmp-lms", settings={"formats.residual": "fxp-s10/12"})
    assert run(narrow, scenario=Scenario(far_end=-10)).loss_db > 10


@pytest.mark.parametrize("form", quick_forms(), ids=str)
def test_a_cold_start_begins_as_after_reset_and_covers_the_whole_input(form):
    tx, rx = static_capture(1000)
    spec, capture = load_spec(**form._asdict(), taps=3, order=3), Capture(tx, rx + 0.02)
    model = Canceller(spec, capture, start="cold")
    weights = model.state["weight"]
    assert not model.state["dc"].any() and weights[weights != 0].tolist() in ([], [1])  # K1
    tx, rx = model.inputs()
    result = run(spec, capture, scenario=Scenario(start="cold"))
    assert len(tx) >= 998 and result.samples == 100
    residual, dc = model.process(tx, rx).residual, result.dc * result.rx_scale
    assert result.fixed_db == pytest.approx(db(rx[-100:] - dc, residual[-100:]), abs=0.02)


def test_a_cold_start_says_when_dc_limits_it():
    tx, rx = static_capture()
    result = run(PNLMS, Capture(tx, rx + 0.3), scenario="cold-start")
    assert result.fixed_db < 16 and "DC offset at -1" in result.warnings[0]
    result = run(PNLMS, Capture(tx, rx), scenario="cold-start")
    assert result.fixed_db > 30
    assert [text.split(" dB")[0] for text in result.warnings] == ["adapting ends 2.2"]


@pytest.mark.parametrize("pieces", [1, 7])
@pytest.mark.parametrize(("bad", "expected"), [(0, 0), (2350, 2400), (9500, None)])
def test_the_recovery_time_of_a_known_upset(bad, expected, pieces):
    signal = np.ones(10_500, complex)
    error = 0.01 * np.where(np.arange(len(signal)) < 500 + bad, 4, 1) * signal
    calm = 0.01 * signal
    calm[1234] = 0.5  # one peak in the twin is no recovery
    watch = RecoveryWatch(500, len(signal))
    for block in np.array_split(np.array([signal, error, signal, calm]), pieces, axis=1):
        watch.add(*block)
    assert watch.result.samples == expected
    assert watch.result.watched == 10_000


def test_frozen_weights_never_recover_from_a_jump_and_need_not_from_a_burst():
    results = run_scenarios(PNLMS.with_learning(adapt=False), None, ["channel-jump", "burst"])
    assert [result.recovery["samples"] for result in results.values()] == [None, 0]
    assert 500 < run(PNLMS, scenario="channel-jump").recovery["samples"] < 9000
    assert run(PNLMS, Synthetic(samples=500), scenario="burst").recovery is None  # too short to say


def test_one_table_for_all_scenarios(tmp_path):
    options = ("--canceller", "mbnn-pnlms", "--streaming", "--samples", 4000)
    text = fdsic("run", *options, "--scenario", "all", "--out", tmp_path).stdout
    assert [line.split()[0] for line in text.splitlines()[1:15]] == list(CONDITIONS)
    assert "recovery" in text and "mbnn-pnlms, streaming" in text
    data = json.loads((tmp_path / "result.json").read_text())
    rows = {row["scenario"]: row for row in data["scenarios"]}
    assert (
        data["streaming"] and rows["steady"]["fixed_db"] == fdsic_json("run", *options)["fixed_db"]
    )
    assert rows["far-end"]["fixed_db"] == fdsic_json("run", *options, "--far-end", -20)["fixed_db"]
    assert (
        rows["cold-start"]["fixed_db"] == fdsic_json("run", *options, "--start", "cold")["fixed_db"]
    )
    assert (
        rows["fast-drift"]["fixed_db"] == fdsic_json("run", *options, "--beta", 0.999)["fixed_db"]
    )
    page = (tmp_path / "report.html").read_text()
    assert page.count("data:image/png") == 4 and "half duplex" in page and "streaming" in page


def test_a_limit_on_the_loss_holds_in_every_scenario():
    options = ("--canceller", "linear-lms", "--set", "formats.rx=fxp-s10/4", "--max-loss", 0.1)
    assert fdsic_json("run", *options)["passed"]
    names = ("--scenario", "steady", "--scenario", "POWER_DOWN")
    [message] = fdsic_json("run", *options, *names, status=1)["messages"]
    assert message.startswith("power-down: the loss is")


def test_a_vector_set_for_each_scenario(tmp_path):
    options = (
        "--canceller",
        "linear-lms",
        "--samples",
        100,
        "--set",
        "transceiver.static_samples=150",
    )
    assert (
        fdsic_json("vectors", *options, "--scenario", "all", "--out", tmp_path)["samples"] == 1550
    )
    source = Synthetic(samples=100, transceiver={"static_samples": 150})
    for name in CONDITIONS:
        stored = Canceller.from_vectors(tmp_path / name)
        made = Canceller(stored.spec, source, scenario=name)
        assert (stored.process(*stored.inputs())[1] == made.process(*made.inputs())[1]).all()
    replayed = simulate(tmp_path / "cold-start")
    assert replayed.passed and replayed.compared == 250


def test_verify_takes_a_far_end_and_a_cold_start(tmp_path):
    options = (
        "--canceller",
        "linear-lms",
        "--samples",
        60,
        "--set",
        "transceiver.static_samples=100",
    )
    added = ("--far-end", -15, "--start", "cold", "--no-signoff", "--out", tmp_path)
    data = fdsic_json("verify", *options, *added)
    assert (data["samples"], data["compared"], data["mismatches"]) == (60, 160, 0)
    assert data["origin"]["scenario"]["far_end"] == -15


def test_ranges_cover_every_scenario():
    def peak(*options):
        rows = fdsic_json("ranges", "--canceller", "linear-lms", "--samples", 2000, *options)[
            "ranges"
        ]
        return {row["signal"]: row["peak"] for row in rows}

    steady, every = peak(), peak("--scenario", "all")
    assert every["tx"] > 1.2 * steady["tx"] and every["residual"] > 1.5 * steady["residual"]


@pytest.mark.parametrize("measured", [False, True])
def test_memory_does_not_grow_with_the_length(measured):
    def peak(samples):
        source = (
            Capture(*static_capture(), samples=samples) if measured else Synthetic(samples=samples)
        )
        tracemalloc.start()
        run(LINEAR, source, scenario=Scenario("channel-jump", far_end=-20))
        _, most = tracemalloc.get_traced_memory()
        tracemalloc.stop()
        return most

    peak(100)  # loads the kernels
    assert peak(400_000) < 1.1 * peak(200_000)


def test_refusals(tmp_path):
    assert 'did you mean "silence"' in refusal("run", "--scenario", "silense")
    assert "has no scenario" in refusal(
        "vectors", "--stimulus", "random", "--far-end", -9, "--out", tmp_path
    )
    with pytest.raises(InputError, match="call run_scenarios"):
        run(LINEAR, scenario="all")
    with pytest.raises(InputError, match="400 follow the training part"):
        run(LINEAR, Capture(*static_capture(), samples=5000), scenario="far-end")


def test_every_summary_names_the_form(tmp_path):
    spec = ("--canceller", "linear-lms", "--streaming")
    given = (*spec, "--samples", 20)
    assert "linear-lms, exact" in fdsic("run", *spec[:2], *given[3:]).stdout
    summaries = [fdsic("run", *given), fdsic("ranges", *given)]
    summaries += [fdsic("vectors", *given, "--out", tmp_path), fdsic("sim", tmp_path)]
    summaries += [
        fdsic("check", tmp_path, tmp_path / "residual_re.hex", "--columns", "residual_re")
    ]
    summaries += [fdsic("rtl", *spec, "--out", tmp_path / "core")]
    assert [result.stdout for result in summaries if "streaming" not in result.stdout] == []
