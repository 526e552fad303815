"""What the Solve page shows first: the answer, the plan, or the reason that there is none."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
import streamlit as st

from mtp_core.figures.answers import blamed_tables, headline
from mtp_core.files.write import plan_file
from mtp_core.problems.arrays import Array
from mtp_core.problems.problem import Problem
from mtp_core.solver.solution import Solution
from mtp_core.teaching.printed.handout import handout
from mtp_core.ui.shared import parts, state
from mtp_core.ui.solve import screen
from mtp_core.ui.solve.what_if import ties
from mtp_core.words import counted, number

_MOST_ROWS = 5000


@contextmanager
def answer(solution: Solution) -> Iterator[None]:
    """The answer above the rest of the page. Ties are looked for last, so that nothing waits for that."""
    remark = ties.remark(solution)
    with st.container(horizontal=True, vertical_alignment="center", key="answer"):
        line = st.html(headline(solution, remark))
        screen.measure()
        st.download_button(
            "Handout",
            partial(handout, solution),
            "handout.html",
            help="The drawing, the reduction and the plan in one file that works offline",
            icon=":material/download:",
            on_click="ignore",
        )
    _additions(solution)
    yield
    if not remark and (remark := ties.remark(solution, glance=True)):
        line.html(headline(solution, remark))


def _additions(solution: Solution) -> None:
    """Whatever the solver had to add: notes, repairs, and the totals that conflict."""
    for note in solution.notes:
        st.caption(parts.plain(note))
    if (
        solution.x is not None
        and not _whole(solution.x)
        and all(_whole(m.values) for m in solution.problem.margins)
    ):
        whole = replace(solution.problem, integer=True)
        st.button(
            "The totals are whole, but the plan is not. Ask for whole numbers",
            on_click=state.edit,
            args=(whole,),
        )
    if solution.repairs:
        with st.container(horizontal=True):
            for n, repair in enumerate(solution.repairs):
                label = parts.plain(repair.label)
                st.button(
                    label,
                    key=f"repair {n}",
                    type="secondary" if n else "primary",
                    on_click=state.edit,
                    args=(repair.problem,),
                )
    if solution.reason and solution.reason.totals:
        st.html(blamed_tables(solution.problem, solution.reason))


def _whole(values: Array) -> bool:
    return np.allclose(values, np.round(values), rtol=1e-12, atol=1e-6)


def positive_cells(solution: Solution, plan: Array) -> None:
    """The cells that the plan uses, as a table and as files."""
    problem = solution.problem
    count = int(np.count_nonzero(plan))
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.subheader(f"The plan uses {count:,} of {counted(plan.size, 'cell')}")
        for label, suffix in (("Plan as CSV", ".csv"), ("Plan as Excel", ".xlsx")):
            make = partial(plan_file, problem, solution, suffix)
            st.download_button(label, make, f"plan{suffix}", icon=":material/download:", on_click="ignore")
    if count:
        _cell_table(problem, plan)
    if count > _MOST_ROWS:
        st.caption(f"The first {_MOST_ROWS:,} are listed. The files hold all.")


def _cell_table(problem: Problem, plan: Array) -> None:
    places = np.argwhere(plan)[:_MOST_ROWS]
    amounts, costs = (np.reshape(values[tuple(places.T)], -1) for values in (plan, problem.cost))
    labels = [[index.labels[i] for i in places[:, k]] for k, index in enumerate(problem.indices)]
    columns = [*labels, *map(_readable, (amounts, costs, amounts * costs))]
    # The columns are numbered, because an index may itself be called "cost".
    table = pd.DataFrame({str(n): column for n, column in enumerate(columns)})
    headings = [*(index.name for index in problem.indices), "amount", "cost", "amount × cost"]
    config: dict[str, Any] = dict(zip(table, headings, strict=True))
    for key in table.columns[len(labels) :]:
        config[key] = (
            st.column_config.NumberColumn(config[key], format="localized")
            if table[key].dtype == float
            else st.column_config.TextColumn(config[key], alignment="right")
        )
    st.dataframe(table, hide_index=True, column_config=config)


def _readable(column: Array) -> Array | list[str]:
    """The numbers, or their texts where the grid would round them away or refuse them as too large."""
    sizes = np.abs(column[column != 0])
    return column if ((sizes >= 0.1) & (sizes < 1e15)).all() else [number(float(value)) for value in column]
