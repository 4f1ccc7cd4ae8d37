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
from cliquefold.kernels.algorithms.entries.roots import as_timed
from cliquefold.kernels.algorithms.workloads import ALGORITHMS

from .baselines import baseline
from .common import peer_solver
from .goals import DENSE, LARGE, large_graph, solver
from .timing import Row, in_turns, seconds

# BFS, components and matching, over the baselines. Any other is `_LEVEL`, as is our plain graph.
_FLOORS = {"mathoverflow-answers": (2.5, 2.5, 12), "askubuntu-threads": (5, 5, 15)}
_LEVEL = (0.8, 0.8, 0.8)
_DENSE_FLOORS = {"hopcroft-karp": (15, 10), "dinitz": (8, 5), "matching": (1, 1)}


def _over_baseline(graph: cf.Graph, workload: str) -> list[float]:
    """Of our plain graph and of `best`."""
    entry, theirs = as_timed(ALGORITHMS[workload], graph), baseline(graph, workload)
    roots = entry.arguments(graph).get("roots")
    best = cf.compress(graph, "best", goal=entry.goal or "search")
    base, *ours = in_turns(
        theirs if roots is None else lambda: [theirs(root) for root in roots],
        *(partial(entry, form) for form in (graph, best)),
    )
    return [base / each for each in ours]


def baselines() -> Iterator[Row]:
    yield (
        "Graph",
        "BFS: plain",
        "`best`",
        "Components: plain",
        "`best`",
        "Matching: plain",
        "`best`",
    )
    numba.set_num_threads(1)
    for name in LARGE:
        graph, cells = large_graph(name), []
        floors = _FLOORS.get(name, _LEVEL)
        for workload, floor in zip(("bfs", "components", "matching"), floors, strict=True):
            plain, best = _over_baseline(graph, workload)
            cells += [f"{plain:.2g} ({_LEVEL[0]})", f"{best:.3g} ({floor})"]
        yield name, *cells


def products() -> Iterator[Row]:
    sides = "plain", "scipy", "graphblas"
    yield "Graph", *(f"{what} over {side}" for what in ("A·x", "A·X") for side in sides)
    numba.set_num_threads(1)
    for name in LARGE:
        graph, cells = large_graph(name), []
        for workload in ("matvec", "matmat"):
            ours, *others = in_turns(
                *(solver(graph, workload, s) for s in ("best", *sides)), samples=3
            )
            cells += [f"{other / ours:.3g}" for other in others]
        yield name, *cells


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
