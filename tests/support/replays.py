"""A vector set on the reference RTL."""

from fdsic_hw.hardware.simulation.simulate import replay
from fdsic_hw.verification.vectors.read import read_set


def assert_replays(folder, **how):
    vectors = read_set(folder)
    result = replay(vectors, **how)
    assert result.passed and result.compared == vectors.samples, result.messages
    return result
