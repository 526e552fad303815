"""What the numbers' animation is made of: sprites, poses, and the film that board.js plays."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from mtp_core.figures import svg
from mtp_core.words import compact

At = Mapping[int, int]
"""Positions (from 0) by the numbers that the indices had before any reduction."""

ROW = 32
"""The height of a cell, in the units of all sizes here. One unit is about one pixel."""
LINE = 17
GAP = 2
NUMBER_SIZE = 17
LABEL_SIZE = 14


class Screen(NamedTuple):
    """The room that a picture should fit, so that it stays readable once it is scaled."""

    name: str
    width: int
    height: int


WIDE = Screen("wide", 1100, 540)
NARROW = Screen("narrow", 530, 720)
SCREENS = (WIDE, NARROW)


@dataclass(frozen=True)
class Sprite:
    """A box with text. ``kind`` lists its classes in board.css.

    ``was`` stands struck out before the text, and ``note`` small after it. The rest is not drawn:
    ``at`` says which values of the indices it belongs to, a heading ``names`` some of these indices, and
    ``value`` is the number behind the text.
    """

    x: float
    y: float
    width: float
    height: float
    text: str = ""
    kind: str = "label"
    colour: str = ""
    note: str = ""
    was: str = ""
    at: At = field(default_factory=dict, compare=False)
    names: frozenset[int] = field(default=frozenset(), compare=False)
    value: float = field(default=0.0, compare=False)

    def marked(self, kind: str, **changes: Any) -> "Sprite":
        return replace(self, kind=f"{self.kind} {kind}", **changes)

    def naming(self, levels: Iterable[Iterable[int]]) -> "Sprite":
        return replace(self, names=frozenset(k for level in levels for k in level))

    def lies_in(self, at: At) -> bool:
        return at.items() <= self.at.items()


Key = tuple[Hashable, ...]
"""Names a sprite from pose to pose. Its first item is its role: ``cell``, ``total``, ``head`` and so on."""

Pose = dict[Key, Sprite]
"""One still. On the way to the next, sprites with the same key travel, and the others fade."""


class Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.bottom - self.top


def bounds(sprites: Iterable[Sprite]) -> Box:
    lefts, tops, rights, bottoms = zip(
        *((s.x, s.y, s.x + s.width, s.y + s.height) for s in sprites), strict=True
    )
    return Box(min(lefts), min(tops), max(rights), max(bottoms))


def shifted(pose: Pose, x: float, y: float) -> Pose:
    return {key: replace(sprite, x=sprite.x + x, y=sprite.y + y) for key, sprite in pose.items()}


def text_width(text: str, size: float = LABEL_SIZE) -> float:
    return svg.text_width(text, size)


def is_short(value: float) -> bool:
    """Whether a tile holds this number in full."""
    return compact(value, 6) == compact(value, 10)


def written(value: float) -> str:
    """A number for a tile: in full if it is short, as sums of money are, and otherwise rounded."""
    return compact(value, 6 if is_short(value) else 4)


def caption(x: float, y: float, text: str, kind: str = "formula") -> Sprite:
    """One line of text that starts at ``x``."""
    return Sprite(x, y, text_width(text, NUMBER_SIZE + 2), ROW, text, f"{kind} start")


def film(poses: Sequence[Pose]) -> dict[str, Any]:
    """The view box that holds all poses, and each pose as its changes to the one before."""
    numbers: dict[Key, int] = {}
    changes, before = [], Pose()
    for pose in poses:
        different = (key for key in before | pose if before.get(key) != pose.get(key))
        changes.append({numbers.setdefault(key, len(numbers)): _listed(pose.get(key)) for key in different})
        before = pose
    box = bounds(sprite for pose in poses for sprite in pose.values())
    return {
        "box": [round(v) for v in (box.left - 4, box.top - 4, box.width + 8, box.height + 8)],
        "poses": changes,
    }


def _listed(sprite: Sprite | None) -> list[Any] | None:
    if sprite is None:
        return None
    words = [sprite.kind, sprite.text, sprite.colour, sprite.note, sprite.was]
    while not words[-1]:
        words.pop()
    return [*map(round, (sprite.x, sprite.y, sprite.width, sprite.height)), *words]
