import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from mtp_core import InputError
from mtp_core.problems.reduction.decoding import Division, decode, encode


@given(st.lists(st.integers(1, 4), min_size=2, max_size=5))
def test_decoding_inverts_merging_for_every_l(sizes):
    for merged in range(1, math.prod(sizes) + 1):
        values = decode(merged, sizes).values
        assert values == tuple(i + 1 for i in np.unravel_index(merged - 1, sizes, order="F"))
        assert encode(values, sizes) == merged


def test_no_remainder_ends_the_operations():
    assert decode(12, [2, 3, 4]).divisions == (Division(3, 12, 6, 2, 0),)
    assert decode(15, [2, 3, 4]).divisions == (Division(3, 15, 6, 2, 3), Division(2, 3, 2, 1, 1))


@pytest.mark.parametrize("merged", [0, 7])
def test_an_l_out_of_range_is_refused(merged):
    with pytest.raises(InputError, match="from 1 to 6"):
        decode(merged, [2, 3])
