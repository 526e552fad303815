"""The Learn page: one lesson at a time, from the classical problem to the atlas."""

import streamlit as st

from mtp_core.ui.learn import lesson_view
from mtp_core.ui.shared import frame

with frame.page("Learn", "A guided path"):
    lesson = lesson_view.choose_lesson()
    picture, text = st.columns([3, 2], gap="medium")
    with picture:
        lesson_view.live_example(lesson)
    with text:
        lesson_view.words(lesson)
        lesson_view.ways_on(lesson)
    lesson_view.examples()
    lesson_view.source()
