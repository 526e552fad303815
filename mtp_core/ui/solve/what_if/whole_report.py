"""All ranges of all cells: as a table and as files."""

from functools import partial
from itertools import islice

import pandas as pd
import streamlit as st

from mtp_core.analysis.report import UNFINISHED, Report, report
from mtp_core.files.what_if import report_file, report_rows
from mtp_core.files.write import MAX_SHEET_ROWS
from mtp_core.solver.solution import Solution
from mtp_core.solver.watch import TimeUp, Watch
from mtp_core.ui.shared import parts, settings
from mtp_core.ui.solve.what_if import asking
from mtp_core.words import counted, number

_QUESTION = "report"
_GLANCE_CELLS = 200
_GLANCE_SECONDS = 0.5
_MOST_ROWS = 2000


def at_hand(solution: Solution) -> Report | None:
    """The report, if it has been made, or if the problem is small enough to make it unasked."""

    def whole(watch: Watch) -> Report:
        if not (found := report(solution, watch.remaining)).complete:
            raise TimeUp
        return found

    answer = asking.at_once(
        solution, _QUESTION, whole, _GLANCE_SECONDS * (solution.problem.cost.size <= _GLANCE_CELLS)
    )
    return answer.value if answer else None


def show(solution: Solution, found: Report | None) -> None:
    cells = solution.problem.cost.size
    if known := asking.recall(solution, _QUESTION):
        if known.excuse:
            st.warning(parts.plain(known.excuse), icon=":material/info:")
    elif st.button(f"Work out the ranges of all {counted(cells, 'cell')}", icon=":material/table:"):
        asking.in_turn(solution, _QUESTION, st.empty(), partial(report, solution, settings.TIME_LIMIT))
        st.rerun()
    if found is None:
        return
    if not found.complete:
        st.warning(UNFINISHED, icon=":material/info:")
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        for label, suffix in (("Report as CSV", ".csv"), ("Report as Excel", ".xlsx")):
            st.download_button(
                label,
                partial(report_file, found, suffix),
                f"what-if{suffix}",
                icon=":material/download:",
                on_click="ignore",
                disabled=suffix == ".xlsx" and cells > MAX_SHEET_ROWS,
            )
    if (table := st.expander("Show it as a table", key="what if table", on_change="rerun")).open:
        with table:
            _table(found)


def _table(found: Report) -> None:
    headings, *rows = islice(report_rows(found), _MOST_ROWS + 1)
    texts = [[cell if isinstance(cell, str) else number(cell, 7) for cell in row] for row in rows]
    labels = len(found.solution.problem.indices)
    # The columns are numbered, because an index may itself be called "cost".
    config = {
        str(n): st.column_config.TextColumn(str(heading), alignment="left" if n < labels else "right")
        for n, heading in enumerate(headings)
    }
    st.dataframe(pd.DataFrame(texts, columns=list(config)), hide_index=True, column_config=config)
    if found.solution.problem.cost.size > _MOST_ROWS:
        st.caption(f"The first {_MOST_ROWS:,} cells are listed. The files hold all.")
