"""A search is timed from several roots in the largest component, as in the GAP benchmark suite."""

from dataclasses import replace
from typing import Any

import numpy as np

from cliquefold.kernels.algorithms.components import connected_components
from cliquefold.kernels.algorithms.entries.entry import Algorithm
from cliquefold.kernels.algorithms.strong import strong_components
from cliquefold.kernels.graphs import Representation
from cliquefold.kernels.primitives.arrays import Array

_ROOTS = 4


def search_roots(graph: Representation, count: int = _ROOTS) -> Array:
    """The same on every representation. A digraph's are in its largest strong component."""
    labels = connected_components(graph)
    if not len(labels):
        return labels
    pool = labels == np.bincount(labels).argmax()
    if graph.kind == "directed":
        strong = strong_components(graph)
        sizes = np.bincount(strong)[strong]
        pool = strong == strong[sizes.argmax()] if sizes.max() > 1 else pool
        pool &= (graph.degrees() > 0) | (not graph.degrees()[pool].any())
    return np.random.default_rng(0).permutation(np.flatnonzero(pool))[:count].astype(np.int32)


def as_timed(entry: Algorithm, graph: Representation) -> Algorithm:
    """The entry as it is measured on this graph. A search gives a list, an answer for each root."""
    if (start := entry.start) is None or not len(roots := search_roots(graph)):
        return entry
    fixed = entry.arguments(graph)
    each = [fixed | {start: root} for root in roots[:, None]]

    def agree(graph: Representation, answers: Any, references: Any) -> None:
        for answer, reference in zip(answers, references, strict=True):
            entry.agree(graph, answer, reference)  # type: ignore[misc]

    def prove(graph: Representation, answers: Any, **_: Any) -> None:
        for answer, arguments in zip(answers, each, strict=True):
            entry.proof.prove(graph, answer, **arguments)  # type: ignore[union-attr]

    return replace(
        entry,
        function=lambda graph, **_: [entry.function(graph, **arguments) for arguments in each],
        arguments=lambda _: fixed | {start: roots},
        agree=entry.agree and agree,
        proof=entry.proof and entry.proof._replace(prove=prove),
        start=None,
        queries=len(roots),
    )
