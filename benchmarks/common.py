"""What the benchmarks share: sizes, graphs and timing settings.

With CLIQUEFOLD_BENCH_SMALL set, every graph is tiny; the tests use that to run each benchmark once.
"""

import os
from collections.abc import Callable
from typing import Any

import cliquefold as cf
from cliquefold.experiments.peers import PEERS, Question
from cliquefold.kernels.algorithms.workloads import ALGORITHMS


def scaled(n: int) -> int:
    return 96 if os.environ.get("CLIQUEFOLD_BENCH_SMALL") else n


GRAPHS: dict[str, Callable[[], cf.Graph]] = {
    "dense": lambda: cf.gnp(scaled(1024), 0.9, seed=1, kind="undirected"),
    "cliques": lambda: cf.generate(
        "overlapping-cliques", n=scaled(1024), groups=scaled(320), seed=1
    ),
    "sparse": lambda: cf.generate("power-law", n=scaled(16384), kind="undirected", seed=1),
    "directed": lambda: cf.generate("power-law", n=scaled(65536), kind="directed", seed=1),
    "band": lambda: cf.generate("band", n=scaled(2048), seed=1),
    "small": lambda: cf.gnp(scaled(120), 0.5, seed=1, kind="undirected"),
}


def peer_solver(name: str, graph: cf.Graph) -> Callable[[], Any]:
    """On one thread."""
    arguments = ALGORITHMS[PEERS[name].answers].arguments(graph)
    return PEERS[name].prepare(Question(graph.to_scipy(), graph.kind, arguments))


class Timed:
    """A subclass sets `call` in `setup`, which compiles what it needs by calling it once."""

    # Raise this when a benchmark comes to measure something else; other edits keep its history.
    version = "1"
    timeout = 600
    rounds = 1
    # With fewer samples, asv's test of significance can flag no slowdown at all.
    repeat = (10, 15, 0.3)
    warmup_time = 0

    def prepare(self, call: Callable[[], Any]) -> Any:
        self.call = call
        return call()
