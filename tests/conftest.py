import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

# The tests already run on every core.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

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


@pytest.fixture(scope="session")
def data():
    """Measured captures and Keras's results, which we may not redistribute. See architecture.md."""
    if not OUTSIDE_DATA.is_dir():
        reason = f"the outside test data is not in {OUTSIDE_DATA}; set FDSIC_DATA"
        if os.environ.get("CI"):
            pytest.fail(reason)
        pytest.skip(reason)
    return OUTSIDE_DATA


@pytest.fixture(scope="session")
def testbed(data):
    return data / "fdTestbedData20MHz10dBm.mat"


@pytest.fixture(scope="session")
def opendpd(data):
    return data / "opendpd" / "train_input.csv", data / "opendpd" / "train_output.csv"
