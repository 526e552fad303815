"""The entries of one s as a map, in HTML: lines between neighbours, from the coarsest to the finest."""

from itertools import combinations, permutations, product

import networkx as nx

from mtp_core.figures.scheme.drawing import drawing_svg
from mtp_core.schemes.census import Entry
from mtp_core.schemes.neighbours import order_graph
from mtp_core.schemes.outline import Outline

Places = dict[Entry, tuple[float, float]]
"""How far along the map and how far across it each entry stands, from 0 to 1."""


def map_html(s: int) -> str:
    """A button for each entry. ``atlas_map.css`` lays them out: across a wide page, down a narrow one."""
    graph = order_graph(s)
    places = layout(graph)
    lines = "".join(
        '<path data-ends="{} {}" d="M{:.3f} {:.3f}L{:.3f} {:.3f}"/>'.format(
            a.name, b.name, *places[a], *places[b]
        )
        for a, b in graph.edges
    )
    buttons = "".join(
        f'<button data-entry="{entry.name}" aria-label="Open {entry.name}" '
        f'style="--along:{along:.3f};--across:{across:.3f}"><b>{entry.name}</b>'
        f"{drawing_svg(Outline.of(entry.scheme), inline=True, tile=True)}</button>"
        for entry, (along, across) in places.items()
    )
    layers = list(nx.topological_generations(graph))
    return (
        f'<div class="mtp-map" style="--layers:{len(layers)};--lanes:{max(map(len, layers))}">'
        "<span>The totals say least</span><div>"
        f'<svg viewBox="0 0 1 1" preserveAspectRatio="none" aria-hidden="true">{lines}</svg>{buttons}</div>'
        "<span>The totals say most</span></div>"
    )


def layout(graph: nx.DiGraph) -> Places:
    """Each entry stands one layer beyond its coarser neighbours, and as few lines cross as can be."""
    layers = list(nx.topological_generations(graph))
    choices = (_places(graph, order) for order in product(*map(permutations, layers)))
    return min(choices, key=lambda places: crossings(graph, places))


def crossings(graph: nx.DiGraph, places: Places) -> int:
    """How many pairs of lines from the same layer swap sides."""
    return sum(
        places[a][0] == places[c][0] and (places[a][1] - places[c][1]) * (places[b][1] - places[d][1]) < 0
        for (a, b), (c, d) in combinations(graph.edges, 2)
    )


def _places(graph: nx.DiGraph, layers: tuple[tuple[Entry, ...], ...]) -> Places:
    spots = nx.multipartite_layout(graph, subset_key=dict(enumerate(layers)))
    shares = []
    for axis, count in enumerate((len(layers), max(map(len, layers)))):
        values = [float(spot[axis]) for spot in spots.values()]
        least, extent = min(values), max(values) - min(values) or 1
        shares.append([(0.5 + (count - 1) * (value - least) / extent) / count for value in values])
    return dict(zip(spots, zip(*shares, strict=True), strict=True))
