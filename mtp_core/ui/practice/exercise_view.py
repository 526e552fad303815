"""The parts of the Practice page. The address bar holds the exercise, so it is always a link to it."""

import secrets
from functools import partial

import streamlit as st

from mtp_core.errors import InputError
from mtp_core.teaching.exercises.catalogue import KINDS, MAX_EXERCISES, MAX_SEED, Code, exercise
from mtp_core.teaching.exercises.exercise import Field
from mtp_core.teaching.printed.worksheet import worksheet
from mtp_core.ui.shared import parts, state

_PARAM = "exercise"
_SCROLL = (
    'setTimeout(() => document.querySelector(".st-key-mark")'
    '?.scrollIntoView({block: "nearest", behavior: "smooth"}), 150)'
)


def current_code() -> Code:
    """The exercise in the address, else the one that the visitor left, else a new one."""
    code = st.session_state.get("practice-code") or _fresh(next(iter(KINDS)))
    if text := state.param(_PARAM):
        try:
            code = Code.parse(text)
        except InputError as error:
            st.warning(parts.plain(f"{error} Another exercise is shown instead."), icon=":material/warning:")
    _open(code)
    return code


def choose_kind(code: Code) -> None:
    st.session_state["practice-kind"] = code.kind
    st.pills(
        "Kind of exercise",
        list(KINDS),
        format_func=lambda kind: KINDS[kind].title,
        required=True,
        key="practice-kind",
        on_change=lambda: _open(_fresh(st.session_state["practice-kind"])),
        label_visibility="collapsed",
    )


def question(code: Code) -> None:
    made = exercise(code)
    with st.container(key="question"):
        st.markdown(parts.plain(made.question))
    with st.container(key="exhibit"):
        parts.html(made.picture)


def answer(code: Code) -> None:
    """The blanks, the mark for what was handed in, and the way on."""
    made = exercise(code)
    solved: set[Code] = st.session_state.setdefault("practice-solved", set())
    with st.form(f"answer-{code}", border=False), st.container(key="blanks", gap="xsmall"):
        texts = [_blank(field, f"blank-{code}-{k}") for k, field in enumerate(made.fields)]
        handed_in = st.form_submit_button("Check", type="primary", width="stretch")
    with st.container(key="mark", gap=None):
        right = handed_in and _mark(code, texts)
    if right:
        solved.add(code)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.button(
            "Next exercise",
            icon=":material/arrow_forward:",
            type="primary" if right else "secondary",
            key="practice-next",
            on_click=_open,
            args=(code.following(),),
        )
        st.caption(f"{len(solved)} solved" if solved else "", width="content")


def help_with(code: Code) -> None:
    made = exercise(code)
    with st.container(gap="xsmall"):
        with st.expander("Hint", icon=":material/lightbulb:", key=f"hint-{code}"):
            st.markdown(parts.plain(made.hint))
        with st.expander("Worked answer", icon=":material/menu_book:", key=f"working-{code}"):
            st.markdown("\n".join(f"- {parts.plain(line)}" for line in made.working))
            st.markdown(f"**{parts.plain(made.answer_text)}**")


def for_a_class(code: Code) -> None:
    """The short link to this exercise, and a worksheet with its key."""
    with st.expander("For a class: link and worksheet", icon=":material/groups:"):
        st.caption("Everyone who opens this link gets this exercise, and the same ones after it.")
        st.code(f"{st.context.url or ''}?{_PARAM}={code}", language=None, wrap_lines=True)
        kinds = st.pills(
            "Kinds on the worksheet (all, if none is chosen)",
            list(KINDS),
            format_func=lambda kind: KINDS[kind].title,
            selection_mode="multi",
        )
        with st.container(horizontal=True, vertical_alignment="bottom"):
            count = st.number_input("Exercises", 1, MAX_EXERCISES, 6, width=150)
            seed = st.number_input(
                "Seed", 0, MAX_SEED, 1, width=150, help="The same seed gives the same sheet."
            )
            for part, label in enumerate(("Worksheet", "Answer key")):
                st.download_button(
                    label,
                    partial(_file, part, count, seed, kinds),
                    f"{label.lower().replace(' ', '-')}-{seed}.html",
                    mime="text/html",
                    icon=":material/download:",
                    on_click="ignore",
                )


def _mark(code: Code, texts: list[str]) -> bool:
    """Say whether an answer is right and why, and bring that into view: on a phone it is below the edge."""
    right = False
    try:
        mark = exercise(code).check(texts)
    except InputError as error:
        st.warning(parts.plain(str(error)), icon=":material/edit:")
    else:
        right = mark.right
        if right:
            st.success(f"**Right.** {parts.plain(mark.reason)}", icon=":material/check_circle:")
        else:
            st.error(f"**Not yet.** {parts.plain(mark.reason)}", icon=":material/cancel:")
    # The number makes the script new, so that it runs after every answer.
    st.html(f"<script>{_SCROLL} // {secrets.randbits(32)}</script>", unsafe_allow_javascript=True)
    return right


def _file(part: int, count: int, seed: int, kinds: list[str]) -> str:
    return worksheet(count, seed, kinds)[part]


def _blank(field: Field, key: str) -> str:
    if not field.options:
        return st.text_input(
            field.label, placeholder=field.example, max_chars=80, autocomplete="off", key=key
        )
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.html(f"<span>{field.label}</span>", width="content")
        chosen = st.pills(
            field.label,
            field.options,
            selection_mode="multi" if field.several else "single",
            key=key,
            label_visibility="collapsed",
        )
    return " ".join(chosen) if isinstance(chosen, list) else chosen or ""


def _fresh(kind: str) -> Code:
    return Code(kind, secrets.randbelow(10_000))


def _open(code: Code) -> None:
    st.session_state["practice-code"] = code
    state.set_param(_PARAM, str(code))
