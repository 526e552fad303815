"""What all tests share, and what the quick run, ``pytest -m "not slow"``, leaves out."""

import gc
import math
import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, is_hypothesis_test, settings

QUICK_SHARE = 1 / 4
"""The quick run tries this share of each property test's examples."""

# After each small product of matrices, idle BLAS threads spin on the cores that other tests need.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
gc.set_threshold(50_000)  # nearly all objects go by themselves

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


def is_quick(config):
    return config.getoption("markexpr") == "not slow"


def pytest_ignore_collect(collection_path, config):
    """Each worker would spend seconds on loading the browser's tests, only to leave them out."""
    return True if is_quick(config) and collection_path == Path(__file__).with_name("browser") else None


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if "browser" in getattr(item, "fixturenames", ()) or item.path.name == "test_random_walk.py":
            item.add_marker(pytest.mark.slow)


def pytest_collection_finish(session):
    if is_quick(session.config):
        for test in filter(is_hypothesis_test, {getattr(item, "function", None) for item in session.items}):
            # A profile gives way to a test's own count, and Hypothesis refuses a second ``@settings``.
            full = test._hypothesis_internal_use_settings
            fewer = math.ceil(full.max_examples * QUICK_SHARE)
            test._hypothesis_internal_use_settings = settings(full, max_examples=fewer)
    gc.freeze()  # all that is loaded by now stays
