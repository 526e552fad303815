"""A problem with another scheme or other sizes that keeps as much of the old one as it can."""

import math
import zlib
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import count, islice

import numpy as np

from mtp_core.limits import MAX_SETS
from mtp_core.problems.arrays import Array
from mtp_core.problems.dice import Dice
from mtp_core.problems.generate import COSTS, random_margins
from mtp_core.problems.index import Index, default_name, numbered_index
from mtp_core.problems.margin import Margin
from mtp_core.problems.problem import Problem
from mtp_core.schemes.scheme import Relation, Scheme

_ROUNDING_NOISE = 1e-12
_MOST_SPARE_MARGINS = 32


def with_index_count(scheme: Scheme, s: int) -> Scheme:
    """New indices are in no set. Lost ones leave their sets, and a set goes if that empties or repeats it."""
    sets = [members for members in scheme.sets if max(members, default=0) <= s]
    for members in scheme.sets:
        rest = frozenset(k for k in members if k <= s)
        if rest and rest not in sets:
            sets.append(rest)
    return Scheme(s, sets or [[1]])


def with_sets(problem: Problem, scheme: Scheme, plan: Array | None, uncut: Problem | None = None) -> Problem:
    """The problem with other sets over the same indices. The costs and the totals of old sets stay.

    A new set has its totals from ``uncut`` if that has the set. Otherwise they are made to agree with the
    old ones: summed up from a margin that goes, or else the sums of ``plan``, a plan of the problem.
    """
    gone = list(problem.margins)
    sets = [tuple(sorted(members)) for members in scheme.sets]
    staying = [_take_margin(gone, members) for members in sets]
    spare = _beyond(with_sizes(uncut, problem.sizes), problem) if uncut else []

    def made(members: tuple[int, ...]) -> Margin:
        finer = next((margin for margin in gone if set(margin.sum_over) <= set(members)), None)
        amounts = plan
        if finer or amounts is None:
            amounts = _spread_evenly(finer or (gone or problem.margins)[0], problem.sizes)
        totals = amounts.sum(axis=tuple(k - 1 for k in members))
        whole = np.isclose(totals, np.round(totals), rtol=_ROUNDING_NOISE, atol=0)
        return Margin(members, np.where(whole, np.round(totals), totals), finer.relation if finer else "=")

    margins = (old or _take_margin(spare, new) or made(new) for old, new in zip(staying, sets, strict=True))
    return replace(problem, margins=tuple(margins))


def with_scheme(problem: Problem, scheme: Scheme, new_size: int = 2) -> Problem:
    """The problem's names under another scheme, with random totals if a set is new, and costs if s is.

    New indices get ``new_size`` values.
    """
    unused = list(problem.margins)
    matched = [_take_margin(unused, tuple(sorted(members))) for members in scheme.sets]
    relations = [margin.relation if margin else Relation.EQUAL for margin in matched]
    if scheme.s == problem.scheme.s:
        if all(matched):
            return replace(problem, margins=tuple(filter(None, matched)))
        return replace(problem, margins=_random_totals(scheme, problem.cost, relations))
    indices = list(problem.indices[: scheme.s])
    while len(indices) < scheme.s:
        indices.append(new_index(indices, new_size))
    cost = _random_costs([index.size for index in indices])
    return replace(
        problem, cost=cost, margins=_random_totals(scheme, cost, relations), indices=tuple(indices)
    )


def new_index(indices: Sequence[Index], size: int) -> Index:
    """A numbered index to follow these, with a name that none of them has."""
    [name] = _unused(map(default_name, count(len(indices) + 1)), (index.name for index in indices), 1)
    return numbered_index(name, size)


def with_random_totals(problem: Problem) -> Problem:
    """The same costs with totals that have a plan. The costs are the seed."""
    return replace(problem, margins=_random_totals(problem.scheme, problem.cost, problem.outline.relations))


def has_random_totals(problem: Problem) -> bool:
    """Whether the totals are those of ``with_random_totals``, so that nobody has edited a number since."""
    return problem.margins == with_random_totals(problem).margins


def with_random_numbers(problem: Problem, seed: int) -> Problem:
    """The same scheme, names and relations with new costs and totals."""
    return with_random_totals(replace(problem, cost=_random_costs(problem.sizes, seed)))


def with_sizes(problem: Problem, sizes: Sequence[int], uncut: Problem | None = None) -> Problem:
    """The problem cut or extended at the end of each index. No number that stays is changed.

    New places are filled from ``uncut``, a larger problem with the same indices, as far as that reaches.
    Beyond it they get the costs of the last value, and totals of 0.
    """
    sources = [uncut, problem] if uncut else [problem]
    last = problem.cost[
        np.ix_(*(np.minimum(range(new), old - 1) for new, old in zip(sizes, problem.sizes, strict=True)))
    ]
    cost = _overlaid(np.array(last), [source.cost for source in sources])
    former = list(uncut.margins) if uncut else []

    def resized(margin: Margin) -> Margin:
        layers = [m.values for m in (_take_margin(former, margin.sum_over), margin) if m]
        return replace(margin, values=_overlaid(np.zeros(margin.shape_in(sizes)), layers))

    margins = tuple(map(resized, problem.margins))
    indices = tuple(
        _resized_index(index, size, sources[0].indices[k].labels)
        for k, (index, size) in enumerate(zip(problem.indices, sizes, strict=True))
    )
    return replace(problem, cost=cost, margins=margins, indices=indices)


def remembered(problem: Problem, uncut: Problem | None, max_cells: int) -> Problem:
    """The problem with all that ``uncut`` has beyond it: further values, and further margins."""
    if uncut is None:
        return problem
    sizes = list(map(max, uncut.sizes, problem.sizes))
    if math.prod(sizes) > max_cells:
        sizes = list(problem.sizes)
    whole = with_sizes(problem, sizes, uncut)
    margins = (*whole.margins, *_beyond(with_sizes(uncut, sizes), problem)[-_MOST_SPARE_MARGINS:])
    return replace(whole, margins=margins[:MAX_SETS])


def _beyond(larger: Problem, problem: Problem) -> list[Margin]:
    """The margins of ``larger`` over sets that the problem lacks, or has fewer times."""
    margins = list(larger.margins)
    for margin in problem.margins:
        _take_margin(margins, margin.sum_over)
    return margins


def _spread_evenly(margin: Margin, sizes: Sequence[int]) -> Array:
    """Amounts that add up to a margin."""
    terms = math.prod(sizes[axis] for axis in margin.axes)
    return np.broadcast_to(margin.spread(margin.values / terms), sizes)


def _random_costs(sizes: Sequence[int], seed: int = 0) -> Array:
    return Dice(seed).integers(*COSTS, sizes).astype(float)


def _random_totals(scheme: Scheme, cost: Array, relations: Sequence[Relation]) -> tuple[Margin, ...]:
    dice = Dice(zlib.crc32(np.nan_to_num(cost).tobytes()))
    return tuple(random_margins(scheme, ~np.isnan(cost), dice, relations))


def _take_margin(margins: list[Margin], sum_over: tuple[int, ...]) -> Margin | None:
    position = next((j for j, margin in enumerate(margins) if margin.sum_over == sum_over), None)
    return None if position is None else margins.pop(position)


def _overlaid(target: Array, layers: Iterable[Array]) -> Array:
    for layer in layers:
        corner = tuple(slice(min(a, b)) for a, b in zip(target.shape, layer.shape, strict=True))
        target[corner] = layer[corner]
    return target


def _resized_index(index: Index, size: int, former: Sequence[str]) -> Index:
    labels = list(index.labels[:size])
    labels += _unused(former[len(labels) : size], labels, size - len(labels))
    last, number = index.labels[-1], str(index.size)
    stem = last.removesuffix(number) if last.endswith(number) else ""
    labels += _unused((f"{stem}{i}" for i in count(len(labels) + 1)), labels, size - len(labels))
    return Index(index.name, labels)


def _unused(candidates: Iterable[str], taken: Iterable[str], wanted: int) -> list[str]:
    taken = set(taken)
    return list(islice((text for text in candidates if text not in taken), wanted))
