"""Compile what a cell needs on a tiny graph, outside the timer and the time limit."""

from collections.abc import Callable
from contextlib import suppress

from cliquefold.experiments.spec.cells import Cell
from cliquefold.experiments.spec.sources import load_graph, warm_up_source
from cliquefold.kernels.algorithms.workloads import ALGORITHMS, rivals_of
from cliquefold.kernels.compress.methods import compress
from cliquefold.kernels.errors import ParameterError


class WarmUp:
    def __init__(self, announce: Callable[[], None]) -> None:
        self._announce = announce
        self._done: set[tuple[object, ...]] = set()

    def prepare(self, cell: Cell, kind: str) -> None:
        how = cell.settings
        case = (cell.method, cell.label, cell.workload, kind, how.input, how.rivals)
        if case in self._done or (cell.plugin and not cell.workload) or cell.own_workload:
            return
        self._announce()
        # Parameters may not suit the tiny graph. The stopwatch then catches the compilation.
        with suppress(ParameterError):
            _run_on_tiny_graph(cell, kind)
        self._done.add(case)


def _run_on_tiny_graph(cell: Cell, kind: str) -> None:
    graph = load_graph(warm_up_source(kind))
    given = graph.to_bits() if cell.settings.input == "bits" else graph
    # A user's method may hang, so it runs only under the time limit. Most of them return hubs.
    method, params = ("cpgc", {}) if cell.plugin else (cell.method, cell.params)
    compressed = compress(given, method, **params)
    if cell.workload is None:
        return
    algorithm = ALGORITHMS[cell.workload]
    rivals = rivals_of(algorithm) if cell.settings.rivals else []
    for solver, subject in [(algorithm, compressed), *((a, graph) for a in [algorithm, *rivals])]:
        if solver.accepts(subject):
            solver(subject)
