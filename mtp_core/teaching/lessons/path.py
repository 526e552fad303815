"""The guided path from the classical problem to the atlas. Statements and ideas are Markdown with LaTeX."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

from mtp_core.problems.problem import Problem
from mtp_core.teaching.examples import EXAMPLES
from mtp_core.teaching.examples.example import Example
from mtp_core.teaching.lessons import scenes
from mtp_core.teaching.lessons.scenes import Scene


@dataclass(frozen=True)
class Knob:
    """The one setting of a lesson's scene."""

    label: str
    values: tuple[float, ...]
    default: float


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
    make_scene: Callable[[Problem, float], Scene]
    knob: Knob | None = None
    practice: str = ""
    ours: str = ""


_FACTOR = Knob("c", (0.5, 1, 1.5, 2, 2.5, 3), 2)

_ALL = (
    Lesson(
        "classical",
        "The classical problem",
        r"Choose amounts $x_{i_1 i_2} \ge 0$, a **plan**, so that each row adds up to its supply, "
        r"each column to its demand, and the cost $L = \sum p_{i_1 i_2} x_{i_1 i_2}$ is least.",
        "Start with any plan. Shifting an amount round a cycle of cells, adding and taking in turn, keeps "
        "every total. When no cycle lowers the cost, the plan is the best. The tableau on the Solve page "
        "shows each step.",
        EXAMPLES["classical"],
        "Solve",
        scenes.improving,
        Knob("Improvements", (0, 1, 2), 0),
    ),
    Lesson(
        "schemes",
        "More indices: schemes",
        r"With $s$ indices there are many ways to add up. A **scheme** is a family of sets $M_1, \dots, M_t$ "
        r"of indices. For each set, the sums of $x$ *over* its indices are given: its **margin** $a_j$. "
        "We write a scheme as its sets, so the classical problem is `1 2`.",
        "In a drawing each index is a point. A set of one index is a circle round its point. A larger set is "
        "an arrow with two heads, and holds the points at its heads and those that it runs through.",
        EXAMPLES["four-index"],
        "Scheme",
        scenes.one_set,
        Knob("Set", (1, 2, 3, 4), 1),
        "drawing",
    ),
    Lesson(
        "theorem-1",
        "Theorem 1: margins must agree",
        "If a plan exists, any two margins agree once each is summed down to the indices that both keep.",
        r"Both are the same sum of the plan, the one over $M_a \cup M_b$, added up in two different orders.",
        EXAMPLES["four-index"],
        "Theorems",
        scenes.agreeing,
        Knob("Add to the first total", tuple(range(-5, 6)), 3),
        "margin",
    ),
    Lesson(
        "no-plan",
        "Agreeing is not enough",
        "Margins can agree in every pair and still have no plan. For some schemes, such as `1 2` and "
        "`12 13 23`, this cannot happen; the atlas says for which.",
        "Theorem 1 compares two margins at a time, but three can trap each other. Agreement is enough "
        "exactly when the sets of kept indices can be joined one by one without closing a ring (Vorob'ev's "
        "theorem). Here farm–town, town–grain and grain–farm close one.",
        EXAMPLES["no-plan"],
        "Solve",
        scenes.conflict,
        ours="Added: the paper says only that agreement is necessary.",
    ),
    Lesson(
        "theorem-2",
        "Theorem 2: drop a dependent margin",
        r"If $M_a \subseteq M_b$, the conditions of the larger set $M_b$ follow from those of $M_a$. "
        "Check that the two margins agree, then drop that of $M_b$.",
        r"Add the conditions of $M_a$ over the indices in $M_b \setminus M_a$. What comes out are the "
        "conditions of $M_b$.",
        EXAMPLES["dependent"],
        "Reduce",
        scenes.reducing,
        practice="theorems",
    ),
    Lesson(
        "theorem-3",
        "Theorem 3: split",
        "If some indices are in no set, the problem falls into one independent problem for each "
        "combination of their values.",
        "Nothing is summed over these indices, so no condition holds cells with two different values of "
        "them. The cost is a sum of parts, and each part can be made least alone.",
        EXAMPLES["split"],
        "Reduce",
        scenes.reducing,
        practice="theorems",
    ),
    Lesson(
        "theorem-4",
        "Theorem 4: merge indices",
        r"If each set holds all or none of $r \ge 2$ indices, and no index is in every set, they merge into "
        r"one index $l = i_1 + n_1(i_2 - 1) + n_1 n_2 (i_3 - 1) + \dots$",
        "Summing over all of these indices is summing over $l$, and keeping them all is keeping $l$. "
        "The cells only get new names, and division with remainder gives the old ones back.",
        EXAMPLES["merge"],
        "Reduce",
        scenes.reducing,
        practice="decode",
        ours="Corrected: our copy of the paper says “none”, where its proof needs “all or none”. "
        "Only this reading gives its count of eight schemes.",
    ),
    Lesson(
        "theorem-5",
        "Theorem 5: take the best cell",
        "If some indices are in every set, keep only the cheapest cell along them, at the cost "
        r"$q = \min p$. Solve that smaller problem, and put each amount on its cheapest cell.",
        "Every condition adds up whole lines along these indices. Moving an amount within its line "
        "changes no total, and moving it to the cheapest cell never costs more.",
        EXAMPLES["best"],
        "Reduce",
        scenes.reducing,
        practice="reduce",
    ),
    Lesson(
        "theorem-6",
        "Theorem 6: scale the margins",
        "Multiply all margins by $c > 0$. If $x$ was a best plan, $cx$ is one now, and costs $cL$.",
        r"It is a change of unit, from tonnes to kilograms. $x \mapsto cx$ pairs the old plans with the new "
        "ones and keeps their order by cost. It fails if plans must be whole numbers.",
        EXAMPLES["classical"],
        "Theorems",
        scenes.scaled_margins,
        _FACTOR,
        "predict",
    ),
    Lesson(
        "theorem-7",
        "Theorem 7: scale the costs",
        "Multiply all costs by $c > 0$. A best plan stays best, and costs $cL$.",
        "It is a change of currency. The plans are the same, and each costs $c$ times as much as before.",
        EXAMPLES["classical"],
        "Theorems",
        scenes.scaled_costs,
        _FACTOR,
        "predict",
    ),
    Lesson(
        "theorem-8",
        "Theorem 8: shift one condition",
        "Add any number $c$ to the costs of all cells of one condition, whose total is $a$. "
        "A best plan stays best, and costs $L + ca$.",
        "Every plan has exactly $a$ on these cells, so every plan's cost changes by the same $ca$. This is "
        "why the potentials of the tableau method work. It fails for a total that is only a limit.",
        EXAMPLES["classical"],
        "Theorems",
        scenes.shifted_costs,
        Knob("c", tuple(range(-3, 11)), 5),
        "predict",
    ),
    Lesson(
        "fractions",
        "Whole data, fractional plans",
        "With two indices, whole totals always allow a best plan in whole numbers. With three they may not.",
        "On a tableau each step only adds and subtracts amounts. With three indices the conditions can say "
        "that any two of three cells add up to 1, and then each of them is ½.",
        EXAMPLES["fractions"],
        "Solve",
        scenes.halves,
        ours="Added: the paper does not treat whole numbers.",
    ),
    Lesson(
        "atlas",
        "What is left: the atlas",
        "A scheme to which none of Theorems 2 to 5 applies is **non-reducible**. The **symmetric** "
        "schemes $T_m$, which have every set of $m$ indices, are all of this kind. The paper finds "
        "eight others with four indices.",
        "Each step removes a set or an index, so every reduction ends. There are finitely many families "
        "for each $s$: list them, strike out those that reduce, and keep one of each renumbering.",
        EXAMPLES["four-index"],
        "Atlas",
        scenes.plate,
        practice="reduce",
        ours="Reconstructed: our copy of the paper lacks its Figure 1. These drawings follow its rules.",
    ),
)

LESSONS = {lesson.key: lesson for lesson in _ALL}
"""By key, in the order of the path."""

SOURCE = """\
B. S. Verkhovskii, “Multidimensional linear programming problems of transportation type” (in Russian),
*Doklady Akademii Nauk SSSR* 151:3 (1963), 515–518. We worked from Ottmar Pertschi's German translation
(Stuttgart University Library, 1978). Theorems 1 to 8 are the paper's; the wording and the examples are ours.

- **Corrected.** Our copy prints Theorem 4 with “each set holds none of these indices”. Its proof needs “all
  or none”, and only that gives the paper's 8 asymmetric four-index schemes; as printed there would be 12.
- **Reconstructed.** Our copy lacks Figure 1 but describes it. Our drawings follow that description.
- **Added.** Limits (≤, ≥), forbidden cells, maximising, whole numbers, the tableau method, the atlas beyond
  four indices, when Theorem 1 is sufficient, and the number of independent conditions.
"""


@lru_cache(maxsize=128)
def scene(key: str, setting: float = 0) -> Scene:
    """The picture and sentence of a lesson, with its knob at ``setting``."""
    lesson = LESSONS[key]
    return lesson.make_scene(lesson.example.problem, setting)
