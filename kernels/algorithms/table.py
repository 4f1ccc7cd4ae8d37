"""The table of algorithms, which drives the commands, the sweeps and the benchmarks."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from cliquefold.kernels.algorithms import certificates
from cliquefold.kernels.algorithms.dinitz import dinitz
from cliquefold.kernels.algorithms.hopcroft_karp import hopcroft_karp, maximum_matching
from cliquefold.kernels.errors import unknown_name
from cliquefold.kernels.graphs import KINDS, Graph, HubGraph, Representation


@dataclass(frozen=True)
class Algorithm:
    """`check(graph, answer, reference)` raises `VerificationError` unless `answer` is right.

    There `graph` is the plain graph or its bits, and `reference` is what `run` gave on it.
    `rivals` name the other entries that answer the same question.
    """

    name: str
    summary: str
    run: Callable[[Any], Any]
    check: Callable[[Any, Any, Any], None]
    kinds: tuple[str, ...] = KINDS
    rivals: tuple[str, ...] = ()
    representations: tuple[type, ...] = (Representation,)

    def accepts(self, graph: Representation) -> bool:
        return graph.kind in self.kinds and isinstance(graph, self.representations)


ALGORITHMS = {
    algorithm.name: algorithm
    for algorithm in (
        Algorithm(
            "matching",
            "maximum bipartite matching, by the fastest route",
            maximum_matching,
            certificates.check_matching,
            rivals=("hopcroft-karp", "dinitz"),
        ),
        Algorithm(
            "hopcroft-karp",
            "maximum bipartite matching, by Hopcroft and Karp as published",
            hopcroft_karp,
            certificates.check_matching,
            rivals=("matching", "dinitz"),
        ),
        Algorithm(
            "dinitz",
            "maximum bipartite matching, by Dinitz through the hubs",
            dinitz,
            certificates.check_matching,
            rivals=("matching", "hopcroft-karp"),
            representations=(Graph, HubGraph),
        ),
    )
}


def find_algorithm(name: str) -> Algorithm:
    if not isinstance(name, str) or name not in ALGORITHMS:
        raise unknown_name("algorithm", name, ALGORITHMS)
    return ALGORITHMS[name]
