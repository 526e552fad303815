"""What every what-if question starts from: the program, a plan of it, and the potentials."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple, TypeVar

import numpy as np

from mtp_core.errors import InputError
from mtp_core.problems.arrays import Array, Place
from mtp_core.solver.exact import collapse, difference
from mtp_core.solver.linear.warm import warm_runs
from mtp_core.solver.program import Mask, Positions, Program
from mtp_core.solver.solution import Progress, Solution, Status
from mtp_core.solver.tolerances import COST_SHARE, amount_tolerance
from mtp_core.solver.watch import Watch

T = TypeVar("T")

_PART_CELLS = 300
"""Subproblems are taken together up to this size, since setting up a model costs as much as several runs."""
_FLOAT_NOISE = 1e-12
_WHOLE_NOISE = 1e-3


class Found(NamedTuple):
    """Some results of a search: ``values`` belong to ``cells``, in the array at position ``side``."""

    side: int
    cells: Positions
    values: Array | float


@dataclass(frozen=True, eq=False)
class Base:
    """A plan with its program, which always minimises. ``layers`` add up to the potentials.

    The plan meets the program's bounds: a total that rounding has moved stands where the plan has it.
    ``positions`` are the places of the cells in the whole problem, of which this may be a part.
    """

    program: Program
    plan: Array
    layers: Array
    whole: bool
    positions: Positions

    @classmethod
    def of(cls, solution: Solution) -> "Base":
        """Raises InputError unless the solution has an optimal plan."""
        if not isinstance(solution, Solution):
            raise InputError(f"This needs a Solution, not {type(solution).__name__}. Call solve first.")
        if solution.status is not Status.OPTIMAL or solution.x is None or solution.layers is None:
            raise InputError(f"There is no best plan to ask about. {solution.message}")
        problem = solution.problem
        program = Program.of(problem)
        plan = np.array(solution.x, dtype=np.float64).reshape(program.cost.shape)
        program = _met_by(program, plan, problem.integer)
        layers = -solution.layers if problem.maximize else solution.layers
        return cls(program, plan, layers, problem.integer, np.arange(plan.size))

    @property
    def cost_noise(self) -> float:
        """Costs that differ by less than this are equal."""
        return COST_SHARE * self.program.grain

    @cached_property
    def amount_noise(self) -> float:
        """Amounts that differ by less than this are equal."""
        return _amount_noise(self.program, self.plan)

    @cached_property
    def reduced(self) -> Array:
        """The reduced costs; inf where a cell is forbidden."""
        reduced = difference(self.program.cost, self.layers, self.program.spread, self.cost_noise)
        return np.where(reduced > self.cost_noise, reduced, 0.0)

    @cached_property
    def priced(self) -> Mask:
        """The rows whose potential is not 0. Every best plan meets them exactly."""
        return np.abs(collapse(self.layers, self.cost_noise / 1e3)) > self.cost_noise

    @cached_property
    def binding(self) -> Mask:
        """The rows that the plan meets exactly."""
        program = self.program
        slack = np.abs(program.plan_sums(self.plan) - program.totals)
        return np.asarray((program.lower == program.upper) | (slack <= self.amount_noise))

    def parts(self) -> Iterator["Base"]:
        """The subproblems of Theorem 3, a few at a time. What happens in one leaves the others alone."""
        shape = self.plan.shape
        split = [k for k, n in enumerate(shape) if n > 1 and not any(k in axes for axes in self.program.axes)]
        if not split or self.plan.size <= _PART_CELLS:
            yield self
            return
        half = shape[split[0]] // 2
        for span in (slice(half), slice(half, None)):
            yield from self._part((*[slice(None)] * split[0], span)).parts()

    def around(self, place: Place) -> tuple["Base", int]:
        """The part that holds a cell of the whole problem, and the cell's position in it."""
        position = np.ravel_multi_index((*place, 0), self.plan.shape)
        part = next(part for part in self.parts() if position in part.positions)
        return part, int(np.searchsorted(part.positions, position))

    def _part(self, where: tuple[slice, ...]) -> "Base":
        program = self.program

        def rows(values: Array) -> Array:
            return np.concatenate([part[where].ravel() for part in program.by_margin(values)])

        totals, lower, upper = rows(program.totals), rows(program.lower), rows(program.upper)
        part = replace(program, cost=program.cost[where].copy(), totals=totals, lower=lower, upper=upper)
        layers, positions = np.array([*map(rows, self.layers)]), self.positions.reshape(self.plan.shape)
        return Base(part, self.plan[where].copy(), layers, self.whole, positions[where].ravel())


def fill(
    results: Array, base: Base, search: Callable[[Base, Watch], Iterator[Found]], what: str, watch: Watch
) -> None:
    """Run a search on each part, and write what it finds into ``results`` (one line for each side) at once.

    So whatever was found before the time limit stays.
    """
    done = 0
    for part in base.parts():
        for side, cells, values in search(part, watch):
            results[side, part.positions[cells]] = values
            done += cells.size
            watch.begin(f"{what}: {done // len(results):,} of {base.plan.size:,} cells")


def watched(
    work: Callable[[Watch], T], limit: float = np.inf, progress: Callable[[Progress], None] | None = None
) -> T:
    """Do the work under a time limit, reporting its phase. Raises TimeUp."""
    # The values that the watch keeps are those of helper programs, and mean nothing to the caller.
    watch = Watch(limit, progress and (lambda now: progress(Progress(now.phase, now.seconds))), 1)
    watch.begin("Starting")
    return watch.call(warm_runs()(lambda: work(watch)))


def _met_by(program: Program, plan: Array, whole: bool) -> Program:
    """The program with each total that the plan misses moved to the plan, and made whole if amounts are."""
    totals, sums = program.totals, program.plan_sums(plan)
    at_most, at_least = program.lower == -np.inf, program.upper == np.inf
    if whole:
        totals = np.where(at_most, np.floor(totals + _WHOLE_NOISE), np.ceil(totals - _WHOLE_NOISE)) + 0.0
    missed = np.select([at_most, at_least], [sums - totals, totals - sums], np.abs(sums - totals))
    if (missed > (0 if whole else np.maximum(_FLOAT_NOISE * totals, amount_tolerance(totals)))).any():
        totals = np.where(missed > 0, sums, totals)
    lower, upper = np.where(at_most, -np.inf, totals), np.where(at_least, np.inf, totals)
    return replace(program, totals=totals, lower=lower, upper=upper)


def _amount_noise(program: Program, plan: Array) -> float:
    noise = _FLOAT_NOISE * float(plan.max())
    if (program.totals == np.round(program.totals)).all():
        noise = min(noise, _WHOLE_NOISE)
    return max(3 * amount_tolerance(program.totals), noise)
