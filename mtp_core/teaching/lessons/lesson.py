"""What a lesson consists of."""

from collections.abc import Callable
from dataclasses import dataclass

from mtp_core.figures.player.chapters import Story
from mtp_core.figures.solid.arrangement import Condition
from mtp_core.problems.arrays import Array
from mtp_core.problems.problem import Problem
from mtp_core.teaching.examples.example import Example


@dataclass(frozen=True)
class Knob:
    """A task that is done by moving a slider."""

    task: str
    values: tuple[float, ...]
    default: float


@dataclass(frozen=True)
class Question:
    """A task that is done by choosing. The setting is the position of the chosen option."""

    task: str
    options: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class Solid:
    """The drawing and the solid, with the costs or a best plan."""

    problem: Problem
    plan: Array | None
    lit: Condition | None = None


@dataclass(frozen=True, eq=False)
class Film:
    """The player, and a chapter to play now."""

    story: Story
    play: int = 0


@dataclass(frozen=True)
class Scene:
    """A picture (HTML, unless it is live) and the reply to the learner, as plain text.

    ``right`` says whether the task is done, where that can be said.
    """

    picture: str | Solid | Film
    reply: str = ""
    right: bool | None = None


@dataclass(frozen=True)
class Lesson:
    """``page`` is where the example is best tried, and ``practice`` a kind of exercise that goes with it.

    ``ours`` says where we go beyond the paper, or against its text.
    """

    key: str
    title: str
    statement: str
    idea: str
    example: Example
    page: str
    make_scene: Callable[[Problem, float | None], Scene]
    task: Knob | Question
    practice: str = ""
    ours: str = ""
