"""Time limits, progress and threads."""

import threading
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import highspy
import numpy as np
import pytest

from mtp_core.errors import InputError
from mtp_core.problems.generate import generate
from mtp_core.schemes.scheme import Scheme
from mtp_core.solver import watch
from mtp_core.solver.solve import solve
from tests.solver.awkward import assert_plan

SMALL = generate(Scheme.parse("1 2"), [3, 4])


class Left(BaseException):
    """What Streamlit raises in a script whose user has gone."""


def hard(sizes=(30, 30, 30), **changes):
    """With whole numbers, far more than a test's worth of branch and bound."""
    cost = np.random.default_rng(0).integers(1, 1000, sizes)
    return replace(generate(Scheme.parse("12 13 23"), sizes), cost=cost, **changes)


@pytest.mark.parametrize("limit", [0, -1, float("nan"), "5", True, [1]])
def test_a_bad_time_limit_is_refused(limit):
    with pytest.raises(InputError, match="time limit"):
        solve(SMALL, time_limit=limit)


@pytest.mark.parametrize("limit", [float("inf"), 10**400, np.float32(30), np.int64(30)])
def test_any_number_of_seconds_is_a_time_limit(limit):
    assert solve(SMALL, time_limit=limit).status == "optimal"


def test_only_a_problem_can_be_solved():
    with pytest.raises(InputError, match="needs a Problem, not dict"):
        solve(SMALL.to_dict())


def test_a_limit_that_passes_at_once_gives_no_plan():
    solution = solve(SMALL, time_limit=1e-12)
    assert (solution.status, solution.x, solution.objective) == ("time_limit", None, None)


def stop_at_first_plan(monkeypatch):
    """Let the time run out as soon as there is a plan and a bound, however fast this machine is."""
    remaining = property(lambda self: 0 if self.plan and self.bound > -np.inf else 60)
    monkeypatch.setattr(watch.Watch, "remaining", remaining)


@pytest.mark.parametrize("maximize", [False, True])
def test_the_time_limit_gives_the_best_whole_plan_and_a_bound(monkeypatch, maximize):
    problem, sign = hard(integer=True, maximize=maximize), -1 if maximize else 1
    stop_at_first_plan(monkeypatch)
    solution = solve(problem)
    assert solution.status == "time_limit"
    assert_plan(problem, solution.x, 0)
    assert solution.objective == (problem.cost * solution.x).sum()
    assert sign * solution.relaxation.objective - 1e-6 <= sign * solution.bound < sign * solution.objective
    assert "optimal" not in solution.message


def test_the_time_limit_brackets_a_fractional_optimum(monkeypatch):
    problem = replace(hard(), cost=np.indices((30, 30, 30)).prod(axis=0))
    optimum = solve(problem).objective
    stop_at_first_plan(monkeypatch)
    solution = solve(problem)
    assert solution.status == "time_limit"
    assert_plan(problem, solution.x, 1e-9)
    assert solution.bound <= optimum * (1 + 1e-9) <= solution.objective * (1 + 2e-9)


@pytest.mark.parametrize("problem", [hard(integer=True), generate(Scheme.parse("1 2 3"), [25] * 3)])
def test_progress_comes_on_the_callers_thread_and_can_stop_the_solve(monkeypatch, problem):
    monkeypatch.setattr(watch, "_REPORT_SECONDS", 0.002)
    threads, reports = set(), []

    def listen(progress):
        threads.add(threading.get_ident())
        reports.append(progress)
        if progress.bound is not None or (not problem.integer and len(reports) > 8):
            raise Left

    with pytest.raises(Left):
        solve(problem, progress=listen)
    assert threads == {threading.get_ident()}
    assert reports[-1].phase == ("Searching whole numbers" if problem.integer else "Solving")
    for thread in threading.enumerate():
        if thread.name.startswith("mtp-solver"):
            thread.join(60)
            assert not thread.is_alive()


def test_solves_on_several_threads_do_not_disturb_each_other():
    batch = [hard((n, n, n), integer=n < 6) for n in range(3, 15)]
    with ThreadPoolExecutor(6) as pool:
        together = [solution.objective for solution in pool.map(solve, batch)]
    assert together == [solve(problem).objective for problem in batch]


def test_a_thread_dismisses_the_linear_solvers_workers_once_before_it_ends(monkeypatch):
    reset, left = highspy.Highs.resetThreadScheduler, {}

    def watched_reset(blocking):
        before = highspy.Highs.getThreadSchedulerNumThreads()
        reset(blocking)
        after = highspy.Highs.getThreadSchedulerNumThreads()
        left.setdefault(threading.get_ident(), []).append((before > 0, after > 0))

    monkeypatch.setattr(highspy.Highs, "resetThreadScheduler", watched_reset)
    thread = threading.Thread(target=lambda: (solve(SMALL), solve(SMALL)))
    thread.start()
    thread.join()
    assert left[thread.ident] == [(True, False)]
