"""Time a user's compressor, trusting neither its manners nor its result."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from cliquefold.experiments.measure.bicliques import hub_graph
from cliquefold.experiments.measure.subject import Subject
from cliquefold.experiments.measure.timing import Stopwatch
from cliquefold.experiments.spec.cells import Cell, Plugin
from cliquefold.experiments.spec.plugin_import import import_plugin
from cliquefold.kernels.errors import VerificationError
from cliquefold.kernels.graphs import (
    KINDS,
    BitMatrix,
    CliqueCover,
    Graph,
    HubGraph,
    Representation,
    SwitchedGraph,
)

# Not their subclasses, which could answer for their own size and correctness.
_REPRESENTATIONS = (Graph, BitMatrix, HubGraph, CliqueCover, SwitchedGraph)


class OwnMethod:
    def __init__(self, name: str, plugin: Plugin) -> None:
        self.name = name
        self._function = import_plugin(plugin)
        kinds = getattr(self._function, "kinds", KINDS)
        self.kinds = (kinds,) if isinstance(kinds, str) else tuple(kinds)

    def sample(
        self, cell: Cell, subject: Subject, stopwatch: Stopwatch
    ) -> tuple[list[float], Representation]:
        """The function works on a copy, as other cells share the graph."""
        how = cell.settings
        original = subject.input(how.input)
        given = _copy(original)

        def work() -> Representation:
            return _represent(self._function(given.fresh(), **cell.params), subject.graph)

        def check_input() -> None:
            for name in original.array_names:
                if not np.array_equal(getattr(given, name), getattr(original, name)):
                    raise VerificationError(f"the method changed the {name} of its input")

        try:
            return stopwatch.sample(work, how.budget, how.samples, after_each=check_input)
        except Exception:
            check_input()  # the likelier cause, if a repeated call fails
            raise


def _copy(graph: Representation) -> Representation:
    twin = graph.fresh()
    twin.labels, twin.provenance = None, {}
    for name in graph.array_names:
        setattr(twin, name, getattr(graph, name).copy())
    return twin


def _represent(result: Any, graph: Graph) -> Representation:
    if type(result) in _REPRESENTATIONS:
        result = result.fresh()
        result._n_arcs = graph.n_arcs
        return result
    if not isinstance(result, Iterable) or isinstance(result, str | bytes | dict):
        raise VerificationError(
            f"the method returned {type(result).__name__}, which is neither one of cliquefold's "
            "representations nor a list of (rows, columns)"
        )
    return hub_graph(graph, result)
