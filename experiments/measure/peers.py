"""Other libraries' solvers, as rivals on the plain graph. Run as a module, it serves them.

They get a process of their own because SciPy's matching can take exponential time.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from importlib.util import find_spec
from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from cliquefold.experiments.cells import Settings
from cliquefold.experiments.measure.child import Child, serve
from cliquefold.experiments.measure.steps import PREPARATION_SECONDS, CellError, Status
from cliquefold.experiments.measure.timing import Stopwatch
from cliquefold.kernels.memory import available_memory


@dataclass(frozen=True)
class Peer:
    name: str
    library: str
    answers: str  # the workload; its rivals ask the same question
    prepare: Callable[[sparse.csr_array], Callable[[], Any]]  # converts, outside the timer
    max_arcs: float = math.inf


def _scipy_matching(matrix: sparse.csr_array) -> Callable[[], np.ndarray]:
    return lambda: csgraph.maximum_bipartite_matching(matrix, perm_type="column")


def _igraph_matching(matrix: sparse.csr_array) -> Callable[[], np.ndarray]:
    import igraph

    rows, cols = matrix.shape
    arcs = matrix.tocoo()
    ends = zip(arcs.row.tolist(), (arcs.col + rows).tolist(), strict=True)
    graph = igraph.Graph(n=rows + cols, edges=list(ends))
    sides = [False] * rows + [True] * cols

    def solve() -> np.ndarray:
        mates = np.array(graph.maximum_bipartite_matching(sides).matching[:rows], np.int32)
        return np.where(mates < 0, -1, mates - rows)

    return solve


PEERS = {
    peer.name: peer
    for peer in (
        Peer("scipy-matching", "scipy", "matching", _scipy_matching, max_arcs=2**31 - 1),
        # Its edge list passes through Python objects, at about 200 bytes an edge.
        Peer("igraph-matching", "igraph", "matching", _igraph_matching, max_arcs=20e6),
    )
}


def installed_peers(workloads: set[str]) -> list[Peer]:
    return [p for p in PEERS.values() if p.answers in workloads and find_spec(p.library)]


class PeerProcess:
    """The child that runs the peers, started on first use and again after a kill."""

    def __init__(self) -> None:
        self._child: Child | None = None

    def time(self, peer: Peer, graph: Any, settings: Settings) -> tuple[list[float], Any]:
        """Samples and answer of `peer` on a plain graph; `CellError` if it gives none."""
        if graph.n_arcs > peer.max_arcs:
            raise CellError(Status.SKIPPED, f"not tried above {peer.max_arcs:,.0f} arcs")
        max_bytes = 0.8 * available_memory()
        child = self._child = self._child or Child(__spec__.name)
        try:
            child.send((peer.name, graph.shape, graph.indptr, graph.indices, settings))
            child.receive(PREPARATION_SECONDS, max_bytes)
            return child.receive(settings.peer_time_limit + settings.budget, max_bytes)
        except CellError:
            self.close()
            raise

    def close(self) -> None:
        if self._child:
            self._child.close()
            self._child = None


def _answer(request: Any, send: Callable[[object], None]) -> None:
    name, shape, indptr, indices, settings = request
    # With one index type throughout, SciPy converts nothing inside the timer.
    arrays = (np.ones(len(indices), np.int8), indices.copy(), indptr.astype(np.int32))
    PEERS[name].prepare(sparse.csr_array(np.eye(2, dtype=np.int8)))()
    solve = PEERS[name].prepare(sparse.csr_array(arrays, shape=shape))
    send("prepared")
    send(Stopwatch().sample(solve, settings.budget, settings.samples))


if __name__ == "__main__":
    serve(_answer)
