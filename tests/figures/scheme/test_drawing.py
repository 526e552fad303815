"""A scheme in SVG: the drawing and the incidence matrix."""

from dataclasses import replace
from xml.etree import ElementTree

from hypothesis import given, settings

from mtp_core.figures.palette import set_colour
from mtp_core.figures.scheme.drawing import drawing_svg, scheme_file
from mtp_core.figures.scheme.incidence import incidence_svg
from mtp_core.figures.scheme.plate import plate_svg
from mtp_core.schemes.census import census
from mtp_core.schemes.outline import Outline
from mtp_core.schemes.scheme import Scheme
from mtp_core.schemes.theorems import reduced
from mtp_core.teaching.examples import EXAMPLES
from mtp_core.teaching.examples.wording import wording_of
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
    assert texts(plate_svg(plate))[4 : 5 * len(plate) : 5] == [str(scheme) for scheme in plate]
    assert texts(plate_svg(plate[:1], ["<&>"]))[4] == "<&>"


@given(schemes(max_s=9, max_sets=40))
@settings(max_examples=30)
def test_the_matrix_has_a_bead_for_each_member(scheme):
    columns = ElementTree.fromstring(incidence_svg(Outline.of(scheme))).findall("{*}g/{*}g")
    beads = [{k for k, dot in enumerate(c.findall("{*}circle"), 1) if not dot.get("fill")} for c in columns]
    assert beads == list(scheme.sets)


def test_names_stay_text():
    for svg in (drawing_svg, incidence_svg):
        assert set(NAMES) <= set(texts(svg(outline("12 13 234"), names=NAMES)))


def test_a_name_inside_the_drawing_moves_below_it():
    svg = drawing_svg(outline("12 13 14 15 234"), names=["hub", "b", "c", "d", "e"])
    notes = [text for text in ElementTree.fromstring(svg).findall("{*}text") if "hub" in (text.text or "")]
    assert [(note.text, float(note.get("y")) > 120) for note in notes] == [("i₁ hub", True)]


def test_all_sets_but_the_highlighted_one_are_dimmed():
    groups = ElementTree.fromstring(drawing_svg(outline("12 13 234"), highlight=1)).findall("{*}g")
    assert [float(group.get("opacity", 1)) < 0.3 for group in groups] == [True, False, True]


def test_the_file_has_the_title_the_names_and_a_legend():
    problem = EXAMPLES["mills"].problem
    svg = scheme_file(replace(problem, title="<Mine>\x01"), wording_of(problem))
    words = " ".join(texts(svg))
    assert {"mill", "town", "product"} <= set(texts(svg))
    assert "<Mine>" in words and "M₂ = {1,3}: what each town takes; added up over mill and product" in words
    assert "currentColor" not in svg


def test_a_plate_has_the_matrix_of_a_crowded_scheme_of_six_indices_and_its_whole_caption():
    schemes = [Scheme.symmetric(6, 3), Scheme.symmetric(6, 1), Scheme.symmetric(5, 2)]
    plate = ElementTree.fromstring(plate_svg(schemes)).find("{*}g/{*}g")
    assert ["matrix" in tile.get("aria-label") for tile in plate.findall("{*}g/{*}svg")] == [
        True,
        False,
        False,
    ]
    assert " ".join(text.text for text in plate.findall("{*}text")) == " ".join(map(str, schemes))
