from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mtp_core.analysis.base import watched
from mtp_core.analysis.cell import cell_facts, more_for_less
from mtp_core.analysis.report import report
from mtp_core.problems.generate import generate
from mtp_core.schemes.scheme import Scheme
from mtp_core.solver.solve import solve
from mtp_core.teaching.examples.what_if import WHAT_IF
from tests.analysis.degenerate import degenerate_problem
from tests.analysis.references import flat_extreme, some_cells, stays_best, with_cost, with_more
from tests.reference import flat_solve

BRICKS, CLINIC = (example.problem for example in WHAT_IF)


@settings(max_examples=15)
@given(st.integers(0, 2**32))
def test_a_cell_asked_alone_gives_its_row_of_the_report(seed):
    solution = solve(problem := degenerate_problem(seed))
    cell = some_cells(problem)[0]
    facts = watched(lambda watch: cell_facts(solution, cell, watch))
    row = {key: column[cell] for key, column in report(solution).columns.items()}
    assert facts.in_best_plans == pytest.approx((row["least_in_best"], row["most_in_best"]))
    assert facts.in_any_plan == pytest.approx((row["least_in_any"], row["most_in_any"]))
    assert np.isnan(row["cost"]) or facts.costs == pytest.approx((row["cost_from"], row["cost_to"]))
    assert facts.rate == pytest.approx(row["marginal_cost"])
    assert np.isinf(facts.rate) or sum(facts.potentials) == pytest.approx(facts.rate, abs=1e-9)


def test_a_forbidden_cell_is_worth_allowing_below_its_lowest_cost():
    solution = solve(problem := with_cost(BRICKS, (1, 2), np.nan))
    low, _ = watched(lambda watch: cell_facts(solution, (1, 2), watch)).costs
    assert stays_best(with_cost(problem, (1, 2), low), solution.x)
    assert not stays_best(with_cost(problem, (1, 2), low - 0.01), solution.x)


def test_the_bricks_cost_less_where_more_are_fired_and_ordered():
    assert [flat_solve(with_more(BRICKS, (2, 0), more))[1] for more in (0, 15)] == [410, 350]
    expected = [min(flat_solve(with_more(BRICKS, cell, 1))[1] - 410, 0) for cell in np.ndindex(3, 3)]
    assert watched(lambda watch: more_for_less(solve(BRICKS), watch)).ravel().tolist() == expected
    assert "More for less: at 2 cells" in report(solve(BRICKS)).findings[1]


def test_a_negative_rate_is_no_paradox_where_cells_earn_money():
    earning = solve(replace(BRICKS, cost=BRICKS.cost - 20))
    assert not watched(lambda watch: more_for_less(earning, watch)).any()
    assert report(earning).findings == ["The plan is the only best one."]


def test_the_clinics_totals_give_ten_cells_away():
    found = report(solve(CLINIC))
    assert min(margin.values.min() for margin in CLINIC.margins) > 0
    assert np.count_nonzero(found.fixed) == 10
    assert [flat_extreme(CLINIC, (2, age, 0), -1) for age in (1, 2)] == [0, 0]
    assert not {"cost_from", "marginal_cost"} & found.columns.keys()
    assert "In whole numbers there are no cost ranges" in found.findings[1]


def test_a_report_out_of_time_says_so_and_leaves_blanks():
    found = report(solve(generate(Scheme.parse("1 2 3"), [8, 8, 8])), time_limit=1e-9)
    assert (found.complete, found.unique) == (False, None)
    assert np.isnan(found.columns["most_in_any"]).all()
    assert "time limit" in found.findings[-1]


def test_the_listener_can_stop_a_report():
    def leave(progress):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        report(solve(generate(Scheme.parse("1 2 3"), [12, 12, 12])), progress=leave)
