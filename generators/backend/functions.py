"""NetworkX's functions, with its signatures, types, labels and exceptions.

`dispatch.can_run` has declined the arguments that are not used here.
"""

from collections.abc import Iterator
from typing import Any

import networkx as nx
import numpy as np

from cliquefold.kernels.algorithms import components, questions, strong, traversal
from cliquefold.kernels.algorithms import pagerank as ranking
from cliquefold.kernels.algorithms.colouring import core_numbers
from cliquefold.kernels.algorithms.jobs import communities as louvain
from cliquefold.kernels.algorithms.jobs import distances
from cliquefold.kernels.algorithms.jobs.betweenness import betweenness
from cliquefold.kernels.algorithms.jobs.diameter import diameter as longest_distance
from cliquefold.kernels.algorithms.matching.maximum import maximum_matching
from cliquefold.kernels.graphs import Graph, Representation
from cliquefold.kernels.graphs.labels import labels_of
from cliquefold.kernels.primitives.arrays import Array

Node = Any


def _index(G: Representation) -> tuple[list[Node], dict[Node, int]]:
    """The nodes, and the number of each. If labels repeat, the numbers are the nodes."""
    kept: list[Any] = G.derived("nodes", list)
    if not kept or kept[0] is not G.labels:
        nodes = labels_of(G)
        nodes = nodes if len(set(nodes)) == len(nodes) else list(range(len(nodes)))
        kept[:] = G.labels, (nodes, {node: number for number, node in enumerate(nodes)})
    return kept[1]


def _has(G: Representation, node: Node) -> bool:
    try:
        return node in _index(G)[1]
    except TypeError:
        return False


def _number(G: Representation, node: Node, role: str = "Source") -> int:
    if not _has(G, node):
        raise nx.NodeNotFound(f"{role} {node} is not in G")
    return _index(G)[1][node]


def _some(G: Representation, bunch: Any) -> list[Node]:
    """As `nbunch_iter`."""
    if bunch is None or _has(G, bunch):
        return _index(G)[0] if bunch is None else [bunch]
    if not np.iterable(bunch):
        raise nx.NetworkXError(f"Node {bunch} is not in the graph.")
    return [node for node in bunch if _has(G, node)]


def _by_node(G: Representation, values: Array) -> dict[Node, Any]:
    return dict(zip(_index(G)[0], values.tolist(), strict=True))


def _sets(G: Representation, labels: Array) -> Iterator[set[Node]]:
    parts: list[set[Node]] = [set() for _ in range(labels.max(initial=-1) + 1)]
    for node, label in _by_node(G, labels).items():
        parts[label].add(node)
    yield from parts


def _weighed(G: Representation, weight: Any) -> Representation:
    if G.weights is not None and weight != "weight":
        G = G.fresh()
        G.weights = None
    return G


def _sinks_first(G: Representation) -> Array:
    """Strong components, each after those that it reaches, as `condensation` expects."""
    parts = strong.strong_components(G)
    return strong.finishing_ranks(G, parts)[parts] if G.is_directed() else parts


def _family(find: Any) -> tuple[Any, Any, Any]:
    def count(G: Representation) -> int:
        return int(find(G).max(initial=-1)) + 1

    def is_one(G: Representation) -> bool:
        if not G.n_vertices:
            raise nx.NetworkXPointlessConcept("Connectivity is undefined for the null graph.")
        return count(G) == 1

    return lambda G: _sets(G, find(G)), count, is_one


connected_components, number_connected_components, is_connected = _family(
    components.connected_components
)
weakly_connected_components, is_weakly_connected = connected_components, is_connected
number_weakly_connected_components = number_connected_components
strongly_connected_components, number_strongly_connected_components, is_strongly_connected = (
    _family(_sinks_first)
)


def node_connected_component(G: Representation, n: Node) -> set[Node]:
    if not _has(G, n):
        raise KeyError(n)
    return set(single_source_shortest_path_length(G, n))


def _lengths(
    G: Representation, start: int, cutoff: Any, backwards: bool = False
) -> dict[Node, int]:
    order, _, depth = traversal.bfs_forest(
        G.transposed() if backwards and G.is_directed() else G, [start]
    )
    near = order if cutoff is None else order[depth[order] < max(cutoff, 0) + 1]
    return dict(
        zip(map(_index(G)[0].__getitem__, near.tolist()), depth[near].tolist(), strict=True)
    )


def single_source_shortest_path_length(G: Representation, source: Node, cutoff: Any = None) -> Any:
    return _lengths(G, _number(G, source), cutoff)


def single_target_shortest_path_length(G: Representation, target: Node, cutoff: Any = None) -> Any:
    return _lengths(G, _number(G, target, "Target"), cutoff, backwards=True)


def all_pairs_shortest_path_length(G: Representation, cutoff: Any = None) -> Iterator[Any]:
    return ((node, _lengths(G, number, cutoff)) for number, node in enumerate(_index(G)[0]))


def has_path(G: Representation, source: Node, target: Node) -> bool:
    return len(questions.shortest_path(G, _number(G, source), _number(G, target, "Target"))) > 0


def shortest_path_length(
    G: Representation,
    source: Node = None,
    target: Node = None,
    weight: Any = None,
    method: str = "dijkstra",
) -> Any:
    if method not in ("dijkstra", "bellman-ford"):
        raise ValueError(f"method not supported: {method}")
    if source is None:
        return (
            all_pairs_shortest_path_length(G)
            if target is None
            else single_target_shortest_path_length(G, target)
        )
    if target is None:
        return single_source_shortest_path_length(G, source)
    if not len(
        path := questions.shortest_path(G, _number(G, source), _number(G, target, "Target"))
    ):
        raise nx.NetworkXNoPath(f"No path between {source} and {target}.")
    return len(path) - 1


def _require_connected(G: Representation, connected: bool) -> None:
    if not connected:
        what = "digraph is not strongly" if G.is_directed() else "graph is not"
        raise nx.NetworkXError(f"Found infinite path length because the {what} connected")


def eccentricity(G: Representation, v: Any = None, sp: Any = None, weight: Any = None) -> Any:
    if v is None:
        _require_connected(G, number_strongly_connected_components(G) < 2)
        return _by_node(G, distances.eccentricities(G))
    found = {}
    for node in _some(G, v):
        depth = traversal.bfs_forest(G, [_number(G, node)]).depth
        _require_connected(G, depth.min() == 0)
        found[node] = int(depth.max())
    return found[v] if _has(G, v) else found


def diameter(G: Representation, e: Any = None, usebounds: bool = False, weight: Any = None) -> int:
    if not G.n_vertices:
        raise ValueError("the null graph has no diameter")
    _require_connected(G, is_strongly_connected(G))
    return longest_distance(G)


def radius(G: Representation, e: Any = None, usebounds: bool = False, weight: Any = None) -> int:
    return min(eccentricity(G).values())


def closeness_centrality(
    G: Representation, u: Node = None, distance: Any = None, wf_improved: bool = True
) -> Any:
    if u is None:
        return _by_node(G, distances.closeness(G))
    lengths = _lengths(G, _number(G, u), None, backwards=True)
    return (len(lengths) - 1) ** 2 / max(1, sum(lengths.values()) * (G.n_vertices - 1))


def harmonic_centrality(
    G: Representation, nbunch: Any = None, distance: Any = None, sources: Any = None
) -> dict[Node, float]:
    found = _by_node(G, distances.closeness(G, harmonic=True))
    return {node: found[node] for node in _some(G, nbunch)}


def betweenness_centrality(
    G: Representation,
    k: int | None = None,
    normalized: bool = True,
    weight: Any = None,
    endpoints: bool = False,
    seed: Any = None,
) -> dict[Node, float]:
    n = G.n_vertices
    if k == 0 and n:
        raise ZeroDivisionError("no sources were asked for")
    sources = None if k in (None, n) else nx.utils.create_py_random_state(seed).sample(range(n), k)
    scores = betweenness(G, sources, bool(normalized))
    if k == 1 and n > 2:
        scores[sources] = np.nan
    return _by_node(G, scores)


def pagerank(
    G: Representation,
    alpha: float = 0.85,
    personalization: Any = None,
    max_iter: int = 100,
    tol: float = 1e-6,
    nstart: Any = None,
    weight: Any = "weight",
    dangling: Any = None,
) -> dict[Node, float]:
    restarts = None
    if personalization is not None and G.n_vertices:
        restarts = np.array([personalization.get(node, 0) for node in _index(G)[0]], np.float64)
        if not restarts.sum():
            raise ZeroDivisionError
    tolerance = min(1e-10, max(1e-14, tol * G.n_vertices))
    return _by_node(G, ranking.pagerank(_weighed(G, weight), alpha, tolerance, restarts))


def core_number(G: Representation) -> dict[Node, int]:
    every = np.arange(G.n_vertices)
    if G.kind == "undirected" and G.has_arcs(every, every).any():
        raise nx.NetworkXNotImplemented("Input graph has self loops which is not permitted")
    return _by_node(G, core_numbers(G))


def louvain_communities(
    G: Representation,
    weight: Any = "weight",
    resolution: float = 1,
    threshold: float = 1e-7,
    max_level: Any = None,
    seed: Any = None,
) -> list[set[Node]]:
    seed = nx.utils.create_py_random_state(seed).randint(0, 2**31 - 2)
    return list(_sets(G, louvain.communities(_weighed(G, weight), resolution, seed)))


def modularity(
    G: Representation, communities: Any, weight: Any = "weight", resolution: float = 1
) -> float:
    communities, labels = list(communities), np.full(G.n_vertices, -1)
    for label, nodes in enumerate(communities):
        labels[[_index(G)[1][node] for node in nodes if _has(G, node)]] = label
    if (labels < 0).any() or sum(map(len, communities)) != len(labels):
        raise nx.community.quality.NotAPartition(G, communities)
    if not G.n_arcs:
        raise ZeroDivisionError("the graph has no edges")
    return louvain.modularity(_weighed(G, weight), labels, resolution)


def hopcroft_karp_matching(G: Representation, top_nodes: Any = None) -> dict[Node, Node]:
    nodes, every = _index(G)[0], np.arange(G.n_vertices)
    if G.kind == "bipartite":
        sides, across = np.split(every, [G.first_column]), G
    else:
        if top_nodes is None and not is_connected(G):
            raise nx.AmbiguousSolution("Disconnected graph: Ambiguous solution for bipartite sets.")
        if top_nodes is None:
            is_top = traversal.bfs_forest(G).depth % 2 == 0
        else:
            is_top = np.isin(every, [_index(G)[1][node] for node in top_nodes])
        sides = [every[is_top], every[~is_top]]
        block = G.to_scipy()[sides[0]][:, sides[1]]
        if 2 * block.nnz != G.n_arcs:
            raise nx.NetworkXError("Graph is not bipartite.")
        tails, heads = block.nonzero()
        across = Graph.from_arcs(tails, heads, block.shape, "bipartite")
    mates = maximum_matching(across)
    pairs = zip(sides[0][mates >= 0].tolist(), sides[1][mates[mates >= 0]].tolist(), strict=True)
    matched = {nodes[u]: nodes[v] for u, v in pairs}
    return matched | {v: u for u, v in matched.items()}
