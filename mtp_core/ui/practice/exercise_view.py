"""Practice: one exercise at a time. The address bar holds it, so it is always a link to it."""

import secrets
from dataclasses import dataclass, field

import streamlit as st

from mtp_core.errors import InputError
from mtp_core.teaching.exercises.catalogue import KINDS, Code, exercise
from mtp_core.teaching.tableau_method.by_hand.attempt import Attempt
from mtp_core.ui.practice import blanks
from mtp_core.ui.shared import parts, state
from mtp_core.ui.tableau import trying

PARAM = "exercise"
_SCROLL = 'setTimeout(() => document.querySelector(".st-key-mark")?.scrollIntoView({block: "nearest"}), 150)'


@dataclass
class _Practice:
    """Where a visitor stands. ``places`` has the exercise at which they left each kind, the latest last."""

    places: dict[str, Code] = field(default_factory=dict)
    drafts: dict[Code, list[str]] = field(default_factory=dict)
    checked: Code | None = None
    solved: set[Code] = field(default_factory=set)


def current_code() -> Code:
    """The exercise in the address, else the one that the visitor left, else a new one."""
    code = _place(next(reversed(_practice().places), "start"))
    if text := state.param(PARAM):
        try:
            code = Code.parse(text)
        except InputError as error:
            st.warning(parts.plain(f"{error} Another exercise is shown instead."), icon=":material/warning:")
    _open(code)
    return code


def show(code: Code) -> None:
    made = exercise(code)
    _choose_kind(code)
    task, work = st.columns([3, 2], gap="medium")
    by_moves = made.attempt if st.session_state.get("practice-moves", True) else None
    with task:
        blanks.question(made)
        if by_moves:
            trying.board(trying.desk(str(code), by_moves))
        else:
            blanks.exhibit(made)
    with work:
        right = _moves(code, by_moves) if by_moves else _answer(code)
        if right:
            _practice().solved.add(code)
        _way_on(code, right)
        _help_with(code)


def _choose_kind(code: Code) -> None:
    # Set on every run, it would undo a click that is on its way.
    if st.session_state.get("practice-kind") != code.kind:
        st.session_state["practice-kind"] = code.kind
    st.pills(
        "Kind of exercise",
        list(KINDS),
        format_func=lambda kind: KINDS[kind].title,
        required=True,
        wrap=True,
        key="practice-kind",
        on_change=lambda: _open(_place(st.session_state["practice-kind"])),
        label_visibility="collapsed",
    )


def _moves(code: Code, first: Attempt) -> bool:
    desk = trying.desk(str(code), first)
    trying.panel(desk)
    return desk.attempt.finished and not desk.attempt.helped


def _answer(code: Code) -> bool:
    """The blanks, and the mark for what was handed in."""
    made, practice = exercise(code), _practice()

    def keep(texts: list[str], changed: int) -> None:
        # Enter in the last blank does what the button does.
        last = changed == len(texts) - 1 and not made.fields[-1].options
        practice.drafts[code], practice.checked = texts, code if last and all(texts) else None

    texts = practice.drafts.get(code, [""] * len(made.fields))
    blanks.blanks(made, f"blank-{code}", texts, keep)
    if pressed := st.button("Check", type="primary", width="stretch"):
        practice.checked = code
    with st.container(key="mark", gap=None):
        right = practice.checked == code and _mark(code, texts)
        if pressed:
            # On a phone the mark is below the edge. The number makes the script new, so that it runs again.
            st.html(f"<script>{_SCROLL} // {secrets.randbits(32)}</script>", unsafe_allow_javascript=True)
    return right


def _mark(code: Code, texts: list[str]) -> bool:
    try:
        mark = exercise(code).check(texts)
    except InputError as error:
        st.warning(parts.plain(str(error)), icon=":material/edit:")
        return False
    if mark.right:
        st.success(f"**Right.** {parts.plain(mark.reason)}", icon=":material/check_circle:")
    else:
        st.error(f"**Not yet.** {parts.plain(mark.reason)}", icon=":material/cancel:")
    return mark.right


def _way_on(code: Code, right: bool) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.button(
            "Next exercise",
            icon=":material/arrow_forward:",
            type="primary" if right else "secondary",
            key="practice-next",
            on_click=_open,
            args=(code.following(),),
        )
        if exercise(code).attempt:
            st.toggle("Check each move", True, key="practice-moves", persist_state="session")
        if solved := _practice().solved:
            st.caption(f"{len(solved)} solved", width="content")


def _help_with(code: Code) -> None:
    made = exercise(code)
    with st.container(gap="xsmall"):
        with st.expander("Hint", icon=":material/lightbulb:", key=f"hint-{code}"):
            st.markdown(parts.plain(made.hint))
        with st.expander("Worked answer", icon=":material/menu_book:", key=f"working-{code}"):
            blanks.worked_answer(made)


def _practice() -> _Practice:
    practice: _Practice = st.session_state.setdefault("practice", _Practice())
    return practice


def _place(kind: str) -> Code:
    return _practice().places.get(kind) or Code(kind, secrets.randbelow(10_000))


def _open(code: Code) -> None:
    places = _practice().places
    places.pop(code.kind, None)
    places[code.kind] = code
    state.set_param(PARAM, str(code))
