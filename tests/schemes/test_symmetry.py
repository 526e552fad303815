from collections import Counter
from itertools import permutations

import networkx as nx
from hypothesis import given

from mtp_core.schemes.acyclic import agreement_suffices
from mtp_core.schemes.scheme import Scheme
from mtp_core.schemes.symmetry import cycle_text, mirrors, symmetries
from tests.strategies import schemes


def by_brute_force(scheme):
    return [
        numbers
        for numbers in permutations(range(1, scheme.s + 1))
        if Counter(scheme.renumbered(dict(enumerate(numbers, 1))).sets) == Counter(scheme.sets)
    ]


@given(schemes(max_sets=6))
def test_symmetries_are_those_found_by_brute_force(scheme):
    assert sorted(symmetries(scheme)) == by_brute_force(scheme)


@given(schemes(max_sets=6))
def test_mirrors_are_the_symmetries_that_undo_themselves(scheme):
    swaps = [p for p in by_brute_force(scheme) if all(p[image - 1] == k for k, image in enumerate(p, 1))]
    for fixed in range(scheme.s + 1):
        expected = [p for p in swaps if sum(k == image for k, image in enumerate(p, 1)) == fixed]
        assert sorted(mirrors(scheme, fixed)) == expected


def test_a_set_given_twice_breaks_a_symmetry():
    assert list(symmetries(Scheme.parse("1 1 2"))) == [(1, 2)]


def test_cycles():
    assert [cycle_text(p) for p in [(1, 2), (3, 4, 1, 2), (1, 4, 2, 3)]] == ["", "(1 3)(2 4)", "(2 4 3)"]


@given(schemes(max_s=6, max_sets=6))
def test_agreement_suffices_when_the_kept_sets_are_the_cliques_of_a_chordal_graph(scheme):
    graph = nx.compose_all([nx.complete_graph(kept) for kept in scheme.kept])
    conformal = all(any(kept.issuperset(clique) for kept in scheme.kept) for clique in nx.find_cliques(graph))
    assert agreement_suffices(scheme) == (conformal and (not graph or nx.is_chordal(graph)))
