"""What an example consists of."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from mtp_core.problems.index import Index
from mtp_core.problems.margin import Margin
from mtp_core.problems.problem import Problem
from mtp_core.problems.text.sentences import Phrase, Wording


@dataclass(frozen=True)
class Example:
    """A problem with the ``story`` behind its numbers and the ``point`` that it makes on its ``topic``.

    ``wording`` says its margins in the story's words.
    """

    key: str
    title: str
    topic: str
    story: str
    point: str
    problem: Problem
    wording: Wording = ()


def example(
    key: str,
    title: str,
    topic: str,
    story: str,
    point: str,
    labels: Mapping[str, str],
    cost: Sequence[Any],
    *margins: Margin,
    wording: Mapping[str, str] | None = None,
) -> Example:
    """``wording`` maps what a margin gives to one of its conditions, as in a ``Phrase``."""
    indices = [Index(name, words.split()) for name, words in labels.items()]
    problem = Problem(cost, margins, indices=indices, title=title)
    phrases = tuple(Phrase(*pair) for pair in (wording or {}).items())
    return Example(key, title, topic, story, point, problem, phrases)
