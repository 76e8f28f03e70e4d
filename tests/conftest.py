import os

import pytest
from hypothesis import HealthCheck, settings

import closurekit as ck

pytest.register_assert_rewrite("helpers")

_COMMON = {"deadline": None, "database": None, "suppress_health_check": list(HealthCheck)}
settings.register_profile("quick", max_examples=40, derandomize=True, **_COMMON)
settings.register_profile("long", max_examples=1000, **_COMMON)
settings.load_profile(os.environ.get("HYPOTHESIS_PROFILE", "quick"))


@pytest.fixture(params=["native", "reference"])
def engine(request):
    with ck.settings(engine=request.param):
        yield request.param
