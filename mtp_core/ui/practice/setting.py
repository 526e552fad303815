"""What a lecturer hands out: a link to homework, a link to one exercise, and a worksheet."""

import secrets
from collections.abc import Sequence
from functools import partial
from urllib.parse import urlsplit

import streamlit as st

from mtp_core.teaching.exercises.catalogue import KINDS, MAX_EXERCISES, MAX_SEED, Code
from mtp_core.teaching.homework.assignment import LONGEST_NAME, PARAM, Homework
from mtp_core.teaching.printed.worksheet import USUAL_KINDS, worksheet
from mtp_core.ui.practice import exercise_view
from mtp_core.ui.shared import addresses
from mtp_core.words import counted


def homework() -> None:
    choices, result = st.columns(2, gap="large")
    with choices:
        kinds = _kinds("homework", list(KINDS)[:4])
        with st.container(horizontal=True):
            count = _count("homework")
            title = st.text_input(
                "Title",
                placeholder="Week 3",
                max_chars=LONGEST_NAME,
                key="homework-title",
                persist_state="session",
            )
        _unreached(kinds, count)
    if not kinds:
        result.info("Pick at least one kind of exercise.")
        return
    seed = st.session_state.setdefault("homework-seed", secrets.randbelow(1_000_000))
    link = addresses.link("Practice", **{PARAM: str(Homework(tuple(kinds), count, seed, title))})
    with result:
        st.markdown("**Send this one link to the class**")
        _offer(link)
        st.markdown(
            f"Each student types a name, gets {counted(count, 'exercise')} with numbers of their own and no "
            "help, and downloads one small file for you. Drop the files on *Mark hand-ins*."
        )
        st.link_button("Try it as a student", link, icon=":material/open_in_new:")
        st.caption(
            "The server stores nothing: the link is the homework. It is not for examinations, since the app "
            "can solve its own exercises."
        )


def for_a_class(code: Code) -> None:
    """A worksheet with its key, and the short link to the exercise on show."""
    paper, screen = st.columns(2, gap="large")
    with paper:
        kinds = _kinds("worksheet", USUAL_KINDS)
        with st.container(horizontal=True):
            count = _count("worksheet")
            seed = st.number_input(
                "Seed",
                0,
                MAX_SEED,
                1,
                width=150,
                help="The same seed gives the same sheet.",
                key="worksheet-seed",
                persist_state="session",
            )
        _unreached(kinds, count)
        with st.container(horizontal=True):
            for part, label in enumerate(("Worksheet", "Answer key")):
                st.download_button(
                    label,
                    partial(_file, part, count, seed, kinds),
                    f"{label.lower().replace(' ', '-')}-{seed}.html",
                    mime="text/html",
                    icon=":material/download:",
                    disabled=not kinds,
                    on_click="ignore",
                )
    with screen:
        st.markdown("**Or practise together on screen**")
        _offer(addresses.link("Practice", **{exercise_view.PARAM: str(code)}))
        st.markdown(
            f"Everyone who opens this link gets the exercise that you have open (*{KINDS[code.kind].title}*) "
            "and the same ones after it, with hints and worked answers."
        )


def _offer(link: str) -> None:
    st.code(link, language=None, wrap_lines=True)
    if addresses.is_local(urlsplit(link).hostname):
        st.info(
            "This link opens only on a machine that runs the app itself. "
            "To serve a class, start `mtp app --host 0.0.0.0`."
        )


def _kinds(use: str, default: Sequence[str]) -> list[str]:
    count = f"{use}-count"
    st.session_state.setdefault(count, len(default))

    def make_room() -> None:
        st.session_state[count] = max(st.session_state[count], len(st.session_state[f"{use}-kinds"]))

    return st.pills(
        "Kinds of exercise, taken in turn",
        list(KINDS),
        format_func=lambda kind: KINDS[kind].title,
        selection_mode="multi",
        default=list(default),
        wrap=True,
        key=f"{use}-kinds",
        on_change=make_room,
        persist_state="session",
    )


def _count(use: str) -> int:
    return st.number_input(
        "Exercises", 1, MAX_EXERCISES, width=150, key=f"{use}-count", persist_state="session"
    )


def _unreached(kinds: Sequence[str], count: int) -> None:
    if count < len(kinds):
        st.warning(f"With {counted(count, 'exercise')}, not all {len(kinds)} kinds get their turn.")


def _file(part: int, count: int, seed: int, kinds: list[str]) -> str:
    return worksheet(count, seed, kinds)[part]
