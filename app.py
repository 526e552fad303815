"""The Scheme page: a problem's totals, the drawing of their scheme, and its array as a solid."""

import streamlit as st

from mtp_core.ui.scheme import board, controls, overview, questions
from mtp_core.ui.serving import server
from mtp_core.ui.shared import frame

if __name__ != "__main__":
    # `streamlit run` finds the st.App below, and imports this file before it takes any request.
    server.prepare_streamlit_run()
    app = st.App(__file__, middleware=server.MIDDLEWARE)
else:
    with frame.page("Scheme", lead=overview.welcome) as problem:
        # The controls stand above the pictures, so that they stay under the pointer when those change size.
        with st.container(key="story", horizontal=True, vertical_alignment="center", gap="xsmall"):
            overview.story(problem)
            if st.toggle("Type a scheme, set sizes", key="expert", persist_state="session"):
                controls.controls(problem)
        board.show()
        with st.container(gap="xsmall"):
            overview.notes(problem)
            overview.outlook(problem)
            details = st.expander(
                "The formulas, the theorems, and the drawing as a file", key="formulas", on_change="rerun"
            )
            if details.open:
                with details:
                    with st.container(horizontal=True, vertical_alignment="center"):
                        controls.picture_controls(problem)
                    overview.model(problem)
        questions.show(problem)
