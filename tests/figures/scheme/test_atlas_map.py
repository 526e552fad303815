from itertools import combinations

from mtp_core.figures.scheme.atlas_map import layout
from mtp_core.schemes.neighbours import order_graph


def test_lines_run_to_the_next_layer_and_neither_they_nor_the_entries_meet():
    graph = order_graph(4)
    places = {entry: complex(*place) for entry, place in layout(graph).items()}
    assert len(set(places.values())) == 11
    assert all(0 < place.real < 1 and 0 < place.imag < 1 for place in places.values())
    assert {round(8 * (places[b] - places[a]).real, 6) for a, b in graph.edges} == {1}

    def apart(a, b, c, d):
        sides = [((places[e] - places[a]) / (places[b] - places[a])).imag for e in (c, d)]
        return sides[0] * sides[1] > -1e-9

    assert all(apart(*one, *other) or apart(*other, *one) for one, other in combinations(graph.edges, 2))
