"""From the labels that users know to the numbers of vertices."""

import sys
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from cliquefold.kernels.errors import ParameterError
from cliquefold.kernels.primitives.arrays import Array

_REPEATED = -1


def labels_of(graph: Any, side: str = "vertices") -> list[Any]:
    """Of the "vertices", "rows" or "columns". Without any, their numbers."""
    if graph.labels is None:
        count = {"rows": graph.shape[0], "columns": graph.shape[1]}.get(side, graph.n_vertices)
        return list(range(count))
    if not isinstance(graph.labels, tuple):
        return np.asarray(graph.labels).tolist()
    rows, cols = (np.asarray(each).tolist() for each in graph.labels)
    return {"rows": rows, "columns": cols}.get(side, rows + cols)


def numbers_of(graph: Any, labels: Iterable[Any], name: str, side: str = "vertices") -> Array:
    def index() -> dict[Any, int]:
        found: dict[Any, int] = {}
        for number, label in enumerate(labels_of(graph, side)):
            found[label] = _REPEATED if label in found else number
        return found

    # Kept with the labels that it was made of, since a user may assign others.
    kept = graph.derived(f"numbers of {side}", list)
    if not kept or kept[0] is not graph.labels:
        kept[:] = graph.labels, index().get
    numbers = []
    for label in labels:
        try:
            numbers.append(number := kept[1](label))
        except TypeError:  # it has no hash
            number = None
        if number is None:
            raise ParameterError(f"{name} names {label!r}, which is no label of the graph")
        if number == _REPEATED:
            raise ParameterError(f"{name} names {label!r}, a label that two vertices have")
    return np.array(numbers, np.int32)


def by_label(
    graph: Any, name: str, values: Any, side: str = "vertices", default: Any = None
) -> Any:
    """A mapping, or a pandas object with an index of its own, in the order of the vertices.

    Anything else is returned as it is. Without a `default`, every vertex must be named.
    """
    pandas: Any = sys.modules.get("pandas")
    if isinstance(values, Mapping):
        keys, given = list(values), list(values.values())
    elif pandas and isinstance(values, pandas.Series | pandas.DataFrame):
        if isinstance(index := values.index, pandas.RangeIndex) and index.equals(
            pandas.RangeIndex(len(values))
        ):
            return values
        keys, given = index.tolist(), values.to_numpy().tolist()
    else:
        return values
    numbers, labels = numbers_of(graph, keys, name, side), labels_of(graph, side)
    times = np.bincount(numbers, minlength=len(labels))
    if (times > 1).any():
        raise ParameterError(f"{name} names {labels[times.argmax()]!r} twice")
    if default is None:
        if not times.all():
            raise ParameterError(f"{name} has no value for {labels[times.argmin()]!r}")
        if not isinstance(values, Mapping):
            return values.iloc[np.argsort(numbers)]  # which keeps its type
    ordered = [default] * len(labels)
    for number, value in zip(numbers.tolist(), given, strict=True):
        ordered[number] = value
    return ordered
