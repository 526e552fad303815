"""The data that player.js plays."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import accumulate
from typing import Any, NamedTuple

from mtp_core.figures.player.sprites import Pose, Screen, film

Story = dict[str, Any]


@dataclass(frozen=True)
class Chapter:
    """What is shown for one stretch of the slider.

    ``above``, ``tab``, ``title`` and ``sentence`` are plain text, and the other texts HTML. ``motion``
    numbers the drawing's motion, which ``reverse`` plays backwards, and ``copies`` counts the subproblems at
    its two ends. ``taken`` lists the theorems used so far; ``options`` apply next.
    """

    above: str
    tab: str
    title: str
    sentence: str
    details: str = ""
    facts: str = ""
    key: str = ""
    legend: str = ""
    motion: int = 0
    copies: tuple[int, int] = (1, 1)
    reverse: bool = False
    ending: bool = False
    taken: tuple[int, ...] = ()
    options: tuple[int, ...] = ()


class Reel(NamedTuple):
    """The ``poses`` of each chapter on one screen, and a ``note`` on what they leave out."""

    poses: Sequence[Sequence[Pose]]
    note: str = ""


def told(chapters: Sequence[Chapter], reels: Mapping[Screen, Reel]) -> Story:
    """The chapters, and for each screen one film of all their poses with the pose on which each ends.

    As there is one film, a chapter cannot but start from the picture on which the last one ended.
    """
    films = {
        screen.name: film([pose for chapter in reel.poses for pose in chapter])
        | {"ends": [count - 1 for count in accumulate(map(len, reel.poses))], "note": reel.note}
        for screen, reel in reels.items()
    }
    return {"chapters": [vars(chapter) for chapter in chapters], "films": films}


def chapter_of(story: Story, theorem: object) -> int:
    """The first chapter that applies a theorem, or 0."""
    above = [chapter["above"] for chapter in story["chapters"]]
    return above.index(f"Theorem {theorem}") if f"Theorem {theorem}" in above else 0
