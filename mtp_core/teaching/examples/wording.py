"""The words in which to speak of a problem's margins."""

from mtp_core.problems.problem import Problem
from mtp_core.problems.wording import Phrase, Wording
from mtp_core.teaching.examples import EXAMPLES

_TYPED_IN = (
    Phrase("the supply of each source", "The supply of {source} is {total}"),
    Phrase("the demand of each destination", "The demand of {destination} is {total}"),
)


def wording_of(problem: Problem) -> Wording:
    """That of the example that the problem is, or has come from by other numbers, sets or added indices."""
    names = [index.name for index in problem.indices]
    if names[:2] == ["source", "destination"]:
        return _TYPED_IN
    kin = [
        example
        for example in EXAMPLES.values()
        if example.wording and [index.name for index in example.problem.indices[:2]] == names[:2]
    ]
    kin.sort(key=lambda example: (example.title != problem.title, example.problem.indices != problem.indices))
    return kin[0].wording if kin else ()
