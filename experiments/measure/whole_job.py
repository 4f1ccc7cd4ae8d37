"""Time a job from the file to the answer, and find its peak memory. Run as a module, it does one.

Each side gets a new process, so that the peak is its own.
"""

from collections.abc import Callable
from contextlib import closing, suppress
from typing import Any

from cliquefold.experiments.child import Child, serve
from cliquefold.experiments.measure.timing import numba_stopwatch
from cliquefold.experiments.peers import PEERS, Question, installed_peers
from cliquefold.experiments.spec.cells import Cell, Record
from cliquefold.experiments.spec.sources import load_graph, warm_up_source
from cliquefold.experiments.steps import PREPARATION_SECONDS, CellError, Status
from cliquefold.kernels.algorithms.workloads import ALGORITHMS
from cliquefold.kernels.compress.methods import compress
from cliquefold.kernels.errors import ParameterError
from cliquefold.kernels.graphs import Representation
from cliquefold.kernels.memory import available_memory, peak_memory
from cliquefold.kernels.threads import limit_threads, thread_count


def whole_job(cell: Cell, graph: Representation, check: Callable[[Any], object]) -> Record:
    """The seconds to prepare, the seconds to answer, and the peak, of each side that finishes.

    `graph` is the plain graph, or a cover too large to have one.
    """
    peers = [p for p in installed_peers({str(cell.workload)}) if graph.kind in p.kinds]
    peers = [peer for peer in peers if graph.n_arcs <= peer.max_arcs]
    sides = {"query": "query"}
    if graph.is_plain:
        sides |= {"plain": "plain"} | ({"peer": peers[0].name} if peers else {})
    fields: Record = {}
    for side, solver in sides.items():
        limit = cell.settings.peer_time_limit if side == "peer" else cell.settings.time_limit
        with closing(Child(__spec__.name)) as child:
            child.send((cell, solver))
            max_bytes = 0.8 * available_memory()
            try:
                prepared = child.receive(PREPARATION_SECONDS, max_bytes)
                fields[f"job_{side}_prepare_s"], fields[f"job_{side}_bytes"] = prepared
                *solved, answer = child.receive(limit, max_bytes)
            except CellError as error:
                if side == "query" or error.status not in (Status.TIMEOUT, Status.MEMORY):
                    raise
                fields[f"job_{side}_unfinished"] = error.reason
                continue
        fields[f"job_{side}_solve_s"], fields[f"job_{side}_bytes"] = solved
        if side != "peer" or PEERS[solver].comparable:
            check(answer)
    return fields | ({"job_peer": sides["peer"]} if "peer" in sides else {})


def _prepare(cell: Cell, solver: str, graph: Representation) -> Callable[[], Any]:
    entry = ALGORITHMS[str(cell.workload)]
    if solver in PEERS:
        asked = graph.decompress().to_scipy(), graph.kind, entry.arguments(graph), thread_count()
        return PEERS[solver].prepare(Question(*asked))
    form = graph.decompress() if solver == "plain" else compress(graph, cell.method, **cell.params)
    return lambda: entry(form.fresh())


def _answer(request: tuple[Cell, str], send: Callable[[object], None]) -> None:
    cell, solver = request
    limit_threads(cell.settings.threads)
    stopwatch, kind = numba_stopwatch(), load_graph(cell.source).kind
    with suppress(ParameterError):  # loads the code, so that few timings need be taken again
        _prepare(cell, solver, load_graph(warm_up_source(kind)))()
    seconds, solve = stopwatch.once(lambda: _prepare(cell, solver, load_graph(cell.source)))
    send((seconds, peak_memory()))
    seconds, answer = stopwatch.once(solve)
    send((seconds, peak_memory(), PEERS[solver].finish(answer) if solver in PEERS else answer))


if __name__ == "__main__":
    serve(_answer)
