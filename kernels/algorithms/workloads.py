"""The table of algorithms, which drives the commands, the sweeps and the benchmarks."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache, partial
from typing import Any

import numpy as np

from cliquefold.kernels.algorithms import answer_checks, greedy_sets, traversal
from cliquefold.kernels.algorithms.colouring import core_numbers, first_fit_colouring
from cliquefold.kernels.algorithms.connectivity import cuts
from cliquefold.kernels.algorithms.matching.dinitz import dinitz
from cliquefold.kernels.algorithms.matching.edmonds import general_matching
from cliquefold.kernels.algorithms.matching.hopcroft_karp import hopcroft_karp, maximum_matching
from cliquefold.kernels.algorithms.matching.konig import konig_cover
from cliquefold.kernels.algorithms.pagerank import pagerank
from cliquefold.kernels.algorithms.shortest_paths import diameter, shortest_paths
from cliquefold.kernels.algorithms.strong import strong_components
from cliquefold.kernels.algorithms.weighted_paths import weighted_shortest_paths
from cliquefold.kernels.errors import unknown_name
from cliquefold.kernels.graphs import KINDS, Graph, HubGraph, Representation
from cliquefold.kernels.graphs.base import TWO_WAY
from cliquefold.kernels.memory import require_memory
from cliquefold.kernels.primitives.arrays import Array

_BLOCK_COLUMNS = 64


@dataclass(frozen=True)
class Algorithm:
    """`check(graph, answer, reference)` raises `VerificationError` unless `answer` is right.

    There `graph` is the plain graph or its bits, and `reference` is what `run` gave on it.
    `rivals` name the other entries that answer the same question.
    """

    name: str
    summary: str
    run: Callable[[Any], Any]
    check: Callable[[Any, Any, Any], None] = answer_checks.check_equal
    kinds: tuple[str, ...] = KINDS
    rivals: tuple[str, ...] = ()
    representations: tuple[type, ...] = (Representation,)

    def accepts(self, graph: Representation) -> bool:
        return graph.kind in self.kinds and isinstance(graph, self.representations)


@lru_cache(maxsize=2)  # so that no timer includes them
def sample_vector(length: int) -> Array:
    """Fixed, uneven numbers in [0, 1), as the weights and the vectors of workloads."""
    return np.arange(1, length + 1) * 0.6180339887498949 % 1


@lru_cache(maxsize=1)
def sample_block(length: int) -> Array:
    require_memory(24 * _BLOCK_COLUMNS * length, f"{_BLOCK_COLUMNS} vectors of {length:,}")
    numbers = sample_vector.__wrapped__(_BLOCK_COLUMNS * length)
    return numbers.astype(np.float32).reshape(length, _BLOCK_COLUMNS)


def _first_vertex(graph: Representation) -> Array:
    return np.arange(min(1, graph.n_vertices))


def _single_source(graph: Representation) -> Array:
    return shortest_paths(graph, _first_vertex(graph))


def _weighted(graph: Representation) -> Array:
    return weighted_shortest_paths(graph, sample_vector(graph.n_vertices), _first_vertex(graph))


def _matvec(graph: Representation) -> Array:
    return graph.plan().times(sample_vector(graph.shape[1]))


def _matmat(graph: Representation) -> Array:
    return graph.plan().times(sample_block(graph.shape[1]))


def _personalized(graph: Representation) -> Array:
    return pagerank(graph, personalization=np.arange(graph.n_vertices) == 0)


def _matcher(name: str, how: str, run: Callable[[Any], Any], **more: Any) -> Algorithm:
    rivals = tuple(other for other in ("matching", "hopcroft-karp", "dinitz") if other != name)
    summary = f"maximum bipartite matching, {how}"
    return Algorithm(name, summary, run, answer_checks.check_matching, rivals=rivals, **more)


ALGORITHMS = {
    algorithm.name: algorithm
    for algorithm in (
        Algorithm("bfs", "breadth-first forest", traversal.bfs_forest, answer_checks.check_bfs),
        Algorithm("dfs", "depth-first forest", traversal.dfs_forest, answer_checks.check_dfs),
        Algorithm("components", "connected components", traversal.connected_components),
        Algorithm(
            "strong-components",
            "strong components",
            strong_components,
            answer_checks.check_strong_components,
        ),
        Algorithm(
            "general-matching",
            "maximum matching of vertices",
            general_matching,
            answer_checks.check_general_matching,
            TWO_WAY,
        ),
        _matcher("matching", "by the fastest route", maximum_matching),
        _matcher("hopcroft-karp", "by Hopcroft and Karp as published", hopcroft_karp),
        _matcher("dinitz", "by Dinitz through the hubs", dinitz, representations=(Graph, HubGraph)),
        Algorithm(
            "konig-cover",
            "fewest rows and columns on all arcs",
            konig_cover,
            answer_checks.check_konig,
        ),
        Algorithm(
            "maximal-matching",
            "a matching that no edge extends",
            greedy_sets.maximal_matching,
            answer_checks.check_maximal_matching,
            TWO_WAY,
        ),
        Algorithm("single-source", "distances from the first vertex", _single_source),
        Algorithm("all-pairs", "distances between all vertices", shortest_paths),
        Algorithm("diameter", "the longest finite distance", diameter),
        Algorithm(
            "weighted-paths", "vertex-weighted distances", _weighted, answer_checks.check_close
        ),
        Algorithm("edge-connectivity", "fewest edges in a cut", cuts.edge_connectivity),
        Algorithm("vertex-connectivity", "fewest vertices in a cut", cuts.vertex_connectivity),
        Algorithm("k-connected", "3-connected or not", partial(cuts.is_k_connected, k=3)),
        Algorithm(
            "independent-set",
            "a maximal independent set",
            greedy_sets.maximal_independent_set,
            kinds=TWO_WAY,
        ),
        Algorithm("clique", "a maximal clique", greedy_sets.maximal_clique, kinds=TWO_WAY),
        Algorithm("colouring", "first-fit colouring", first_fit_colouring, kinds=TWO_WAY),
        Algorithm(
            "complement-colouring",
            "first-fit colouring of the complement",
            partial(first_fit_colouring, complement=True),
            kinds=TWO_WAY,
        ),
        Algorithm("cores", "core numbers", core_numbers, kinds=TWO_WAY),
        Algorithm("matvec", "A·x", _matvec, answer_checks.check_close),
        Algorithm(
            "rmatvec", "Aᵀ·x", lambda graph: _matvec(graph.transposed()), answer_checks.check_close
        ),
        Algorithm("matmat", "A·X for 64 columns of float32", _matmat, answer_checks.check_close),
        Algorithm("pagerank", "PageRank", pagerank, answer_checks.check_close),
        Algorithm(
            "personalized-pagerank",
            "PageRank that restarts at the first vertex",
            _personalized,
            answer_checks.check_personalized,
        ),
    )
}


# What each goal of `best` is judged by.
GOAL_WORKLOADS = {
    "size": (),
    "search": ("bfs",),
    "matching": ("matching",),
    "product": ("matvec", "matmat"),
}


def find_algorithm(name: str) -> Algorithm:
    if not isinstance(name, str) or name not in ALGORITHMS:
        raise unknown_name("algorithm", name, ALGORITHMS)
    return ALGORITHMS[name]
