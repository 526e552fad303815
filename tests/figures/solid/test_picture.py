"""The solid, read back from its SVG."""

import re
from dataclasses import replace
from itertools import combinations
from xml.etree import ElementTree

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mtp_core import Index, Margin, Problem, Scheme, generate
from mtp_core.figures.solid.geometry import HEIGHT, LABEL_SIZE, SLANT
from mtp_core.figures.solid.linked import solid_html
from mtp_core.figures.solid.picture import Solid, solid_svg
from tests.strategies import schemes


def tiles(svg):
    return ElementTree.fromstring(svg).findall(".//{*}path[@class='top']/..")


def text(tile):
    return tile.find("{*}text").text


def condition(html, j):
    """The cells and then the total that the browser lights for a set."""
    drawn = ElementTree.fromstring(html).findall("div[@class='stage']//{*}g[@data-at]")
    [total] = [g for g in drawn if g.get("class") == "total sample" and g.get("data-margin") == str(j)]
    pattern = ",".join(i or "[0-9]+" for i in total.get("data-at").split(","))
    return [
        *(g for g in drawn if g.get("class") == "cell" and re.fullmatch(pattern, g.get("data-at"))),
        total,
    ]


def words(svg):
    return " ".join(text.text for text in ElementTree.fromstring(svg).findall(".//{*}text"))


@given(schemes(max_s=5), st.data())
@settings(max_examples=40)
def test_the_lit_cells_add_up_to_the_lit_total(scheme, data):
    plan = np.arange(1.0, 2**scheme.s + 1).reshape([2] * scheme.s)
    margins = [Margin(members, plan.sum(axis=tuple(k - 1 for k in members))) for members in scheme.sets]
    j = data.draw(st.integers(0, len(margins) - 1))
    place = tuple(data.draw(st.integers(0, 1)) for _ in scheme.kept[j])
    html = solid_html(Problem(plan * 0, margins), plan, lit=(j, place))
    *cells, total = [float(text(tile)) for tile in condition(html, j)]
    assert len(cells) == 2 ** len(scheme.sets[j])
    assert sum(cells) == total == margins[j].values[place]


@given(schemes(max_s=7, max_sets=12), st.data())
@settings(max_examples=40)
def test_nothing_overlaps_or_leaves_the_picture(scheme, data):
    sizes = [data.draw(st.integers(1, 3)) for _ in range(scheme.s)]
    length = data.draw(st.sampled_from([1, 5, 20]))
    indices = [
        Index(f"{k}{'n' * length}", [f"{i}{'v' * length}" for i in range(n)]) for k, n in enumerate(sizes)
    ]
    problem = replace(generate(scheme, sizes), indices=indices)
    solid = Solid(problem, None)
    geometry = (solid.upright() if data.draw(st.booleans()) else solid).geometry
    # The upright part of a tile, where its number stands.
    boxes = [(x, x + geometry.width - SLANT, y, y + HEIGHT) for x, y in geometry.corners.values()]
    boxes += [
        (*label.ends, label.y - 0.8 * LABEL_SIZE, label.y + 2) for label in geometry.labels if label.words
    ]
    left, right, top, bottom = np.array(boxes).T
    across = np.minimum.outer(right, right) - np.maximum.outer(left, left)
    down = np.minimum.outer(bottom, bottom) - np.maximum.outer(top, top)
    assert not np.triu((across > 0.5) & (down > 0.5), 1).any()
    x, y, width, height = geometry.box
    assert x <= left.min() and right.max() <= x + width and y <= top.min() and bottom.max() <= y + height


@pytest.mark.parametrize(
    ("summed", "side"), [(1, (-1, 1)), (2, (1, 0)), (3, (0, 1)), (4, (1, 0)), (5, (0, 1))]
)
def test_a_total_stands_in_line_with_its_cells_and_beyond_them(summed, side):
    problem = generate(Scheme(5, [[summed]]), [2] * 5)
    lit = condition(solid_html(problem, lit=(0, (1, 0, 1, 0))), 0)
    line = [np.array(tile.get("transform")[10:-1].split(), float) for tile in lit]
    assert [tuple(np.sign(b - a)) for a, b in combinations(line, 2)] == [side] * 3


def test_a_large_problem_shows_a_window_that_holds_the_lit_condition_and_says_so():
    problem = generate(Scheme.parse("1 2"), [300, 400])
    svg = solid_svg(problem)
    assert len(tiles(svg)) < 120
    assert (
        text(condition(solid_html(problem, lit=(0, (399,))), 0)[-1])
        == f"{problem.margins[0].values[399]:.0f}"
    )
    assert "10 of 300 values of i1 and 8 of 400 values of i2" in words(svg)


def test_the_condition_that_lights_first_has_its_amounts_in_the_window():
    plan = np.zeros((2, 12))
    plan[0, 8:], plan[1, :2] = 1, 1_234_567
    *cells, total = condition(solid_html(Problem(plan * 0, [Margin([2], plan.sum(axis=1))]), plan), 0)
    assert [text(cell) for cell in cells[:2]] == ["1234567"] * 2
    assert total.get("data-detail").endswith("1,234,567 + 1,234,567 = 2,469,134")


def test_every_set_has_a_condition_to_light_even_if_it_is_not_drawn():
    html = ElementTree.fromstring(solid_html(generate(Scheme.symmetric(6, 3), [2] * 6)))
    assert sorted(int(g.get("data-margin")) for g in html.findall("div/*//*[@class='total sample']")) == [
        *range(20)
    ]


def test_the_users_words_stay_text_and_a_file_needs_no_page():
    indices = [Index('"<a>&', ["<s>\x02", "{0}"]), Index("b", ["x"])]
    problem = Problem([[None], [2]], [Margin([2], [0, 4], "<=")], indices=indices, title="</svg>")
    svg = solid_svg(problem)
    assert all(text in words(svg) for text in ('"<a>&', "<s>", "</svg>", "× is a forbidden cell", "Supply"))
    assert "currentColor" not in svg
    assert ElementTree.fromstring(solid_html(problem)).find(".//{*}s") is None


def test_a_problem_without_indices_is_one_cell_and_its_total():
    assert [text(tile) for tile in tiles(solid_svg(Problem(3, [Margin([], 2)])))] == ["3", "2"]
