"""The shapes of answers. Each calls an algorithm, and gives a summary and named columns."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from cliquefold.kernels import checks
from cliquefold.kernels.errors import ParameterError
from cliquefold.kernels.graphs import Representation
from cliquefold.kernels.graphs.base import MAX_VERTICES
from cliquefold.kernels.memory import require_memory
from cliquefold.kernels.primitives.arrays import Array

Function = Callable[..., Any]
_TWO_SIDES = (
    "This pairs the matrix's rows with its columns, so a vertex can appear on both sides. "
    "To pair vertices, use general-matching (general_matching in Python)."
)


class Named(NamedTuple):
    """A column to be shown as labels."""

    numbers: Array
    of: str = "vertices"  # where -1 is none; or "rows", "columns", "rows and columns"


class Answer(NamedTuple):
    summary: dict[str, Any]
    columns: dict[str, Any] = {}  # noqa: RUF012  (arrays or `Named`; never changed)
    note: str = ""


def as_it_is(run: Function, graph: Representation, **options: Any) -> Answer:
    """For an entry that names no shape: a value for each vertex, or else one value."""
    value = np.asarray(run(graph, **options))
    if value.shape != (graph.n_vertices,):
        return Answer({"value": value.tolist()})
    return Answer(
        {"vertices": len(value)}, {"vertex": Named(np.arange(len(value))), "value": value}
    )


def number(name: str) -> Callable[..., Answer]:
    return lambda run, graph, **options: Answer({name: run(graph, **options)})


def for_each_vertex(column: str, summary: str, counted: bool = False) -> Callable[..., Answer]:
    """The summary is the largest value, or if `counted` how many there are from 0 up to it."""

    def shape(run: Function, graph: Representation, **options: Any) -> Answer:
        values = run(graph, **options)
        largest = values.max(initial=-counted).item() + counted
        return Answer({summary: largest}, {"vertex": Named(np.arange(len(values))), column: values})

    return shape


def histogram(run: Function, graph: Representation, **options: Any) -> Answer:
    pairs = run(graph, **options)
    columns = {"distance": np.arange(len(pairs)), "pairs": pairs}
    return Answer({"pairs": int(pairs.sum()), "farthest": len(pairs) - 1}, columns)


def division(modularity: Function) -> Callable[..., Answer]:
    def shape(run: Function, graph: Representation, seed: Any = 0, **options: Any) -> Answer:
        found = for_each_vertex("community", "communities", True)(run, graph, seed=seed, **options)
        found.summary["modularity"] = modularity(graph, found.columns["community"], **options)
        return found

    return shape


def pairs(run: Function, graph: Representation, side: str = "columns", **options: Any) -> Answer:
    """Of a sparse matrix, with each vertex's best first."""
    found = run(graph, side, **options).tocoo()
    require_memory(200 * found.nnz, f"a table of {found.nnz:,} pairs")
    order = np.lexsort((-found.data, found.row))
    ends = {"vertex": Named(found.row[order], side), "other": Named(found.col[order], side)}
    return Answer({"pairs": found.nnz}, ends | {"similarity": found.data[order]})


def sample_of(graph: Representation, count: int) -> Array:
    """The same random vertices every time; all, if there are no more."""
    n = graph.n_vertices
    return np.random.default_rng(0).choice(n, min(n, count), replace=False)


def sampled(inner: Callable[..., Answer]) -> Callable[..., Answer]:
    """`inner`, whose sources may be given as the size of a sample."""

    def shape(run: Function, graph: Representation, sample: Any = None, **options: Any) -> Answer:
        if sample is not None:
            if "sources" in options:
                raise ParameterError("the sources come from --sample or --source, not both")
            checks.integer(1, MAX_VERTICES)("--sample", sample)
            options["sources"] = sample_of(graph, sample)
        return inner(run, graph, **options)

    return shape


def ranks(restart: list[int] | None) -> Callable[..., Answer]:
    """Without options, the walk restarts at the vertices `restart`, or at any for None."""

    def shape(run: Function, graph: Representation, at: Any = None, **options: Any) -> Answer:
        if at and "personalization" in options:
            raise ParameterError("the walk restarts by --values or at --source, not both")
        if at := at or restart:
            options.setdefault("personalization", np.isin(np.arange(graph.n_vertices), at))
        return for_each_vertex("rank", "highest")(run, graph, **options)

    return shape


def forest(run: Function, graph: Representation, **options: Any) -> Answer:
    order, parent, depth = run(graph, **options)
    columns = {"vertex": Named(order), "parent": Named(parent[order]), "depth": depth[order]}
    return Answer({"reached": len(order), "trees": int((depth == 0).sum())}, columns)


def vertex_set(run: Function, graph: Representation, summary: str = "size") -> Answer:
    chosen = run(graph)
    return Answer({summary: len(chosen)}, {"vertex": Named(chosen)})


def edge_set(run: Function, graph: Representation, summary: str) -> Answer:
    tails, heads = run(graph).T
    return Answer({summary: len(tails)}, {"from": Named(tails), "to": Named(heads)})


def instead(run: Function, shape: Callable[..., Answer], summary: str) -> Callable[..., Answer]:
    """Show what `run` gives, whose size is the entry's own answer."""
    return lambda _, graph: shape(run, graph, summary)


def matching(run: Function, graph: Representation) -> Answer:
    column_of = run(graph)
    rows = np.flatnonzero(column_of >= 0)
    pairs = Named(rows, "rows"), Named(column_of[rows], "columns")
    note = _TWO_SIDES * (graph.kind != "bipartite")
    return Answer({"size": len(rows)}, {"row": pairs[0], "column": pairs[1]}, note)


def cover(run: Function, graph: Representation) -> Answer:
    rows, cols = run(graph)
    sides = np.repeat(["row", "column"], [len(rows), len(cols)])
    labels = Named(np.r_[rows, graph.shape[0] + cols], "rows and columns")
    note = _TWO_SIDES * (graph.kind != "bipartite")
    return Answer({"size": len(sides)}, {"side": sides, "label": labels}, note)


def mates(run: Function, graph: Representation) -> Answer:
    mate = run(graph)
    first = np.flatnonzero(mate > np.arange(len(mate)))
    return Answer({"size": len(first)}, {"vertex": Named(first), "mate": Named(mate[first])})


def distances(most: int | None) -> Callable[..., Answer]:
    """The pairs that are connected. Without sources, the first `most` vertices are those."""

    def shape(run: Function, graph: Representation, sources: Any = None, **options: Any) -> Answer:
        sources = np.array(sources or range(graph.n_vertices)[:most], np.int64)
        require_memory(200 * len(sources) * graph.n_vertices, "a table of these distances")
        found, parents = run(graph, sources=sources, trees=True, **options)
        which, vertex = np.nonzero(np.isfinite(found) & (found >= 0))
        ends = {"source": Named(sources[which]), "vertex": Named(vertex)}
        paths = {"distance": found[which, vertex], "parent": Named(parents[which, vertex])}
        farthest = paths["distance"].max(initial=0).item()
        return Answer({"reached": len(vertex), "farthest": farthest}, ends | paths)

    return shape


def product(side: str) -> Callable[..., Answer]:
    def shape(run: Function, graph: Representation, x: Array) -> Answer:
        y = run(graph, x)
        return Answer(
            {"sum": float(y.sum())}, {"label": Named(np.arange(len(y)), side), "value": y}
        )

    return shape
