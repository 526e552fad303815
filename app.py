"""The Scheme page: a problem's totals, the drawing of their scheme, and its array as a solid."""

import streamlit as st

from mtp_core.ui.scheme import board, controls, overview, questions
from mtp_core.ui.serving import server
from mtp_core.ui.shared import frame

DETAILS = {"Type a scheme, set the sizes": controls.controls, "The formulas and the theorems": overview.model}

if __name__ != "__main__":
    # `streamlit run` finds the st.App below, and imports this file before it takes any request.
    server.prepare_streamlit_run()
    app = st.App(__file__)
else:
    with frame.page("Scheme", lead=overview.welcome) as problem:
        overview.story(problem)
        board.show(problem, matrix=controls.matrix_wanted(problem))
        with st.container(gap="xsmall"):
            overview.outlook(problem)
            overview.notes(problem)
            for label, show in DETAILS.items():
                if detail := frame.opened(label):
                    with detail:
                        show(problem)
        questions.show(problem)
