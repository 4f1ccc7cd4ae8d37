"""Time other libraries' solvers on the plain graph. Run as a module, it serves them.

They get a process of their own because SciPy's matching can take exponential time.
"""

from collections.abc import Callable
from importlib.util import find_spec
from typing import Any

import numpy as np
from scipy import sparse

from cliquefold.experiments.child import Child, serve
from cliquefold.experiments.measure.peer_solvers import PEERS, Peer
from cliquefold.experiments.measure.timing import Stopwatch
from cliquefold.experiments.spec.cells import Settings
from cliquefold.experiments.steps import PREPARATION_SECONDS, CellError, Status
from cliquefold.kernels.memory import available_memory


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
            child.send((peer.name, graph.shape, graph.kind, graph.indptr, graph.indices, settings))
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
    name, shape, kind, indptr, indices, settings = request
    if name.startswith("graphblas"):
        from cliquefold.kernels.threads import limit_threads

        limit_threads(settings.threads)
    # With one index type throughout, SciPy converts nothing inside the timer.
    arrays = (np.ones(len(indices), np.int8), indices.copy(), indptr.astype(np.int32))
    PEERS[name].prepare(sparse.csr_array(np.eye(2, dtype=np.int8)), kind)()
    solve = PEERS[name].prepare(sparse.csr_array(arrays, shape=shape), kind)
    send("prepared")
    samples, answer = Stopwatch().sample(solve, settings.budget, settings.samples)
    send((samples, PEERS[name].finish(answer)))


if __name__ == "__main__":
    serve(_answer)
