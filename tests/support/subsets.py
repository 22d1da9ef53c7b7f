"""Keeps `make test` short: some cases of a test run only under `make test-slow`."""

import pytest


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
