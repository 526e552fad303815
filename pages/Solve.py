"""The Solve page: the answer, slices of the plan, and the proof."""

import streamlit as st

from mtp_core.ui import frame, proof_view, solve_view, solving

with frame.page("Solve") as problem:
    solution = solving.solved(problem)
    solve_view.answer(solution)

    names = ["Costs" if solution.x is None else "Plan"]
    names += ["Proof"] * (solution.proof is not None)
    tabs = st.tabs(names, key=f"tabs {names}", on_change="rerun")
    name, tab = next((name, tab) for name, tab in zip(names, tabs, strict=True) if tab.open)
    with tab:
        if name == "Proof":
            proof_view.show(solution)
        else:
            solve_view.heatmaps(solution)
            if solution.x is not None:
                solve_view.positive_cells(solution, solution.x)
