"""Between a graph's vertex numbers and the labels that its user knows."""

import csv
import io
from collections.abc import Iterable
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from cliquefold.generators.files.text import read_text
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

    def find(self, names: Iterable[str]) -> list[int]:
        """A bare label in a bipartite graph is a row's, or else a column's."""
        number = {str(label): place for place, label in enumerate(self.labels[:-1])}
        prefixes = ("", "row:", "column:") if self.bipartite else ("",)
        found = []
        for name in names:
            if not (known := [prefix + name for prefix in prefixes if prefix + name in number]):
                raise ParameterError(f"the graph has no vertex {name!r}")
            found.append(number[known[0]])
        return found


def read_values(path: Path, labels: Array, default: float | None = None) -> Array:
    """A number for each of `labels`, from lines of a label and a number, after any header."""
    text = read_text(path)
    last = text.rstrip().rpartition("\n")[2]
    delimiter = next((mark for mark in "\t;," if mark in last), " ")
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    values = dict.fromkeys(map(str, labels), default)
    given: set[str] = set()
    try:
        for row in reader:
            cells = [cell.strip() for cell in row if cell.strip()]
            if not cells or (not given and cells[0] not in values and not _is_number(cells[-1])):
                continue
            if len(cells) != 2 or not _is_number(cells[1]):
                raise ValueError("expected a label and a finite number, such as 2 or 0.5")
            if cells[0] not in values:
                raise ValueError(f"{cells[0]!r} is no label of the graph")
            if cells[0] in given:
                raise ValueError(f"{cells[0]!r} is repeated")
            values[cells[0]] = float(cells[1])
            given.add(cells[0])
    except (ValueError, csv.Error) as error:
        raise FormatError(f"{path.name}, line {reader.line_num}: {error}") from None
    if len(given) < len(values) and default is None:
        missing = next(label for label in values if label not in given)
        raise FormatError(f"{path.name} has no number for {missing!r}")
    return np.array(list(values.values()))


def _is_number(text: str) -> bool:
    try:
        return bool(np.isfinite(float(text)))
    except ValueError:
        return False
