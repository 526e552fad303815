"""Reading our SVG back, as a viewer of the picture would."""

from dataclasses import replace
from xml.etree import ElementTree

from mtp_core import Index, generate

ODD = ["<script>a</script>", "R&D \"x\" 'y'", "$z$ %_#^~\\input{x}\x07"]


def odd_problem():
    """Every name and label would be markup somewhere."""
    problem = generate("12 13 23", [3, 3, 3])
    return replace(problem, indices=[Index(name, ODD) for name in ODD], title=ODD[0])


def elements(svg, tag):
    return list(ElementTree.fromstring(svg).iter(f"{{http://www.w3.org/2000/svg}}{tag}"))


def words(svg):
    return ["".join(text.itertext()).strip() for text in elements(svg, "text")]


def assert_self_contained(svg):
    for element in ElementTree.fromstring(svg).iter():
        assert not element.tag.endswith(("script", "image", "foreignObject"))
        assert not any(name.endswith("href") for name in element.attrib)
    assert "var(--" not in svg
    assert "@import" not in svg
