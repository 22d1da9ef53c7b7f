"""The benchmark's contenders give the datapath's bits. Nothing here is timed."""

import numpy as np
import pytest

from benchmarks.array_models import MODELS
from benchmarks.speed import OURS, WHOLE_CHAIN, contenders
from fdsic_hw.spec import FORMS, Form


@pytest.mark.parametrize("form", FORMS, ids=str)
def test_every_contender_gives_the_same_bits(form):
    found = contenders(form, 300)
    expected = found.pop(OURS)(300)
    assert ("APyTypes" in found) == (str(form) in MODELS) and expected.any()
    for name, contender in found.items():
        samples = 300 if name == "C" else 15
        np.testing.assert_array_equal(contender(samples), expected[:samples], name)


def test_the_chain_in_c_has_every_part():
    found = contenders(Form("mbnn-chain", True), 1200, **WHOLE_CHAIN)
    np.testing.assert_array_equal(found["C"](1200), found[OURS](1200))
