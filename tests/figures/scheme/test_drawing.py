"""The three renderings of a scheme: SVG, the incidence matrix, and Plotly."""

from xml.etree import ElementTree

import numpy as np
import plotly.graph_objects as go
from hypothesis import given, settings

from mtp_core.figures.palette import set_colour
from mtp_core.figures.scheme.drawing import drawing_svg, plate_svg
from mtp_core.figures.scheme.incidence import incidence_svg
from mtp_core.figures.scheme.scheme_figure import scheme_figure
from mtp_core.schemes.census import census
from mtp_core.schemes.outline import Outline
from mtp_core.schemes.scheme import Scheme
from mtp_core.schemes.theorems import reduced
from tests.strategies import schemes

NAMES = ["<b>a</b>", "%{x} & y", "c", "d"]


def outline(text):
    return Outline.of(Scheme.parse(text))


def texts(svg):
    return ["".join(text.itertext()) for text in ElementTree.fromstring(svg).findall(".//{*}text")]


def test_a_drawing_has_two_heads_for_each_arrow_and_a_label_for_each_index():
    svg = drawing_svg(outline("1 23 234"))
    groups = ElementTree.fromstring(svg).findall("{*}g")
    assert [group.get("stroke") for group in groups] == [set_colour(j) for j in range(3)]
    assert [len(group.findall("{*}polygon")) for group in groups] == [0, 2, 2]
    assert texts(svg) == ["i1", "i2", "i3", "i4"]


def test_only_an_inline_drawing_depends_on_its_page():
    assert "currentColor" not in drawing_svg(outline("1 2"))
    assert "currentColor" in drawing_svg(outline("1 2"), inline=True)


def test_a_reduced_scheme_keeps_its_symbols_and_colours():
    svg = drawing_svg(reduced(outline("1235 15 235")))
    assert texts(svg) == ["i1", "l23"]
    assert set_colour(0) not in svg and set_colour(2) in svg


@given(schemes(max_s=6))
@settings(max_examples=30)
def test_a_tile_holds_all_of_its_drawing(scheme):
    root = ElementTree.fromstring(drawing_svg(Outline.of(scheme), tile=True))
    left, top, width, height = map(float, root.get("viewBox").split())
    for circle in root.findall(".//{*}circle"):
        x, y, r = (float(circle.get(name)) for name in ("cx", "cy", "r"))
        assert left <= x - r and x + r <= left + width and top <= y - r and y + r <= top + height


def test_the_plate_has_a_caption_under_each_drawing():
    plate = [entry.scheme for entry in census(4)]
    assert texts(plate_svg(plate))[4::5] == [str(scheme) for scheme in plate]
    assert texts(plate_svg(plate[:1], ["<&>"]))[-1] == "<&>"


@given(schemes(max_s=9, max_sets=40))
@settings(max_examples=30)
def test_the_matrix_has_a_bead_for_each_member(scheme):
    columns = ElementTree.fromstring(incidence_svg(Outline.of(scheme))).findall("{*}g/{*}g")
    beads = [{k for k, dot in enumerate(c.findall("{*}circle"), 1) if not dot.get("fill")} for c in columns]
    assert beads == list(scheme.sets)


def test_names_stay_text():
    assert set(NAMES) <= set(texts(incidence_svg(outline("12 13 234"), names=NAMES)))
    figure = scheme_figure(outline("12 13 234"), names=NAMES)
    assert "&lt;b&gt;a" in figure.layout.annotations[0].text
    assert "<b>a" not in figure.data[0].hovertemplate and "%{x}" not in figure.data[0].hovertemplate


def test_a_name_inside_the_drawing_moves_below_it():
    notes = scheme_figure(outline("12 13 14 15 234"), names=["hub", "b", "c", "d", "e"]).layout.annotations
    assert [note.y < -1.2 for note in notes if "hub" in note.text] == [True]


def test_the_highlighted_set_is_on_top_and_the_others_are_dimmed():
    *others, picked, _points = scheme_figure(outline("12 13 234"), highlight=0).data
    assert (picked.name, picked.opacity) == ("M₁ = {1,2}", 1)
    assert all(trace.opacity < 0.3 for trace in others)


def test_outlines_all_run_the_same_way_round():
    """Where two of opposite sense overlap, the fill has a hole."""
    for trace in scheme_figure(outline("{} 1 12 234")).data:
        path = trace.x + 1j * trace.y
        for part in np.split(path, np.flatnonzero(np.isnan(path)))[:-1]:
            ring = part[~np.isnan(part)]
            assert (ring.conj() * np.roll(ring, -1)).imag.sum() > 0


def test_the_figure_passes_the_validation_that_it_skips():
    for drawn in (outline("{} 1 12 234"), reduced(outline("12"))):
        figure = scheme_figure(drawn, highlight=0)
        assert len(go.Figure(figure.to_dict()).data) == len(drawn.scheme.sets) + 1
