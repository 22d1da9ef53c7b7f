"""The one static fit, against NumPy's least squares on regressors that are written out here."""

import numpy as np
import pytest

from fdsic_hw.inputs.fit.bases import DIRECT, IMAGE, THIRD, Amplifier, Monomials
from fdsic_hw.inputs.fit.least_squares import Equations
from fdsic_hw.inputs.fit.structure import ROWS_AT_ONCE, Structure, TapLine
from fdsic_hw.inputs.recording import Pair

SAMPLES = 2 * ROWS_AT_ONCE + 2000
# Two transmitters: a precursor, spaced taps, and a wall 1,000 samples late.
TWO = Structure(
    [Amplifier(2), Monomials([(1, 0), (0, 1)])],
    [
        TapLine(DIRECT, [-1, 0, 2]),
        TapLine(DIRECT, [1000, 1001]),
        TapLine(THIRD, [0]),
        TapLine(1, [3], input=1),
    ],
    behind=1001,
    ahead=1,
    offset=True,
)
WEIGHT = np.array([0.1j, 1, -0.2, 0.01, 0.02j, -0.05, 0.3 + 0.1j, 0.5])


def noise(seed, *shape):
    return np.random.default_rng(seed).normal(size=(*shape, 2)) @ [1, 1j]


def written_out(tx):
    a, b = tx.T
    taps = [np.roll(a, m) for m in (-1, 0, 2, 1000, 1001)]
    return np.column_stack([*taps, a * abs(a) ** 2, np.roll(b.conj(), 3), np.ones(len(a))])


@pytest.fixture(scope="module")
def pair():
    tx = noise(0, SAMPLES, 2)
    return Pair(tx, written_out(tx) @ WEIGHT + 0.01 * noise(1, SAMPLES))


@pytest.mark.parametrize("apart", [False, True])
def test_distant_taps_and_two_inputs_are_fitted(pair, apart):
    equations, columns = Equations.of(TWO, [pair], apart), written_out(pair.tx)[1001:-1]
    best, [left], *_ = np.linalg.lstsq(columns, pair.rx[1001:-1])
    assert equations.rows == SAMPLES - 1002
    np.testing.assert_allclose(equations.solve(), best, atol=1e-6)
    np.testing.assert_allclose(best, WEIGHT, atol=1e-3)
    assert equations.left(range(8), equations.solve(ridge=0)) == pytest.approx(left, rel=1e-6)
    np.testing.assert_allclose(TWO.predict(best, pair.tx), columns[:, :-1] @ best[:-1])


def test_the_cut_of_the_blocks_changes_no_bit(pair):
    cuts = [0, 1, 500, 500, ROWS_AT_ONCE + 1002, SAMPLES - 1, SAMPLES]
    blocks = map(pair.part, cuts, cuts[1:])
    assert np.array_equal(Equations.of(TWO, blocks).gram, Equations.of(TWO, [pair]).gram)
    assert Equations.of(TWO, [pair.part(0, 1002)]).rows == 0


def test_a_weights_worth_is_what_the_error_grows_by_without_it(pair):
    equations, every = Equations.of(TWO, [pair]), list(range(8))
    weight, worth = equations.ranked(every)
    energy = np.sum(abs(pair.rx[1001:-1]) ** 2)
    for dropped in every:
        used = every[:dropped] + every[dropped + 1 :]
        shares = (
            equations.share_left(used, equations.solve(used)),
            equations.share_left(every, weight),
        )
        assert energy * (shares[0] - shares[1]) == pytest.approx(worth[dropped], rel=1e-4)


def test_an_amplifiers_gain_is_held_beyond_its_peak():
    terms = Amplifier(2, image=0.5, peak=3.0)(np.array([1j, 4]))
    assert terms[[DIRECT, IMAGE, THIRD]].tolist() == [[0.5j, 6], [-0.5j, 6], [0.125j, 54]]
