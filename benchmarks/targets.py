"""Measure the speed targets in one run, and print the figures of docs/performance.md beside them.

    python -m benchmarks.targets [TABLE ...]

It needs the catalogue's graphs in CLIQUEFOLD_DATA, and 8 GiB. Run nothing else meanwhile.
"""

import os
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numba
import numpy as np

import cliquefold as cf
from cliquefold.experiments.peers import PEERS

from .common import peer_solver
from .job_targets import centralities, weighted
from .large_targets import baselines, dense_matchers, products, questions, reading, storing
from .scalar_cpgc import scalar_cpgc
from .timing import Row, in_turns, seconds


def in_reads() -> Iterator[Row]:
    yield "Work on G(8192, p)", "Target", "Two threads", "One thread", "ms, two threads", "Floor"
    for p, delta, targets in ((0.98, 1.0, (8, 3, 15)), (0.8, 0.5, (12, 7, 40))):
        graph = cf.gnp(8192, p, seed=1)
        bits, nested = graph.to_bits(), cf.compress(graph, "nested")
        cpgc = partial(cf.compress, method="cpgc", delta=delta)
        cpgc_bytes = cpgc(bits).nbytes
        work = [
            (
                f"`cpgc` from CSR, δ = {delta:g}",
                targets[0],
                partial(cpgc, graph),
                graph.nbytes,
                cpgc_bytes,
            ),
            (
                f"`cpgc` from bits, δ = {delta:g}",
                targets[1],
                partial(cpgc, bits),
                bits.nbytes,
                cpgc_bytes,
            ),
        ]
        for method, target in (("nested", targets[2]), ("blocks", 40), ("auto", "")):
            call = partial(cf.compress, graph, method)
            work.append((f"`{method}` from CSR", target, call, graph.nbytes, call().nbytes))
        work += [
            ("`gnp` into bits", 3, partial(cf.gnp, 8192, p, bits=True), 0, bits.nbytes),
            (
                "`verify` of `nested` against bits",
                3,
                partial(cf.verify, nested, bits),
                nested.nbytes + bits.nbytes,
                0,
            ),
            ("`maximum_matching`, plain", "", partial(cf.maximum_matching, graph), 0, 0),
        ]
        for name, target, call, bytes_read, bytes_written in work:
            read, times = seconds(graph.indices.max), []
            for threads in (2, 1):
                numba.set_num_threads(min(threads, numba.config.NUMBA_NUM_THREADS))
                times.append(seconds(call))
            filling = seconds(partial(np.ones, bytes_written, np.uint8))
            floor = bytes_read / graph.indices.nbytes + filling / read
            reads = [f"{each / read:.1f}" for each in times]
            yield f"{name}, p = {p}", target, *reads, f"{1000 * times[0]:.0f}", f"{floor:.1f}"
        read = seconds(graph.indices.max)
        scalar = seconds(partial(scalar_cpgc, graph.indptr, graph.indices, 8192, delta), 3)
        yield (
            f"Scalar CPGC (baseline), δ = {delta:g}, p = {p}",
            "",
            "",
            f"{scalar / read:.0f}",
            "",
            "",
        )
        yield f"One read, p = {p}", "", "", 1, f"{1000 * read:.1f}", ""


def against_peers() -> Iterator[Row]:
    def versus(name: str, target: str, ours: Callable[[], Any], peer: str, graph: cf.Graph) -> Row:
        theirs = peer_solver(peer, graph)
        slow = seconds(theirs, 1, warm=False)
        slow, fast = slow if slow > 2 else seconds(theirs, 3), seconds(ours)
        return (
            name,
            PEERS[peer].library,
            f"{1000 * slow:,.0f}",
            f"{1000 * fast:.1f}",
            f"{slow / fast:,.1f}",
            target,
        )

    def compress_and_match(graph: cf.Graph) -> None:
        cf.maximum_matching(cf.compress(graph))

    yield "Work", "Against", "Theirs, ms", "Ours, ms", "Times faster", "Target"
    graph = cf.gnp(8192, 0.98, seed=1)
    yield versus(
        "Matching, plain G(8192, 0.98)",
        "3",
        partial(cf.maximum_matching, graph),
        "scipy-matching",
        graph,
    )
    numba.set_num_threads(1)  # as the peers have
    product = partial(cf.as_operator(cf.compress(graph, "nested")).matvec, np.ones(8192))
    yield versus("A·x on `nested`, G(8192, 0.98)", "10", product, "scipy-matvec", graph)
    # A row without arcs keeps a search from ending early. The plain one still skips most arcs.
    lonely = cf.Graph(np.r_[graph.indptr, graph.n_arcs], graph.indices, (8193, 8192), "bipartite")
    for method in ("nested", "switch"):
        forms = lonely, cf.compress(lonely, method)
        plain, ours = in_turns(*(partial(cf.bfs_forest, form) for form in forms))
        times = f"{1000 * plain:.2f}", f"{1000 * ours:.2f}", f"{plain / ours:.2f}"
        yield f"BFS on `{method}`, G(8192, 0.98)", "our plain graph", *times, 10
    for family in ("gnp", "band", "masked-half-graph", "half-graph"):
        graph = cf.generate(family, n=4096, seed=1)
        yield versus(
            f"Matching, plain `{family}`, n = 4096",
            "1",
            partial(cf.maximum_matching, graph),
            "igraph-matching",
            graph,
        )
    yield versus(
        "`compress` and matching, `half-graph`, n = 4096",
        "10",
        partial(compress_and_match, graph),
        "igraph-matching",
        graph,
    )
    graph = cf.gnp(300, 0.5, seed=1, kind="undirected")
    for name, ours in (("edge", cf.edge_connectivity), ("vertex", cf.vertex_connectivity)):
        yield versus(
            f"The {name} connectivity of G(300, 0.5)",
            "1",
            partial(ours, graph),
            f"igraph-{name}-connectivity",
            graph,
        )


def scaling() -> Iterator[Row]:
    yield "Work", "The smaller, s", "The larger, times that", "Target"
    times = {}
    for n in (8192, 32768):
        graph = cf.gnp(n, 0.98, seed=1)
        for method in ("cpgc", "nested"):
            times[method, n] = seconds(partial(cf.compress, graph, method), 3)
    for method in ("cpgc", "nested"):
        small, large = times[method, 8192], times[method, 32768]
        yield (
            f"`{method}`, p = 0.98, n from 8192 to 32768",
            f"{small:.3f}",
            f"{large / small:.1f}",
            24,
        )
    small, large = (
        seconds(partial(cf.edge_connectivity, cf.compress(cf.gnp(n, 1.0), "nested")))
        for n in (1024, 4096)
    )
    name = "`edge_connectivity` on `nested` K(n, n), n from 1024 to 4096"
    yield name, f"{small:.3f}", f"{large / small:.1f}", 24
    small, large = (
        seconds(partial(cf.compress, graph), samples, warm=samples > 1)
        for n, samples in ((10**5, 3), (10**6, 1))
        for graph in [cf.generate("power-law", n=n, degree=12, exponent=2.1, seed=1)]
    )
    yield (
        "`auto`, power law, from 1 to 10 million arcs",
        f"{small:.2f}",
        f"{large / small:.1f}",
        15,
    )


def whole_processes() -> Iterator[Row]:
    yield "Process", "s", "Target"
    with tempfile.TemporaryDirectory() as folder:
        cf.write_graph(
            cf.generate("overlapping-cliques", n=256, groups=32, members=12), f"{folder}/g.mtx"
        )

        def command(*arguments: str) -> None:
            subprocess.run(
                [sys.executable, "-m", "cliquefold", *arguments],
                cwd=folder,
                env=os.environ | {"CLIQUEFOLD_CACHE": folder},
                capture_output=True,
                check=True,
            )

        compress = partial(command, "compress", "g.mtx", "--force")
        yield (
            "`cliquefold compress` of a small file, the first time",
            f"{seconds(compress, 1, warm=False):.1f}",
            30,
        )
        yield "The same, later", f"{seconds(compress, 5):.2f}", 2.5
        yield "`cliquefold --help`", f"{seconds(partial(command, '--help'), 5):.2f}", 0.5


def main() -> None:
    tables = (
        baselines,
        products,
        centralities,
        weighted,
        dense_matchers,
        in_reads,
        against_peers,
        questions,
        reading,
        storing,
    )
    for table in (*tables, scaling, whole_processes):
        if sys.argv[1:] and table.__name__ not in sys.argv[1:]:
            continue
        for number, row in enumerate(table()):
            print(f"| {' | '.join(map(str, row))} |", flush=True)
            if number == 0:
                print("|" + "---|" * len(row))
        print()
        numba.set_num_threads(min(2, numba.config.NUMBA_NUM_THREADS))


if __name__ == "__main__":
    main()
