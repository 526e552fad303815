"""Why a plan is best, in the words of the classical problem: potentials, and costs less potentials."""

import numpy as np

from mtp_core.problems.arrays import Array, Place
from mtp_core.problems.index import noun
from mtp_core.problems.problem import Problem
from mtp_core.problems.reduction.steps import Potentials
from mtp_core.problems.text.naming import place_name
from mtp_core.problems.text.sentences import spoken
from mtp_core.schemes.scheme import Relation
from mtp_core.solver.solution import Proof
from mtp_core.words import compact, counted, listed, number

_MOST_TERMS = 6


def potentials_sentence(problem: Problem) -> str:
    """What potentials and reduced costs are."""
    if sorted(margin.sum_over for margin in problem.margins) == [(1,), (2,)] and problem.scheme.s == 2:
        rows, columns = map(noun, problem.indices)
        return (
            f"As in the tableau method, each {rows} gets a number u and each {columns} a number v, its "
            "potential. A cell’s cost less u and v is its reduced cost."
        )
    return (
        "In the classical problem each row gets a potential u and each column a potential v. Here every "
        f"total gets one. A cell counts towards {counted(len(problem.margins), 'total')}, and its cost less "
        f"{'their potentials' if len(problem.margins) > 1 else 'that potential'} is its reduced cost."
    )


def reasons(problem: Problem, proof: Proof, plan: str) -> list[tuple[str, str]]:
    """The three steps of the proof, each a title and a sentence. ``plan`` is what the plan is called."""
    count = sum(margin.values.size for margin in problem.margins)
    totals = {1: "its one total", 2: "both totals"}.get(count, f"all {count:,} totals")
    sign, bound = ("above", "earn more") if problem.maximize else ("below", "cost less")
    spare = any(margin.relation != Relation.EQUAL for margin in problem.margins)
    return [
        (f"1. The {plan} is allowed", f"It keeps to {totals}, and no amount is negative."),
        (
            "2. No cell would improve it",
            f"Each used cell has a reduced cost of 0, and no other cell has one {sign} 0."
            + " A limit with room to spare has potential 0." * spare,
        ),
        (
            f"3. So no {plan} is better",
            f"Each total times its potential adds up to {number(proof.dual_objective)}. No {plan} can "
            f"{bound} than that, and this one reaches it.",
        ),
    ]


def rounding(proof: Proof) -> str:
    """How exact the checks were; nothing if they held exactly."""
    checks = (("the totals", proof.violation), ("the reduced costs", proof.reduced_cost), ("L", proof.gap))
    inexact = [f"{what} to {share:.0e}" for what, share in checks if share]
    return f"The computer rounds. The checks hold for {listed(inexact)} of their size." if inexact else ""


def cell_sentence(problem: Problem, potentials: Potentials, reduced: Array, plan: Array, cell: Place) -> str:
    """One cell's reduced cost, worked out, and what it means."""
    name = f"The cell {place_name(problem, range(1, len(cell) + 1), cell)}".strip()
    cost, rest = float(problem.cost[cell]), float(reduced[cell])
    if np.isnan(cost):
        return f"{name} is forbidden, so it needs no test."
    terms = [
        float(values[tuple(cell[k - 1] for k in margin.kept(len(cell)))])
        for margin, values in zip(problem.margins, potentials, strict=True)
    ]
    if len(terms) > _MOST_TERMS:
        terms = [cost - rest]
    less = "".join(f" − ({compact(term, 6)})" if term < 0 else f" − {compact(term, 6)}" for term in terms)
    working = f"{name}: its cost less its potentials is {compact(cost, 6)}{less} = {compact(rest, 6)}."
    if plan[cell] > 0:
        return f"{working} The plan sends {spoken(float(plan[cell]))} here."
    if rest == 0:
        return f"{working} It is unused, and using it would not improve the plan."
    change = "lower" if problem.maximize else "raise"
    return f"{working} Each unit sent here would {change} L by at least {compact(abs(rest), 6)}."
