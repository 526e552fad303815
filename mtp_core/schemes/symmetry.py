"""The scheme as a graph, and the renumberings that leave it as it is."""

from collections import Counter
from collections.abc import Iterator
from itertools import combinations

import networkx as nx

from mtp_core.schemes.scheme import Scheme

Permutation = tuple[int, ...]
"""The new numbers of the indices 1..s."""


def incidence_graph(scheme: Scheme) -> nx.Graph:
    """A node for each index (its number) and each distinct set (its members), joined by membership."""
    graph = nx.Graph()
    graph.add_nodes_from(sorted(scheme.indices), copies=0)
    for members, copies in Counter(scheme.sets).items():
        graph.add_node(members, copies=copies)
        graph.add_edges_from((members, k) for k in sorted(members))
    return graph


def companion_graph(scheme: Scheme) -> nx.Graph:
    """The complete graph on the indices. An edge's ``pull`` is how many arrows are likely to run along it."""
    graph = nx.complete_graph(range(1, scheme.s + 1))
    nx.set_edge_attributes(graph, 0.0, "pull")
    for members, copies in Counter(scheme.sets).items():
        for a, b in combinations(members, 2):
            graph[a][b]["pull"] += copies * 2 / len(members)
    return graph


def symmetries(scheme: Scheme) -> Iterator[Permutation]:
    """Every renumbering that maps the family onto itself, one at a time: there may be s! of them.

    >>> sorted(symmetries(Scheme.parse("1 23 24")))
    [(1, 2, 3, 4), (1, 2, 4, 3)]
    """
    graph = incidence_graph(scheme)
    for mapping in nx.vf2pp_all_isomorphisms(graph, graph, node_label="copies"):
        yield tuple(mapping[k] for k in range(1, scheme.s + 1))


def is_symmetry(scheme: Scheme, numbers: Permutation) -> bool:
    """Whether a renumbering maps the family onto itself."""
    copies = Counter(scheme.sets)
    return all(copies[frozenset(numbers[k - 1] for k in members)] == n for members, n in copies.items())


def mirrors(scheme: Scheme, fixed: int) -> Iterator[Permutation]:
    """The symmetries that leave ``fixed`` indices alone and swap the others in pairs.

    Only indices that lie in sets of the same sizes are tried as a pair, and the other symmetries are never
    listed, so this is quick at any s.

    >>> list(mirrors(Scheme.parse("12 13 24"), fixed=0))
    [(2, 1, 4, 3)]
    """
    looks = {k: sorted(len(members) for members in scheme.sets if k in members) for k in scheme.indices}

    def pairings(left: list[int], alone: int) -> Iterator[dict[int, int]]:
        if not left:
            yield from [] if alone else [{}]
            return
        a, *rest = left
        if alone:
            yield from ({a: a} | others for others in pairings(rest, alone - 1))
        for b in rest:
            if looks[a] == looks[b] and len(left) - 2 >= alone:
                yield from ({a: b, b: a} | others for others in pairings([k for k in rest if k != b], alone))

    for pairing in pairings(sorted(scheme.indices), fixed):
        numbers = tuple(pairing[k] for k in range(1, scheme.s + 1))
        if is_symmetry(scheme, numbers):
            yield numbers


def cycle_text(numbers: Permutation) -> str:
    """A permutation by its cycles, without the fixed points.

    >>> cycle_text((2, 3, 1, 4, 6, 5))
    '(1 2 3)(5 6)'
    """
    cycles = []
    for start in range(1, len(numbers) + 1):
        cycle = [start]
        while numbers[cycle[-1] - 1] != start:
            cycle.append(numbers[cycle[-1] - 1])
        if len(cycle) > 1 and start == min(cycle):
            cycles.append(f"({' '.join(map(str, cycle))})")
    return "".join(cycles)
