import os
import signal
import sys
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

import closurekit as ck
from closurekit.engine.runtime import native

pytest.register_assert_rewrite("helpers")

_COMMON = {"deadline": None, "database": None, "suppress_health_check": list(HealthCheck)}
settings.register_profile("quick", max_examples=40, derandomize=True, **_COMMON)
settings.register_profile("long", max_examples=1000, **_COMMON)
settings.load_profile(os.environ.get("HYPOTHESIS_PROFILE", "quick"))


@pytest.fixture(params=["native", "reference"])
def engine(request):
    """Truth tables serve both engines, and would hide them."""
    from helpers.oracle import without_truth_tables

    with ck.settings(engine=request.param), without_truth_tables():
        yield request.param


QUICK = {"test_kernel.py", "test_platform.py", "test_released.py"}


def pytest_ignore_collect(collection_path, config):
    if (
        config.getoption("--quick")
        and collection_path.match("test_*.py")
        and collection_path.name not in QUICK
    ):
        return True
    return None


def pytest_addoption(parser):
    parser.addoption("--quick", action="store_true", help="only the tier that runs on every platform")
    parser.addoption("--sanitized", metavar="FOLDER", help="the build that scripts/sanitize wants tested")


def pytest_configure(config):
    # A job in the background ignores SIGINT, and the commands that the tests start would inherit that.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    config.addinivalue_line("markers", "kernel: scripts/sanitize runs it under the sanitizers")
    config.addinivalue_line(
        "markers", "posix: it needs a pseudo-terminal, a shell, fork or limits of resources"
    )
    if folder := config.getoption("--sanitized"):
        loaded = Path(native.kernel.__file__)
        if not loaded.is_relative_to(folder) or b"__assert_fail" not in loaded.read_bytes():
            raise pytest.UsageError(f"expected a kernel with assertions in {folder}; found {loaded}")


def pytest_runtest_setup(item):
    if sys.platform == "win32" and item.get_closest_marker("posix"):
        pytest.skip("Windows lacks what it needs")
