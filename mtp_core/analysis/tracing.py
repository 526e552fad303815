"""Finding the curve of L against the cost of one cell, or against some of its totals."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise

import numpy as np

from mtp_core.analysis.base import Base
from mtp_core.analysis.curve import Curve, Piece, Sample
from mtp_core.analysis.envelope import Fit, Line, envelope
from mtp_core.analysis.plans import Plans, existing
from mtp_core.analysis.products import exact_dot
from mtp_core.problems.arrays import Array, Place
from mtp_core.solver.exact import tidied
from mtp_core.solver.linear.resolver import Resolver, refined, shifted
from mtp_core.solver.program import Conflict
from mtp_core.solver.solution import Solution, SolverError
from mtp_core.solver.watch import Watch


def cost_curve(solution: Solution, place: Place, watch: Watch) -> Curve:
    """L against the cost of one cell. Its slope is the amount in the cell, so each piece is one plan."""
    trace = _CostTrace(solution, place, watch)
    lines, corners = envelope(trace.first_lines(), trace.tangent, trace.base.amount_noise)
    turns, sign = [corner.at for corner in corners], trace.sign
    pieces = []
    for start, end in pairwise(_distinct([trace.lowest, np.inf, *turns], trace.base.cost_noise)):
        line = lines[sum(turn - start <= trace.base.cost_noise for turn in turns)]
        start, end = sorted((sign * start + 0.0, sign * end + 0.0))
        samples = trace.plan_of[line], trace.plan_of[line]
        pieces.append(Piece(start, end, trace.as_objective(line.intercept), line.slope, samples))
    return Curve(trace.present, float(solution.problem.cost[place]), tuple(pieces[::sign]))


def totals_curve(solution: Solution, place: Place, margins: Sequence[int], watch: Watch) -> Curve:
    """L against what is added to the totals of one cell in these margins. Its slope is their rate."""
    trace = _TotalsTrace(solution, place, margins, watch)
    first, last = trace.first_line(), trace.last_line()
    lines, corners = envelope([first, last], trace.tangent, trace.base.cost_noise)
    turns = [corner.at for corner in corners]
    knots = _distinct([0.0, first.at, last.at, *turns], trace.base.amount_noise)
    pieces: list[Piece] = []
    for start, end in pairwise(knots * 2 if len(knots) == 1 else knots):
        samples = trace.sample(start), trace.sample(end) if end < np.inf else trace.beyond(start)
        slope = trace.sign * lines[sum(turn < (start + end) / 2 for turn in turns)].slope
        # Each piece goes on from the one before, since a penalty's slope would magnify a corner's rounding.
        intercept = (
            pieces[-1].intercept + (pieces[-1].slope - slope) * Fraction(start) if pieces else Fraction(0)
        )
        pieces.append(Piece(start, end, intercept, slope, samples))
    present = trace.as_objective(exact_dot(trace.base.program.cost, trace.base.plan))
    lift = present - next(piece.intercept for piece in pieces if piece.end >= 0)
    return Curve(
        trace.present, 0.0, tuple(replace(piece, intercept=piece.intercept + lift) for piece in pieces)
    )


def _distinct(points: list[float], noise: float) -> list[float]:
    """The points in order. Of those that differ by noise alone, the one that was listed first stays."""
    kept: list[float] = []
    for point in points:
        if all(abs(point - other) > noise for other in kept):
            kept.append(point)
    return sorted(kept)


class _Trace:
    """The search for one curve, in the subproblem of one cell. It remembers the plan at each point."""

    def __init__(self, solution: Solution, place: Place, watch: Watch) -> None:
        whole = Base.of(solution)
        self.base, self.cell = whole.around(place)
        self.watch, self.sign = watch, -1 if solution.problem.maximize else 1
        self.present = whole.plan.reshape(solution.problem.sizes)
        self.samples: dict[float, Sample] = {}
        self._elsewhere = exact_dot(whole.program.cost, whole.plan) - exact_dot(
            self.base.program.cost, self.base.plan
        )

    def as_objective(self, value: Fraction) -> Fraction:
        return self.sign * (self._elsewhere + value)

    def keep(self, at: float, plan: Array) -> Array:
        """Remember a plan, and give it without float noise."""
        base = self.base
        changed = np.abs(plan - base.plan) > base.amount_noise
        plan = np.where(changed, np.where(plan > base.amount_noise, plan, 0.0), base.plan)
        self.samples[at] = Sample(at, base.positions[changed.ravel()], plan[changed])
        self.watch.begin(f"Tracing the curve: {len(self.samples):,} points")
        return plan


class _CostTrace(_Trace):
    def __init__(self, solution: Solution, place: Place, watch: Watch) -> None:
        super().__init__(solution, place, watch)
        self.plan_of: dict[Line, Sample] = {}
        self._now = float(self.base.program.cost.flat[self.cell])
        self._others = self.base.program.cost.copy()
        self._others.flat[self.cell] = 0
        self._program = replace(self.base.program, cost=self._others)
        self._plans, self._resolver = Plans(self.base, self._program, watch), Resolver(self._program, watch)
        self.lowest = 0.0 if self._plans.ceiling.flat[self.cell] == np.inf else -np.inf

    def first_lines(self) -> list[Line]:
        """Those of the plans with the most in the cell, with the present amount, and with the least."""
        unit = self._program.plan(np.array([self.cell]), np.ones(1))
        most = (
            self.tangent(0.0)
            if self.lowest == 0
            else self._line(-np.inf, self._plans.lowest(-unit), Fit.PARALLEL)
        )
        lines = [most, self._line(self._now, self.base.plan, Fit.PREFERRED)]
        if self.base.plan.flat[self.cell]:
            lines.append(self._line(np.inf, self._plans.lowest(unit), Fit.PARALLEL))
        return lines

    def tangent(self, at: float) -> Line:
        noise = self.base.cost_noise
        at = (
            self._now
            if abs(at - self._now) <= noise
            else max(float(tidied(np.array(at), noise / 1e3)), self.lowest)
        )
        cost = self._others.copy()
        cost.flat[self.cell] = at
        return self._line(
            at, existing(self._resolver.optimum(replace(self._program, cost=cost))).plan, Fit.TOUCHING
        )

    def _line(self, at: float, plan: Array, fit: Fit) -> Line:
        plan = self.keep(at, plan)
        line = Line(exact_dot(self._others, plan), Fraction(plan.flat[self.cell]), at, fit)
        self.plan_of[line] = self.samples[at]
        return line


class _TotalsTrace(_Trace):
    def __init__(self, solution: Solution, place: Place, margins: Sequence[int], watch: Watch) -> None:
        super().__init__(solution, place, watch)
        self._program = program = self.base.program
        self._resolver = Resolver(program, watch)
        self._per_unit = np.zeros(program.cost.shape)
        self._moved = np.zeros(program.rows)
        self._moved[program.rows_of(np.array([self.cell]))[0, list(margins)]] = 1
        self._ends = [0.0 - float(program.totals[self._moved > 0].min()), np.inf]

    def first_line(self) -> Line:
        return self._end(0, self._ends[0])

    def last_line(self) -> Line:
        """Far out, the present totals no longer count: one unit of the change alone gives the slope."""
        found = refined(shifted(shifted(self._program, -self._program.totals), self._moved), self.watch)
        if isinstance(found, Conflict):
            return self._end(1, self._limit(found))
        self._per_unit = found.plan
        return self._line(np.inf, found.layers, Fit.PARALLEL)

    def tangent(self, at: float) -> Line:
        at = min(max(float(tidied(np.array(at), self.base.amount_noise / 100)), self._ends[0]), self._ends[1])
        found = existing(self._resolver.optimum(shifted(self._program, at * self._moved)))
        self.keep(at, found.plan)
        return self._line(at, found.layers, Fit.TOUCHING)

    def sample(self, at: float) -> Sample:
        if at == 0:
            self.keep(at, self.base.plan)
        return self.samples[at if at in self.samples else self.tangent(at).at]

    def beyond(self, start: float) -> Sample:
        """A sample on the piece without end, along which each unit adds the same amounts to the plan."""
        first, step = self.sample(start), float(self._program.totals.max()) or 1.0
        plan = self.base.plan.copy()
        plan.flat[np.searchsorted(self.base.positions, first.cells)] = first.amounts
        self.keep(start + step, plan + step * self._per_unit)
        return self.samples[start + step]

    def _end(self, side: int, at: float) -> Line:
        """The tangent at the first point with a plan, coming from ``at``. Conflicts say how far to go."""
        while isinstance(found := refined(shifted(self._program, at * self._moved), self.watch), Conflict):
            nearer = self._limit(found)
            if abs(nearer) >= abs(at):
                raise SolverError("the end of the curve was not found")
            at = nearer
        self._ends[side] = at
        self.keep(at, found.plan)
        return self._line(at, found.layers, Fit.TOUCHING)

    def _limit(self, conflict: Conflict) -> float:
        """The change at which the totals of a conflict just hold together."""
        if not (rate := exact_dot(self._moved, conflict.multipliers)):
            raise SolverError("the end of the curve was not found")
        at = float(-exact_dot(self._program.totals, conflict.multipliers) / rate)
        noise = self.base.amount_noise
        return float(tidied(np.array(at), noise / 100)) if abs(at) > noise else 0.0

    def _line(self, at: float, layers: Array, fit: Fit) -> Line:
        slope = exact_dot(layers, self._moved)
        if abs(slope) <= self.base.cost_noise:
            slope = Fraction(0)
        return Line(exact_dot(layers, self._program.totals), slope, at, fit)
