"""Bringing the costs, margins and indices of a new problem into one order, by their names and labels."""

from collections.abc import Sequence
from itertools import product

from mtp_core.errors import InputError
from mtp_core.problems.arrays import Array
from mtp_core.problems.assembly.matching import Axes, Axis, matched, same_labels
from mtp_core.problems.index import Index, default_name, numbered_index
from mtp_core.problems.margin import Margin, labelled_axes
from mtp_core.words import quoted


def aligned(
    cost: Array, axes: Axes, margins: Sequence[Margin], indices: Sequence[Index] | None
) -> tuple[Array, list[Margin], list[Index], list[str]]:
    """The costs and margins as plain arrays, and the indices that they now run along, and what to warn of.

    The first to give an index labels fixes their order: ``indices``, then the costs, then each margin.
    Whatever does not fit in shape is passed on, for the problem to refuse.
    """
    known = list(axes) or [Axis()] * cost.ndim
    if indices is not None:
        known = [_axis(index, k) for k, index in enumerate(indices, 1)]
        if axes:
            cost, told = matched(cost, axes, tuple(known), "“cost”", "“indices”", relabel=True)
            known = list(told)
    plain, doubts = [], []
    for j, margin in enumerate(margins, 1):
        values, kept = margin.values, margin.kept(cost.ndim)
        if len(labelled_axes(margin)) == len(kept):
            doubts += _doubts_about_names(margin, j, known)
            wanted = tuple(known[k - 1] for k in kept)
            values, told = matched(values, labelled_axes(margin), wanted, f"constraint {j}", "the problem")
            for k, axis in zip(kept, told, strict=True):
                known[k - 1] = axis
        plain.append(Margin(margin.sum_over, values, margin.relation))
    for k, axis in enumerate(known, 1):
        doubts += axis.doubts
        if not axis.positional and (flaw := axis.flaw):
            doubts.append(f"Along index {k}, {flaw}. Its values were numbered, and matched by position.")
            known[k - 1] = Axis(axis.name)
    return cost, plain, _indices(known, cost.shape, indices), doubts


def _axis(index: Index, k: int) -> Axis:
    """A default name gives way to that of an array, and so do the labels 1, 2, 3 unless a user chose them."""
    name = "" if index.name == default_name(k) else index.name
    is_numbered = index == numbered_index(index.name, index.size)
    return Axis(name, tuple(index.labels), is_numbered and not (name and isinstance(index.labels, tuple)))


def _doubts_about_names(margin: Margin, j: int, known: Sequence[Axis]) -> list[str]:
    """Refuse totals that run over the very index that they are said to be summed over.

    Where two indices have the same labels, as “from” and “to” do, the name alone is only worth a warning.
    """
    kept = [known[k - 1] for k in margin.kept(len(known))]
    names = [axis.name for axis in kept]
    for k, axis in product(margin.sum_over, labelled_axes(margin)):
        if all(names) and axis.name and axis.name == known[k - 1].name and axis.name not in names:
            doubt = (
                f"Constraint {j} sums over index {k}, {quoted(axis.name)}, but its values run over it. "
                "“sum_over” lists the indices that the values do not have."
            )
            if not any(same_labels(axis, target) for target in kept):
                raise InputError(doubt)
            return [doubt]
    return []


def _indices(known: Sequence[Axis], sizes: Sequence[int], given: Sequence[Index] | None) -> list[Index]:
    indices: list[Index] = []
    for k, (axis, size) in enumerate(zip(known, sizes, strict=True), 1):
        name = axis.name or default_name(k)
        is_given = given is not None and given[k - 1].name == name
        while not is_given and any(index.name == name for index in indices):
            name += "′"
        if axis.positional:
            indices.append(numbered_index(name, given[k - 1].size if given else size))
        else:
            indices.append(Index(name, axis.labels))
    return indices
