"""The Scheme page: pick a scheme, see it drawn, and see which theorems apply."""

import streamlit as st

from mtp_core.ui.scheme import controls, overview
from mtp_core.ui.shared import frame

with frame.page("Scheme") as problem:
    inputs, picture, theorems = st.container(key="scheme").columns([1.1, 1.05, 1.05], gap="medium")
    with inputs:
        controls.controls(problem)
    with picture:
        overview.picture(problem)
    with theorems:
        overview.theorems(problem)
        overview.destination(problem)
        overview.story(problem)

    model, cells = st.columns(2, gap="medium")
    with model:
        overview.model(problem)
    with cells:
        overview.one_condition(problem)
        overview.counts(problem)
