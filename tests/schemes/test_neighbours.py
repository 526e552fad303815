"""The order of the entries, held to its definition by brute force."""

from functools import cache
from itertools import permutations

import networkx as nx
import numpy as np
import pytest

from mtp_core.schemes import atlas
from mtp_core.schemes import census as census_module
from mtp_core.schemes.census import census
from mtp_core.schemes.neighbours import neighbours, order_graph
from tests.reference import flat_matrix


def mask(members):
    return sum(1 << (k - 1) for k in members)


@cache
def holders(entry):
    """For each subset of the indices, as a mask: whether it holds one of the entry's sets."""
    subsets = np.arange(2**entry.scheme.s)[:, None]
    return (np.array([mask(members) for members in entry.scheme.sets]) & ~subsets == 0).any(axis=1)


@cache
def renumberings(s):
    """``[renumbering, subset]``"""
    bits = np.arange(2**s)[:, None] >> np.arange(s) & 1
    return (1 << np.array(list(permutations(range(s))))) @ bits.T


def follows(coarser, finer):
    """Under some renumbering, each set of the one holds a set of the other."""
    images = renumberings(finer.scheme.s)[:, [mask(members) for members in coarser.scheme.sets]]
    return coarser != finer and holders(finer)[images].all(axis=1).any()


@pytest.mark.parametrize("s", [2, 3, 4, 5])
def test_every_neighbour_up_to_five_indices(s):
    order = nx.DiGraph({a: [b for b in census(s) if follows(a, b)] for a in census(s)})
    nearest = nx.transitive_reduction(order)
    assert set(order_graph(s).edges) == set(nearest.edges)
    for entry in census(s):
        assert neighbours(entry).coarser == tuple(e for e in census(s) if nearest.has_edge(e, entry))


@pytest.mark.slow
@pytest.mark.parametrize("scheme", ["12 23 34 45 56", "1 2 3 45 46"])
def test_neighbours_at_six_indices(scheme):
    entry = atlas.find(scheme)
    for found, beyond in zip(neighbours(entry), (follows, lambda a, b: follows(b, a)), strict=True):
        side = {other for other in census(6) if beyond(other, entry)}
        assert set(found) <= side
        assert all(other in found or any(beyond(other, near) for near in found) for other in side)
        assert not any(beyond(a, b) for a in found for b in found)
    holders.cache_clear()


def test_following_means_that_the_equations_follow():
    def matrix(scheme):
        return np.vstack([flat_matrix([2] * 4, members) for members in scheme.sets])

    below = nx.transitive_closure(order_graph(4))
    for finer in census(4):
        free = np.eye(16) - np.linalg.pinv(matrix(finer.scheme)) @ matrix(finer.scheme)
        for coarser in set(census(4)) - {finer}:
            schemes = (coarser.scheme.renumbered(dict(enumerate(n, 1))) for n in permutations((1, 2, 3, 4)))
            assert below.has_edge(coarser, finer) == any(np.allclose(matrix(s) @ free, 0) for s in schemes)


def test_six_indices_need_no_census(monkeypatch):
    monkeypatch.setattr(census_module, "_surveys", {})
    (coarser,), (finer,) = neighbours.__wrapped__(atlas.named("6T3"))
    assert (len(coarser.scheme.sets), len(finer.scheme.sets)) == (19, 17)
    assert 6 not in census_module._surveys
