"""GML, through NetworkX; and what it shares with GraphML."""

import re
import warnings
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from cliquefold.generators.adapters import networks
from cliquefold.generators.files.arcs import Arcs, Request
from cliquefold.generators.files.text import Text
from cliquefold.kernels.graphs import Graph
from cliquefold.kernels.memory import require_memory

_BYTES_PER_CHARACTER = 40
# NetworkX knows only its own spelling of these values. The first branch passes over strings.
_NOT_FINITE = re.compile(r'(?i)"[^"]*"|#.*|(\b[a-z]\w*\s+)[-+]?(?:inf(?:inity)?|nan)(?=[\s\]])')


def read_gml(text: Text, request: Request) -> Arcs:
    import networkx

    require_memory(_BYTES_PER_CHARACTER * len(text.content), f"reading {text.name}")
    content = _NOT_FINITE.sub(lambda it: f"{it[1]}NAN" if it[1] else it[0], text.content)
    if not re.search(r"\bmultigraph\s+[01]\b", content):  # else a repeated edge is an error
        content = re.sub(r"(?m)(^|\s)graph\s*\[", r"\g<0> multigraph 1 ", content, count=1)
    try:
        with warnings.catch_warnings(action="ignore"):
            network = networkx.parse_gml(content, label=None)
    except MemoryError:
        raise
    except Exception as error:  # the parser raises many types
        raise text.error(None, f"not valid GML: {error!s:.200}") from None

    def column(key: Any) -> list[Any]:
        return [value for _, value in network.nodes(data=key)]

    by_igraph = re.match(r'\s*Creator "igraph', content)
    keys = [*networks.IGRAPH_NAMES, "label"] if by_igraph else ["label", *networks.IGRAPH_NAMES]
    ids, ends = networks.nodes_and_ends(network)
    names, sides = first_names(map(column, keys), ids), list(map(column, networks.SIDES))
    graph = networks.from_attributed(ends, names, sides, network.is_directed(), request.kind)
    edge_keys = (key for *_, data in network.edges(data=True) for key in data)
    return as_arcs(networks.noting(graph, edge_keys), request)


def first_names(columns: Iterable[Sequence[Any]], ids: Sequence[Any]) -> Sequence[Any]:
    """The first of `columns` that gives each vertex a name of its own; else `ids`."""
    for names in columns:
        if all(isinstance(n, str | int | float) for n in names) and len(set(names)) == len(names):
            return names
    return ids


def whole_if_all_are(labels: np.ndarray) -> np.ndarray:
    """Integers, as in an edge list, if every label spells one."""
    names = [str(label) for label in labels.tolist()]
    whole = all(re.fullmatch("0|-?[1-9][0-9]{0,17}", name) for name in names)
    return np.array(names, np.int64) if whole and len(set(names)) == len(names) else labels


def as_arcs(graph: Graph, request: Request) -> Arcs:
    request.notes += graph.provenance.get("notes", [])
    sides: Any = graph.labels
    apart = graph.kind == "bipartite"
    labels: Any = tuple(map(whole_if_all_are, sides)) if apart else whole_if_all_are(sides)
    return Arcs(
        graph.tails(), graph.indices, graph.shape, graph.kind, both_ways=True, labels=labels
    )
