"""An exercise's question and its blanks, the same in practice and in homework."""

from collections.abc import Callable, Sequence
from html import escape
from typing import Any

import streamlit as st

from mtp_core.teaching.exercises.exercise import Exercise, Field
from mtp_core.teaching.typed import table_cells, table_text
from mtp_core.ui.shared import parts


def question(made: Exercise) -> None:
    with st.container(key="question"):
        st.markdown(parts.plain(made.question))


def exhibit(made: Exercise) -> None:
    with st.container(key="exhibit"):
        parts.html(made.picture)


def worked_answer(made: Exercise) -> None:
    st.markdown("\n".join(f"- {parts.plain(line)}" for line in made.working))
    st.markdown(f"**{parts.plain(made.answer_text)}**")
    if made.solved:
        parts.html(made.solved)


def blanks(
    made: Exercise,
    key: str,
    texts: Sequence[str],
    keep: Callable[[list[str], int], None],
    *,
    live: bool = False,
) -> None:
    """The blanks, filled with ``texts``, since Streamlit forgets a blank that is not on show.

    On a change, ``keep`` gets all texts and the position of the one that changed. With ``live``, a pause in
    typing counts as a change.
    """
    texts = texts or [""] * len(made.fields)

    def changed(position: int) -> None:
        keep([_text(field, f"{key}-{k}", texts[k]) for k, field in enumerate(made.fields)], position)

    with st.container(key="blanks", gap="xsmall"):
        for k, field in enumerate(made.fields):
            text, change = texts[k], {"on_change": changed, "args": (k,)}
            if field.options:
                _options(field, f"{key}-{k}", text, change)
                continue
            typing = change | {"live": live, "autocomplete": "off"}
            (_table if field.rows else _line)(field, f"{key}-{k}", text, typing)


def _line(field: Field, key: str, text: str, options: dict[str, Any]) -> None:
    st.text_input(field.label, text[:80], max_chars=80, key=key, placeholder=field.example, **options)


def _options(field: Field, key: str, text: str, options: dict[str, Any]) -> None:
    chosen = [option for option in field.options if option in text.split()]
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.html(f"<span>{escape(field.label)}</span>", width="content")
        st.pills(
            field.label,
            field.options,
            selection_mode="multi" if field.several else "single",
            wrap=True,
            default=(chosen if field.several else chosen[:1]) or None,
            key=key,
            label_visibility="collapsed",
            **options,
        )


def _table(field: Field, key: str, text: str, options: dict[str, Any]) -> None:
    typed = _cells(text)
    with st.container(key="plan-blanks", gap="xxsmall"):
        heads = "".join(f"<b>{escape(label)}</b>" for label in field.columns)
        st.html(f'<div class="mtp-heads"><span>{escape(field.label)}</span>{heads}</div>')
        for i, row in enumerate(field.rows):
            with st.container(horizontal=True, vertical_alignment="center", gap="xxsmall", wrap=False):
                st.html(f"<b>{escape(row)}</b>", width=52)
                for j, column in enumerate(field.columns):
                    st.text_input(
                        f"{row} to {column}",
                        typed.get((i, j), "")[:12],
                        max_chars=12,
                        key=f"{key}-{i}-{j}",
                        placeholder="0",
                        label_visibility="collapsed",
                        **options,
                    )


def _cells(text: str) -> dict[tuple[int, int], str]:
    rows = enumerate(table_cells(text))
    return {(i, j): cell for i, row in rows for j, cell in enumerate(row) if cell != "0"}


def _text(field: Field, key: str, old: str) -> str:
    """What a blank holds now. Streamlit may know nothing of one that nobody has touched."""
    if field.rows:
        cells, columns = _cells(old), range(len(field.columns))
        return table_text(
            [st.session_state.get(f"{key}-{i}-{j}", cells.get((i, j), "")) for j in columns]
            for i in range(len(field.rows))
        )
    value = st.session_state.get(key, old)
    return " ".join(value) if isinstance(value, list) else value or ""
