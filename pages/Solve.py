"""The Solve page: the answer, slices of the plan, the proof, and the working by hand."""

from mtp_core.ui import frame, parts, proof_view, solve_view, solving, tableau

with frame.page("Solve") as problem:
    solution = solving.solved(problem)
    solve_view.answer(solution)

    names = ["Costs" if solution.x is None and solution.relaxation is None else "Plan"]
    if solution.proof is not None:
        names.append("Proof")
    if tableau.offered(problem):
        names.append("Tableau method")

    with parts.open_tab(names) as name:
        if name == "Proof":
            proof_view.show(solution)
        elif name == "Tableau method":
            tableau.show(problem)
        else:
            solve_view.heatmaps(solution)
            if solution.x is not None:
                solve_view.positive_cells(solution, solution.x)
