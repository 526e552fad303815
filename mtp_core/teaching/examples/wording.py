"""The words in which to speak of a problem's margins."""

from mtp_core.problems.problem import Problem
from mtp_core.problems.text.sentences import Phrase, Wording
from mtp_core.teaching.examples import EXAMPLES
from mtp_core.teaching.examples.atlas_stories import STORIES
from mtp_core.teaching.examples.example import Example
from mtp_core.teaching.examples.puzzles import PUZZLES

_TYPED_IN = (
    Phrase("the supply of each source", "The supply of {source} is {total}"),
    Phrase("the demand of each destination", "The demand of {destination} is {total}"),
    Phrase("the load on each route", "The route {source} – {destination} carries {total}"),
)


def wording_of(problem: Problem) -> Wording:
    """That of the example that the problem is, or has come from by other numbers, sets or added indices."""
    names = [index.name for index in problem.indices]
    if names[:2] == ["source", "destination"]:
        return _TYPED_IN
    kin = [example for example in EXAMPLES.values() if _named(example, names, 2) and example not in PUZZLES]
    # These have common names, such as row and column, so two are not enough to know them by.
    kin += [example for example in (*PUZZLES, *STORIES.values()) if _named(example, names)]
    kin.sort(key=lambda example: (example.title != problem.title, example.problem.indices != problem.indices))
    return kin[0].wording if kin else ()


def _named(example: Example, names: list[str], first: int | None = None) -> bool:
    """Whether it has words, and these names begin with those of its indices: all, or the first few."""
    own = [index.name for index in example.problem.indices[:first]]
    return bool(example.wording) and own == names[: len(own)]
