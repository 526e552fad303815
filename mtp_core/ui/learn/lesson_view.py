"""The parts of the Learn page. The address bar holds the lesson."""

import streamlit as st

from mtp_core.teaching.examples import EXAMPLES
from mtp_core.teaching.examples.example import Example
from mtp_core.teaching.exercises.catalogue import Code
from mtp_core.teaching.lessons.lesson import Film, Knob, Lesson, Solid
from mtp_core.teaching.lessons.path import LESSONS, SOURCE, scene
from mtp_core.ui.shared import linked, parts, player, state
from mtp_core.words import compact

_PARAM = "lesson"
_KEYS = list(LESSONS)
_REPLIES = {True: (st.success, "**Yes.**"), False: (st.warning, "**Not yet.**"), None: (st.info, "")}


def choose_lesson() -> Lesson:
    """The lesson in the address, else the one that the visitor left, with the way to the others."""
    wanted = (state.param(_PARAM), st.session_state.get("learn-lesson"), _KEYS[0])
    key = next(key for key in wanted if key in LESSONS)
    _open(key)
    st.session_state["learn-choice"] = key
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", width=540):
        _step_button(key, -1, "Back", "learn-back")
        st.selectbox(
            "Lesson",
            _KEYS,
            format_func=lambda key: f"{_KEYS.index(key) + 1}. {LESSONS[key].title}",
            key="learn-choice",
            on_change=lambda: _open(st.session_state["learn-choice"]),
            label_visibility="collapsed",
            filter_mode=None,
        )
        _step_button(key, 1, "Next", "learn-next")
    return LESSONS[key]


def story(lesson: Lesson) -> None:
    """Who is who in the example, before a question asks about them."""
    with st.container(key="lesson-story"):
        st.markdown(_story(lesson.example))


def words_and_task(lesson: Lesson) -> float | None:
    """The statement, the task with its control, and the reply. Gives what the learner has set."""
    st.header(lesson.title, anchor=False)
    with st.container(key="statement"):
        st.markdown(lesson.statement)
    task, key = lesson.task, f"task-{lesson.key}"
    setting: float | None
    with st.container(key="task", gap="xsmall"):
        if isinstance(task, Knob):
            setting = st.select_slider(
                task.task, task.values, task.default, format_func=compact, key=key, persist_state="session"
            )
        else:
            options = range(len(task.options))
            setting = st.radio(
                task.task, options, None, task.options.__getitem__, key, persist_state="session"
            )
        shown = scene(lesson.key, setting)
        if shown.reply:
            say, verdict = _REPLIES[shown.right]
            say(f"{verdict} {parts.plain(shown.reply)}")
    return setting


def picture(lesson: Lesson, setting: float | None) -> None:
    shown, key = scene(lesson.key, setting).picture, f"picture-{lesson.key}"
    with st.container(key="scene"):
        if isinstance(shown, Solid):
            linked.show(shown.problem, shown.plan, key=key, lit=shown.lit, height=370)
        elif isinstance(shown, Film):
            # An answer plays its chapter once, and not again on every return to the lesson.
            fresh = st.session_state.get(f"seen-{lesson.key}") != setting
            st.session_state[f"seen-{lesson.key}"] = setting
            name = f"{lesson.key} {setting}" if isinstance(lesson.task, Knob) else lesson.key
            player.show(name, shown.story, key=key, play=shown.play * fresh, brief=True)
        else:
            parts.html(shown)


def idea(lesson: Lesson) -> None:
    st.markdown(f"**{'Why' if lesson.title.startswith('Theorem') else 'The idea'}.** {lesson.idea}")
    if lesson.ours:
        st.markdown(f"*{lesson.ours}*")


def ways_on(lesson: Lesson) -> None:
    """Buttons that open the lesson's example, and an exercise on it, in the other pages."""
    example = lesson.example
    with st.container(horizontal=True, gap="xsmall"):
        if st.button(f"Open in {lesson.page}", icon=":material/open_in_new:", key="learn-open"):
            state.open_page(lesson.page, example.problem, "opening an example")
        if lesson.practice and st.button("Practise", icon=":material/edit:", key="learn-practise"):
            state.open_page("Practice", exercise=str(Code(lesson.practice, _KEYS.index(lesson.key))))


def examples() -> None:
    """Every example with its story and its point, drawn only when asked for."""
    shelf = st.expander("All examples", icon=":material/apps:", key="learn-examples", on_change="rerun")
    if not shelf.open:
        return
    for example in EXAMPLES.values():
        with shelf, st.container(horizontal=True, vertical_alignment="center", wrap=False):
            st.markdown(f"{_story(example)} *{parts.plain(example.point)}*", width="stretch")
            if st.button("Open", key=f"learn-open-{example.key}"):
                state.open_page("Scheme", example.problem, "opening an example")


def source() -> None:
    with st.expander(
        "The paper, and what we corrected, reconstructed and added", icon=":material/menu_book:"
    ):
        st.markdown(SOURCE)


def _story(example: Example) -> str:
    return f"**{parts.plain(example.title)}.** {parts.plain(example.story)}"


def _step_button(key: str, step: int, label: str, widget: str) -> None:
    position = _KEYS.index(key) + step
    st.button(
        label,
        type="primary" if step > 0 else "secondary",
        key=widget,
        disabled=not 0 <= position < len(_KEYS),
        on_click=lambda: _open(_KEYS[position % len(_KEYS)]),
    )


def _open(key: str) -> None:
    st.session_state["learn-lesson"] = key
    state.set_param(_PARAM, key)
