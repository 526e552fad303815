"""Marking in the app: many files in, a table of marks out, and any student's exercises with their answers."""

from collections.abc import Iterator, Sequence
from functools import partial

import streamlit as st

from mtp_core.teaching.exercises.catalogue import KINDS, Code, exercise
from mtp_core.teaching.homework.assignment import Homework, name_key
from mtp_core.teaching.homework.hand_in import MAX_BYTES, HandIn
from mtp_core.teaching.homework.marking import SUFFIXES, Marking, mark
from mtp_core.teaching.printed.worksheet import marked_paper
from mtp_core.ui.practice import blanks
from mtp_core.ui.shared import parts, solving
from mtp_core.words import counted

_Pile = tuple[tuple[str, bytes], ...]
_FEW = 10
"""More files than this are long work, which takes its turn."""


def show() -> None:
    upload, which = st.columns([3, 2], gap="medium")
    with upload:
        pile = _pile()
    link = which.text_input(
        "The link that you set (if empty: the homework that most files are for)",
        key="marking-link",
        persist_state="session",
    )
    marking = _marking(pile, link.strip())
    _name_files(marking.refused, "not marked")
    _name_files(marking.doubted, "marked, but in need of a look")
    if marking.marked:
        _table(marking)
    if marking.homework:
        _one_student(marking, marking.homework)
    elif not pile:
        st.markdown(
            "Drop all of a class's files at once. The marks are computed here from the answers, and come as "
            "a table for your spreadsheet. Any student's exercises then open with the worked answers."
        )


def _pile() -> _Pile:
    """All files uploaded so far. They are kept apart from the uploader, which forgets on a change of tab."""
    pile: _Pile = st.session_state.get("marking-pile", ())
    key = f"marking-upload-{st.session_state.setdefault('marking-uploads', 0)}"

    def add() -> None:
        new = ((file.name, file.read(MAX_BYTES + 1)) for file in st.session_state[key])
        st.session_state["marking-pile"] = (*pile, *new)
        st.session_state["marking-uploads"] += 1

    st.file_uploader("Students' hand-ins", accept_multiple_files=True, key=key, on_change=add)
    if pile:
        label = f"Clear {counted(len(pile), 'file')}"
        st.button(
            label,
            type="tertiary",
            icon=":material/close:",
            on_click=st.session_state.pop,
            args=("marking-pile",),
        )
    return pile


def _marking(pile: _Pile, link: str) -> Marking:
    if st.session_state.get("marking-of") != (pile, link):
        homework, place = Homework.parse(link) if link else None, st.empty()
        if len(pile) > _FEW:
            with solving.turn(place):
                st.session_state["marking"] = mark(_with_progress(pile, place), homework)
        else:
            st.session_state["marking"] = mark(pile, homework)
        st.session_state["marking-of"] = pile, link
    marking: Marking = st.session_state["marking"]
    return marking


def _with_progress(pile: _Pile, place: st.delta_generator.DeltaGenerator) -> Iterator[tuple[str, bytes]]:
    for done, file in enumerate(pile):
        place.progress(done / len(pile), f"Marking file {done + 1} of {len(pile)}")
        yield file


def _name_files(named: Sequence[tuple[str, str]], what: str) -> None:
    if named:
        lines = (f"- **{parts.plain(file)}**: {parts.plain(reason)}" for file, reason in named)
        st.warning("\n".join([f"{counted(len(named), 'file')} {what}:", *lines]))


def _table(marking: Marking) -> None:
    assert marking.homework
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(f"**{parts.plain(marking.homework.summary)}:** {counted(len(marking.marked), 'student')}")
        for suffix in SUFFIXES:
            st.download_button(
                f"Marks as {suffix}",
                partial(marking.file, suffix),
                f"marks{suffix}",
                icon=":material/download:",
                on_click="ignore",
            )
    header, *rows = marking.table
    signs = {1: "✓", 0: "✗", "": "–"}
    shown = [[*row[:2], *map(signs.get, row[4:-2]), row[-2]] for row in rows]
    titles = (_title(number, code) for number, code in enumerate(marking.marked[0][1].codes, 1))
    names = [header[0], f"right, of {marking.homework.count}", *titles, header[-2]]
    st.dataframe([dict(zip(names, row, strict=True)) for row in shown], hide_index=True)


def _title(number: int, code: Code) -> str:
    return f"{number}. {KINDS[code.kind].title}"


def _one_student(marking: Marking, homework: Homework) -> None:
    works = {work.key: work for _, work in marking.marked}
    with st.container(horizontal=True, vertical_alignment="bottom"):
        name = st.selectbox(
            "Open a student's exercises with the worked answers",
            [work.name for work in works.values()],
            index=None,
            placeholder="Choose a name, or type one",
            accept_new_options=True,
            width=400,
        )
        if name is None:
            return
        work = works.get(name_key(name)) or HandIn.blank(homework, name)
        st.download_button(
            "As a page to print or send",
            partial(marked_paper, work),
            f"marked-{work.file_stem}.html",
            mime="text/html",
            icon=":material/download:",
            on_click="ignore",
        )
    for number, (code, answer, found) in enumerate(zip(work.codes, work.answers, work.marks, strict=True), 1):
        made = exercise(code)
        st.subheader(_title(number, code), anchor=False, divider="gray")
        task, side = st.columns(2, gap="medium")
        with task:
            st.markdown(parts.plain(made.question))
            parts.html(made.picture)
        with side:
            if found is None:
                st.info("Left out.")
            elif found.right:
                st.success(f"**Right.** {parts.plain(made.in_words(answer))}")
            else:
                st.error(f"**Wrong.** {parts.plain(made.in_words(answer))}\n\n{parts.plain(found.reason)}")
            blanks.worked_answer(made)
