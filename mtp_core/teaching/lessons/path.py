"""The guided path from the classical problem to the atlas. Statements and ideas are Markdown with LaTeX."""

from functools import lru_cache

from mtp_core.teaching.examples import EXAMPLES
from mtp_core.teaching.lessons import mills, scenes
from mtp_core.teaching.lessons.lesson import Knob, Lesson, Question, Scene

_FACTORS = (0.5, 1, 1.5, 2, 2.5, 3)
_SINGLES = ((1,), (2,), (3,))
_PAIRS = ((1, 2), (1, 3), (2, 3))
_OATS = (10, 30, 40)
_CASTLE = {"mill": "Castle", "town": "Dijon", "product": "flour", "mode": "road"}

_ALL = (
    Lesson(
        "classical",
        "Two indices, two circles",
        "You know this table: its rows add up to the supplies, and its columns to the demands. The drawing "
        "says the same. Each index is a **point**. A **circle** means: *add over this index, and the total "
        "is given*.",
        r"The indices are called $i_1$ and $i_2$ for short. The amounts $x \ge 0$ in the cells are a "
        r"**plan**. Of all plans that meet the totals we want the one with the least cost, "
        r"${L = \sum p \cdot x}$. The tableau method on the Solve page finds it.",
        mills.TABLE,
        "Solve",
        scenes.finding_the_mark(0, **_CASTLE),
        Question("Tap both circles. Which gives all that Castle sends?", scenes.marks(mills.TABLE.problem)),
    ),
    Lesson(
        "lines",
        "A third index: lines",
        "Now the mills send flour and bran. The table gets a layer for each product, and becomes a solid. "
        "A **circle** still adds over one index, so it adds up a **line** of cells: a row, a column, or a "
        "pillar through the layers.",
        "Each circle gives a whole table of totals, one for each line. They stand on the side of the solid "
        "that the lines run towards.",
        mills.LINES,
        "Scheme",
        scenes.finding_the_mark(2, **_CASTLE),
        Question(
            "Which circle gives the load on the road from Castle to Dijon, flour and bran together?",
            scenes.marks(mills.LINES.problem),
        ),
    ),
    Lesson(
        "walls",
        "Arrows: walls",
        "The same solid can have coarser totals. An **arrow** joins points, and means: *add over all these "
        "indices at once*. With two of them it adds up a whole **wall** of cells.",
        "The same three indices make another problem with arrows than with circles. Both kinds may be "
        "mixed. What a problem is like depends on its drawing more than on its numbers.",
        mills.WALLS,
        "Scheme",
        scenes.finding_the_mark(0, **_CASTLE),
        Question("Tap the arrows. Which gives all that Castle sends?", scenes.marks(mills.WALLS.problem)),
    ),
    Lesson(
        "schemes",
        "A fourth index: schemes",
        "Each load now goes by road or by rail: one solid for each mode. An arrow also adds over the points "
        "that it runs through. The indices of one circle or arrow are a **set**, its totals are a "
        "**margin**, and all the sets together are the **scheme**.",
        r"The paper numbers the indices $i_1, i_2, \dots$ and the sets $M_1, M_2, \dots$ Here town and mode "
        r"make $M_1 = \{2, 4\}$. We write a scheme as its sets: this one is `13 24 123`, and the classical "
        "problem is `1 2`. Each single total is one **condition**. Eight theorems follow.",
        mills.MODES,
        "Scheme",
        scenes.finding_the_mark(2, **_CASTLE),
        Question("Which arrow gives all that goes by road?", scenes.marks(mills.MODES.problem)),
        "drawing",
    ),
    Lesson(
        "theorem-1",
        "Theorem 1: agreement",
        "Supply must equal demand, and so with more indices: if a plan exists, any two margins agree once "
        "each is summed down to the indices that both keep.",
        r"Both are the same sum of the plan, the one over $M_a \cup M_b$, added up in two different orders.",
        mills.LINES,
        "Theorems",
        scenes.agreeing,
        Knob("Change River's flour until the sums meet.", tuple(range(44, 55)), 51),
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
        scenes.trapped(_OATS),
        Question(
            "Fen has 50 of oats, and its road to Ely carries 10. How much of them must go to Diss, at least?",
            tuple(map(str, _OATS)),
        ),
        ours="Added: the paper says only that agreement is necessary.",
    ),
    Lesson(
        "theorem-2",
        "Theorem 2: drop a margin",
        r"Totals that are sums of other totals say nothing new. So if one set lies inside another, "
        r"$M_a \subseteq M_b$, check that their margins agree, and drop that of the larger set $M_b$.",
        r"Add the conditions of $M_a$ over the indices in $M_b \setminus M_a$. What comes out are the "
        "conditions of $M_b$.",
        EXAMPLES["dependent"],
        "Reduce",
        scenes.dropping,
        Question("Which margin says nothing new?", scenes.margin_options(EXAMPLES["dependent"].problem)),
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
        scenes.picking_indices(_SINGLES),
        Question(
            "Which index does no total add over?", scenes.index_options(EXAMPLES["split"].problem, _SINGLES)
        ),
        practice="theorems",
    ),
    Lesson(
        "theorem-4",
        "Theorem 4: merge indices",
        "If each set holds all or none of some indices, and no index is in every set, they merge into one "
        "index $l$, which runs through all their combinations.",
        "Summing over all of these indices is summing over $l$, and keeping them all is keeping $l$. "
        r"The cells only get new names, $l = i_1 + n_1(i_2 - 1) + \dots$, and division with remainder gives "
        "the old ones back.",
        EXAMPLES["merge"],
        "Reduce",
        scenes.picking_indices(_PAIRS),
        Question(
            "Which two indices are always added over together?",
            scenes.index_options(EXAMPLES["merge"].problem, _PAIRS),
        ),
        practice="decode",
        ours="Corrected: our copy of the paper says “none”, where its proof needs “all or none”. "
        "Only this reading gives its count of eight schemes.",
    ),
    Lesson(
        "theorem-5",
        "Theorem 5: the best cell",
        "If some indices are in every set, keep only the cheapest cell along them, at the cost "
        r"$q = \min p$. Solve that smaller problem, and put each amount on its cheapest cell.",
        "Every condition adds up whole lines along these indices. Moving an amount within its line "
        "changes no total, and moving it to the cheapest cell never costs more.",
        EXAMPLES["best"],
        "Reduce",
        scenes.picking_indices(_SINGLES),
        Question(
            "Which index does every total add over?", scenes.index_options(EXAMPLES["best"].problem, _SINGLES)
        ),
        practice="reduce",
    ),
    Lesson(
        "theorem-6",
        "Theorem 6: scale totals",
        "Multiply all totals by $c > 0$. If $x$ was a best plan, $cx$ is one now, and costs $cL$.",
        r"It is a change of unit, from tonnes to kilograms. $x \mapsto cx$ pairs the old plans with the new "
        "ones and keeps their order by cost. It fails if plans must be whole numbers.",
        EXAMPLES["classical"],
        "Theorems",
        scenes.scaled_margins,
        Knob("Move c. Which numbers change?", _FACTORS, 2),
        "predict",
    ),
    Lesson(
        "theorem-7",
        "Theorem 7: scale costs",
        "Multiply all costs by $c > 0$. A best plan stays best, and costs $cL$.",
        "It is a change of currency. The plans are the same, and each costs $c$ times as much as before.",
        EXAMPLES["classical"],
        "Theorems",
        scenes.scaled_costs,
        Knob("Move c. Does any amount change?", _FACTORS, 2),
        "predict",
    ),
    Lesson(
        "theorem-8",
        "Theorem 8: shift costs",
        "Add any number $c$ to the costs of all cells of one condition, whose total is $a$. "
        "A best plan stays best, and costs $L + ca$.",
        "Every plan has exactly $a$ on these cells, so every plan's cost changes by the same $ca$. This is "
        "why the potentials of the tableau method work. It fails for a total that is only a limit.",
        EXAMPLES["classical"],
        "Theorems",
        scenes.shifted_costs,
        Knob("Move c. Can you make Ridge send elsewhere?", tuple(range(-3, 11)), 5),
        "predict",
    ),
    Lesson(
        "fractions",
        "Fractional plans",
        "With two indices, whole totals always allow a best plan in whole numbers. With three they may not.",
        "On a tableau each step only adds and subtracts amounts. With three indices the conditions can say "
        "that any two of three cells add up to 1, and then each of them is ½.",
        EXAMPLES["fractions"],
        "Solve",
        scenes.halves,
        Question("The best plan moves half cranes. What will whole ones cost?", ("less", "the same", "more")),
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
        Question("To which of these schemes does no theorem apply?", scenes.CANDIDATES),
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
def scene(key: str, setting: float | None = None) -> Scene:
    """The picture and reply of a lesson, with its knob at ``setting`` or with that option chosen."""
    lesson = LESSONS[key]
    return lesson.make_scene(lesson.example.problem, setting)
