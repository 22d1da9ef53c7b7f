"""The benchmark's contenders give the datapath's bits. Nothing here is timed."""

import numpy as np
import pytest

from benchmarks.array_models import MODELS
from benchmarks.speed import OURS, contenders


@pytest.mark.parametrize("canceller", MODELS)
def test_every_contender_gives_the_same_bits(canceller):
    found = contenders(canceller)
    expected = found.pop(OURS)(15)
    assert "APyTypes" in found and expected.any()
    for name, contender in found.items():
        np.testing.assert_array_equal(contender(15), expected, name)
