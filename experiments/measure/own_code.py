"""Run a user's method or workload, trusting neither its manners nor its result."""

import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

import numpy as np

from cliquefold.experiments.measure.bicliques import hub_graph
from cliquefold.experiments.measure.subject import Subject
from cliquefold.experiments.measure.timing import Stopwatch
from cliquefold.experiments.spec.cells import Cell, Plugin
from cliquefold.experiments.spec.plugin_import import import_plugin
from cliquefold.kernels.algorithms.entries.entry import Algorithm, Proof
from cliquefold.kernels.errors import VerificationError
from cliquefold.kernels.graphs import FORMS, KINDS, Graph, Representation


class OwnMethod:
    def __init__(self, name: str, plugin: Plugin) -> None:
        self.name = name
        self._function = import_plugin(plugin)
        self.kinds = _kinds_of(self._function)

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


def own_workload(name: str, plugin: Plugin) -> Algorithm:
    """A whole entry, or a function with the optional attributes `kinds` and `check`."""
    function: Any = import_plugin(plugin)
    if isinstance(function, Algorithm):
        return replace(function, name=name)

    def prove(graph: Representation, answer: Any) -> None:
        try:
            verdict = function.check(graph.decompress(), answer)
        except AssertionError as error:
            raise VerificationError(f"the workload's own check fails: {error}") from None
        if verdict is not None and not verdict:
            raise VerificationError("the workload's own check fails")

    entry = Algorithm(name, name, function, kinds=_kinds_of(function))
    if not hasattr(function, "check"):
        return entry
    return replace(entry, proof=Proof("its own", prove, unique=False), agree=None)


@contextmanager
def unchanged(*graphs: Representation) -> Iterator[None]:
    """Other cells share these graphs."""

    def checksums() -> list[int]:
        return [zlib.crc32(getattr(each, name)) for each in graphs for name in each.array_names]

    before = checksums()
    try:
        yield
    finally:
        if checksums() != before:
            raise VerificationError("the workload changed its input")


def _kinds_of(function: Any) -> tuple[str, ...]:
    kinds = getattr(function, "kinds", KINDS)
    return (kinds,) if isinstance(kinds, str) else tuple(kinds)


def _copy(graph: Representation) -> Representation:
    twin = graph.fresh()
    twin.labels, twin.provenance = None, {}
    for name in graph.array_names:
        setattr(twin, name, getattr(graph, name).copy())
    return twin


def _represent(result: Any, graph: Graph) -> Representation:
    if type(result) in FORMS:  # not a subclass, which could answer for its own size and correctness
        return result.fresh().with_n_arcs(graph.n_arcs)
    if not isinstance(result, Iterable) or isinstance(result, str | bytes | dict):
        raise VerificationError(
            f"the method returned {type(result).__name__}, which is neither one of cliquefold's "
            "representations nor a list of (rows, columns)"
        )
    return hub_graph(graph, result)
