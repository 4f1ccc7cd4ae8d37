"""The tables of docs/performance.md that need the large graphs, and those on files."""

import gzip
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numba
import numpy as np
import scipy.io

import cliquefold as cf
from cliquefold.experiments.peers import PEERS
from cliquefold.experiments.records.folder import read_run
from cliquefold.experiments.records.tidy import records_table
from cliquefold.kernels.algorithms.workloads import ALGORITHMS

from .common import peer_solver
from .goals import DENSE, GOAL_OF, LARGE, large_graph, solver
from .timing import Row, in_turns, seconds

_COMMITTED_RUN = Path(__file__).parents[1] / "results" / "paper"
# BFS, matching, A·x and A·X.
_FLOORS = {
    "mathoverflow-answers": (25, 15, 40, 40),
    "askubuntu-threads": (25, 15, 40, 40),
    "cnr-2000": (1.4, 1.5, 5, 1.5),
    "ingredients": (1.3, 1.4, 5, 3),
    "movielens-1m": (0.9, 0.9, 3.5, 2),
    "walmart-trips": (0.9, 0.9, 2.5, 2),
}
_DENSE_FLOORS = {"hopcroft-karp": (15, 10), "dinitz": (8, 5), "matching": (1, 1)}


def goals() -> Iterator[Row]:
    """From the committed run, so that the page and the figures tell the same."""
    yield "Graph", "BFS", "Matching", "A·x", "A·X", "A·x, over GraphBLAS", "A·X, over GraphBLAS"
    table = records_table(read_run(_COMMITTED_RUN)).dropna(subset="speedup")
    best = table[table["method"] == "best"].set_index(["graph", "workload"])
    for name, floors in _FLOORS.items():
        cells, over_graphblas = [], []
        for (workload, goal), floor in zip(GOAL_OF.items(), floors, strict=True):
            run = best[best.index == (name, workload)].iloc[0]
            baseline = run["scipy_s" if goal == "product" else "plain_s"]
            cells.append(f"{baseline / run['query_s']:.3g} ({floor:g})")
            if goal == "product":
                over_graphblas.append(f"{run['graphblas_s'] / run['query_s']:.3g}")
        yield name, *cells, *over_graphblas


def taking_turns() -> Iterator[Row]:
    """SciPy's matrix pushes ours out of the cache between calls."""
    gains = []
    for name in _FLOORS:
        graph = large_graph(name)
        sides = [solver(graph, "matvec", side) for side in ("best", "scipy")]
        numba.set_num_threads(1)
        ours, theirs = in_turns(*sides, samples=15)
        gains.append(f"{theirs / ours:.3g}")
        numba.set_num_threads(min(2, numba.config.NUMBA_NUM_THREADS))
    yield "", *_FLOORS
    yield "A·x over SciPy, taking turns", *gains


def dense_matchers() -> Iterator[Row]:
    yield "On G(8192, p), over the plain graph", "p = 0.98", "p = 0.8"
    for workload, method in DENSE.items():
        cells = []
        for p, floor in zip((0.98, 0.8), _DENSE_FLOORS[workload], strict=True):
            gains = []
            for seed in (1, 2, 3):
                forms = (graph := cf.gnp(8192, p, seed=seed)), cf.compress(graph, method)
                plain, hubs = in_turns(*(partial(ALGORITHMS[workload], g) for g in forms))
                gains.append(plain / hubs)
            cells.append(f"{min(gains):.2g} to {max(gains):.2g} ({floor})")
        yield f"`{workload}` on `{method}`", *cells


def questions() -> Iterator[Row]:
    yield "Work", "Measure", "Target"
    for name, peer, target in (
        ("facebook_combined", "networkx-general-matching", 100),
        ("cnr-2000", "scipy-strong-components", 1),
    ):
        graph, workload = large_graph(name), PEERS[peer].answers
        theirs = seconds(peer_solver(peer, graph), 3, warm=False)
        gain = theirs / seconds(partial(ALGORITHMS[workload], graph))
        yield f"`{workload}` on {name}", f"{gain:,.1f} times {PEERS[peer].library}", target
    for name in ("mathoverflow-answers", "askubuntu-threads"):
        graph = large_graph(name)
        cover, read = in_turns(
            partial(cf.compress, graph, "clique-cover"), graph.indices.max, samples=3
        )
        yield f"`clique-cover` of {name}", f"{cover / read:.0f} reads", 100


def reading() -> Iterator[Row]:
    yield "Four million lines", "ms", "Times SciPy's `mmread`", "Target"
    arcs = np.random.default_rng(0).integers(500_000, size=(2, 4_000_000))
    matrix = scipy.sparse.coo_array((np.random.default_rng(1).random(arcs.shape[1]), tuple(arcs)))
    with tempfile.TemporaryDirectory() as folder:
        real, pattern, edges = (Path(folder, name) for name in ("r.mtx", "p.mtx", "e.txt"))
        scipy.io.mmwrite(real, matrix)
        scipy.io.mmwrite(pattern, matrix, field="pattern")
        edges.write_bytes(pattern.read_bytes().split(b"\n", 3)[3])
        for name, path, same in (
            ("Matrix Market, `real`", real, real),
            ("Matrix Market, `pattern`", pattern, pattern),
            ("Edge list", edges, pattern),
        ):
            ours, theirs = in_turns(
                partial(cf.read_graph, path), partial(scipy.io.mmread, same), samples=5
            )
            yield name, f"{1000 * ours:.0f}", f"{ours / theirs:.1f}", 2.5


def storing() -> Iterator[Row]:
    yield "Graph", "Gzipped edges", "Plain", "`auto`", "`best`, for size"
    with tempfile.TemporaryDirectory() as folder:
        text, stored = Path(folder, "g.txt"), Path(folder, "g.cfold")
        for name in LARGE:
            if (graph := large_graph(name)).n_arcs > 10**7:
                continue
            cf.write_graph(graph, text)
            (packed := text.with_suffix(".txt.gz")).write_bytes(gzip.compress(text.read_bytes(), 6))
            cells = [f"{8 * packed.stat().st_size / graph.n_arcs:.1f}"]
            for form in graph, cf.compress(graph), cf.compress(graph, "best"):
                cf.save(form, stored)
                read, load = in_turns(
                    partial(cf.read_graph, packed), partial(cf.load, stored), samples=5
                )
                cells.append(f"{8 * stored.stat().st_size / graph.n_arcs:.2f} ({read / load:.1f}×)")
            yield name, *cells
