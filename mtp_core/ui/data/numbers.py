"""The costs and margins in grids, slice by slice."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

import streamlit as st

from mtp_core.figures.cards import chip
from mtp_core.problems.edits.entries import with_margin
from mtp_core.problems.problem import Problem
from mtp_core.problems.text.naming import margin_words, place_name
from mtp_core.problems.text.sentences import capitalised, margin_phrase, side
from mtp_core.schemes.scheme import Relation
from mtp_core.teaching.examples.wording import wording_of
from mtp_core.ui.data import balance, grids, shaping
from mtp_core.ui.data.edits import bound
from mtp_core.ui.data.grids import Entry, Grid
from mtp_core.ui.scheme import questions
from mtp_core.ui.shared import parts, state
from mtp_core.words import abbreviated, shortened, subscript

WINDOW = 30
"""A grid holds at most this many rows and columns."""

_MOST_MARGINS = 4
_NARROWEST = 290


@dataclass(frozen=True)
class _View:
    """The index numbers, rows and columns first, and the position chosen along each."""

    order: Sequence[int]
    positions: Mapping[int, int]

    def window(self, k: int, size: int) -> range:
        start = min(self.positions[k], max(size - WINDOW, 0))
        return range(start, min(start + WINDOW, size))


def show(problem: Problem) -> None:
    shaping.new_problem()
    # A two-index problem is shown as the textbook tableau, with its totals along the edges.
    with st.container(horizontal=True, vertical_alignment="bottom", key="view"):
        view = _choose_view(problem)
        margins = _choose_margins(problem)
    edges = [j for j in margins if side(problem, j)]
    with st.container(horizontal=True, gap="medium"):
        for j in [None, *(j for j in margins if j not in edges)]:
            _card(problem, j, view, edges)
        if edges:
            with st.container(width=_NARROWEST + 30, gap="xsmall"):
                for j in edges:
                    _edge_card(problem, j)
    balance.show(problem)
    if remark := state.take_remark():
        st.info(remark, icon=":material/info:")
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        if st.button("Solve it", type="primary"):
            state.open_page("Solve")
        shaping.buttons(problem)
        for label, field in (("Maximise", "maximize"), ("Whole numbers", "integer")):
            st.toggle(label, getattr(problem, field), **bound(field, partial(_with_flag, field)))
    st.caption(
        "Click a cell and type, or paste a block from a spreadsheet. To forbid a route, "
        "type x or delete its cost."
    )
    questions.show(problem)


def _with_flag(field: str, problem: Problem, value: bool) -> Problem:
    return replace(problem, maximize=value) if field == "maximize" else replace(problem, integer=value)


def _choose_view(problem: Problem) -> _View:
    order = list(range(1, problem.scheme.s + 1))
    shape = f"data {problem.sizes}"
    if len(order) > 2:
        for slot, label in enumerate(("Rows", "Columns")):
            chosen = st.selectbox(
                label,
                order[slot:],
                format_func=lambda k: problem.indices[k - 1].name,
                key=f"{shape} {label} {order[:slot]}",
                width=parts.CONTROL_WIDTH,
            )
            order.insert(slot, order.pop(order.index(chosen)))
    positions = dict.fromkeys(order, 0)
    for k in order:
        index = problem.indices[k - 1]
        if k not in order[:2] and index.size > 1:
            positions[k] = parts.position(index, f"{shape} at {k}")
        elif index.size > WINDOW:
            label = parts.plain(f"{shortened(index.name, 20)}: {WINDOW} of {index.size:,}, from")
            last = index.size - WINDOW + 1
            positions[k] = st.number_input(label, 1, last, 1, WINDOW, key=f"{shape} from {k}", width=210) - 1
    return _View(order, positions)


def _choose_margins(problem: Problem) -> Sequence[int]:
    count = len(problem.margins)
    if count <= _MOST_MARGINS:
        return range(count)
    chosen = st.selectbox(
        f"Margin (one of {count})",
        range(count),
        format_func=lambda j: f"M{subscript(j + 1)}: {margin_words(problem, j)}",
        key=f"data margin of {count}",
        width=2 * parts.CONTROL_WIDTH,
    )
    return [chosen]


def _kept(problem: Problem, j: int | None) -> tuple[int, ...]:
    s = problem.scheme.s
    return tuple(range(1, s + 1)) if j is None else problem.margins[j].kept(s)


def _card(problem: Problem, j: int | None, view: _View, edges: Sequence[int]) -> None:
    """The costs (``j`` is ``None``) or a margin."""
    grid = _grid(problem, j, view)
    if j is None:
        grid = _with_edges(problem, grid, view, edges)
    key = "costs" if j is None else f"margin{j + 1}"
    with st.container(width=max(grids.width(problem, grid), _NARROWEST), gap="xsmall", key=key):
        st.markdown(_heading(problem, j, view))
        grids.show(problem, grid)
        if j is not None:
            _relation(problem, j, chip(problem.outline, j))


def _edge_card(problem: Problem, j: int) -> None:
    """A margin at the edge of the costs needs no grid of its own."""
    where = "column" if side(problem, j) == "supply" else "row"
    _relation(problem, j, f"<b>{side(problem, j).capitalize()}</b>, the last {where}", f"margin{j + 1}")


def _heading(problem: Problem, j: int | None, view: _View) -> str:
    words = (
        ("profits" if problem.maximize else "costs")
        if j is None
        else margin_phrase(problem, j, wording_of(problem))
    )
    fixed = sorted([k for k in view.order if k in _kept(problem, j)][2:])
    where = place_name(problem, fixed, [view.positions[k] for k in fixed])
    title = parts.plain(shortened(capitalised(words), 120))
    return f"**{title}**" + (f" :gray[for {parts.plain(shortened(where, 120))}]" if where else "")


def _relation(problem: Problem, j: int, label: str, key: str | None = None) -> None:
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key=key, wrap=False):
        st.html(label)
        st.segmented_control(
            f"Relation of margin {j + 1}",
            list(Relation),
            default=problem.margins[j].relation,
            required=True,
            format_func=lambda relation: relation.symbol,
            label_visibility="collapsed",
            **bound(f"relation {j}", lambda now, relation: with_margin(now, j, relation=relation)),
        )


def _grid(problem: Problem, j: int | None, view: _View) -> Grid:
    """The window on the costs (``j`` is ``None``) or on a margin. A margin follows the slice of the costs."""
    kept = _kept(problem, j)
    free = [k for k in view.order if k in kept][:2]
    indices = [problem.indices[k - 1] for k in free]
    windows = [view.window(k, index.size) for k, index in zip(free, indices, strict=True)]
    labels = [
        abbreviated(index.labels[w.start : w.stop], 22) for index, w in zip(indices, windows, strict=True)
    ]
    rows, columns, *_ = *windows, range(1), range(1)
    start = [windows[free.index(k)].start if k in free else view.positions[k] for k in kept]

    def entry(r: int, c: int) -> Entry:
        at = dict(zip(free, (r, c), strict=False))
        return Entry(j, tuple(at.get(k, view.positions[k]) for k in kept))

    return Grid(
        f"grid {j} {free} {start}",
        shortened(indices[0].name, 22) if indices else "",
        labels[0] if labels else ["all cells"],
        labels[1] if len(labels) > 1 else ["cost" if j is None else "total"],
        [[entry(r, c) for c in columns] for r in rows],
    )


def _with_edges(problem: Problem, grid: Grid, view: _View, edges: Sequence[int]) -> Grid:
    """The costs with one more column for each margin by rows, and one more row for each by columns."""
    if not edges:
        return grid
    right, below = ([j for j in edges if problem.margins[j].sum_over == (k,)] for k in (2, 1))
    rows, columns = (view.window(k, size) for k, size in enumerate(problem.sizes, 1))

    def title(j: int, alone: bool) -> str:
        relation = problem.margins[j].relation
        sign = "" if relation is Relation.EQUAL else f"{relation.symbol} "
        return sign + side(problem, j).capitalize() + ("" if alone else f" M{subscript(j + 1)}")

    def titles(margins: Sequence[int]) -> list[str]:
        return [title(j, len(margins) == 1) for j in margins]

    return replace(
        grid,
        name=f"{grid.name} {edges}",
        rows=[*grid.rows, *titles(below)],
        columns=[*grid.columns, *titles(right)],
        entries=[
            *([*line, *(Entry(j, (r,)) for j in right)] for r, line in zip(rows, grid.entries, strict=True)),
            *([*(Entry(j, (c,)) for c in columns), *[None] * len(right)] for j in below),
        ],
    )
