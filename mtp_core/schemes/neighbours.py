"""The order of the atlas's entries: the totals of a coarser one follow from those of a finer one.

That is so if, under some renumbering, each set of the coarser holds a set of the finer (Theorem 2). Two
entries of the same s are neighbours if no third lies between them.
"""

from functools import lru_cache
from typing import NamedTuple

import networkx as nx
import numpy as np

from mtp_core.schemes.atlas import entry_of
from mtp_core.schemes.census import Entry, census
from mtp_core.schemes.families import Families, families


class Neighbours(NamedTuple):
    """The entries next below and next above one, in the order of the census."""

    coarser: tuple[Entry, ...]
    finer: tuple[Entry, ...]


@lru_cache(maxsize=256)
def neighbours(entry: Entry) -> Neighbours:
    """An entry's neighbours. It never runs a long census.

    >>> [[other.name for other in side] for side in neighbours(census(4)[1])]
    [['4A3'], ['4A5', '4A7']]
    """
    return Neighbours(_nearest(entry, finer=False), _nearest(entry, finer=True))


def order_graph(s: int) -> nx.DiGraph:
    """The entries, with an edge from each to its finer neighbours."""
    return nx.DiGraph({entry: neighbours(entry).finer for entry in census(s)})


def _nearest(entry: Entry, *, finer: bool) -> tuple[Entry, ...]:
    tables = families(entry.scheme.s)
    found = _first_met(tables, tables.word(entry.scheme), finer)
    closed = np.array([tables.implied(word) for word in found], dtype=np.uint64)
    # A way round through reducible families can also end beyond a neighbour.
    # One row at a time: all pairs under all 720 renumberings of six indices can take half a gigabyte.
    rows = [(images & ~closed[:, None] == 0).any(axis=1) for images in tables.images(closed)]
    follows = np.array(rows, dtype=bool).reshape(len(found), len(found))
    nearest = follows.sum(axis=0 if finer else 1) == 1
    words = sorted((word for word, near in zip(found, nearest, strict=True) if near), reverse=True)
    return tuple(entry_of(tables.s, word) for word in sorted(words, key=int.bit_count))


def _first_met(tables: Families, start: int, finer: bool) -> list[int]:
    """Gain or lose one implied set at a time, in every way, until the family is non-reducible."""
    found: list[int] = []
    level = [start]
    while steps := [step for word in level for step in tables.steps(word, finer=finer)]:
        words = np.unique(tables.images(np.array(steps, dtype=np.uint64)).max(axis=1))
        reducible = np.any([tables.reducible(words, theorem) for theorem in (3, 4, 5)], axis=0)
        found += words[~reducible].tolist()
        level = words[reducible].tolist()
    return found
