"""Time other libraries' solvers on the plain graph. Run as a module, it serves them.

They get a process of their own because SciPy's matching can take exponential time.
"""

import math
import weakref
from collections.abc import Callable
from statistics import median
from typing import Any

import numpy as np
from scipy import sparse

from cliquefold.experiments.child import Child, serve
from cliquefold.experiments.measure.timing import Sampler, Stopwatch
from cliquefold.experiments.peers import PEERS, Peer, Question
from cliquefold.experiments.spec.cells import Settings
from cliquefold.experiments.steps import PREPARATION_SECONDS, CellError, Status
from cliquefold.kernels.memory import available_memory

_HIDES_LOADING = 0.5  # seconds; a quicker first call may be mostly the loading of code
_AGAIN = "again"
_last: list[Sampler] = []  # in the child


class PeerProcess:
    """The child that runs the peers, started on first use and again after a kill."""

    def __init__(self) -> None:
        self._child: Child | None = None
        self._prepared: object = None

    def time(
        self, peer: Peer, graph: Any, settings: Settings, arguments: dict[str, Any], threads: int
    ) -> tuple[list[float], Any]:
        """Samples and answer of `peer` on a plain graph; `CellError` if it gives none."""
        if graph.n_arcs > peer.max_arcs:
            raise CellError(Status.SKIPPED, f"not tried above {peer.max_arcs:,.0f} arcs")
        if graph.kind not in peer.kinds:
            raise CellError(Status.SKIPPED, f"does not take {graph.kind} graphs")
        max_bytes = 0.8 * available_memory()
        child = self._child = self._child or Child(__spec__.name)
        try:
            lists = graph.indices, graph.indptr
            child.send((peer.name, graph.shape, lists, settings, graph.kind, arguments, threads))
            child.receive(PREPARATION_SECONDS, max_bytes)
            result = child.receive(settings.peer_time_limit + settings.budget, max_bytes)
        except CellError:
            self.close()
            raise
        self._prepared = peer.name, weakref.ref(graph), threads
        return result

    def sampler(
        self, peer: Peer, graph: Any, settings: Settings, arguments: dict[str, Any], threads: int
    ) -> Sampler:
        """Further samples of a peer that has answered in time."""
        if self._prepared != (peer.name, weakref.ref(graph), threads):
            self.time(peer, graph, settings, arguments, threads)

        def sample() -> float:
            assert self._child
            try:
                self._child.send(_AGAIN)
                return self._child.receive(PREPARATION_SECONDS, math.inf)
            except CellError:
                self.close()
                raise

        return sample

    def close(self) -> None:
        self._prepared = None
        if self._child:
            self._child.close()
            self._child = None


def _answer(request: Any, send: Callable[[object], None]) -> None:
    if request == _AGAIN:
        send(_last[0]())
        return
    _last.clear()
    name, shape, (indices, indptr), settings, *asked = request
    # With one index type throughout, SciPy converts nothing inside the timer.
    arrays = (np.ones(len(indices), np.int8), indices.copy(), indptr.astype(np.int32))
    solve = PEERS[name].prepare(Question(sparse.csr_array(arrays, shape=shape), *asked))
    send("prepared")
    stopwatch = Stopwatch()
    first, answer = stopwatch.once(solve)
    samples = [first]
    if first < _HIDES_LOADING:
        samples, answer = stopwatch.sample(solve, settings.budget, settings.samples)
    _last.append(stopwatch.sampler(solve, median(samples)))
    send((samples, PEERS[name].finish(answer)))


if __name__ == "__main__":
    serve(_answer)
