"""The Learn page: one lesson at a time, from the classical problem to the atlas."""

import streamlit as st

from mtp_core.teaching.lessons.path import LESSONS
from mtp_core.ui.learn import lesson_view
from mtp_core.ui.shared import frame

with frame.page("Learn", f"A guided path in {len(LESSONS)} lessons"):
    with st.container(horizontal=True, vertical_alignment="center"):
        lesson = lesson_view.choose_lesson()
        lesson_view.story(lesson)
    text, picture = st.columns([2, 5], gap="medium")
    with text, st.container(gap="xsmall"):
        setting = lesson_view.words_and_task(lesson)
    with picture:
        lesson_view.picture(lesson, setting)
    onward, why = st.columns([2, 5], gap="medium")
    with why:
        lesson_view.idea(lesson)
    with onward:
        lesson_view.ways_on(lesson)
    lesson_view.examples()
    lesson_view.source()
