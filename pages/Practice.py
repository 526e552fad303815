"""The Practice page: one exercise at a time, checked at once."""

import streamlit as st

from mtp_core.ui import frame, practice

with frame.page("Practice", "Exercises"):
    code = practice.current_code()
    practice.choose_kind(code)
    task, work = st.columns([3, 2], gap="medium")
    with task:
        practice.question(code)
    with work:
        practice.answer(code)
        practice.help_with(code)
    practice.for_a_class(code)
