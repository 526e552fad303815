"""The Solve page: the answer, slices of the plan, the proof, what if, and the working by hand."""

from mtp_core.solver.solution import Status
from mtp_core.ui.shared import frame, parts, solving
from mtp_core.ui.solve import optimality, outcome, pictures, working
from mtp_core.ui.solve.what_if import tab

with frame.page("Solve") as problem:
    solution = solving.solved(problem)
    names = ["Costs" if solution.x is None and solution.relaxation is None else "Plan"]
    if solution.proof is not None:
        names.append("Proof")
    if solution.status is Status.OPTIMAL:
        names.append("What if")
    if working.offered(problem):
        names.append("Tableau method")

    with outcome.answer(solution), parts.open_tab(names) as name:
        if name == "Proof":
            optimality.show(solution)
        elif name == "What if":
            tab.show(solution)
        elif name == "Tableau method":
            working.show(problem)
        else:
            pictures.show(solution)
            if solution.x is not None:
                outcome.positive_cells(solution, solution.x)
