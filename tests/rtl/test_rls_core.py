import numpy as np
import pytest

from fdsic_hw import Synthetic, simulate, write_vectors
from fdsic_hw.spec import Role
from oracle.numbers import Fractions, FxpMath
from support.machines import assert_equals_oracle, draw, random_machine
from support.specs import STYLES, random_spec

SIZES = [(1, 1), (3, 1), (1, 3), (2, 3), (1, 5)]


@pytest.mark.parametrize("seed", range(9))
def test_rls_on_random_specs(tmp_path, seed):
    style = STYLES[seed % 3]
    spec, rng = random_spec("wlmp-rls", seed, style, sizes=SIZES), np.random.default_rng(seed)
    numbers = FxpMath if seed == 0 else Fractions
    assert_equals_oracle(random_machine(spec, rng), draw(spec, Role.INPUT, rng, 4), numbers)
    stimulus = "signal" if style == "near-preset" else "random"
    write_vectors(spec, tmp_path, Synthetic(samples=15), stimulus=stimulus)
    result = simulate(tmp_path)
    assert result.passed, result.messages
