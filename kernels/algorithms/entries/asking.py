"""The single questions as entries take them: each of a list of vertices, which may be empty."""

from typing import Any

import numpy as np

from cliquefold.kernels.algorithms.entries.certificates import joined, require
from cliquefold.kernels.algorithms.entries.shapes import Answer, Function, Named
from cliquefold.kernels.algorithms.entries.twins import hops_from
from cliquefold.kernels.algorithms.questions import shortest_path
from cliquefold.kernels.graphs import Representation
from cliquefold.kernels.primitives.arrays import Array


def neighbours(graph: Representation, vertices: Any) -> list[Array]:
    return [graph.neighbours(v) for v in vertices]


def paths(graph: Representation, vertices: Any, targets: Any) -> list[Array]:
    return [shortest_path(graph, source, target) for source in vertices for target in targets]


def _flat(lists: Any) -> tuple[Array, list[int]]:
    return np.concatenate([np.empty(0, np.int32), *lists]), [len(each) for each in lists]


def as_pairs(run: Function, graph: Representation, vertices: Any, **options: Any) -> Answer:
    found, lengths = _flat(run(graph, vertices, **options))
    own, found = np.repeat(vertices, lengths)[found >= 0], found[found >= 0]
    return Answer({"neighbours": len(found)}, {"vertex": Named(own), "neighbour": Named(found)})


def as_steps(run: Function, graph: Representation, **options: Any) -> Answer:
    found, lengths = _flat(run(graph, **options))
    steps = _flat([np.arange(length) for length in lengths])[0]
    summary = {"paths": int(np.count_nonzero(lengths)), "length": max(lengths) - 1}
    return Answer(summary, {"step": steps, "vertex": Named(found)})


def prove_neighbours(graph: Representation, answer: list[Array], vertices: Array) -> None:
    plain = graph.decompress().vertex_view()
    for found, v in zip(answer, vertices, strict=True):
        row = plain.indices[plain.indptr[v] : plain.indptr[v + 1]]
        require(np.array_equal(found, row), "the neighbours differ from the plain graph's")


def prove_sample(graph: Representation, answer: Array, vertices: Array, k: int) -> None:
    own, found = vertices.repeat(k), answer.ravel()
    require(np.array_equal(found >= 0, graph.vertex_degrees()[own] > 0), "a draw is missing")
    require(joined(graph, own[found >= 0], found[found >= 0]), "a draw is no neighbour")


def prove_paths(
    graph: Representation, answer: list[Array], vertices: Array, targets: Array
) -> None:
    pairs = [(source, target) for source in vertices for target in targets]
    hops = hops_from(graph, vertices)[:, targets].ravel()
    for path, ends, length in zip(answer, pairs, hops, strict=True):
        require(len(path) == length + 1, "a path is not the shortest")
        sound = length < 0 or ((path[0], path[-1]) == ends and joined(graph, path[:-1], path[1:]))
        require(sound, "a path uses a missing arc")
