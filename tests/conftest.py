import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """``pytest -m "not slow"`` leaves out the browser and the random walk."""
    for item in items:
        if "browser" in getattr(item, "fixturenames", ()) or item.path.name == "test_random_walk.py":
            item.add_marker(pytest.mark.slow)
