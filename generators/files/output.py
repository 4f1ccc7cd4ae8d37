"""What the writers share: a file packed as its suffix asks, and arcs as lines of text."""

import bz2
import gzip
import lzma
import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, BinaryIO

import numpy as np

from cliquefold.generators.files.atomic import as_path, atomic_file
from cliquefold.kernels.graphs import Representation
from cliquefold.kernels.memory import require_memory

# Higher levels take many times longer on digits, and gain little.
_PACKERS: dict[str, Callable[[BinaryIO], Any]] = {
    ".gz": lambda file: gzip.GzipFile("", "wb", 1, file, mtime=0),
    ".bz2": lambda file: bz2.open(file, "wb"),  # noqa: SIM115
    ".xz": lambda file: lzma.open(file, "wb", preset=0),  # noqa: SIM115
}
PACKED_SUFFIXES = tuple(_PACKERS)
_ARCS_IN_A_BLOCK = 1 << 16
_BYTES_PER_NAME = 200  # Python strings, as a source and as a target


def format_suffix(path: str | os.PathLike[str]) -> str:
    """The suffix in lower case, under any .gz, .bz2 or .xz."""
    name = as_path(path)
    return (name.with_suffix("") if name.suffix.lower() in _PACKERS else name).suffix.lower()


@contextmanager
def output_file(path: str | os.PathLike[str]) -> Iterator[BinaryIO]:
    with atomic_file(path) as file:
        if (pack := _PACKERS.get(as_path(path).suffix.lower())) is None:
            yield file
        else:
            with pack(file) as packed:
                yield packed


def require_names(count: int) -> None:
    require_memory(_BYTES_PER_NAME * count, f"writing the names of {count:,} vertices")


def numbers_from_one(count: int) -> list[str]:
    require_names(count)
    return list(map(str, range(1, count + 1)))


def write_arcs(
    file: BinaryIO,
    tails: np.ndarray,
    heads: np.ndarray,
    names: tuple[list[str], list[str]],
    delimiter: str = " ",
) -> None:
    """A line for each arc. Each name is formatted once, however many arcs it has."""
    sources = np.array([name + delimiter for name in names[0]], object)
    targets = np.array([name + "\n" for name in names[1]], object)
    for start in range(0, len(tails), _ARCS_IN_A_BLOCK):
        block = slice(start, start + _ARCS_IN_A_BLOCK)
        cells = np.column_stack([sources[tails[block]], targets[heads[block]]])
        file.write("".join(cells.ravel().tolist()).encode())


def label_sides(graph: Representation) -> tuple[np.ndarray, np.ndarray]:
    """The labels of the rows and of the columns; without any, their numbers from 0."""
    if graph.labels is None:
        require_memory(8 * sum(graph.shape), f"numbering {graph.n_vertices:,} vertices")
        return np.arange(graph.shape[0]), np.arange(graph.shape[1])
    rows, cols = graph.labels if isinstance(graph.labels, tuple) else (graph.labels,) * 2
    return np.asarray(rows), np.asarray(cols)


def are_integers(labels: np.ndarray) -> bool:
    return labels.dtype.kind in "iu" and np.can_cast(labels.dtype, np.int64)


def numbering_notes(graph: Representation) -> list[str]:
    """The note for a format that numbers its vertices from 1, if that loses the labels."""
    if graph.labels is None or all(
        np.array_equal(side, np.arange(1, len(side) + 1)) for side in label_sides(graph)
    ):
        return []
    return ["labels are not kept: Matrix Market numbers the vertices from 1, in their order"]
