"""The model as an object, and the scoreboard that runs it."""

from copy import deepcopy

import numpy as np
import pytest
from fxpmath import Fxp

from fdsic_hw import Canceller, Capture, InputError, Scoreboard, Synthetic, load_spec, write_vectors
from fdsic_hw.verification.vectors.read import read_set
from support.captures import static_capture
from support.designs import every_core

CORES = every_core(order=3)
SOURCE = Synthetic(samples=40)


@pytest.fixture
def model():
    return Canceller(load_spec(canceller="linear-lms"), SOURCE)


@pytest.mark.parametrize("name", CORES)
def test_in_pieces_it_gives_the_bits_of_the_vector_set(tmp_path, name):
    write_vectors(CORES[name], tmp_path, SOURCE)
    vectors = read_set(tmp_path)

    def values(file, signal):
        codes = vectors.codes(f"{file}_re") + 1j * vectors.codes(f"{file}_im")
        return codes * 2.0 ** -vectors.spec.format_of(signal).frac

    for model in (Canceller(CORES[name], SOURCE), Canceller.from_vectors(tmp_path)):
        tx, rx = model.inputs()
        first = model.process(tx[0], rx[0])
        model.load(model.state)
        rest = model.process(list(tx[1:]), rx[1:, None])
        residual = np.r_[first.residual, rest.residual]
        np.testing.assert_array_equal(residual, values("residual", "residual"))
        np.testing.assert_array_equal(model.state["weight"], values("final_weight", "weight"))


@pytest.mark.parametrize("width", [18, 48])
def test_fxp_goes_in_and_comes_out_exactly(width):
    settings = {"formats.estimate": f"fxp-s{width}/{width - 6}"}
    model, twin = (
        Canceller(load_spec(canceller="linear-lms", settings=settings), SOURCE) for _ in "ab"
    )
    tx, rx = model.inputs()
    tx, rx = Fxp(tx, True, 16, 13, rounding="around"), Fxp(rx, True, 18, 12, rounding="around")
    estimate = model.process(tx, rx).estimate
    assert estimate.dtype == f"fxp-s{width}/{width - 6}-complex"
    np.testing.assert_array_equal(estimate.get_val(), twin.process(*twin.inputs()).estimate)
    model.load({"dc": Fxp(0.25 - 0.5j, True, 8, 4)})
    assert model.state["dc"].tolist() == [0.25 - 0.5j]


def test_a_capture_takes_fxp():
    tx, rx = (Fxp(samples, True, 24, 16) for samples in static_capture(500))
    origins = [Capture(*pair).record(3, 5).origin for pair in ((tx, rx), (tx(), rx()))]
    assert origins[0] == origins[1]


def test_overflows_at_the_converters_are_counted(model):
    assert model.process([], []).residual.shape == (0,)
    model.process([9 + 9j, 0], [0, 0])
    assert model.overflows["tx"] == 2


@pytest.mark.parametrize(
    ("use", "message"),
    [
        (lambda m: m.process([0, 1], [0]), "tx has 2 and rx has 1 samples"),
        (lambda m: m.process([0, np.nan], [0, 0]), "tx: row 2 is"),
        (lambda m: m.process("a", 0), "tx: is not an array of numbers"),
        (lambda m: m.process(Fxp(1, True, 60, 3), 0), "tx: an Fxp may have at most 53 bits"),
        (lambda m: m.load({"wieght": 0}), 'did you mean "weight"'),
        (lambda m: m.load({"weight": [0, 0]}), "has 2 values; it needs 3"),
        (lambda m: m.load({"adapt": 0, "weight": [0, 0, 99]}), "outside fxp-s24/20"),
    ],
)
def test_bad_input_is_refused_and_changes_nothing(model, use, message):
    before = deepcopy(model.state)
    with pytest.raises(InputError, match=message):
        use(model)
    np.testing.assert_equal(model.state, before)


def test_a_scoreboard_fails_on_nothing_on_too_few_and_on_one_bit(model):
    with pytest.raises(AssertionError, match="nothing was compared"):
        Scoreboard(model).finish()
    board = Scoreboard(model)
    board.expect([0, 0], [0, 0])
    with pytest.raises(AssertionError, match="2 outputs never came"):
        board.finish()

    board, core = Scoreboard(Canceller(model.spec, SOURCE)), Canceller(model.spec, SOURCE)
    board.expect(*core.inputs())
    residual = core.process(*core.inputs()).residual
    residual[39] += 2.0**-12
    for step in (lambda: board.check({"residual": residual}), board.finish):
        with pytest.raises(AssertionError, match=r"sample 39, residual: .* 1\+0j LSB off"):
            step()
