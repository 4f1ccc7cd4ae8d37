"""Each algorithm's answer as a summary and a table, in the graph's own labels."""

import csv
import io
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import IO, Any, NamedTuple

import numpy as np

import cliquefold as cf
from cliquefold.cli.shared.output import to_json
from cliquefold.cli.shared.vertices import Vertices, numbers_for
from cliquefold.generators.files.spreadsheet import as_text
from cliquefold.kernels.algorithms.workloads import ALGORITHMS, find_algorithm
from cliquefold.kernels.errors import ParameterError
from cliquefold.kernels.graphs import Representation
from cliquefold.kernels.memory import require_memory
from cliquefold.kernels.primitives.arrays import Array


class Question(NamedTuple):
    algorithm: str
    source: list[str] | None
    k: int | None
    values: Path | None
    damping: float | None = None
    encoding: str | None = None  # of the values


@dataclass
class Answer:
    summary: dict[str, Any]
    table: dict[str, Array] = field(default_factory=dict)

    def write(self, file: IO[bytes], as_json: bool) -> None:
        text = io.TextIOWrapper(file, encoding="utf-8", newline="")
        rows = zip(*(column.tolist() for column in self.table.values()), strict=True)
        if as_json:
            table = {"columns": list(self.table), "rows": list(rows)} if self.table else {}
            print(to_json(self.summary | table), file=text)
        elif self.table:
            writer = csv.writer(text, lineterminator="\n")
            writer.writerow(self.table)
            writer.writerows([as_text(c) if isinstance(c, str) else c for c in row] for row in rows)
        else:
            print(*map(to_json, self.summary.values()), file=text)
        text.detach().flush()


class _Asked(NamedTuple):
    graph: Representation
    vertices: Vertices
    question: Question

    def run(self) -> Any:
        return ALGORITHMS[self.question.algorithm].run(self.graph)

    def sources(self, default: Any = None) -> Any:
        return self.vertices.find(self.question.source) if self.question.source else default

    def values(self, labels: Array, default: float | None = None) -> Array:
        assert self.question.values is not None
        with_sides = self.vertices.bipartite and len(labels) == self.graph.n_vertices
        return numbers_for(
            self.question.values, labels, with_sides, default, self.question.encoding
        )


def _forest(search: Callable[..., Any], asked: _Asked) -> Answer:
    (order, parent, depth), labels = search(asked.graph, asked.sources()), asked.vertices.labels
    table = {"vertex": labels[order], "parent": labels[parent[order]], "depth": depth[order]}
    return Answer({"reached": len(order), "trees": int((depth == 0).sum())}, table)


def _for_each_vertex(column: str, summary: str, extra: int, asked: _Asked) -> Answer:
    values = asked.run()
    largest = values.max().item() + extra if len(values) else 0
    return Answer({summary: largest}, {"vertex": asked.vertices.labels[:-1], column: values})


def _pagerank(asked: _Asked) -> Answer:
    question, labels, weights = asked.question, asked.vertices.labels[:-1], None
    if question.values and question.source:
        raise ParameterError("the walk restarts by --values or at --source, not both")
    if question.values:
        weights = asked.values(labels, default=0.0)
    elif question.source or question.algorithm != "pagerank":
        weights = np.isin(np.arange(len(labels)), asked.sources([0]))
    damping = {} if question.damping is None else {"damping": question.damping}
    ranks = cf.pagerank(asked.graph, personalization=weights, **damping)
    return Answer({"highest": ranks.max(initial=0).item()}, {"vertex": labels, "rank": ranks})


def _vertex_set(asked: _Asked) -> Answer:
    chosen = asked.run()
    return Answer({"size": len(chosen)}, {"vertex": asked.vertices.labels[chosen]})


def _matching(asked: _Asked) -> Answer:
    column_of = asked.run()
    rows = np.flatnonzero(column_of >= 0)
    table = {"row": asked.vertices.rows[rows], "column": asked.vertices.columns[column_of[rows]]}
    return Answer({"size": len(rows)}, table)


def _cover(asked: _Asked) -> Answer:
    rows, cols = asked.run()
    labels = [*asked.vertices.rows[rows].tolist(), *asked.vertices.columns[cols].tolist()]
    sides = np.repeat(["row", "column"], [len(rows), len(cols)])
    return Answer({"size": len(sides)}, {"side": sides, "label": np.array(labels, object)})


def _mates(asked: _Asked) -> Answer:
    mate, labels = asked.run(), asked.vertices.labels
    first = np.flatnonzero(mate > np.arange(len(mate)))
    return Answer({"size": len(first)}, {"vertex": labels[first], "mate": labels[mate[first]]})


def _distances(asked: _Asked) -> Answer:
    """Only the pairs that are connected."""
    graph, labels = asked.graph, asked.vertices.labels
    count = (
        graph.n_vertices if asked.question.algorithm == "all-pairs" else min(1, graph.n_vertices)
    )
    sources = np.array(asked.sources(np.arange(count)), np.int64)
    require_memory(200 * len(sources) * graph.n_vertices, "a table of these distances")
    if asked.question.values:
        found, parents = cf.weighted_shortest_paths(graph, asked.values(labels[:-1]), sources, True)
    else:
        found, parents = cf.shortest_paths(graph, sources, trees=True)
    which, vertex = np.nonzero(np.isfinite(found) & (found >= 0))
    table = {
        "source": labels[sources[which]],
        "vertex": labels[vertex],
        "distance": found[which, vertex],
        "parent": labels[parents[which, vertex]],
    }
    return Answer(
        {"reached": len(vertex), "farthest": table["distance"].max(initial=0).item()}, table
    )


def _edge_cut(asked: _Asked) -> Answer:
    tails, heads = asked.vertices.labels[cf.minimum_edge_cut(asked.graph).T]
    return Answer({"edge_connectivity": len(tails)}, {"from": tails, "to": heads})


def _vertex_cut(asked: _Asked) -> Answer:
    cut = asked.vertices.labels[cf.minimum_vertex_cut(asked.graph)]
    return Answer({"vertex_connectivity": len(cut)}, {"vertex": cut})


def _k_connected(asked: _Asked) -> Answer:
    return Answer({"k_connected": cf.is_k_connected(asked.graph, asked.question.k or 0)})


def _product(transposed: bool, asked: _Asked) -> Answer:
    sides = asked.vertices.rows, asked.vertices.columns
    operator, x = cf.as_operator(asked.graph), asked.values(sides[not transposed])
    y = operator.rmatvec(x) if transposed else operator.matvec(x)
    return Answer({"sum": float(y.sum())}, {"label": sides[transposed], "value": y})


# How to answer; the options that it needs; those that it may have.
_ANSWERS: dict[str, tuple[Callable[[_Asked], Answer], tuple[str, ...], tuple[str, ...]]] = {
    "bfs": (partial(_forest, cf.bfs_forest), (), ("source",)),
    "dfs": (partial(_forest, cf.dfs_forest), (), ("source",)),
    "components": (partial(_for_each_vertex, "component", "components", 1), (), ()),
    "colouring": (partial(_for_each_vertex, "colour", "colours", 1), (), ()),
    "complement-colouring": (partial(_for_each_vertex, "colour", "colours", 1), (), ()),
    "cores": (partial(_for_each_vertex, "core", "degeneracy", 0), (), ()),
    "strong-components": (partial(_for_each_vertex, "component", "components", 1), (), ()),
    **dict.fromkeys(
        ("pagerank", "personalized-pagerank"), (_pagerank, (), ("source", "values", "damping"))
    ),
    "general-matching": (_mates, (), ()),
    **dict.fromkeys(("matching", "hopcroft-karp", "dinitz"), (_matching, (), ())),
    "konig-cover": (_cover, (), ()),
    "maximal-matching": (_mates, (), ()),
    "independent-set": (_vertex_set, (), ()),
    "clique": (_vertex_set, (), ()),
    "single-source": (_distances, (), ("source",)),
    "all-pairs": (_distances, (), ()),
    "weighted-paths": (_distances, ("values",), ("source",)),
    "diameter": (lambda asked: Answer({"diameter": asked.run()}), (), ()),
    "edge-connectivity": (_edge_cut, (), ()),
    "vertex-connectivity": (_vertex_cut, (), ()),
    "k-connected": (_k_connected, ("k",), ()),
    **dict.fromkeys(("matvec", "matmat"), (partial(_product, False), ("values",), ())),
    "rmatvec": (partial(_product, True), ("values",), ()),
}


def check_question(question: Question) -> None:
    _, needed, allowed = _ANSWERS[find_algorithm(question.algorithm).name]
    for option in question._fields[1:]:
        given = getattr(question, option) is not None
        if option in needed and not given:
            raise ParameterError(f"{question.algorithm} needs --{option}")
        if given and option not in needed + allowed:
            raise ParameterError(f"--{option} does not apply to {question.algorithm}")


def pairs_rows_with_columns(question: Question) -> bool:
    return _ANSWERS[question.algorithm][0] in (_matching, _cover)


def answer(graph: Representation, question: Question) -> Answer:
    return _ANSWERS[question.algorithm][0](_Asked(graph, Vertices(graph), question))
