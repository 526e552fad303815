"""Who would have each small scheme of the atlas. These examples open from their entries, not the menu."""

import tomllib
from importlib.resources import files
from typing import Any

from mtp_core.problems.dice import Dice
from mtp_core.problems.margin import Margin
from mtp_core.problems.text.sentences import Phrase
from mtp_core.teaching.examples.example import Example, example
from mtp_core.teaching.examples.puzzles import SUDOKU

_TOLD = files("mtp_core.teaching.examples").joinpath("atlas_stories.toml").read_text(encoding="utf-8")


def _story(name: str, told: dict[str, Any]) -> Example:
    """Each margin sums over the indices that its sentence does not name."""
    labels, dice = told["indices"], Dice(told["seed"])
    sizes = [len(words.split()) for words in labels.values()]
    (least, most, unit), (cheapest, dearest) = told["amounts"], told["costs"]
    plan, cost = unit * dice.integers(least, most, sizes), dice.integers(cheapest, dearest, sizes)
    margins = []
    for pair in told["totals"].items():
        axes = tuple(axis for axis, index in enumerate(labels) if index not in Phrase(*pair).kept)
        margins.append(Margin([axis + 1 for axis in axes], plan.sum(axis=axes)))
    words = told["title"], f"atlas entry {name}", told["story"], told["point"]
    return example(name, *words, labels, cost.tolist(), *margins, wording=told["totals"])


STORIES = {name: _story(name, told) for name, told in tomllib.loads(_TOLD).items()} | {"5A5": SUDOKU}
"""By the entry's name. Each has its entry's numbering, and its order of sets."""

TITLES = {name: story.title for name, story in STORIES.items()}
