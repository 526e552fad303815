"""Solving for a room full of visitors: answers are remembered, and long solves take turns."""

import threading
from collections import OrderedDict
from collections.abc import Iterator
from contextlib import contextmanager

import streamlit as st

from mtp_core.problems.agreement import Comparison, first_disagreement
from mtp_core.problems.arrays import Array
from mtp_core.problems.problem import Problem
from mtp_core.solver.solution import Progress, Solution, SolverError, Status
from mtp_core.solver.solve import solve
from mtp_core.ui.shared import settings
from mtp_core.words import number

_QUICK_CELLS = 20_000
_QUICK_SECONDS = 1.0
_KEPT_SOLUTIONS = 256
_KEPT_CELLS = 3 * settings.MAX_CELLS

_turns = threading.BoundedSemaphore(settings.LONG_SOLVES)
_lock = threading.Lock()
_solutions: OrderedDict[Problem, Solution] = OrderedDict()


def solved(problem: Problem) -> Solution:
    """The solution of a problem. While it takes long, a progress bar stands at this place on the page."""
    # The place is taken on every run, so that what follows it does not move and start afresh.
    place = st.empty()
    solution = _remembered(problem)
    if solution is None and problem.cost.size <= _QUICK_CELLS:
        solution = _quick(problem, _QUICK_SECONDS)  # It never waits behind somebody's large one.
    solution = solution or _long(problem, place)
    _remember(problem, solution)
    return solution


def quick_plan(problem: Problem) -> Array | None:
    """A best plan if one is to be had at once. This draws nothing, so a callback may use it."""
    try:
        solution = _quick(problem, _QUICK_SECONDS / 2)
    except SolverError:
        return None
    return None if solution is None else solution.x


def disagreement(problem: Problem) -> Comparison | None:
    """The first pair that breaks Theorem 1. Many margins make many pairs, so the last answer is kept."""
    found: Comparison | None
    margins, found = st.session_state.get("agreement", (None, None))
    if margins != problem.margins:
        found = first_disagreement(problem)
        st.session_state["agreement"] = problem.margins, found
    return found


@contextmanager
def turn(place: st.delta_generator.DeltaGenerator) -> Iterator[None]:
    """Wait until long work may start. ``place`` is an ``st.empty()`` for progress, cleared afterwards."""
    while not _turns.acquire(timeout=0.3):
        place.progress(0.0, "Another large problem is under way. Yours starts when its turn comes.")
    try:
        yield
    except Exception:  # Streamlit's own way out of a script is no Exception, and must draw nothing more.
        place.empty()
        raise
    finally:
        _turns.release()
    place.empty()


def _quick(problem: Problem, seconds: float) -> Solution | None:
    """The finished solution, if it is remembered or is found within ``seconds``. This takes no turn."""
    solution = _remembered(problem) or solve(problem, time_limit=seconds)
    if solution.status is Status.TIME_LIMIT:
        return None
    _remember(problem, solution)
    return solution


def _long(problem: Problem, place: st.delta_generator.DeltaGenerator) -> Solution:
    # Streamlit stops a script only where it draws, so each update is also the way out for one who has left.
    def show(progress: Progress) -> None:
        text = f"{progress.phase}: {progress.seconds:.0f} s of at most {settings.TIME_LIMIT} s"
        if progress.best is not None:
            text += f". Best plan so far: {number(progress.best, 7)}"
        place.progress(min(progress.seconds / settings.TIME_LIMIT, 1.0), text)

    with turn(place):
        place.progress(0.0, "Solving")
        solution = _remembered(problem) or solve(problem, time_limit=settings.TIME_LIMIT, progress=show)
        _remember(problem, solution)
    return solution


def _remembered(problem: Problem) -> Solution | None:
    with _lock:
        return _solutions.get(problem)


def _remember(problem: Problem, solution: Solution) -> None:
    with _lock:
        _solutions[problem] = solution
        _solutions.move_to_end(problem)
        while len(_solutions) > _KEPT_SOLUTIONS or sum(p.cost.size for p in _solutions) > _KEPT_CELLS:
            _solutions.popitem(last=False)
