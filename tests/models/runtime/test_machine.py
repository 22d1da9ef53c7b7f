from itertools import pairwise

import numpy as np
import pytest

from fdsic_hw import InputError, Synthetic, load_spec
from fdsic_hw.models.runtime.machine import Machine
from fdsic_hw.models.scoring.trial import Trial
from support.subsets import quick_forms


@pytest.mark.parametrize("form", quick_forms(), ids=str)
def test_pieces_give_the_same_bits_as_the_whole(form):
    trial = Trial.prepare(load_spec(**form._asdict()), Synthetic(beta=0.99, samples=500))
    fixed = trial.fixed()
    inputs = fixed.encode(next(trial.recording.scored()))
    whole = fixed.machine.run(inputs)

    machine, pieces = trial.fixed().machine, []
    for start, stop in pairwise([0, 1, 1, 3, 260, 500]):
        pieces.append(machine.run({name: codes[start:stop] for name, codes in inputs.items()}))
        state, machine = machine.state, Machine(trial.spec)  # the state is all that carries over
        machine.load(state)

    for name, codes in whole.items():
        np.testing.assert_array_equal(np.concatenate([piece[name] for piece in pieces]), codes)
    np.testing.assert_equal(machine.state, fixed.machine.state)


def linear(**formats):
    return Machine(load_spec(canceller="linear-lms", taps=4, settings={"formats": formats}))


def test_a_sum_is_exact_and_saturates_once():
    """100 + 100 - 100 - 50 passes the limit of 127 on its way to 50."""
    machine = linear(tx="fxp-s4/0", basis="fxp-s4/0", weight="fxp-s8/0", estimate="fxp-s8/0")
    machine.load({"weight": np.array([[100, 0], [100, 0], [-100, 0], [-50, 0]])})
    outputs = machine.run({"tx": np.array([[1, 0]] * 4), "rx": np.zeros((4, 2), int)})
    assert outputs["estimate"][:, 0, 0].tolist() == [100, 127, 100, 50]
    assert machine.overflows["estimate"] == 1


def test_the_datapath_subtracts_dc():
    machine = linear(rx="fxp-s8/0", dc="fxp-s8/1", residual="fxp-s10/1")
    machine.load({"dc": np.array([3, -4])})
    outputs = machine.run({"tx": np.array([[0, 0]]), "rx": np.array([[10, 10]])})
    assert outputs["residual"].ravel().tolist() == [17, 24]


def test_a_spec_that_cannot_be_computed_exactly_is_refused_by_name():
    with pytest.raises(InputError, match=r"formats\.weight: .* takes \d+ bits; the limit is 128"):
        linear(weight="fxp-s48/-60", correction="fxp-s48/60")


@pytest.mark.parametrize(
    ("state", "message"),
    [
        ({"dc": np.array([2**20, 0])}, "dc: has codes outside fxp-s18/14"),
        ({"dc": np.array([0.5, 0])}, "dc: needs integer codes"),
        ({"weight": np.array([0, 0])}, r"weight: needs integer codes of shape \(4, 2\)"),
        ({"wieght": np.array([0, 0])}, 'did you mean "weight"'),
    ],
)
def test_bad_state_is_refused(state, message):
    with pytest.raises(InputError, match=message):
        linear().load(state)


def test_a_setting_that_its_register_cannot_hold_is_refused():
    spec = load_spec(canceller="linear-lms", settings={"learning.step": 1e-9})
    with pytest.raises(InputError, match=r"learning\.step: .*formats\.step"):
        Trial.prepare(spec, Synthetic()).fixed()
