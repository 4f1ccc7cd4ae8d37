"""What `best` buys on the large graphs, and the papers' matchers on dense ones.

The large graphs come from CLIQUEFOLD_DATA; one that is not there is skipped.
"""

from collections.abc import Callable
from functools import partial
from typing import Any

import numba

import cliquefold as cf

from .common import ALGORITHMS, GRAPHS, NAMES, Timed, internal, our_solver, peer_solver, scaled

LARGE, GOAL_OF = NAMES["large"], NAMES["goals"]
DENSE = {"hopcroft-karp": "blocks", "dinitz": "nested", "matching": "blocks"}


def large_graph(name: str) -> cf.Graph:
    if name == "generated":
        return GRAPHS["cliques"]()
    try:
        return cf.fetch_graph(name, download=False).decompress()
    except cf.CliquefoldError:
        raise NotImplementedError from None  # asv's way to skip


def solver(graph: cf.Graph, workload: str, side: str) -> Callable[[], Any]:
    """`side` is "plain", "best" or a peer's library."""
    if side in ("plain", "best"):
        form = cf.compress(graph, "best", goal=GOAL_OF[workload]) if side == "best" else graph
        if GOAL_OF[workload] != "search":
            return our_solver(workload, form)
        as_timed = internal("as_timed", "kernels.algorithms.entries.roots")
        return partial(as_timed(ALGORITHMS[workload], graph), form)
    return peer_solver(f"{side}-{workload}", graph)


class Build(Timed):
    params = (["generated", *LARGE], ["size", *dict.fromkeys(GOAL_OF.values())])
    param_names = ("graph", "goal")
    repeat = (3, 10, 1.0)

    def setup(self, name: str, goal: str) -> None:
        self.prepare(partial(cf.compress, large_graph(name), "best", goal=goal))

    def time_best(self, *_: str) -> None:
        self.call()


class Query(Timed):
    """On one thread, as SciPy is."""

    version = "2"
    params = (["generated", *LARGE], list(GOAL_OF), ["plain", "best", "scipy", "graphblas"])
    param_names = ("graph", "workload", "side")
    repeat = (3, 15, 0.3)

    def setup(self, name: str, workload: str, side: str) -> None:
        graph = large_graph(name)
        if side not in ("plain", "best") and GOAL_OF[workload] != "product":
            raise NotImplementedError
        numba.set_num_threads(1)
        self.prepare(solver(graph, workload, side))

    def teardown(self, *_: str) -> None:
        numba.set_num_threads(numba.config.NUMBA_NUM_THREADS)

    def time_query(self, *_: str) -> None:
        self.call()


class DenseMatching(Timed):
    params = (list(DENSE), [0.8, 0.98], ["plain", "hubs"])
    param_names = ("workload", "p", "side")

    def setup(self, workload: str, p: float, side: str) -> None:
        graph = cf.gnp(scaled(8192), p, seed=1)
        form = graph if side == "plain" else cf.compress(graph, DENSE[workload])
        self.prepare(our_solver(workload, form))

    def time_match(self, *_: object) -> None:
        self.call()
