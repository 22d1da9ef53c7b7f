"""One signal from a file, without the checks that a whole capture gets."""

import numpy as np
import pytest

from fdsic_hw import InputError
from fdsic_hw.inputs.readers import read_signals
from fdsic_hw.inputs.readers.choose import Location, choose, load

TX, RX = np.random.default_rng(0).normal(0, 0.15, (2, 60, 2)) @ [1, 1j]


def _chosen(path, name, role):
    [(_, signal)] = choose(read_signals(path, name), Location(path, name), role)
    return signal


def read(path, name=None, role="rx"):
    return load(_chosen(path, name, role), str(path))


def assert_reads(path, expected, name=None, role="rx", error=1e-12):
    np.testing.assert_allclose(read(path, name, role), expected, rtol=0, atol=error)


def assert_refused(path, message, name=None):
    with pytest.raises(InputError, match=message) as refusal:
        read(path, name)
    assert str(refusal.value).startswith(str(path)) and "\n" not in str(refusal.value)


def notes_on(path, name=None, role="rx"):
    return " | ".join(_chosen(path, name, role).notes)
