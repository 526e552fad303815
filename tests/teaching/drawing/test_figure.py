import subprocess
import sys

import pytest
from hypothesis import given, settings

from mtp_core import InputError, Scheme, census, draw, reduce, solve
from mtp_core.teaching.examples import EXAMPLES
from tests.figures.reading import ODD, assert_self_contained, odd_problem, words
from tests.reference import ROOT
from tests.strategies import problems

TIMBER = EXAMPLES["vehicles"].problem
STILLS = ("scheme", "solid", "costs", "plan", "flows")


def saved(figure, path):
    figure.save(path)
    return path.read_text(encoding="utf-8")


@pytest.mark.parametrize("what", STILLS)
def test_every_picture_has_the_names_and_stands_alone(what, tmp_path):
    svg = saved(draw(solve(TIMBER), what), tmp_path / "picture.SVG")
    assert_self_contained(svg)
    said = " ".join(words(svg))
    assert all(word in said for word in (TIMBER.title, "forest", "sawmill", "vehicle"))
    assert what == "scheme" or all(label in said for index in TIMBER.indices for label in index.labels)


@pytest.mark.parametrize("what", [*STILLS, "reduction"])
def test_words_stay_words_and_nothing_has_an_id_that_could_clash(what):
    html = draw(odd_problem(), what)._repr_html_()
    assert ODD[0] not in html
    assert what == "reduction" or " id=" not in html


@settings(max_examples=20)
@given(problems(feasible=True))
def test_any_solved_problem_can_be_drawn(problem):
    solution = solve(problem)
    for what in STILLS if solution.x is not None else ("scheme", "costs"):
        assert_self_contained(draw(solution, what)._repr_html_().partition(">")[2].partition("</div>")[0])


def test_the_default_picture_suits_the_thing():
    things = [
        Scheme.parse("1 2"),
        "4a3",
        census(3)[0],
        census(3),
        ["1 2", "4T2"],
        reduce("1 23"),
        reduce(TIMBER),
    ]
    things += [TIMBER, solve(TIMBER), solve(TIMBER).reduction]
    assert [repr(draw(thing)).split()[1].rstrip(";") for thing in things] == (
        ["scheme"] * 3 + ["plate"] * 2 + ["reduction"] * 2 + ["scheme", "plan", "reduction"]
    )
    assert "4A3: 12 13 234" in draw(census(4))._repr_html_()


@pytest.mark.parametrize(
    ("thing", "what", "message"),
    [
        (3, None, "What is to be drawn is “3”"),
        ([{}], None, "of type dict"),
        ([], None, "1 to 200 schemes, not 0"),
        (["1 2"] * 201, None, "Draw a part"),
        ("1 x", None, "“x”"),
        ("4A9", None, "no entry"),
        ("1 2", "plan", "need a problem"),
        (TIMBER, "flow", "“flows” or “squares”"),
        (TIMBER, ["plan"], "of type list"),
        (EXAMPLES["no-plan"].problem, "flows", "There is no plan to draw"),
    ],
)
def test_what_cannot_be_drawn_is_refused_with_the_cause(thing, what, message):
    with pytest.raises(InputError, match=message):
        draw(thing, what)


@pytest.mark.parametrize(
    ("name", "message"), [("plan.tex", r"end in \.svg or \.html"), ("absent/plan.svg", "Cannot write")]
)
def test_a_wrong_path_is_refused(name, message, tmp_path):
    with pytest.raises(InputError, match=message):
        draw(TIMBER, "plan").save(tmp_path / name)
    assert not list(tmp_path.iterdir())


def test_the_drawing_code_loads_only_when_it_is_used():
    code = (
        "import sys; from mtp_core import draw; "
        "assert 'mtp_core.figures' not in sys.modules; draw('1 2'); "
        "assert not {'plotly', 'streamlit', 'pandas'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", code], cwd=ROOT, check=True)
