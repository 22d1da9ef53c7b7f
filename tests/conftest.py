import gc
import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from support.parts import PARTS, part_of

# The tests already run on every core.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
# Numba and fractions make millions of small objects, and few cycles.
gc.set_threshold(100_000)

settings.register_profile(
    "quick",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=100,
    suppress_health_check=[HealthCheck.too_slow, HealthCheck.function_scoped_fixture],
)
settings.load_profile("quick")

OUTSIDE_DATA = Path(os.environ.get("FDSIC_DATA", Path(__file__).parents[2] / "shared" / "data"))


def pytest_addoption(parser):
    parser.addoption("--part", choices=PARTS, help="of the slow tests; give -m slow too")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(config, items):
    """Before `-m` drops any, so that a quick run also finds a slow test that no part would run."""
    parts = {item: part_of(item.nodeid) for item in items if item.get_closest_marker("slow")}
    if stray := [item.nodeid for item, part in parts.items() if part is None]:
        raise pytest.UsageError(f"{stray[0]}: is slow, but in no part of tests/support/parts.py")
    if wanted := config.getoption("part"):
        items[:] = [item for item, part in parts.items() if part == wanted]


@pytest.fixture(scope="session")
def data(pytestconfig):
    """Measured captures and Keras's results, which we may not redistribute. See architecture.md."""
    if not OUTSIDE_DATA.is_dir():
        reason = f"the outside test data is not in {OUTSIDE_DATA}; set FDSIC_DATA"
        # A part that skipped would pass, with none of its figures checked.
        if os.environ.get("CI") or pytestconfig.getoption("part"):
            pytest.fail(reason)
        pytest.skip(reason)
    return OUTSIDE_DATA


@pytest.fixture(scope="session")
def testbed(data):
    return data / "fdTestbedData20MHz10dBm.mat"


@pytest.fixture(scope="session")
def opendpd(data):
    return data / "opendpd" / "train_input.csv", data / "opendpd" / "train_output.csv"
