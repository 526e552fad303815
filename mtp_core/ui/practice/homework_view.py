"""Homework as a student sees it: a name, the exercises without any help, and the file to hand in."""

from functools import partial

import streamlit as st

from mtp_core.errors import InputError
from mtp_core.teaching.exercises.catalogue import KINDS, exercise
from mtp_core.teaching.homework.assignment import LONGEST_NAME, PARAM, Homework
from mtp_core.teaching.homework.hand_in import HandIn, read_hand_in
from mtp_core.ui.practice import blanks, exercise_view
from mtp_core.ui.practice.memory import Memory, memory_of, sync
from mtp_core.ui.shared import parts, state
from mtp_core.words import counted, listed

_TO_THE_TASK = """setTimeout(() => {
  const task = document.querySelector(".st-key-homework-task");
  if (!task || document.activeElement.matches("input")) return;
  task.tabIndex = -1;
  task.focus({ preventScroll: true });
  document.querySelector(".st-key-homework-steps")?.scrollIntoView({ block: "nearest" });
})"""
"""After Next, the keyboard's focus and a phone's screen would stay below the new exercise."""


def current() -> Homework | None:
    """The homework in the address, else the one that the visitor was doing, unless a link leads elsewhere."""
    text = state.param(PARAM)
    if text is None and not (state.param(exercise_view.PARAM) or state.param("tab")):
        text = st.session_state.get("homework-open")
    if text is None:
        return None
    homework = Homework.parse(text)
    st.session_state["homework-open"] = str(homework)
    state.set_param(PARAM, str(homework))
    return homework


def way_back() -> None:
    """While a student practises, their homework is one click away."""
    if memory := st.session_state.get("homework"):
        label = parts.plain(f"Back to {memory.homework.name}")
        st.button(
            label, icon=":material/assignment:", on_click=state.set_param, args=(PARAM, str(memory.homework))
        )


def show(homework: Homework) -> None:
    memory = memory_of(homework)
    page, foot = st.container(), st.container()
    with page:
        if not (work := memory.work):
            _welcome(memory)
        else:
            _steps(memory, work)
            with st.container(key="homework-task"):
                (_hand_in if memory.position == homework.count else _exercise)(memory, work)
    with foot:
        with st.container(horizontal=True):
            if work:
                st.button(
                    "Change the name", type="tertiary", on_click=setattr, args=(memory, "signed_in", False)
                )
            st.button("Leave the homework, and practise", type="tertiary", on_click=_leave)
        sync(memory)
        # The comment makes the script new at each step, so that it runs again.
        step = f"{memory.token} {memory.position}"
        st.html(f"<script>{_TO_THE_TASK} // {step}</script>", unsafe_allow_javascript=True)


def _welcome(memory: Memory) -> None:
    homework = memory.homework
    titles = listed(f"“{KINDS[kind].title}”" for kind in dict.fromkeys(homework.kinds[: homework.count]))
    with st.container(width=560):
        st.subheader(parts.plain(homework.name), anchor=False)
        st.markdown(
            f"{counted(homework.count, 'exercise')}: {titles}. Your numbers depend on your name. "
            "This browser keeps your answers, and at the end you download one file to hand in."
        )
        with st.form("homework-name", border=False):
            name = st.text_input("Your full name, as your lecturer knows it", max_chars=LONGEST_NAME)
            begun = st.form_submit_button("Begin", type="primary")
        with st.expander("Go on from a hand-in that you made elsewhere"):
            file = st.file_uploader("Your hand-in", max_upload_size=1, key=f"homework-resume-{memory.token}")
        try:
            if begun:
                memory.sign_in(HandIn.blank(homework, name))
            elif file:
                memory.sign_in(_resumed(homework, file.getvalue()))
        except InputError as error:
            st.error(parts.plain(str(error)))
    if memory.work:
        st.rerun()


def _resumed(homework: Homework, content: bytes) -> HandIn:
    work = read_hand_in(content)
    if work.homework != homework:
        raise InputError(f"That file is for other homework: {work.homework.summary}.")
    return work


def _steps(memory: Memory, work: HandIn) -> None:
    with st.container(key="homework-steps", horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.markdown(f"**{parts.plain(work.homework.name)}** · {parts.plain(work.name)}", width="content")
        with st.container(horizontal=True, gap="xxsmall", width="content"):
            for position in range(work.homework.count + 1):
                last = position == work.homework.count
                st.button(
                    "Hand in" if last else str(position + 1),
                    icon=None if last or _lack(work, position) else ":material/edit_note:",
                    type="primary" if position == memory.position else "secondary",
                    key=f"homework-step-{position}",
                    on_click=setattr,
                    args=(memory, "position", position),
                )


def _exercise(memory: Memory, work: HandIn) -> None:
    position = memory.position
    made, texts = exercise(work.codes[position]), work.answers[position]
    task, side = st.columns([3, 2], gap="medium")
    with task:
        blanks.question(made)
        blanks.exhibit(made)
    with side:
        blanks.blanks(
            made, f"homework-{memory.token}-{position}", texts, partial(_keep, memory, position), live=True
        )
        st.button(
            "Next",
            icon=":material/arrow_forward:",
            type="primary",
            key="homework-next",
            on_click=setattr,
            args=(memory, "position", position + 1),
        )
        if texts and all(texts) and (lack := _lack(work, position)):
            st.warning(parts.plain(lack), icon=":material/edit:")
        elif texts:
            st.caption("Kept in this browser. You can change it until you hand in.")


def _hand_in(memory: Memory, work: HandIn) -> None:
    count = work.homework.count
    lacks = {position + 1: lack for position in range(count) if (lack := _lack(work, position))}
    with st.container(width=560):
        st.subheader(f"{count - len(lacks)} of {count} answered", anchor=False)
        if lacks:
            st.warning(
                "\n".join(f"- Exercise {number}: {parts.plain(lack)}" for number, lack in lacks.items())
            )
        st.download_button(
            "Download your hand-in",
            work.to_text(),
            f"hand-in-{work.file_stem}-{str(work.homework)[-6:]}.json",
            mime="application/json",
            type="primary",
            icon=":material/download:",
            on_click="ignore",
        )
        st.markdown("**Nothing has been sent yet.** Give this file to your lecturer, who marks it.")


def _lack(work: HandIn, position: int) -> str:
    """Why an answer cannot be marked as it stands. That says nothing of whether it is right."""
    if not work.answers[position]:
        return "No answer yet."
    try:
        exercise(work.codes[position]).check(work.answers[position])
    except InputError as error:
        return str(error)
    return ""


def _keep(memory: Memory, position: int, texts: list[str], _changed: int) -> None:
    memory.keep([*memory.works.values()][-1].with_answer(position, texts))


def _leave() -> None:
    st.session_state["homework-open"] = None
    state.set_param(PARAM, None)
