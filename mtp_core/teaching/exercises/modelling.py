"""From a story to its scheme: say what each of its totals is summed over."""

import math
import tomllib
from dataclasses import dataclass
from functools import cache
from html import escape
from importlib.resources import files

from mtp_core.problems.dice import Dice
from mtp_core.schemes.scheme import set_text
from mtp_core.teaching.exercises.exercise import Exercise, Field, Mark
from mtp_core.words import listed

_NOTHING = "nothing"


@dataclass(frozen=True)
class Story:
    """``totals`` gives, for the words of each total, the indices that it is given for."""

    indices: tuple[str, ...]
    setting: str
    cell: str
    totals: dict[str, tuple[str, ...]]


@cache
def stories() -> tuple[Story, ...]:
    text = files("mtp_core.teaching.exercises").joinpath("stories.toml").read_text(encoding="utf-8")
    return tuple(
        Story(
            tuple(story["indices"].split()),
            story["setting"],
            story["cell"],
            {words: tuple(kept.split()) for words, kept in story["totals"].items()},
        )
        for story in tomllib.loads(text)["story"]
    )


@dataclass(frozen=True)
class _Total:
    letter: str
    words: str
    kept: tuple[str, ...]
    summed: tuple[str, ...]
    terms: int

    @property
    def explained(self) -> str:
        given = f"one for each {listed(self.kept)}" if self.kept else "one for the whole plan"
        if not self.summed:
            return f"{self.letter} There is {given}. That is a single cell, so nothing is summed."
        return f"{self.letter} There is {given}. It adds up {self.terms} cells, over {listed(self.summed)}."

    def fault(self, chosen: set[str]) -> str:
        if _NOTHING in chosen and len(chosen) > 1:
            return f"In {self.letter}, “{_NOTHING}” cannot stand beside an index."
        chosen, lead = chosen - {_NOTHING}, f"{self.letter} is {self.words}."
        if chosen == set(self.summed):
            return ""
        if chosen == set(self.kept):
            return f"{lead} You named what it is given for. It is summed over what it does not tell apart."
        if extra := [name for name in self.kept if name in chosen]:
            return f"{lead} Each {extra[0]} has a number of its own, so {extra[0]} is not summed over."
        missed = next(name for name in self.summed if name not in chosen)
        return f"{lead} It does not tell one {missed} from another, so it adds them all up."


def model_story(s: int, dice: Dice) -> Exercise:
    story = dice.choice([story for story in stories() if len(story.indices) == s])
    names = dice.shuffled(story.indices)
    sizes = {name: dice.integer(2, 6) for name in story.indices}
    totals = []
    for letter, words in zip("abc", dice.shuffled(list(story.totals)), strict=False):
        kept = tuple(name for name in names if name in story.totals[words])
        summed = tuple(name for name in names if name not in kept)
        totals.append(_Total(f"({letter})", words, kept, summed, math.prod(map(sizes.__getitem__, summed))))
    sets = " ".join(set_text(frozenset(names.index(name) + 1 for name in total.summed)) for total in totals)
    numbers = listed(f"{name} as {k}" for k, name in enumerate(names, 1))
    scheme = f"With {numbers}, these sums are the scheme {sets}."

    def judge(*texts: str) -> Mark:
        faults = [
            fault for t, text in zip(totals, texts, strict=True) if (fault := t.fault(set(text.split())))
        ]
        if faults:
            return Mark(False, faults[0] + " Look at the others again, too." * (len(faults) > 1))
        return Mark(True, scheme)

    given = "".join(f"<li>{total.letter} {escape(total.words)}</li>" for total in totals)
    return Exercise(
        f"{story.setting.format(**sizes)} The plan x({', '.join(names)}) is {story.cell}. "
        "The three totals below are known. Over which indices is x summed in each?",
        f'<ul class="mtp-given">{given}</ul>',
        tuple(Field(f"{total.letter} sums over", (*names, _NOTHING), several=True) for total in totals),
        "Ask how many such numbers there are: one for each what? Every other index is summed over.",
        tuple(" ".join(total.summed) or _NOTHING for total in totals),
        (*(total.explained for total in totals), scheme),
        judge,
    )
