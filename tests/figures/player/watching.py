"""Reading a film as the browser does."""

from typing import NamedTuple


class Seen(NamedTuple):
    x: int
    y: int
    width: int
    height: int
    kind: str
    text: str = ""
    colour: str = ""
    note: str = ""
    was: str = ""

    @property
    def value(self):
        return float(self.text.lstrip("≤≥").replace("−", "-").replace(",", "").replace("×", "nan"))


def poses(story, screen="wide"):
    """Each pose in full, by the sprites' numbers."""
    found, pose = [], {}
    for changes in story["films"][screen]["poses"]:
        pose = {key: sprite for key, sprite in (pose | changes).items() if sprite}
        found.append({key: Seen(*sprite) for key, sprite in pose.items()})
    return found


def chapter(story, n, screen="wide"):
    """The poses of a chapter, from the one that it starts on."""
    ends = story["films"][screen]["ends"]
    return poses(story, screen)[ends[max(n - 1, 0)] : ends[n] + 1]


def of_kind(pose, kind):
    """The sprites of a kind, in reading order."""
    return sorted((s for s in pose.values() if kind in s.kind.split()), key=lambda s: (s.y, s.x))


def overlap(a, b):
    across = min(a.x + a.width, b.x + b.width) - max(a.x, b.x)
    return across > 1 and min(a.y + a.height, b.y + b.height) - max(a.y, b.y) > 1


def inside(sprite, box):
    return (
        box.x <= sprite.x + sprite.width / 2 <= box.x + box.width and box.y <= sprite.y <= box.y + box.height
    )
