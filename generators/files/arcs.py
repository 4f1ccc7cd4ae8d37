"""What every format is given, what it returns, and how that becomes a `Graph`."""

import importlib
import warnings
from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from cliquefold.kernels.errors import (
    FormatError,
    GuessWarning,
    ParameterError,
    TooLargeError,
    unknown_name,
)
from cliquefold.kernels.graphs import Graph, Labels
from cliquefold.kernels.memory import require_memory

MAX_VERTICES = 2**31 - 1
_BYTES_PER_VERTEX = 24  # its label, its row pointer and a counter


@dataclass
class Request:
    """The caller's overrides (see `read_graph`), and the notes that go back to the caller."""

    kind: str | None = None
    header: bool | int | None = None
    delimiter: str | None = None
    columns: Sequence[int | str] | None = None
    comments: str | None = None
    text_ids: bool = False
    keep_zeros: bool = False
    split: str | None = None
    sheet: str | None = None
    notes: list[str] = field(default_factory=list)
    guesses: list[str] = field(default_factory=list)  # the notes that deserve a warning
    file_name: str = ""  # without folders, archive or packing
    beside: Callable[[str], Any] = lambda _: None  # the payload of the file of that name, if any

    def guess(self, message: str) -> None:
        self.notes.append(message)
        self.guesses.append(message)


@dataclass
class Arcs:
    """The entries of a file, counted from 0, and what the file says about them."""

    rows: np.ndarray
    cols: np.ndarray
    shape: tuple[int, int]
    kind: str | None = None
    mirrored: bool = False  # an entry stands for both arcs, whichever kind is asked for
    both_ways: bool = False  # an undirected edge is listed twice, by design
    labels: Labels = None
    from_one: bool = False  # the labels are 1..n


@contextmanager
def naming(where: str) -> Iterator[None]:
    """Say where an error from within belongs."""
    try:
        yield
    except (FormatError, ParameterError) as error:
        raise type(error)(f"{where}: {error}") from None


def require_package(package: str, extra: str, what: str) -> None:
    try:
        importlib.import_module(package)
    except ImportError:
        raise ParameterError(f"{what} needs {package}: pip install 'cliquefold[{extra}]'") from None


def choice(what: str, value: str | None, choices: Collection[str]) -> str | None:
    """The one of `choices` that a user named, in any case and with any blanks around it."""
    if value is None:
        return None
    if (name := str(value).strip().lower()) not in choices:
        raise unknown_name(what, value, choices)
    return name


def check_shape(shape: tuple[int, int], where: str) -> None:
    """Refuse a declared size before anything is allocated for it."""
    if max(shape) > MAX_VERTICES:
        raise TooLargeError(
            f"{where}: {max(shape):,} vertices are more than the limit of {MAX_VERTICES:,} a side"
        )
    require_memory(_BYTES_PER_VERTEX * max(shape), f"{where}: a graph of {max(shape):,} vertices")


def drop_zeros(
    rows: np.ndarray, cols: np.ndarray, nonzero: np.ndarray, request: Request
) -> tuple[np.ndarray, np.ndarray]:
    """The entries of a sparse matrix that count as edges."""
    zeros = nonzero.size - int(np.count_nonzero(nonzero))
    if request.keep_zeros or not zeros:
        return rows, cols
    request.notes.append(f"dropped {counted(zeros, 'stored zero')} (keep_zeros=True keeps them)")
    return rows[nonzero], cols[nonzero]


def listed_arcs(graph: Graph) -> tuple[np.ndarray, np.ndarray]:
    """Rows and columns, with an undirected edge once, from its lower end."""
    tails, heads = graph.tails(), graph.indices
    if graph.kind != "undirected":
        return tails, heads
    upper = tails <= heads
    return tails[upper], heads[upper]


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def build_graph(arcs: Arcs, name: str, request: Request, provenance: dict[str, Any]) -> Graph:
    """The graph of `arcs`, of the kind that the caller, the file or the shape calls for."""
    kind = _choose_kind(arcs, name, request)
    rows, cols, labels = arcs.rows, arcs.cols, arcs.labels
    if arcs.mirrored and kind != "undirected":
        rows, cols = np.concatenate([rows, cols]), np.concatenate([cols, rows])
    if arcs.from_one:
        labels = np.arange(1, arcs.shape[0] + 1, dtype=np.int64)
        if kind == "bipartite":
            labels = (labels, np.arange(1, arcs.shape[1] + 1, dtype=np.int64))
    graph = Graph.from_arcs(rows, cols, arcs.shape, kind, labels=labels, provenance=provenance)

    distinct = graph.n_arcs
    if arcs.mirrored or (kind == "undirected" and not arcs.both_ways):
        distinct = (distinct + len(set(rows[rows == cols].tolist()))) // 2
    if (repeats := arcs.rows.size - distinct) > 0:
        either_way = " (in either direction)" if kind == "undirected" else ""
        request.notes.append(f"merged {counted(repeats, 'duplicate edge')}{either_way}")
    for side in labels if isinstance(labels, tuple) else [labels]:
        request.notes.extend(_case_note(side) if side is not None and side.dtype == object else ())
    graph.provenance["notes"] = request.notes
    if request.guesses:
        graph.provenance["guesses"] = request.guesses
    for guess in request.guesses:
        warnings.warn(f"{name}: {guess}", GuessWarning, stacklevel=3)
    return graph


def _case_note(labels: np.ndarray) -> list[str]:
    names = [label for label in labels.tolist() if isinstance(label, str)]
    if len(set(map(str.casefold, names))) == len(names):
        return []
    first: dict[str, str] = {}
    pairs = ((first.setdefault(name.casefold(), name), name) for name in names)
    return [
        f"ids that differ only in letter case, such as {a!r} and {b!r}, are different vertices"
        for a, b in pairs
        if a != b
    ][:1]


def _choose_kind(arcs: Arcs, name: str, request: Request) -> str:
    n_rows, n_cols = arcs.shape
    if request.kind is None:
        if arcs.kind is None and n_rows == n_cols:
            request.notes.append("read as directed (kind= makes it undirected or bipartite)")
        return arcs.kind or ("directed" if n_rows == n_cols else "bipartite")
    if request.kind != "bipartite" and n_rows != n_cols:
        raise ParameterError(
            f"{name}: a {n_rows} x {n_cols} matrix is not square, so it is bipartite "
            f"and cannot be {request.kind}"
        )
    if arcs.kind not in (None, request.kind):
        request.notes.append(f"the file says {arcs.kind}; read as {request.kind}, as kind= asks")
    return request.kind
