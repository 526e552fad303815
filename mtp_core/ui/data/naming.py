"""The title, and the name and labels of each index."""

import re
from dataclasses import replace

import streamlit as st

from mtp_core.errors import InputError
from mtp_core.problems.edits.entries import with_labels, with_name
from mtp_core.problems.problem import Problem
from mtp_core.ui.data.edits import bound
from mtp_core.ui.shared import parts
from mtp_core.words import counted, quoted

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

    shown = index.labels[start : start + _WINDOW]

    def relabel(now: Problem, text: str) -> Problem:
        lines = [line.strip() for line in re.split("[\\n\\t]", text) if line.strip()]
        if len(lines) != len(shown):
            raise InputError(
                f"That is {counted(len(lines), 'label')} for {counted(len(shown), 'value')} of "
                f"{quoted(now.indices[k - 1].name)}. Give one a line, or change the size under Numbers."
            )
        changed = (pair for pair in enumerate(lines, start) if pair[1] != _one_line(shown[pair[0] - start]))
        return with_labels(now, k, dict(changed))

    st.text_area(
        "Labels, one a line",
        "\n".join(map(_one_line, shown)),
        height=60 + 22 * min(max(len(shown), 3), 14),
        **bound(f"labels {k} {start}", relabel),
    )


def _one_line(label: str) -> str:
    return " ".join(label.split())
