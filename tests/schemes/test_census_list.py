"""The library's ``census``."""

import numpy as np
import pytest

from mtp_core.schemes.census_list import census


@pytest.mark.parametrize(("s", "count"), [(2, 1), (3.0, 2), (np.int64(4), 11), (5, 133)])
def test_the_census_is_a_tuple_of_entries(s, count):
    assert isinstance(census(s), tuple)
    assert len({entry.name for entry in census(s)}) == count


def test_a_long_census_prints_its_count_and_its_first_entries():
    lines = repr(census(5)).splitlines()
    assert (lines[0], lines[-1]) == ("133 non-reducible schemes, 4 symmetric", "  … and 121 more")
    assert lines[1].split(maxsplit=1) == [census(5)[0].name, str(census(5)[0].scheme)]
