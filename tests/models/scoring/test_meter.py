from itertools import pairwise

import numpy as np
import pytest

from fdsic_hw.models.scoring.meter import Meter


@pytest.mark.parametrize("cuts", [(), (1,), (50,), (49, 51, 51, 70), (0, 100, 100, 4989)])
def test_the_curves_do_not_depend_on_how_the_signal_is_cut(cuts):
    signals = np.random.default_rng(0).standard_normal((5, 2 * 4990)).view(complex)
    meter = Meter(4990)
    for start, stop in pairwise((0, *cuts, 4990)):
        meter.add(*signals[:, start:stop])
    powers = np.pad(abs(signals) ** 2, ((0, 0), (0, 10)))
    target, golden, miss, residual, _ = 10 * np.log10(powers.reshape(5, 100, 50).sum(axis=2))
    expected = target - golden, target - np.maximum(miss, residual)
    np.testing.assert_allclose(meter.curves()[1:], expected, atol=1e-12)
