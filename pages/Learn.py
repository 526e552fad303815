"""The Learn page: one lesson at a time, from the classical problem to the atlas."""

import streamlit as st

from mtp_core.ui import frame, learn

with frame.page("Learn", "A guided path"):
    lesson = learn.choose_lesson()
    picture, text = st.columns([3, 2], gap="medium")
    with picture:
        learn.live_example(lesson)
    with text:
        learn.words(lesson)
        learn.ways_on(lesson)
    learn.examples()
    learn.source()
