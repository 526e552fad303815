from itertools import combinations

import pytest
from hypothesis import given

from mtp_core.figures.scheme.layout import layout
from mtp_core.schemes.scheme import Scheme
from tests.strategies import schemes


@given(schemes(max_s=9, max_sets=6))
def test_points_stand_apart_inside_the_unit_circle(scheme):
    spots = [complex(*place) for place in layout(scheme)]
    assert len(spots) == scheme.s
    assert all(abs(spot) < 1.001 for spot in spots)
    assert all(abs(a - b) > 0.6 for a, b in combinations(spots, 2))


@pytest.mark.parametrize("text", ["13 35 25 24 14", "15 59 29 26 36 37 47 48 18", "17 27 25 35 36 46 48"])
def test_a_chain_of_pairs_goes_round_the_polygon_whatever_its_numbering(text):
    scheme = Scheme.parse(text)
    spots = [complex(*place) for place in layout(scheme)]
    side = min(abs(a - b) for a, b in combinations(spots, 2))
    assert [abs(spots[a - 1] - spots[b - 1]) for a, b in scheme.sets] == pytest.approx(
        [side] * len(scheme.sets), abs=1e-3
    )


def test_indices_that_are_alike_stand_in_reading_order():
    (x1, y1), (x2, y2), (x3, y3), (x4, y4) = layout(Scheme.parse("1 2 3 4"))
    assert x1 == x3 < x2 == x4 and y1 == y2 > y3 == y4
