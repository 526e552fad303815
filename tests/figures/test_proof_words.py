import re
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings

from mtp_core import Margin, solve
from mtp_core.figures.proof_words import cell_sentence, potentials_sentence, reasons
from mtp_core.teaching.examples import EXAMPLES
from tests.reference import flat_solve
from tests.strategies import problems


@settings(max_examples=40)
@given(problems(max_s=3, feasible=True, integer=False))
def test_a_cells_sum_is_right_and_forcing_a_unit_into_it_costs_what_is_said(problem):
    solution = solve(problem)
    if solution.proof is None:
        return
    reduced = solution.reduced_costs()
    cell = np.unravel_index(np.argmax(np.abs(np.nan_to_num(reduced))), problem.sizes)
    sentence = cell_sentence(problem, solution.potentials, reduced, solution.x, cell)
    if np.isnan(problem.cost[cell]):
        assert "forbidden" in sentence
        return
    left, right = re.search(r"potentials is (.*) = (\S+)\. ", sentence.replace("−", "-")).groups()
    cost, *terms = (float(term.strip("()")) for term in left.split(" - "))
    assert (cost, cost - sum(terms)) == pytest.approx((problem.cost[cell], float(right)), abs=1e-3)
    if said := re.search(r"(raise|lower) L by at least (\S+)\.$", sentence):
        least = np.zeros(problem.sizes)
        least[cell] = 1
        _, forced, _ = flat_solve(replace(problem, margins=[*problem.margins, Margin([], least, ">=")]))
        sign = 1 if said[1] == "raise" else -1
        assert forced is None or sign * (forced - solution.objective) >= float(said[2]) - 1e-3


def test_the_words_are_the_problems_own():
    classical = EXAMPLES["classical"].problem
    assert "each quarry gets a number u and each site a number v" in potentials_sentence(classical)
    steps = [text for _, text in reasons(classical, solve(classical).proof, "plan")]
    assert "all 7 totals" in steps[0]
    assert f"adds up to {flat_solve(classical)[1]:g}. No plan can cost less" in steps[2]
