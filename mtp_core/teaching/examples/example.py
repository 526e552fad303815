"""What an example consists of."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from mtp_core.problems.index import Index
from mtp_core.problems.margin import Margin
from mtp_core.problems.problem import Problem


@dataclass(frozen=True)
class Example:
    """A problem with the ``story`` behind its numbers and the ``point`` that it makes on its ``topic``."""

    key: str
    title: str
    topic: str
    story: str
    point: str
    problem: Problem


def example(
    key: str,
    title: str,
    topic: str,
    story: str,
    point: str,
    labels: Mapping[str, str],
    cost: Sequence[Any],
    *margins: Margin,
) -> Example:
    indices = [Index(name, words.split()) for name, words in labels.items()]
    return Example(key, title, topic, story, point, Problem(cost, margins, indices=indices, title=title))
