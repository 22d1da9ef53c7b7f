"""Keeps `make test` short: some cases of a test run only under `make test-slow`."""

import pytest

from fdsic_hw.spec import FORMS


def first_quick(count, cases):
    return [
        pytest.param(case, marks=[pytest.mark.slow] * (place >= count))
        for place, case in enumerate(cases)
    ]


def only_quick(names, cases):
    assert set(names) <= set(map(str, cases))
    return [
        pytest.param(case, marks=[pytest.mark.slow] * (str(case) not in names)) for case in cases
    ]


def quick_forms():
    """For a dear test of every form: the core that we recommend, an exact and a streaming one."""
    return only_quick({"mbnn-chain", "mbnn-pnlms", "linear-lms-streaming"}, FORMS)
