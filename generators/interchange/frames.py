"""DataFrames: a row for each edge, or an adjacency matrix with the same names on both axes."""

import re
from contextlib import suppress
from typing import Any

import numpy as np

from cliquefold.generators.adapters.labels import label_array
from cliquefold.generators.adapters.matrices import from_dense
from cliquefold.generators.files.edge_lists import headers
from cliquefold.kernels.errors import FormatError, ParameterError
from cliquefold.kernels.graphs import KINDS, Graph

_INTEGER = re.compile("0|-?[1-9][0-9]{0,99}")


def from_frame(frame: Any, kind: str | None) -> Graph:
    import pandas as pd

    # Two edges in two unnamed columns have equal axes too.
    unnamed_pair = frame.columns.equals(pd.RangeIndex(2))
    if len(frame) and frame.index.equals(frame.columns) and not unnamed_pair:
        graph = from_dense(frame.to_numpy(), kind)
        labels = label_array(frame.index.tolist())
        graph.labels = (labels, labels) if graph.kind == "bipartite" else labels
        return graph

    names = [str(name) for name in frame.columns]
    ends = [frame.iloc[:, position] for position in _choose_columns(names)]
    if not headers.named_ends(names) and _looks_like_a_matrix(frame):
        raise ParameterError(
            "this frame has named rows and only numbers, like a matrix: pass frame.to_numpy(), or "
            "name the columns source and target if they hold edges"
        )
    for column in ends:
        if (missing := column.isna().to_numpy()).any():
            row = frame.index[np.argmax(missing)]
            raise FormatError(f"row {row} has no vertex in the column {column.name!r}")
        _refuse_rounded(column)
    notes = []
    if len(names) > 2:
        shown = f"{ends[0].name!r} and {ends[1].name!r}"
        notes.append(f"edges are columns {shown}; weights and other columns ignored")
    if kind is None and frame.attrs.get("kind") not in KINDS:
        notes += headers.two_kinds_note(*(str(column.name) for column in ends))
    provenance = {"notes": notes} if notes else None
    if kind is None:
        kind = frame.attrs["kind"] if frame.attrs.get("kind") in KINDS else "directed"
    if kind == "bipartite":
        (row_labels, rows), (col_labels, cols) = map(_number, ends)
        shape = len(row_labels), len(col_labels)
        return Graph.from_arcs(rows, cols, shape, kind, (row_labels, col_labels), provenance)
    if ends[0].dtype != ends[1].dtype:  # a common type could be float, which rounds large ids
        ends = [column.astype(object) for column in ends]
    labels, vertices = _number(pd.concat(ends, ignore_index=True))
    rows, cols = vertices.reshape(2, -1)
    return Graph.from_arcs(rows, cols, (len(labels), len(labels)), kind, labels, provenance)


def _refuse_rounded(column: Any) -> None:
    values = column.to_numpy()
    if values.dtype == object:
        values = np.array([value for value in values if isinstance(value, float)])
    if values.dtype.kind == "f":
        bits = np.finfo(values.dtype).nmant + 1
        if len(large := values[np.abs(values) >= 2.0**bits]):
            raise FormatError(
                f"the column {column.name!r} has the float {large[0]:g}, and from 2^{bits} up "
                "different ids may have become one; read the ids as integers or as text"
            )


def _looks_like_a_matrix(frame: Any) -> bool:
    """A cross table with two columns would otherwise pass for a list of edges."""
    has_named_rows = frame.index.dtype.kind not in "iu" or frame.columns.name is not None
    return len(frame) > 0 and has_named_rows and all(d.kind in "biuf" for d in frame.dtypes)


def _choose_columns(names: list[str]) -> tuple[int, int]:
    if named := headers.named_ends(names):
        return named
    others = [i for i, name in enumerate(names) if not headers.names_attribute(name)]
    if len(names) == 2 or len(others) == 2:
        return (0, 1) if len(names) == 2 else (others[0], others[1])
    raise ParameterError(
        f"cannot tell the two columns of vertices among {names[:8]}: pass frame[[a, b]], "
        "name them source and target, or pass a matrix as frame.to_numpy()"
    )


def _number(column: Any) -> tuple[np.ndarray, np.ndarray]:
    """The distinct values, ascending if they can be ordered, and which of them each value is."""
    try:
        codes, distinct = column.factorize()
    except TypeError as error:
        raise FormatError(f"a cell cannot name a vertex: {error}") from None
    # pandas turns integers into floats after a gap, even once the gap is dropped.
    names = [
        int(name)
        if isinstance(name, np.integer) or (isinstance(name, float) and name.is_integer())
        else name
        for name in distinct.tolist()
    ]
    texts = [name for name in names if isinstance(name, str)]
    spelt: dict[Any, int] = {name: int(name) for name in texts if _INTEGER.fullmatch(name)}
    if spelt and any(type(name) is int for name in names):  # 2 and "2" are one id, as in a file
        as_text = len(spelt) < len(texts)
        names = [
            str(n) if as_text and type(n) is int else n if as_text else spelt.get(n, n)
            for n in names
        ]
        numbers = {name: i for i, name in enumerate(dict.fromkeys(names))}
        names, codes = list(numbers), np.array([numbers[name] for name in names])[codes]
    labels = label_array(names)
    with suppress(TypeError):
        order = np.argsort(labels)
        return labels[order], np.argsort(order)[codes]
    return labels, codes
