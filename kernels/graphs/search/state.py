"""The state of one search, and the table that maps each view to its operations."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from cliquefold.kernels.jit import inlined
from cliquefold.kernels.primitives.arrays import Array

# A mark of 0 or more is the layer in which the column or shared node was taken.
CANDIDATE = -1
GONE = -2
BLOCKED = -3


class Search(NamedTuple):
    """Only `mark` means anything to an algorithm; the rest is each representation's scratch."""

    mark: Array  # int32, for each column and then each shared node (hub, clique)
    cursor: Array  # int64
    stack: Array  # int32
    members: Array  # int32
    starts: Array  # int32
    masks: Array  # uint64


OPERATIONS: dict[tuple[type, str], Any] = {}


def answers(*views: type, name: str = "") -> Callable[[Callable[..., Any]], Any]:
    """Register a function as the operation `name`, by default its own, on `views`."""

    def register(function: Callable[..., Any]) -> Any:
        compiled = inlined(function)
        OPERATIONS.update({(view, name or function.__name__): compiled for view in views})
        return compiled

    return register


@inlined
def claim(search: Search, v: int, layer: int, out: Array, count: int) -> int:
    """Take column v, if it is a candidate."""
    if search.mark[v] == CANDIDATE:
        search.mark[v] = layer
        out[np.uint64(count)] = v
        count += 1
    return count
