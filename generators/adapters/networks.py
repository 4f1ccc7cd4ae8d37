"""NetworkX and igraph graphs, with the sides that their vertex attributes give."""

from itertools import chain
from typing import Any

import numpy as np

from cliquefold.generators.adapters.labels import label_array
from cliquefold.generators.adapters.matrices import with_kind
from cliquefold.kernels.errors import FormatError
from cliquefold.kernels.graphs import Graph

# A graph attribute that names the node attribute with the labels, where they cannot be the nodes.
LABEL_ATTRIBUTE = "label_attribute"


def from_networkx(network: Any, kind: str | None) -> Graph:
    numbers = {node: number for number, node in enumerate(network)}
    ends = np.fromiter(map(numbers.__getitem__, chain.from_iterable(network.edges())), np.int64)
    names = list(numbers)
    if isinstance(attribute := network.graph.get(LABEL_ATTRIBUTE), str):
        names = [data.get(attribute, node) for node, data in network.nodes(data=True)]
    sides = [side for _, side in network.nodes(data="bipartite")]
    graph = _build(ends.reshape(-1, 2), label_array(names), sides, network.is_directed(), kind)
    return _noting(graph, {key for *_, data in network.edges(data=True) for key in data} - {"id"})


def from_igraph(network: Any, kind: str | None) -> Graph:
    ends = np.fromiter(chain.from_iterable(network.get_edgelist()), np.int64).reshape(-1, 2)
    attributes, count = network.vs.attributes(), network.vcount()
    labels = label_array(network.vs["name"]) if "name" in attributes else np.arange(count)
    sides = network.vs["type"] if "type" in attributes else [None] * count
    graph = _build(ends, labels, sides, network.is_directed(), kind)
    return _noting(graph, set(network.es.attributes()))


def _noting(graph: Graph, attributes: set[Any]) -> Graph:
    if attributes:
        names = ", ".join(sorted(map(str, attributes))[:5])
        note = f"weights and other attributes of the edges ignored ({names})"
        graph.provenance["notes"] = [*graph.provenance.get("notes", []), note]
    return graph


def _build(
    ends: np.ndarray, labels: np.ndarray, sides: list[Any], directed: bool, kind: str | None
) -> Graph:
    own_kind = "directed" if directed else "undirected"
    notes = []
    marked = [
        isinstance(side, int | float | np.number | np.bool_) and side in (0, 1) for side in sides
    ]
    if any(marked) and (kind == "bipartite" or (kind is None and not directed)):
        if not all(marked):
            fault = f"the vertex {labels.item(marked.index(False))!r} has no side, 0 or 1"
        else:
            is_column = np.array(sides, bool)
            within = is_column[ends[:, 0]] == is_column[ends[:, 1]]
            if not within.any():
                return _by_sides(ends, labels, is_column)
            fault = f"the edge {tuple(labels[ends[np.argmax(within)]].tolist())} is within a side"
        if kind == "bipartite":
            raise FormatError(f"the graph is not bipartite: {fault}")
        notes.append(f"taken as undirected, since {fault}")
    elif kind == "bipartite":
        notes.append("no vertex has a side, so each is both a row and a column")
    shape = len(labels), len(labels)
    graph = Graph.from_arcs(ends[:, 0], ends[:, 1], shape, own_kind, labels, {"notes": notes})
    return with_kind(graph, kind)


def _by_sides(ends: np.ndarray, labels: np.ndarray, is_column: np.ndarray) -> Graph:
    place = np.where(is_column, np.cumsum(is_column), np.cumsum(~is_column)) - 1
    rows, cols = place[np.where(is_column[ends[:, :1]], ends[:, ::-1], ends)].T
    sides = labels[~is_column], labels[is_column]
    return Graph.from_arcs(rows, cols, (len(sides[0]), len(sides[1])), "bipartite", sides)
