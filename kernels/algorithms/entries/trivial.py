"""When a question is so easy on a graph that a speedup would say nothing about compression."""

from typing import Any

import numpy as np

from cliquefold.kernels.algorithms.entries.roots import search_roots
from cliquefold.kernels.algorithms.traversal import bfs_forest
from cliquefold.kernels.graphs import Representation
from cliquefold.kernels.graphs.search.alternating import greedy_start
from cliquefold.kernels.graphs.search.breadth_first import ENTRIES_READ, search_work

_SMALL_SHARE = 0.1  # of the arcs


def cut(graph: Representation, answer: Any) -> str | None:
    easy = graph.vertex_degrees().min() < 2 or np.any(bfs_forest(graph, [0]).depth < 0)
    return "the graph is disconnected or has a leaf" if easy else None


def matching(graph: Representation, answer: Any) -> str | None:
    left = greedy_start(graph.view(), graph.degrees())[1]
    return None if len(left) else "the greedy start is the answer"


def rows_read(graph: Representation, rows: Any) -> str | None:
    """For an answer that is the rows which were read."""
    degrees = graph.vertex_degrees()
    few = degrees[rows].sum() < _SMALL_SHARE * degrees.sum()
    return "a search ends after under a tenth of the arcs" if few else None


def search(graph: Representation, answer: Any) -> str | None:
    read = search_work(graph, search_roots(graph))[ENTRIES_READ]
    few = read < min(2 * graph.n_vertices, _SMALL_SHARE * graph.n_arcs)
    return "a search ends after an entry or two for each vertex" if few else None
