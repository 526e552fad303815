"""Drawings are judged from their geometry alone, as a reader would judge them."""

from itertools import combinations, permutations

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mtp_core.figures.scheme.geometry import POINT_RADIUS, draw, is_crowded
from mtp_core.figures.scheme.layout import layout
from mtp_core.schemes.census import census
from mtp_core.schemes.outline import Outline
from mtp_core.schemes.scheme import Scheme
from mtp_core.schemes.theorems import reduce_scheme
from tests.strategies import schemes

ATLAS = [entry.scheme for s in (2, 3, 4, 5) for entry in census(s)]
AWKWARD = ["15 235 1235", "12 12", "123 123", "1 12 123 1234", "3: {} 123", "1 1 12 {} {}", "1: 1", "1234"]
EVERY_SUBSET = "{} 1 2 3 4 12 13 14 23 24 34 123 124 134 234 1234"
DENSE = ["1 2 3 14 123 124 134 234 1234", EVERY_SUBSET]
READABLE = ATLAS + [Scheme.parse(text) for text in AWKWARD + DENSE]


def z(places):
    return np.array([complex(*place) for place in places])


def path(shape):
    """An arrow from tip to tip, in even steps of about 0.01."""
    line = z([shape.heads[0][0], *shape.stroke, shape.heads[1][0]])
    along = np.append(0, np.abs(np.diff(line)).cumsum())
    return np.interp(np.linspace(0, along[-1], round(along[-1] / 0.01) + 2), along, line)


def spots(drawing):
    return z(point.place for point in drawing.points)


def arrows(drawing):
    return [path(shape) for shape in drawing.shapes if shape.heads]


def distances(a, b):
    return np.abs(a[:, None] - b).min(axis=1)


def read(drawing, shape):
    """The set that a shape shows: the points that it encircles, points at or runs through."""
    points = spots(drawing)
    if not shape.heads:
        (circle,) = shape.circles
        return set(np.flatnonzero(np.abs(points - complex(*circle.centre)) < circle.radius) + 1)
    ends = {np.abs(points - complex(*head[0])).argmin() + 1 for head in shape.heads}
    return ends | set(np.flatnonzero(distances(points, path(shape)) < 0.01) + 1)


def clearance(drawing, scheme):
    """The least distance from an arrow to a point that is not its member."""
    return min(
        (
            distances(spots(drawing), path(shape))[k - 1]
            for shape, kept in zip(drawing.shapes, scheme.kept, strict=True)
            for k in (kept if shape.heads else ())
        ),
        default=1,
    )


def longest_overlap(drawing):
    """The greatest length over which two arrows touch, away from the points."""
    lines = [line[distances(line, spots(drawing)) > 0.15] for line in arrows(drawing)]
    return max((0.01 * (distances(a, b) < drawing.pen).sum() for a, b in combinations(lines, 2)), default=0)


def is_mirrored(drawing):
    lines = arrows(drawing)
    rings = [(r.centre, r.radius) for shape in drawing.shapes for r in shape.circles]
    return (
        distances(-spots(drawing).conj(), spots(drawing)).max() < 1e-3
        and np.abs(spots(drawing).real).max() > 0.5
        and sorted(rings) == sorted(((-x, y), radius) for (x, y), radius in rings)
        and all(any(distances(-a.conj(), b).max() < 0.01 for b in lines) for a in lines)
    )


def could_be_mirrored(scheme):
    """By brute force: a swap of pairs under which each fixed set is level or lies alone along the axis."""
    for images in permutations(sorted(scheme.indices)):
        swap = dict(enumerate(images, 1))
        fixed = [k for k in swap if swap[k] == k]
        if len(fixed) == scheme.s or any(swap[swap[k]] != k for k in swap):
            continue
        if set(scheme.renumbered(swap).sets) != set(scheme.sets):
            continue
        upright = [m for m in scheme.sets if {swap[k] for k in m} == m and len(m.intersection(fixed)) > 1]
        for axis in permutations(fixed):
            runs = [set(axis[a:b]) for a, b in combinations(range(len(axis) + 1), 2)]
            if all(m in runs for m in upright) and all(len(a & b) < 2 for a, b in combinations(upright, 2)):
                return True
    return False


def assert_readable(drawing, scheme):
    assert [read(drawing, shape) for shape in drawing.shapes] == list(scheme.sets)
    assert clearance(drawing, scheme) > 0.22
    assert longest_overlap(drawing) < 0.3


@pytest.mark.parametrize("scheme", READABLE, ids=str)
def test_the_family_can_be_read_from_the_picture(scheme):
    drawing = draw(Outline.of(scheme))
    assert_readable(drawing, scheme)
    tips = z(head[0] for shape in drawing.shapes for head in shape.heads)
    assert all(abs(a - b) > drawing.pen for a, b in combinations(tips, 2))
    for line in arrows(drawing):
        assert np.abs(np.angle(np.diff(line)[1:] / np.diff(line)[:-1])).max() < np.radians(30)
        assert distances(z(point.label for point in drawing.points), line).min() > 0.1


@given(st.integers(3, 4), st.data())
@settings(max_examples=50)
def test_any_family_of_up_to_four_indices_can_be_read(s, data):
    sets = data.draw(st.lists(st.frozensets(st.integers(1, s)), min_size=1, max_size=2**s, unique=True))
    assert_readable(draw(Outline.of(Scheme(s, sets))), Scheme(s, sets))


def test_the_whole_four_index_plate_is_mirrored():
    assert all(is_mirrored(draw(Outline.of(entry.scheme))) for entry in census(4))


def test_every_scheme_is_mirrored_if_its_symmetry_allows():
    pressed = Scheme.parse("123 124 125 126 134 156 234 256 3456")
    allowed = [scheme for scheme in [*ATLAS, pressed] if could_be_mirrored(scheme)]
    assert len(allowed) > 100
    assert [str(scheme) for scheme in allowed if not is_mirrored(draw(Outline.of(scheme)))] == []


def test_a_scheme_without_symmetry_is_not_taken_for_mirrored():
    assert not is_mirrored(draw(Outline.of(Scheme.parse("12 13 24 145"))))


@given(schemes(max_s=9, max_sets=6))
@settings(max_examples=30)
def test_every_step_of_a_reduction_draws_at_the_first_places(scheme):
    first = Outline.of(scheme)
    for outline in [first, *(step.after for step in reduce_scheme(first))]:
        places = [layout(scheme)[origin[0] - 1] for origin in outline.origins]
        drawing = draw(outline, places)
        assert [point.place for point in drawing.points] == places
        assert [shape.set_id for shape in drawing.shapes] == list(outline.set_ids)
        assert [read(drawing, shape) for shape in drawing.shapes] == list(outline.scheme.sets)
        assert clearance(drawing, outline.scheme) > 3 * POINT_RADIUS
        left, bottom, right, top = drawing.bounds
        lines = [line for shape in drawing.shapes for line in (shape.stroke, *shape.heads)]
        for x, y in [*places, *(point.label for point in drawing.points), *sum(lines, ())]:
            assert left < x < right and bottom < y < top


@pytest.mark.parametrize("scheme", READABLE[-30:], ids=str)
def test_an_arrow_marks_the_members_that_it_runs_through(scheme):
    drawing = draw(Outline.of(scheme))
    for shape, members in zip(drawing.shapes, scheme.sets, strict=True):
        marked = {np.abs(spots(drawing) - complex(*ring.centre)).argmin() + 1 for ring in shape.marks}
        assert marked <= members and len(marked) == max(len(members) - 2, 0)
    rings = [ring for shape in drawing.shapes for ring in shape.marks + shape.circles]
    assert len(set(rings)) == len(rings)


def test_the_largest_schemes_draw():
    for scheme in (Scheme.symmetric(9, 4), Scheme(2, [[1, 2]] * 40 + [[1]] * 40 + [[]] * 40)):
        drawing = draw(Outline.of(scheme))
        assert len(drawing.shapes) == len(scheme.sets)
        assert np.abs(drawing.bounds).max() < 2


def test_crowding():
    assert all(is_crowded(Scheme.symmetric(s, m)) for s in (5, 6) for m in (2, 3))
    assert not any(is_crowded(entry.scheme) for entry in census(4))
