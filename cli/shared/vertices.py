"""Between a graph's vertex numbers and the labels that its user knows."""

from collections.abc import Callable, Iterable
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from cliquefold.generators.files.edge_lists.vertex_ids import spellings
from cliquefold.generators.files.spreadsheet import FORMULA_STARTS
from cliquefold.generators.files.text import normal_name
from cliquefold.generators.files.values import read_values
from cliquefold.kernels.errors import FormatError, ParameterError
from cliquefold.kernels.graphs import Representation
from cliquefold.kernels.primitives.arrays import Array


class Vertices:
    def __init__(self, graph: Representation) -> None:
        self.bipartite = graph.kind == "bipartite"
        labels: Any = graph.labels
        if labels is None:
            labels = np.arange(graph.shape[0]), np.arange(graph.shape[1])
        sides: tuple[Array, Array] = labels if isinstance(labels, tuple) else (labels, labels)
        self.rows, self.columns = sides

    @cached_property
    def labels(self) -> Array:
        """For each vertex, then None for the vertex -1. Bipartite labels say their side."""
        if not self.bipartite:
            return np.array([*self.rows.tolist(), None], object)
        rows = [f"row:{label}" for label in self.rows.tolist()]
        return np.array(
            [*rows, *(f"column:{label}" for label in self.columns.tolist()), None], object
        )

    def of(self, side: str) -> Array:
        if side == "rows and columns":
            return np.concatenate([self.rows, self.columns], dtype=object)
        return self.labels[:-1] if side == "vertices" else getattr(self, side)

    def show(self, numbers: Array, side: str) -> Array:
        return (self.labels if side == "vertices" else self.of(side))[numbers]

    def find(self, names: Iterable[str]) -> list[int]:
        find, found = _finder(self.labels[:-1], self.bipartite), []
        for name in names:
            if (vertex := find(name)) is None:
                raise ParameterError(f"the graph has no vertex {name!r}")
            found.append(vertex)
        return found


def numbers_for(
    path: Path, labels: Array, with_sides: bool, default: float | None, encoding: str | None
) -> Array:
    """A number for each of `labels`, from a file; without a `default`, the file must have all."""
    given = read_values(path, _finder(labels, with_sides), encoding)
    if default is None and len(given) < len(labels):
        missing = next(label for i, label in enumerate(labels.tolist()) if i not in given)
        raise FormatError(f"{path.name} has no number for {str(missing)!r}")
    return np.array([given.get(vertex, default) for vertex in range(len(labels))], np.float64)


def _finder(labels: Array, with_sides: bool) -> Callable[[str], int | None]:
    """`with_sides`, a bare label is a row's, or else a column's."""
    number = {str(label): place for place, label in enumerate(labels.tolist())}
    number = {normal_name(n): place for n, place in number.items() if not n.isascii()} | number

    def find(name: str) -> int | None:
        sides = ["row:", "column:"] if with_sides else [""]
        tries = [(side, name.removeprefix(side)) for side in sides if name.startswith(side)]
        tries += [(side, name) for side in sides]
        if name[1:].startswith(FORMULA_STARTS) and name[0] == "'":  # as our own tables have it
            tries += [(side, name[1:]) for side in sides]
        keys = (side + spelt for side, bare in tries for spelt in spellings(bare))
        return next((number[key] for key in keys if key in number), None)

    return find
