"""The kinds of exercise, and the codes that name each exercise for ever."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache, partial
from itertools import cycle, islice

from mtp_core.errors import InputError
from mtp_core.problems.dice import Dice
from mtp_core.teaching.exercises import modelling, on_numbers, on_schemes, on_tableaux, what_if
from mtp_core.teaching.exercises.exercise import Exercise
from mtp_core.teaching.tableau_method.starts import Start
from mtp_core.words import listed, quoted

VERSION = 1
MAX_SEED = 999_999_999
MAX_EXERCISES = 60


@dataclass(frozen=True)
class Kind:
    """Where a kind has several ``tasks``, the remainder of a code's seed says which one is set."""

    title: str
    tasks: Sequence[Callable[[Dice], Exercise]]


KINDS = {
    "start": Kind("Build a start", [partial(on_tableaux.build_start, rule) for rule in Start]),
    "improve": Kind("Improve a plan", [on_tableaux.improve_plan]),
    "whatif": Kind("What if?", [partial(what_if.ask, question) for question in what_if.QUESTIONS]),
    "model": Kind("Model a story", [partial(modelling.model_story, s) for s in (2, 3, 4)]),
    "drawing": Kind("Read a drawing", [on_schemes.read_drawing]),
    "theorems": Kind("Which theorems?", [on_schemes.which_theorems]),
    "reduce": Kind("Reduce to the end", [on_schemes.reduce_to_end]),
    "decode": Kind("Decode an index", [on_numbers.decode_index]),
    "margin": Kind("Find the bad margin", [on_numbers.find_margin]),
    "predict": Kind("Predict L", [on_numbers.predict_value]),
}


@dataclass(frozen=True)
class Code:
    """The name of an exercise in a link or on a worksheet.

    >>> Code.parse("v1-reduce-42") == Code("reduce", 42)
    True
    """

    kind: str
    seed: int

    def __post_init__(self) -> None:
        if self.kind not in KINDS:
            raise InputError(f"{quoted(self.kind)} is no kind of exercise. The kinds are {listed(KINDS)}.")
        if not 0 <= self.seed <= MAX_SEED:
            raise InputError(f"The seed is {self.seed:,}; it must be from 0 to {MAX_SEED:,}.")

    @classmethod
    def parse(cls, text: str) -> "Code":
        match = re.fullmatch(r"v([0-9]{1,4})-([a-z]+)-([0-9]{1,12})", text.strip().lower())
        if not match:
            raise InputError(f"{quoted(text)} is not the code of an exercise, such as {cls('reduce', 42)}.")
        if int(match[1]) != VERSION:
            raise InputError(
                f"This exercise is of version {match[1]}, and this release has version {VERSION}."
            )
        return cls(match[2], int(match[3]))

    def following(self) -> "Code":
        """The next exercise of the same kind. A class that starts from one link stays together."""
        return Code(self.kind, (self.seed + 1) % (MAX_SEED + 1))

    def __str__(self) -> str:
        return f"v{VERSION}-{self.kind}-{self.seed}"


@lru_cache(maxsize=512)
def exercise(code: Code) -> Exercise:
    """The exercise that a code names."""
    tasks = KINDS[code.kind].tasks
    return tasks[code.seed % len(tasks)](Dice(code.seed))


def series(count: int, seed: int, kinds: Sequence[str], first_task: int) -> list[Code]:
    """Exercises that take the ``kinds`` in turn, no two of them alike. Worksheets and homework rest on it.

    Each kind takes its tasks in turn too, from ``first_task`` on, whatever the ``seed``.
    """
    dice = Dice(seed)
    codes: dict[tuple[str, str], Code] = {}
    for kind in islice(cycle(kinds), count):
        tasks = len(KINDS[kind].tasks)
        turn = first_task + sum(code.kind == kind for code in codes.values())
        code = Code(kind, dice.integer(0, 999_999) * tasks + turn % tasks)
        while (look := (exercise(code).question, exercise(code).picture)) in codes:
            code = Code(kind, code.seed + tasks)
        codes[look] = code
    return list(codes.values())
