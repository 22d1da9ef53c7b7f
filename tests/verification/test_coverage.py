"""What the coverage claims is true: impossible bins never show, and covered ones would fail."""

import numpy as np
import pytest

from fdsic_hw import Synthetic, load_spec, write_vectors
from fdsic_hw.models.runtime.machine import Machine
from fdsic_hw.spec import Role
from fdsic_hw.verification.coverage.bins import bins_of
from fdsic_hw.verification.coverage.measure import measure
from fdsic_hw.verification.coverage.result import COVERED, IMPOSSIBLE, MODES, OPEN, WORDS
from fdsic_hw.verification.coverage.rig import Rig
from fdsic_hw.verification.suite.draws import Draws
from fdsic_hw.verification.vectors.contents import FINAL, INITIAL, columns
from fdsic_hw.verification.vectors.events import Registers
from fdsic_hw.verification.vectors.read import read_set
from mutants.signed_off import changed
from support.specs import STYLES, random_spec
from support.subsets import quick_forms
from support.tamper import flip_bit

OUTPUTS = ("estimate_re", "estimate_im", "residual_re", "residual_im")
SIZES = [(1, 3), (2, 5), (2, 1)]


@pytest.mark.parametrize("form", quick_forms(), ids=str)
def test_no_impossible_bin_ever_shows(form):
    specs = [random_spec(form, n, style, sizes=SIZES) for style in STYLES for n in range(4)]
    for spec in (load_spec(**form._asdict(), taps=1), *specs):
        rig, draws = Rig(spec, OUTPUTS), Draws(spec, np.random.default_rng(0))
        even = draws.rng.integers(draws.low, draws.high, (300, len(draws.low)), endpoint=True)
        rows = np.vstack([draws.rough(1000), even])
        impossible = [item for item in bins_of(spec) if item.impossible]
        right, met, _ = rig.trials(rows)
        assert impossible
        for item in (item for item in impossible if np.any(item.is_met(met))):
            assert np.array_equal(rig.results(rows, item.plants), right), (item, spec)


@pytest.mark.parametrize("form", quick_forms(), ids=str)
def test_with_no_fault_the_rig_is_the_model(form):
    spec = random_spec(form, 0, "narrow", sizes=SIZES)
    rows, registers = Draws(spec, np.random.default_rng(0)).rough(40), Registers(spec)
    for row, result in zip(rows, Rig(spec, ()).results(rows), strict=True):
        (machine := Machine(spec)).load(registers.state(row))
        machine.run({"tx": row[None, -4:-2], "rx": row[None, -2:]})
        assert np.array_equal(registers.row(machine.state), result)


def test_a_set_that_is_not_the_models_covers_no_fault(tmp_path):
    write_vectors(load_spec(canceller="linear-lms"), tmp_path, Synthetic(samples=50))
    assert COVERED in {entry.status for entry in measure([read_set(tmp_path)], OUTPUTS, True)}
    flip_bit(tmp_path, "estimate_re", 49)
    entries = measure([read_set(tmp_path)], OUTPUTS, True)
    assert {entry.group for entry in entries if entry.status == COVERED} <= {WORDS}


def differs(vectors, spec):
    """Whether the ordinary model, under another spec, would fail the set."""
    machine = Machine(spec)
    machine.load(vectors.signals(Role.STATE, INITIAL))
    inputs = {c.signal.name: [] for c in columns(spec, (Role.INPUT,))}
    for column in columns(spec, (Role.INPUT,)):
        inputs[column.signal.name].append(vectors.codes(column.name))
    got = machine.run({name: np.stack(parts, -1)[:, None] for name, parts in inputs.items()})
    outputs = ((got[c.signal.name][:, 0, c.part], c.name) for c in columns(spec, (Role.OUTPUT,)))
    final = vectors.signals(Role.STATE, FINAL)
    return any(not np.array_equal(codes, vectors.codes(name)) for codes, name in outputs) or any(
        not np.array_equal(machine.state[name], codes) for name, codes in final.items()
    )


@pytest.mark.parametrize("form", quick_forms(), ids=str)
def test_a_mode_is_covered_just_where_the_model_would_differ(tmp_path, form):
    seen = set()
    for stimulus in ("signal", "random"):
        spec = load_spec(**form._asdict(), taps=1, order=3)
        write_vectors(spec, tmp_path / stimulus, Synthetic(samples=30), stimulus=stimulus)
        vectors = read_set(tmp_path / stimulus)
        for entry in (e for e in measure([vectors], OUTPUTS, True) if e.group == MODES):
            assert differs(vectors, changed(vectors.spec, entry)) == (entry.status == COVERED), (
                entry
            )
            seen.add(entry.status)
    assert seen == {COVERED, IMPOSSIBLE, OPEN}


def test_a_bin_counts_only_where_it_can_be_seen(tmp_path):
    """A weight's last bit moves in three samples, but no output shows it so soon."""
    write_vectors(load_spec(canceller="linear-lms"), tmp_path, Synthetic(samples=3))

    def status(name, case, outputs, registers):
        entries = measure([read_set(tmp_path)], outputs, registers)
        return next(e.status for e in entries if (e.name, e.case) == (name, case))

    assert status("weight", "rounding floor", OUTPUTS, True) == COVERED
    assert status("weight", "rounding floor", OUTPUTS, False) == OPEN
    assert status("residual", "rounding floor", OUTPUTS[:2], False) == OPEN


def test_frozen_weights_are_open(tmp_path):
    spec = load_spec(canceller="linear-lms", settings={"learning.adapt": False})
    write_vectors(spec, tmp_path, Synthetic(samples=50))
    words = {e[:1] + e[4:5] for e in measure([read_set(tmp_path)], OUTPUTS, True) if e[1] == WORDS}
    assert {("weight", OPEN), ("basis", COVERED)} <= words and ("weight", COVERED) not in words
