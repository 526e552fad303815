"""The named examples. Each makes one point."""

from mtp_core.problems.problem import Problem
from mtp_core.teaching.examples.atlas_stories import STORIES
from mtp_core.teaching.examples.course import COURSE
from mtp_core.teaching.examples.example import Example
from mtp_core.teaching.examples.puzzles import PUZZLES
from mtp_core.teaching.examples.what_if import WHAT_IF

_ALL = (*COURSE, *WHAT_IF, *PUZZLES)

EXAMPLES = {example.key: example for example in _ALL}
"""By key, in teaching order."""

OPENING = EXAMPLES["mills"]
"""The example that the app opens on."""


def example_of(problem: Problem) -> Example | None:
    """The example that this problem is, if it is one and unchanged."""
    return next((example for example in (*_ALL, *STORIES.values()) if example.problem == problem), None)
