"""Graphs whose vertices have attributes, which may hold their names and sides."""

from collections.abc import Iterable, Sequence
from itertools import chain
from typing import Any

import numpy as np

from cliquefold.generators.adapters.labels import label_array
from cliquefold.generators.adapters.matrices import with_kind
from cliquefold.kernels.errors import FormatError
from cliquefold.kernels.graphs import Graph

# A graph attribute that names the node attribute with the labels, where they cannot be the nodes.
LABEL_ATTRIBUTE = "label_attribute"
IGRAPH_NAMES = ("name", "_nx_name", "igraphnxname")  # the last is how its GML spells the second
SIDES = ("bipartite", "type")  # NetworkX's and igraph's


def from_networkx(network: Any, kind: str | None) -> Graph:
    names, ends = nodes_and_ends(network)
    if isinstance(attribute := network.graph.get(LABEL_ATTRIBUTE), str):
        names = [data.get(attribute, node) for node, data in network.nodes(data=True)]
    keys = SIDES if kind == "bipartite" else SIDES[:1]
    sides = [[side for _, side in network.nodes(data=key)] for key in keys]
    graph = from_attributed(ends, names, sides, network.is_directed(), kind)
    return noting(graph, (key for *_, data in network.edges(data=True) for key in data))


def nodes_and_ends(network: Any) -> tuple[list[Any], np.ndarray]:
    numbers = {node: number for number, node in enumerate(network)}
    ends = np.fromiter(map(numbers.__getitem__, chain.from_iterable(network.edges())), np.int64)
    return list(numbers), ends.reshape(-1, 2)


def from_igraph(network: Any, kind: str | None) -> Graph:
    ends = np.fromiter(chain.from_iterable(network.get_edgelist()), np.int64).reshape(-1, 2)
    present = network.vs.attributes()
    names = next((network.vs[key] for key in IGRAPH_NAMES if key in present), None)
    sides = [network.vs[key] for key in SIDES[::-1] if key in present]
    graph = from_attributed(
        ends, names or range(network.vcount()), sides, network.is_directed(), kind
    )
    return noting(graph, network.es.attributes())


def noting(graph: Graph, edge_attributes: Iterable[Any]) -> Graph:
    if attributes := set(edge_attributes) - {"id"}:
        names = ", ".join(sorted(map(str, attributes))[:5])
        note = f"weights and other attributes of the edges ignored ({names})"
        graph.provenance["notes"] = [*graph.provenance.get("notes", []), note]
    return graph


def from_attributed(
    ends: np.ndarray, names: Sequence[Any], sides: list[Any], directed: bool, kind: str | None
) -> Graph:
    """Each of `sides` has a value for each vertex. The first that can tell two sides is used."""
    labels, notes = label_array(names), []
    marks = next((found for values in sides if (found := _marks(values)) is not None), None)
    if marks is not None and (kind == "bipartite" or (kind is None and not directed)):
        within = marks[ends[:, 0]] == marks[ends[:, 1]]
        if (marks < 0).any():
            fault = f"the vertex {labels.item(marks.argmin())!r} has no side"
        elif within.any():
            fault = f"the edge {tuple(labels[ends[np.argmax(within)]].tolist())} is within a side"
        else:
            return _by_sides(ends, labels, marks > 0)
        if kind == "bipartite":
            raise FormatError(f"the graph is not bipartite: {fault}")
        notes.append(f"taken as undirected, since {fault}")
    elif kind == "bipartite":
        notes.append("no attribute tells two sides apart, so each vertex is a row and a column")
    shape, own_kind = (len(labels), len(labels)), "directed" if directed else "undirected"
    graph = Graph.from_arcs(ends[:, 0], ends[:, 1], shape, own_kind, labels, {"notes": notes})
    return with_kind(graph, kind)


def _marks(values: Sequence[Any]) -> np.ndarray | None:
    """0 for a row, 1 for a column, else -1. The rows have the lower number or the first word."""
    flags = {"0": 0, "1": 1, "false": 0, "true": 1}
    values = [
        flags.get(each.lower(), each or None)
        if isinstance(each, str)
        else each
        if isinstance(each, int | float | np.number | np.bool_) and each == each
        else None
        for each in values
    ]
    seen = list(dict.fromkeys(each for each in values if each is not None))
    if len(seen) != 2:
        seen = [0, 1] if {0, 1} & set(seen) else []
    elif not any(isinstance(each, str) for each in seen):
        seen.sort()
    side = {each: number for number, each in enumerate(seen)}
    return np.array([side.get(each, -1) for each in values]) if seen else None


def _by_sides(ends: np.ndarray, labels: np.ndarray, is_column: np.ndarray) -> Graph:
    place = np.where(is_column, np.cumsum(is_column), np.cumsum(~is_column)) - 1
    rows, cols = place[np.where(is_column[ends[:, :1]], ends[:, ::-1], ends)].T
    sides = labels[~is_column], labels[is_column]
    return Graph.from_arcs(rows, cols, (len(sides[0]), len(sides[1])), "bipartite", sides)
