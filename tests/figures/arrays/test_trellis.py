from collections import Counter
from itertools import combinations

import numpy as np
import plotly.graph_objects as go
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mtp_core import Index
from mtp_core.figures.arrays.heatmap import heatmap
from mtp_core.figures.arrays.scale import AMOUNT, COST, Scale
from mtp_core.figures.arrays.trellis import Marks, Trellis
from mtp_core.problems.slices import Slices, opening_view, total
from mtp_core.teaching.examples import EXAMPLES
from tests.figures.reading import ODD, assert_self_contained, odd_problem, words


def trellis_of(values, indices=None, **options):
    values = np.array(values, dtype=float)
    indices = indices or [
        Index(f"i{k}", [f"{'abcde'[k]}{i}" for i in range(n)]) for k, n in enumerate(values.shape)
    ]
    return Trellis(Slices.of(values, indices, opening_view(values), total), AMOUNT, **options)


def shape_of(trellis):
    lefts, tops = zip(*trellis.panels.corners.values(), strict=True)
    return len(set(tops)), len(set(lefts))


@pytest.mark.parametrize(
    ("sizes", "width", "shape"),
    [
        ((3, 4, 2, 2), 1200, (2, 2)),
        ((3, 3, 3), 1200, (1, 3)),
        ((3, 3, 3), 360, (3, 1)),
        ((3, 4, 3, 2), 1200, (2, 3)),
        ((3, 2, 2, 2, 2), 1200, (2, 4)),
        ((3, 4, 12), 1200, (2, 6)),
        ((10, 10, 9), 900, (5, 2)),
    ],
)
def test_panels_fill_a_grid_and_labels_are_said_once(sizes, width, shape):
    trellis = trellis_of(np.ones(sizes), room=(width, 340))
    said = Counter(label.text for label in trellis.panels.labels)
    assert (shape_of(trellis), said["a0"], said["b0"]) == (shape, *shape)


@settings(max_examples=40)
@given(st.lists(st.sampled_from([1, 2, 3, 5, 11]), max_size=4), st.sampled_from([340, 700, 1200]))
def test_panels_stay_in_their_room_and_apart(sizes, width):
    trellis = trellis_of(np.full(sizes, 12.5), room=(width, 340))
    extent = np.multiply(trellis.panels.cell, trellis.slices.values.shape[:-3:-1])
    corners = np.array(list(trellis.panels.corners.values()))
    assert trellis.panels.width <= width + 1
    assert (corners + extent <= (trellis.panels.width, trellis.panels.height)).all()
    assert all((np.abs(a - b) >= extent).any() for a, b in combinations(corners, 2))


def test_amounts_zeros_forbidden_cells_and_totals_are_told_apart():
    trellis = trellis_of([[5, 0], [np.nan, 2]])
    by_place = sorted(trellis.numbers(), key=lambda label: (label.y, label.x))
    assert [label.text for label in by_place] == ["5", "·", "5", "×", "2", "2", "5", "2", "7"]
    assert {"nothing", "forbidden"} <= set(words(trellis.picture().file("")))


@pytest.mark.parametrize(("background", "direction"), [(255, -1), (0x16, 1)])
def test_more_is_darker_on_white_and_brighter_on_black(background, direction):
    trellis = trellis_of([[0, 1, 5, 9]])
    shades = [trellis.shade(value) for value in (0, 1, 5, 9)]
    light = [
        np.dot([*bytes.fromhex(c[1:])], [0.21, 0.72, 0.07]) * a + background * (1 - a) for c, a in shades
    ]
    assert (direction * np.diff(light) > 0).all()


def test_numbers_lose_digits_before_they_are_left_out():
    assert next(trellis_of([[1 / 3] * 8], room=(330, 340)).numbers()).text == "0.33"
    assert next(trellis_of([[153.675, 2]]).numbers()).text == "153.675"


@pytest.mark.parametrize("key", ["all-four", "four-index", "mills", "split"])
def test_slanted_labels_do_not_crowd_out_the_numbers_on_a_phone(key):
    problem = EXAMPLES[key].problem
    for width in range(320, 420, 4):
        trellis = trellis_of(np.full(problem.sizes, 3), problem.indices, room=(width, 340))
        assert [label.text for label in trellis.numbers()].count("3") == problem.cost.size


def test_a_penalty_does_not_take_over_the_colours():
    scale = Scale.over(np.array([[1, 5], [9, 1e15]]), COST)
    assert (scale.low, scale.high, scale.clipped) == (1, 9, True)


def test_a_large_slice_shows_a_window_with_the_totals_of_the_whole():
    trellis = trellis_of(np.ones((300, 2)), corner=(200, 0))
    assert trellis.totals[()][100, 0] == 300
    assert "i0: a200" in heatmap(trellis)["data"][0]["hovertext"][0][0]
    assert "Rows 201 to 300 of 300." in words(trellis.picture().file(""))


def test_a_point_to_click_and_a_frame_lie_on_their_cell():
    values = np.arange(1.0, 25).reshape(2, 3, 2, 2)
    trellis = trellis_of(values, marks=Marks(picked=(1, 2, 0, 1)))
    targets = go.Figure(heatmap(trellis, pickable=True)).data[-1]
    written = {(round(label.x, 1), round(label.y, 1)): label.text for label in trellis.numbers()}
    cells = {(x, y): tuple(cell) for x, y, cell in zip(targets.x, targets.y, targets.customdata, strict=True)}
    assert len(cells) == values.size
    assert all(float(written[point]) == values[cell] for point, cell in cells.items())
    [(left, top, width, height)] = trellis.frames[0].boxes
    assert cells[round(left + width / 2, 1), round(top + height / 2, 1)] == (1, 2, 0, 1)


def test_words_stay_words():
    problem = odd_problem()
    trellis = trellis_of(problem.cost, problem.indices)
    svg = trellis.picture().file(problem.title)
    assert_self_contained(svg)
    assert {ODD[0], ODD[1]} <= set(words(svg))
    figure = str(heatmap(trellis, pickable=True))
    assert "<script" not in figure
    assert "$" not in figure


@pytest.mark.parametrize(("value", "written"), [(2703.375, "2703.375"), (1 / 3, "0.3333")])
def test_a_slide_has_numbers_in_full_or_says_that_it_has_not(value, written):
    said = words(trellis_of([[value, 1]]).picture().file(""))
    assert written in said
    assert ("Numbers are rounded." in said) == (float(written) != value)
