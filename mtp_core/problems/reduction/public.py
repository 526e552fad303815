"""The chain of Theorems 2-5 as the library gives it, for a scheme and for a problem alike."""

from dataclasses import dataclass
from typing import Generic, TypeVar, overload

from mtp_core.checks import shown
from mtp_core.errors import InputError
from mtp_core.printing import first_lines, printed
from mtp_core.problems.agreement import describe
from mtp_core.problems.problem import Problem
from mtp_core.problems.reduction.chain import reduce_problem
from mtp_core.schemes.outline import Move, Outline
from mtp_core.schemes.scheme import Scheme, as_scheme
from mtp_core.schemes.theorems import reduce_scheme
from mtp_core.schemes.verdicts import explain, is_blocked

Reduced = TypeVar("Reduced", Scheme, Problem)

_STEPS_SHOWN = 8


@dataclass(frozen=True, repr=False)
class Step(Generic[Reduced]):
    """One use of a theorem in a `Reduction`.

    Attributes
    ----------
    theorem : int
        2 drops a margin, 3 splits the problem, 4 merges indices, and 5 takes the best cell along some.
    reason : str
        Why it applies and what it does. Indices and sets keep the numbers that they had at the start.
    scheme : Scheme
        The scheme after the step, with its indices numbered from 1 again.
    result : Scheme or Problem
        What is left after the step, as in `Reduction`.

    Examples
    --------
    >>> reduce("13 23").steps[0]
    Theorem 5 → 1 2: i₃ is in every set, so only the best cell along it is needed.
    """

    theorem: int
    reason: str
    scheme: Scheme
    result: Reduced

    def __repr__(self) -> str:
        return printed(
            f"Theorem {self.theorem} → {self.scheme if self.scheme.s else 'no index'}: {self.reason}"
        )


@dataclass(frozen=True, repr=False)
class Reduction(Generic[Reduced]):
    """The result of `reduce`: the steps from a scheme or problem to its non-reducible form.

    Attributes
    ----------
    start : Scheme or Problem
        What was reduced.
    steps : tuple of Step
        Empty if it was non-reducible already.
    result : Scheme or Problem
        What is left, of the same type as ``start``. A problem has the same optimum as ``start``. It holds
        all the subproblems of Theorem 3: the indices that number them come last, and are in no set.
    scheme : Scheme
        The scheme that is left; after Theorem 3, that of each subproblem.
    contradiction : str or None
        Why the steps stop early: a margin that Theorem 2 would drop disagrees, so there is no plan.

    Examples
    --------
    >>> reduce("1 234").result
    Scheme.parse('1 2')
    """

    start: Reduced
    steps: tuple[Step[Reduced], ...]
    contradiction: str | None = None

    @property
    def result(self) -> Reduced:
        """What is left after the last step."""
        return self.steps[-1].result if self.steps else self.start

    @property
    def scheme(self) -> Scheme:
        """The scheme that is left after the last step."""
        return self.steps[-1].scheme if self.steps else _scheme_of(self.start)

    def __repr__(self) -> str:
        steps = first_lines(map(repr, self.steps), len(self.steps), _STEPS_SHOWN)
        return printed(f"Reduction of {_scheme_of(self.start)}", *steps, self._ending())

    def _ending(self) -> str:
        if self.contradiction:
            return f"There is no plan. {self.contradiction}"
        result, s = self.result, self.scheme.s
        if not s:
            return "No index is left: each subproblem is one number."
        if isinstance(result, Scheme):
            return f"Non-reducible: {result}"
        blocked = is_blocked(Outline.of(self.scheme, result.outline.relations))
        ending = f"{'An inequality stops Theorem 2 at' if blocked else 'Non-reducible:'} {self.scheme}"
        sizes, split = (" × ".join(map(str, part)) for part in (result.sizes[:s], result.sizes[s:]))
        return f"{ending}, of size {sizes}" + (f", in {split} subproblems" if split else "")


@overload
def reduce(scheme_or_problem: Scheme | str) -> Reduction[Scheme]: ...
@overload
def reduce(scheme_or_problem: Problem) -> Reduction[Problem]: ...
def reduce(scheme_or_problem: Scheme | Problem | str) -> Reduction[Scheme] | Reduction[Problem]:
    """Apply Theorems 2, 3, 5 and 4, in this order, until none applies.

    Theorem 2 drops the margin of a set that contains another, whose margin is an equality. Theorem 3 gives
    each value of an index that is in no set a problem of its own. Theorem 5 keeps only the best cell along
    the indices that are in every set. Theorem 4 merges indices that always occur together. Every order
    ends in the same scheme, up to renumbering.

    Parameters
    ----------
    scheme_or_problem : Scheme, str or Problem
        Of a problem, the costs and totals are reduced along with the sets.

    Returns
    -------
    Reduction
        Its ``result`` is a Scheme for a scheme, and a Problem for a problem.

    Raises
    ------
    InputError
        If the argument is neither, or its text is no scheme.

    Examples
    --------
    >>> reduce("13 23 123")
    Reduction of 13 23 123
      Theorem 2 → 13 23: M₁ = {1,3} lies inside M₃ = {1,2,3}, so the margin of M₃ follows from that of M₁.
      Theorem 5 → 1 2: i₃ is in every set, so only the best cell along it is needed.
    Non-reducible: 1 2
    >>> from mtp_core import generate
    >>> reduce(generate("1 23", [2, 3, 4])).result.sizes
    (2, 12)
    """
    if isinstance(scheme_or_problem, Problem):
        return _of_problem(scheme_or_problem)
    if not isinstance(scheme_or_problem, Scheme | str):
        raise InputError(
            f"What is to be reduced is {shown(scheme_or_problem)}; "
            "it must be a Problem, a Scheme, or text such as '12 13 234'."
        )
    scheme = as_scheme(scheme_or_problem)
    steps = reduce_scheme(Outline.of(scheme))
    return Reduction(scheme, tuple(_step(s.move, s.before, s.after, s.after.scheme) for s in steps))


def _of_problem(problem: Problem) -> Reduction[Problem]:
    made = reduce_problem(problem)
    steps = tuple(_step(s.move, s.before.outline, s.after.outline, s.after.problem) for s in made.steps)
    if made.contradiction is None:
        return Reduction(problem, steps)
    end = made.end
    return Reduction(
        problem, steps, describe(end.problem, made.contradiction.comparison, end.outline.set_ids)
    )


def _step(move: Move, before: Outline, after: Outline, result: Reduced) -> Step[Reduced]:
    return Step(move.theorem, explain(before, move), after.scheme, result)


def _scheme_of(thing: Scheme | Problem) -> Scheme:
    return thing.scheme if isinstance(thing, Problem) else thing
