"""When a question is so easy on a graph that a speedup would say nothing about compression."""

from typing import Any

import numpy as np

from cliquefold.kernels.algorithms.traversal import bfs_forest
from cliquefold.kernels.compress.best.costs import rows_searched
from cliquefold.kernels.graphs import Graph
from cliquefold.kernels.graphs.search import new_search
from cliquefold.kernels.graphs.search.alternating import greedy_start

_SMALL_SHARE = 0.1  # of the arcs
_CUTS = ("edge-connectivity", "vertex-connectivity", "k-connected")
_SEARCHES = ("bfs", "components", "strong-components", "single-source", "weighted-paths")
_ALL_SEARCHES = ("all-pairs", "diameter")
_MATCHINGS = ("matching", "konig-cover", "general-matching")


def why_trivial(graph: Graph, workload: str, answer: Any) -> str | None:
    if not graph.n_arcs:
        return "there are no arcs"
    degrees = graph.vertex_degrees()
    if workload in _CUTS and (degrees.min() < 2 or np.any(bfs_forest(graph, [0]).depth < 0)):
        return "the graph is disconnected or has a leaf"
    if workload in _MATCHINGS and not len(_left_by_greedy(graph)):
        return "the greedy start is the answer"
    if workload in ("single-source", "weighted-paths"):
        read = degrees[bfs_forest(graph, [0]).order].sum()
        if read < _SMALL_SHARE * degrees.sum():
            return "the source reaches under a tenth of the arcs"
    if workload in (*_SEARCHES, *_ALL_SEARCHES):
        read = degrees[rows_searched(graph)].sum()
    elif workload in ("independent-set", "clique"):
        read = degrees[answer].sum()
    else:
        return None
    return (
        "a search ends after under a tenth of the arcs"
        if read < _SMALL_SHARE * degrees.sum()
        else None
    )


def _left_by_greedy(graph: Graph) -> np.ndarray:
    view = graph.view()
    return greedy_start(view, new_search(view), graph.degrees())[1]
