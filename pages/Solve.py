"""The Solve page: the answer, slices of the plan, the proof, and the working by hand."""

from mtp_core.ui.shared import frame, parts, solving
from mtp_core.ui.solve import optimality, outcome, working

with frame.page("Solve") as problem:
    solution = solving.solved(problem)
    outcome.answer(solution)

    names = ["Costs" if solution.x is None and solution.relaxation is None else "Plan"]
    if solution.proof is not None:
        names.append("Proof")
    if working.offered(problem):
        names.append("Tableau method")

    with parts.open_tab(names) as name:
        if name == "Proof":
            optimality.show(solution)
        elif name == "Tableau method":
            working.show(problem)
        else:
            outcome.heatmaps(solution)
            if solution.x is not None:
                outcome.positive_cells(solution, solution.x)
