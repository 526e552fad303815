import math
from dataclasses import replace

import pytest

from mtp_core.analysis.base import watched
from mtp_core.analysis.cell import cell_facts
from mtp_core.figures.what_if.cards import cell_cards, changes_table
from mtp_core.figures.what_if.plot import curve_figure, stops
from mtp_core.figures.what_if.sentences import cost_sentence, rate_sentence
from mtp_core.figures.what_if.variables import ALL_TOTALS, COST, variables
from mtp_core.problems.edits.entries import with_labels
from mtp_core.problems.margin import Margin
from mtp_core.solver.solve import solve
from mtp_core.teaching.examples import EXAMPLES
from tests.analysis.degenerate import degenerate_problem
from tests.analysis.references import some_cells
from tests.reference import flat_solve
from tests.solver.awkward import draw_problem

MILK = EXAMPLES["surplus"].problem


@pytest.mark.parametrize(
    ("place", "low", "high", "words"),
    [
        ((0, 0), -2, 6, "The cost of Dale–Leeds is 4. This plan stays best while it is between −2 and 6."),
        ((0, 0), -math.inf, 6, "6 or less"),
        ((0, 0), 2, math.inf, "2 or more"),
        ((0, 0), -math.inf, math.inf, "whatever the cost"),
        ((0, 0), 4, 4, "exactly 4"),
        ((1, 1), 8, math.inf, "Allowing Moor–York would pay at a cost below 8."),
        ((1, 1), -math.inf, math.inf, "no room"),
    ],
)
def test_a_range_of_costs_in_words(place, low, high, words):
    assert words in cost_sentence(MILK, place, low, high)


def test_only_a_cost_that_falls_is_more_for_less():
    assert rate_sentence(MILK, (0, 2), -3) == (
        "Adding to the supply of dairy Dale and the demand of town Hull lowers L by 3 a unit: "
        "more is carried for less."
    )
    assert rate_sentence(replace(MILK, maximize=True), (0, 2), -3).endswith("lowers L by 3 a unit.")
    assert rate_sentence(MILK, (0, 2), math.inf).startswith("No plan could carry more")


def test_labels_stay_text():
    solution = solve(problem := with_labels(MILK, 1, {0: "<img src=x>"}))
    facts = watched(lambda watch: cell_facts(solution, (0, 0), watch))
    for markup in (
        cell_cards(problem, (0, 0), 35, facts),
        changes_table(problem, solution.x, 0 * solution.x),
    ):
        assert "<img" not in markup
        assert "&lt;img src=x&gt;" in markup


def test_a_total_is_offered_alone_unless_theorem_1_holds_it():
    assert list(variables(MILK, (0, 0))) == [COST, ALL_TOTALS, 0, 1]
    assert list(variables(EXAMPLES["classical"].problem, (0, 0))) == [COST, ALL_TOTALS]
    assert list(variables(EXAMPLES["products"].problem, (0, 0, 0))) == [COST, ALL_TOTALS, 2]


def test_a_lower_and_an_upper_limit_have_names_of_their_own():
    both = replace(MILK, margins=(*MILK.margins, Margin([2], [5, 5, 5], ">=")))
    labels = [variable.label for variable in variables(both, (0, 0)).values()]
    assert labels[2::2] == ["The supply of dairy Dale (M₁) alone", "The supply of dairy Dale (M₃) alone"]


def plotted_curves(problem):
    solution = solve(problem)
    for variable in variables(problem, some_cells(problem)[0]).values():
        curve = watched(lambda watch, variable=variable: variable.curve(solution, watch))
        if len(points := stops(curve, variable)) > 1:
            yield variable, curve, points, curve_figure(curve, points, points[0], variable, 600)


@pytest.mark.parametrize("seed", range(4))
def test_the_plotted_l_is_that_of_the_problem_that_a_click_adopts(seed):
    for variable, curve, points, figure in plotted_curves(degenerate_problem(seed)):
        assert set(curve.breakpoints) <= set(points)
        for n in (0, len(points) // 2, -1):
            assert figure["data"][0]["y"][n] == pytest.approx(
                flat_solve(variable.changed(points[n]))[1], abs=1e-6
            )


@pytest.mark.parametrize("seed", range(3))
def test_a_slider_has_distinct_stops_among_penalties_too(seed):
    for variable, curve, points, _ in plotted_curves(draw_problem(seed, feasible=True)):
        assert len(set(map(variable.written, points))) == len(points)
        assert math.isnan(curve.now) or curve.now in points
