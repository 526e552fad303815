"""Where each index lies in the picture of each stage.

The last stage is arranged first, and the steps are then undone one by one. So every index already lies where
its theorem needs it, and no step has to sort the cells anew.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from mtp_core.problems.reduction.steps import ProblemStep
from mtp_core.schemes.outline import Origin, Outline

Levels = tuple[Origin, ...]
"""Indices from the outermost to the innermost."""


@dataclass(frozen=True)
class Arrangement:
    """The indices that run ``down`` and ``across`` one subproblem, and those that number the subproblems.

    The innermost index of ``down`` heads the rows, and the others number layers. ``lines`` are the innermost
    of ``across``, along which Theorem 5 is going to choose, and Theorem 3 is going to part the ``blocks``.
    """

    down: Levels
    across: Levels
    parts_down: Levels = ()
    parts_across: Levels = ()
    lines: Levels = ()
    blocks: Levels = ()


def arrangements(end: Outline, steps: Sequence[ProblemStep], *, upright: bool) -> list[Arrangement]:
    """One for each stage, from the first to ``end``. An ``upright`` picture grows downwards first."""
    levels = list(end.origins)
    if len(levels) > 2:
        # A tableau has its first index down. Otherwise a merged index is best seen as one long row.
        levels.sort(key=lambda origin: len(origin) == 1)
        if len(levels[0]) > 1:
            levels[:2] = levels[1], levels[0]
    down, across = _dealt(tuple(levels[2:]), upright)
    parts_down, parts_across = _dealt(end.split, upright or not end.origins)
    found = [Arrangement((*down, *levels[:1]), (*across, *levels[1:2]), parts_down, parts_across)]
    for step in reversed(steps):
        moved = tuple(step.before.outline.origins[k - 1] for k in step.move.indices)
        after = found[-1]
        match step.move.theorem:
            case 3:
                found.append(_joined(after, moved))
            case 4:
                found.append(_layered(after, moved, upright))
            case 5:
                found.append(_with_lines(after, moved))
            case _:
                found.append(after)
    return found[::-1]


def _dealt(levels: Levels, upright: bool) -> tuple[Levels, Levels]:
    """Down and across in turn, each new index outside the earlier ones."""
    first, second = levels[::2][::-1], levels[1::2][::-1]
    return (first, second) if upright else (second, first)


def _joined(after: Arrangement, split: Levels) -> Arrangement:
    """Before Theorem 3, the subproblems adjoin as blocks of one array."""
    return replace(
        after,
        down=_among(after.parts_down, split) + after.down,
        across=_among(after.parts_across, split) + after.across,
        blocks=after.blocks + split,
        parts_down=_without(after.parts_down, split),
        parts_across=_without(after.parts_across, split),
    )


def _with_lines(after: Arrangement, common: Levels) -> Arrangement:
    """Before Theorem 5, the cells of a line adjoin."""
    return replace(after, across=after.across + common, lines=after.lines + common)


def _layered(after: Arrangement, twins: Levels, upright: bool) -> Arrangement:
    """Before Theorem 4, the slowest twin numbers layers: crosswise to the merged index, room allowing."""
    merged = sum(twins, ())
    slowest, inner = twins[-1:], twins[-2::-1]

    def parted(levels: Levels) -> Levels:
        return tuple(part for level in levels for part in (inner if level == merged else (level,)))

    if merged in after.down and not upright:
        return replace(after, down=parted(after.down), across=slowest + after.across)
    return replace(
        after, down=slowest + parted(after.down), across=parted(after.across), lines=parted(after.lines)
    )


def _among(levels: Levels, chosen: Levels) -> Levels:
    return tuple(level for level in levels if level in chosen)


def _without(levels: Levels, gone: Levels) -> Levels:
    return tuple(level for level in levels if level not in gone)
