"""A problem with another scheme or other sizes that keeps as much of the old one as it can."""

import zlib
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import count, islice

import numpy as np

from mtp_core.problems.arrays import Array
from mtp_core.problems.dice import Dice
from mtp_core.problems.generate import COSTS, random_margins
from mtp_core.problems.index import Index, default_name, numbered_index
from mtp_core.problems.margin import Margin
from mtp_core.problems.problem import Problem
from mtp_core.schemes.scheme import Relation, Scheme


def with_index_count(scheme: Scheme, s: int) -> Scheme:
    """New indices are in no set. Lost ones leave their sets, and a set goes if that empties or repeats it."""
    sets = [members for members in scheme.sets if max(members, default=0) <= s]
    for members in scheme.sets:
        rest = frozenset(k for k in members if k <= s)
        if rest and rest not in sets:
            sets.append(rest)
    return Scheme(s, sets or [[1]])


def with_scheme(problem: Problem, scheme: Scheme, new_size: int = 2, plan: Array | None = None) -> Problem:
    """The problem under another scheme, with its names and, if s stays, its costs.

    A new margin has to agree with the others. Given a ``plan`` of the problem, it is that plan's sums, and
    the other totals stay. Otherwise all totals are drawn anew, unless no set is new. New indices get
    ``new_size`` values.
    """
    unused = list(problem.margins)
    matched = [_take_margin(unused, tuple(sorted(members))) for members in scheme.sets]
    relations = [margin.relation if margin else Relation.EQUAL for margin in matched]
    if scheme.s == problem.scheme.s:
        if all(matched):
            return replace(problem, margins=tuple(filter(None, matched)))
        if plan is not None:
            sums = (Margin(members, plan.sum(axis=tuple(k - 1 for k in members))) for members in scheme.sets)
            return replace(problem, margins=tuple(old or new for old, new in zip(matched, sums, strict=True)))
        return replace(problem, margins=_random_totals(scheme, problem.cost, relations))
    indices = list(problem.indices[: scheme.s])
    while len(indices) < scheme.s:
        names = map(default_name, count(len(indices) + 1))
        [name] = _unused(names, (index.name for index in indices), 1)
        indices.append(numbered_index(name, new_size))
    cost = _random_costs([index.size for index in indices])
    return replace(
        problem, cost=cost, margins=_random_totals(scheme, cost, relations), indices=tuple(indices)
    )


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

    New places are filled from ``uncut``, a larger problem of the same scheme, as far as that reaches.
    Beyond it they get random costs and totals of 0.
    """
    sources = [uncut, problem] if uncut else [problem]
    cost = _overlaid(_random_costs(sizes), [source.cost for source in sources])
    margins = tuple(
        replace(
            margin, values=_overlaid(np.zeros(margin.shape_in(sizes)), [p.margins[j].values for p in sources])
        )
        for j, margin in enumerate(problem.margins)
    )
    indices = tuple(
        _resized_index(index, size, sources[0].indices[k].labels)
        for k, (index, size) in enumerate(zip(problem.indices, sizes, strict=True))
    )
    return replace(problem, cost=cost, margins=margins, indices=indices)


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
    labels += _unused(map(str, count(len(labels) + 1)), labels, size - len(labels))
    return Index(index.name, labels)


def _unused(candidates: Iterable[str], taken: Iterable[str], wanted: int) -> list[str]:
    taken = set(taken)
    return list(islice((text for text in candidates if text not in taken), wanted))
