"""The Practice page: one exercise at a time, checked at once."""

import streamlit as st

from mtp_core.ui.practice import exercise_view
from mtp_core.ui.shared import frame

with frame.page("Practice", "Exercises"):
    code = exercise_view.current_code()
    exercise_view.choose_kind(code)
    task, work = st.columns([3, 2], gap="medium")
    with task:
        exercise_view.question(code)
    with work:
        exercise_view.answer(code)
        exercise_view.help_with(code)
    exercise_view.for_a_class(code)
