"""Whole jobs over their peers, on one thread. Ours starts afresh; the peer's graph is built."""

from collections.abc import Iterator
from functools import partial

import numba

import cliquefold as cf
from cliquefold.experiments.peers import PEERS, Question, networkit_graph
from cliquefold.generators.datasets import find_dataset
from cliquefold.kernels.algorithms.entries.shapes import sample_of

from .common import peer_solver
from .goals import large_graph
from .timing import Row, in_turns

# Diameter, closeness and betweenness.
_FLOORS = {
    "mathoverflow-answers": (10, 8000, 80),
    "askubuntu-threads": (3, 2500, 35),
    "walmart-trips": (2, 600, 10),
    "ingredients": (1, 1000, 20),
}
_COMMUNITY_FLOORS = {"mathoverflow-answers": 5, "askubuntu-threads": 3, "walmart-trips": 1.3}
_OUR_SOURCES, _THEIR_SOURCES = 64, 4


def _gains(graph: cf.Graph) -> list[float]:
    best, sources = cf.compress(graph, "best", goal="product"), sample_of(graph, _OUR_SOURCES)
    library, theirs = networkit_graph(Question(graph.to_scipy(), graph.kind, {}))
    distance, few = library.distance, sources[:_THEIR_SOURCES].tolist()
    jobs = [
        (lambda: distance.Diameter(theirs, distance.DiameterAlgo.EXACT).run(), 1, cf.diameter),
        (
            lambda: [distance.BFS(theirs, source, storePaths=False).run() for source in few],
            graph.n_vertices / len(few),
            cf.closeness,
        ),
        (
            lambda: library.centrality.EstimateBetweenness(theirs, len(few), True, False).run(),
            len(sources) / len(few),
            partial(cf.betweenness, sources=sources),
        ),
    ]
    gains = []
    for peer, scale, job in jobs:
        slow, quick = in_turns(peer, lambda job=job: job(best.fresh()), samples=3)
        gains.append(scale * slow / quick)
    return gains


def centralities() -> Iterator[Row]:
    yield "Times NetworKit", "Diameter", "Closeness", "Betweenness"
    numba.set_num_threads(1)
    for name, floors in _FLOORS.items():
        gains = zip(_gains(large_graph(name)), floors, strict=True)
        yield name, *(f"{gain:,.1f} ({floor:,})" for gain, floor in gains)


def _groups(name: str) -> tuple[cf.Graph, str, bool]:
    dataset = find_dataset(name)
    return cf.fetch_graph(name, "bipartite"), str(dataset.project), dataset.drop_isolated


def weighted() -> Iterator[Row]:
    yield (
        "Graph",
        "`similar`, times `sparse_dot_topn`",
        "`communities`, times PLM",
        "Modularity",
        "PLM's",
    )
    numba.set_num_threads(1)
    for name, floor in _COMMUNITY_FLOORS.items():
        groups, side, drop = _groups(name)
        by_members = groups.reversed() if side == "rows" else groups
        theirs, ours = in_turns(
            peer_solver("sparse_dot_topn-similar", by_members),
            partial(cf.similar, groups, side, top=10),
            samples=3,
        )
        cover = cf.project(groups, side, drop, "count")
        plm = PEERS["networkit-communities"].prepare(Question(cover.to_scipy(), cover.kind, {}))
        slow, quick = in_turns(plm, lambda cover=cover: cf.communities(cover.fresh()), samples=1)
        scores = (f"{cf.modularity(cover, each):.3f}" for each in (cf.communities(cover), plm()))
        yield name, f"{theirs / ours:.1f} (2.5)", f"{slow / quick:.1f} ({floor})", *scores
