"""The exercises on tableaux, held to the flat LP and to the rules, from the numbers in their pictures."""

import re
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pytest

from mtp_core.analysis.ranges import cost_ranges, marginal_costs, other_optimum
from mtp_core.errors import InputError
from mtp_core.solver.solve import solve
from mtp_core.teaching.exercises.catalogue import Code, exercise
from mtp_core.teaching.tableau_method.starts import Start
from mtp_core.teaching.typed import table_cells, table_text
from tests.reference import flat_solve
from tests.teaching.tableau_method.by_hand.test_attempt import by_the_rule
from tests.teaching.tableau_method.test_method import classical

MILLS, TOWNS = ["North", "East", "South"], ["Ayr", "Ely", "Hull", "York"]
RULES = {"north-west": Start.NORTH_WEST, "least-cost": Start.LEAST_COST, "Vogel": Start.VOGEL}


def pictured(made):
    """The costs, the supply and the demand, as a student reads them."""
    numbers = [int(text) for text in ElementTree.fromstring(made.picture).itertext() if text.isdigit()]
    return np.reshape(numbers[:12], (3, 4)), np.array(numbers[12:15]), np.array(numbers[15:19])


def typed(plan, cost):
    return [table_text([str(int(x)) if x else "" for x in row] for row in plan), f"{(plan * cost).sum():g}"]


def all_starts(cost, supply, demand, rule):
    if not supply.any():
        return {(0,) * 12}
    found = set()
    for i, j in by_the_rule(cost, rule, np.flatnonzero(supply), np.flatnonzero(demand)):
        step = np.zeros((3, 4), int)
        step[i, j] = min(supply[i], demand[j])
        rests = all_starts(cost, supply - step.sum(axis=1), demand - step.sum(axis=0), rule)
        found |= {tuple(step.ravel() + rest) for rest in rests}
    return found


def test_every_start_by_the_rule_is_accepted_and_no_other_rules():
    tied = 0
    for made in (exercise(Code("start", seed)) for seed in range(25)):
        cost, *totals = pictured(made)
        [asked] = (rule for word, rule in RULES.items() if word in made.question)
        right = all_starts(cost, *totals, asked)
        tied += len(right) > 1
        in_the_key = {int(n.replace(",", "")) for n in re.findall(r"[\d,]{3,}\b", " ".join(made.working[6:]))}
        assert in_the_key == {cost.ravel() @ plan for plan in right}
        for plan in set().union(*(all_starts(cost, *totals, rule) for rule in Start)):
            mark = made.check(typed(np.reshape(plan, (3, 4)), cost))
            assert mark.right == (plan in right)
            assert mark.right or re.search(r"It takes \d+, and you have \d+ there", mark.reason)
    assert tied


@pytest.mark.parametrize("seed", range(15))
def test_any_optimum_is_accepted_and_the_given_start_is_not(seed):
    made = exercise(Code("improve", seed))
    cost, supply, demand = pictured(made)
    _, value, plan = flat_solve(classical(cost, supply, demand))
    assert made.check(typed(plan.round(), cost)).right and made.answer[1] == f"{value:g}"
    assert "L is not 1" in made.check([made.answer[0], "1"]).reason
    start = np.zeros((3, 4))
    for cell, amount in made.attempt.stage.frame.amounts.items():
        start[cell] = amount
    assert f"L = {(start * cost).sum():,g}." in made.question
    assert "has p − u − v = −" in made.check(typed(start, cost)).reason
    start[0, 0] += 1
    assert f"row North add up to {supply[0] + 1}, not" in made.check(typed(start, cost)).reason


def test_a_plan_that_cannot_be_read_is_named_by_its_cell():
    made = exercise(Code("start", 1))
    cells = table_cells(made.answer[0])
    cells[1][2] = "ten"
    with pytest.raises(InputError, match="East → Hull: “ten” is not a number"):
        made.check([table_text(cells), "5"])
    with pytest.raises(InputError, match="3 rows of 4"):
        made.check(["1 2 | 3", "5"])


def named_cell(question):
    return tuple(next(k for k, name in enumerate(names) if name in question) for names in (MILLS, TOWNS))


def number(text, none):
    return none if text == "none" else float(text.replace("−", "-"))


def whatifs(word):
    made = [made for seed in range(36) if word in (made := exercise(Code("whatif", seed))).question]
    assert len(made) > 5
    return [(each, classical(*pictured(each))) for each in made]


def test_a_plan_stays_optimal_to_the_end_of_a_range_and_no_further():
    for made, problem in whatifs("Between which"):
        cell, solution = named_cell(made.question), solve(problem)
        limits = number(made.answer[0], -np.inf), number(made.answer[1], np.inf)
        assert limits == pytest.approx([side[cell] for side in cost_ranges(solution)])
        for limit, outwards in zip(limits, (-0.5, 0.5), strict=True):
            for beyond in (False, True)[: 1 + int(np.isfinite(limit))]:
                cost = problem.cost.copy()
                cost[cell] = np.clip(limit, -999, 999) + outwards * beyond
                assert (
                    flat_solve(replace(problem, cost=cost))[1] < (cost * solution.x).sum() - 1e-6
                ) == beyond
        assert made.check([text.replace("none", "∞") for text in made.answer]).right
        assert not made.check(made.answer[::-1]).right


def test_the_marginal_cost_is_what_solving_again_gives():
    for made, problem in whatifs("one unit more"):
        cell, (cost, supply, demand) = named_cell(made.question), pictured(made)
        more = classical(cost, supply + np.eye(3)[cell[0]], demand + np.eye(4)[cell[1]])
        change = flat_solve(more)[1] - flat_solve(problem)[1]
        assert [change, marginal_costs(solve(problem))[cell]] == pytest.approx(
            [number(made.answer[0], None)] * 2
        )
        assert "the cell's own cost" in made.check([str(cost[cell])]).reason


def test_a_plan_is_called_unique_when_no_nudge_of_the_costs_moves_it():
    verdicts = []
    for made, problem in whatifs("only optimal"):
        nudge = np.random.default_rng(0).random((3, 4)) / 100
        plans = [flat_solve(replace(problem, cost=problem.cost + sign * nudge))[2] for sign in (1, -1)]
        verdicts.append(unique := made.answer[1] == "yes")
        assert unique == np.allclose(*plans) == (other_optimum(solve(problem)) is None)
        assert not made.check([made.answer[0], "no" if unique else "yes"]).right
    assert len(set(verdicts)) == 2
