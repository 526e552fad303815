"""The Scheme page: pick a scheme, see it drawn, and see which theorems apply."""

import streamlit as st

from mtp_core.ui import frame, scheme_controls, scheme_view

with frame.page("Scheme") as problem:
    controls, picture, theorems = st.container(key="scheme").columns([1.1, 1.05, 1.05], gap="medium")
    with controls:
        scheme_controls.controls(problem)
    with picture:
        scheme_view.picture(problem)
    with theorems:
        scheme_view.theorems(problem)
        scheme_view.destination(problem)
        scheme_view.story(problem)

    model, cells = st.columns(2, gap="medium")
    with model:
        scheme_view.model(problem)
    with cells:
        scheme_view.one_condition(problem)
        scheme_view.counts(problem)
