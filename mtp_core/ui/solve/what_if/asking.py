"""Asking for a room full of visitors: answers are remembered, and long searches take turns."""

import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

import streamlit as st

from mtp_core.analysis.base import watched
from mtp_core.solver.solution import Progress, Solution, SolverError
from mtp_core.solver.watch import TimeUp, Watch
from mtp_core.ui.shared import parts, settings, solving

T = TypeVar("T")

QUICK_CELLS = 20_000
_QUICK_SECONDS = 1.0
_KEPT_ANSWERS = 1024
_KEPT_CELLS = 4 * settings.MAX_CELLS


@dataclass(frozen=True)
class Answer(Generic[T]):
    """What a search found, or the ``excuse`` for finding nothing."""

    value: T | None
    excuse: str = ""


_lock = threading.Lock()
_answers: OrderedDict[Hashable, tuple[Answer[Any], int]] = OrderedDict()


def ask(solution: Solution, question: Hashable, work: Callable[[Watch], T]) -> Answer[T]:
    """The answer to a question. Its progress, or its excuse, stands at this place on the page."""
    place = st.empty()
    quick = _QUICK_SECONDS if solution.problem.cost.size <= QUICK_CELLS else 0
    answer = at_once(solution, question, work, quick) or in_turn(
        solution, question, place, lambda show: watched(work, settings.TIME_LIMIT, show)
    )
    if answer.excuse:
        place.warning(parts.plain(answer.excuse), icon=":material/info:")
    return answer


def at_once(
    solution: Solution, question: Hashable, work: Callable[[Watch], T], seconds: float
) -> Answer[T] | None:
    """The answer if it is known, or is found in so many seconds. What failed once is not tried again."""
    if (known := recall(solution, question)) or not seconds or recall(solution, (question, seconds)):
        return known
    with suppress(TimeUp, SolverError):
        return remember(solution, question, Answer(watched(work, seconds)))
    remember(solution, (question, seconds), Answer(None))
    return None


def in_turn(
    solution: Solution,
    question: Hashable,
    place: st.delta_generator.DeltaGenerator,
    work: Callable[[Callable[[Progress], None]], T],
) -> Answer[T]:
    """Wait for a turn, then do work that reports its progress and keeps to the time limit."""

    def show(progress: Progress) -> None:
        text = f"{progress.phase}. {progress.seconds:.0f} s of at most {settings.TIME_LIMIT} s"
        place.progress(min(progress.seconds / settings.TIME_LIMIT, 1.0), text)

    with solving.turn(place):
        try:
            answer = recall(solution, question) or Answer(work(show))
        except TimeUp:
            answer = Answer(None, f"This was not found within the time limit of {settings.TIME_LIMIT} s.")
        except SolverError as error:
            answer = Answer(None, str(error))
        return remember(solution, question, answer)


def recall(solution: Solution, question: Hashable) -> Answer[Any] | None:
    key = solution.problem.fingerprint, question
    with _lock:
        if key not in _answers:
            return None
        _answers.move_to_end(key)
        return _answers[key][0]


def remember(solution: Solution, question: Hashable, answer: Answer[T]) -> Answer[T]:
    # A report holds an array for each of its columns; other answers hold one at most.
    cells = solution.problem.cost.size * len(getattr(answer.value, "columns", "1"))
    with _lock:
        _answers[solution.problem.fingerprint, question] = answer, min(cells, _KEPT_CELLS // 2)
        while len(_answers) > _KEPT_ANSWERS or sum(size for _, size in _answers.values()) > _KEPT_CELLS:
            _answers.popitem(last=False)
    return answer
