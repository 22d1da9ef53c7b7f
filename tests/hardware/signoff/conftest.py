from functools import cache

import pytest

from fdsic_hw import Synthetic
from mutants.signed_off import SignedOff
from support.designs import every_core


@pytest.fixture(scope="session")
def small_suite(tmp_path_factory):
    """By a form's name: its core of one tap, signed off once for all tests."""
    specs = every_core(taps=1, order=3)

    @cache
    def signed_off(name):
        return SignedOff(specs[name], tmp_path_factory.mktemp(name), Synthetic(samples=100))

    return signed_off
