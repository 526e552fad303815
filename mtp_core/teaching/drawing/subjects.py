"""Which picture ``draw`` makes of which value."""

import re
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from mtp_core.checks import shown
from mtp_core.errors import InputError
from mtp_core.figures.arrays.flows import flows
from mtp_core.figures.arrays.squares import LARGEST, squares_of
from mtp_core.figures.plans import slide_title, whole_trellis
from mtp_core.figures.player.embedding import reduction_html
from mtp_core.figures.scheme.drawing import scheme_file
from mtp_core.figures.scheme.plate import plate_svg
from mtp_core.figures.scheme.tikz import plate_tikz, scheme_tikz
from mtp_core.figures.solid.picture import solid_svg
from mtp_core.problems.problem import Problem
from mtp_core.problems.reduction import public
from mtp_core.problems.reduction.chain import Chain, reduce_problem
from mtp_core.schemes.atlas import caption, named
from mtp_core.schemes.census import Entry
from mtp_core.schemes.outline import Outline
from mtp_core.schemes.scheme import Scheme
from mtp_core.solver.solution import Solution
from mtp_core.solver.solve import solve
from mtp_core.teaching.examples.wording import wording_of
from mtp_core.words import listed

MOST_ON_A_PLATE = 200

_FITTING = "<style>.mtp-figure > svg { max-width: 100%; height: auto }</style>"
_OF_SETS = ("scheme", "reduction")
_OF_NUMBERS = ("solid", "costs", "plan", "flows", "squares")


class Drawn(NamedTuple):
    """What a picture is, its piece of HTML, and what makes its file for each ending."""

    what: str
    html: str
    files: Mapping[str, Callable[[], str]]


def drawn(thing: object, what: object) -> Drawn:
    if isinstance(thing, Sequence) and not isinstance(thing, str | bytes):
        _chosen(what, "A list of schemes", ("plate", "scheme"))
        return _plate(thing)
    if isinstance(thing, public.Reduction | Chain):
        _chosen(what, "A reduction", ("reduction",), " Draw its start or its result for other pictures.")
        return _player(reduction_html(thing)) if isinstance(thing, Chain) else drawn(thing.start, "reduction")
    if isinstance(thing, Solution):
        return _of_solution(thing, _chosen(what, "A solution", (*_OF_SETS, *_OF_NUMBERS), default="plan"))
    if isinstance(thing, Problem):
        return _of_problem(thing, _chosen(what, "A problem", (*_OF_SETS, *_OF_NUMBERS)))
    outline = Outline.of(_captioned(thing)[0])
    if _chosen(what, "A scheme", _OF_SETS, " The others need a problem, with its numbers.") == "reduction":
        return _player(reduction_html(outline))
    return _still("scheme", scheme_file(outline), lambda: scheme_tikz(outline))


def _chosen(what: object, subject: str, options: Sequence[str], hint: str = "", default: str = "") -> str:
    if what is None:
        return default or options[0]
    if isinstance(what, str) and what in options:
        return what
    offered = listed((f"“{option}”" for option in options), "or")
    raise InputError(f"“what” is {shown(what)}. {subject} can be drawn as {offered}.{hint}")


def _captioned(thing: object) -> tuple[Scheme, str]:
    """A scheme, given as itself, as text or as an entry of the atlas, and its caption on a plate."""
    if isinstance(thing, str):
        thing = named(thing) if re.match(r"\s*\d[ATat]", thing) else Scheme.parse(thing)
    if isinstance(thing, Entry):
        return thing.scheme, caption(thing)
    if isinstance(thing, Scheme):
        return thing, str(thing)
    raise InputError(
        f"What is to be drawn is {shown(thing)}; it must be a Scheme, text such as '12 13 234', "
        "a list of these, a Census, a Reduction, a Problem or a Solution."
    )


def _plate(things: Sequence[object]) -> Drawn:
    if not 0 < len(things) <= MOST_ON_A_PLATE:
        hint = " Draw a part, such as entries[:24]." * bool(things)
        raise InputError(f"A plate holds 1 to {MOST_ON_A_PLATE} schemes, not {len(things):,}.{hint}")
    schemes, captions = zip(*map(_captioned, things), strict=True)
    return _still("plate", plate_svg(schemes, captions), lambda: plate_tikz(schemes, captions))


def _of_problem(problem: Problem, what: str) -> Drawn:
    wording = wording_of(problem)
    if what == "scheme":
        return _still(what, scheme_file(problem, wording), lambda: scheme_tikz(problem, wording))
    if what == "reduction":
        return _player(reduction_html(reduce_problem(problem)))
    if what == "solid":
        return _still(what, solid_svg(problem, wording=wording))
    if what == "costs":
        return _still(what, whole_trellis(problem, None).file(slide_title(problem, None)))
    return _of_solution(solve(problem), what)


def _of_solution(solution: Solution, what: str) -> Drawn:
    problem, plan = solution.problem, solution.x
    if what in ("scheme", "costs"):
        return _of_problem(problem, what)
    if what == "reduction":
        return _player(reduction_html(solution.reduction, solution.reduced_plan, solution.message))
    if plan is None:
        raise InputError(f"There is no plan to draw. {solution.message}")
    if what == "solid":
        return _still(what, solid_svg(problem, plan, wording=wording_of(problem)))
    if what != "squares":
        picture = whole_trellis(problem, plan) if what == "plan" else flows(plan, problem.indices)
    elif squares := squares_of(problem, plan):
        picture = squares.picture(plan)
    else:
        raise InputError(
            f"Only a Sudoku or Latin squares of up to {LARGEST} rows can be drawn as squares: "
            "all totals are 1, and the plan is whole. Draw this one as “plan”."
        )
    return _still(what, picture.file(slide_title(problem, plan)))


def _player(html: str) -> Drawn:
    return Drawn("reduction", html, {})


def _still(what: str, svg: str, tikz: Callable[[], str] | None = None) -> Drawn:
    """In a page it shrinks to the width that there is."""
    html = f'<div class="mtp-figure">{svg}</div>{_FITTING}'
    return Drawn(what, html, {".svg": lambda: svg} | ({".tex": tikz} if tikz else {}))
