"""The title, and the name and labels of each index."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import pandas as pd
import streamlit as st

from mtp_core.problems.editing import with_labels, with_name
from mtp_core.problems.problem import Problem
from mtp_core.ui.data.edits import bound
from mtp_core.ui.shared import parts

_WINDOW = 500
_WIDTH = 220


def show(problem: Problem) -> None:
    retitle = bound("title", lambda now, title: replace(now, title=title.strip()))
    st.text_input("Title", problem.title, placeholder="Untitled problem", width=2 * _WIDTH + 16, **retitle)
    with st.container(horizontal=True):
        for k in range(1, problem.scheme.s + 1):
            with st.container(
                width=max(_WIDTH, parts.width_for(problem.indices[k - 1].labels)),
                gap="xsmall",
                key=f"index{k}",
            ):
                _index(problem, k)


def _index(problem: Problem, k: int) -> None:
    index = problem.indices[k - 1]
    rename = bound(f"name {k}", lambda now, name: with_name(now, k, name.strip()))
    st.text_input(f"Index {k}", index.name, **rename)
    start = 0
    if index.size > _WINDOW:
        label, last = f"{_WINDOW} of {index.size:,} labels, from", index.size - _WINDOW + 1
        start = st.number_input(label, 1, last, 1, _WINDOW, key=f"labels from {k} {index.size}") - 1

    def relabel(now: Problem, edits: Mapping[str, Any]) -> Problem:
        rows = edits["edited_rows"].items()
        return with_labels(now, k, {start + int(r): (row["labels"] or "").strip() for r, row in rows})

    table = pd.DataFrame({"labels": list(index.labels[start : start + _WINDOW])}, dtype=object)
    st.data_editor(table, hide_index=True, placeholder="", **bound(f"labels {k} {start}", relabel))
