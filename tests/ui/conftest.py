import pytest

from benchmarks.server import serving


@pytest.fixture(scope="module")
def url():
    with serving(MTP_MAX_CELLS="4000") as server:
        yield server.url
