"""Steps that the views share whose rows are lists along `indptr` and `indices`."""

from typing import Any

import numpy as np

from cliquefold.kernels.graphs.search import CANDIDATE, Search
from cliquefold.kernels.jit import inlined
from cliquefold.kernels.primitives.arrays import ONE, ZERO, Array
from cliquefold.kernels.primitives.simd import (
    LINE_WORDS,
    any_bit,
    line_of,
    load_line,
    prefetch,
    rarely,
    store_line,
)


@inlined
def close_layers(search: Search, last: int) -> None:
    mark = search.mark
    for target in range(len(mark)):
        mark[target] = last if mark[target] == CANDIDATE else mark[target]


@inlined
def find_marked(indices: Array, position: int, end: int, mark: Array, layer: int) -> Any:
    """The first position in `indices[position:end]` of a target in `layer`, or `end`."""
    for place in range(np.uint64(position), np.uint64(end)):
        if rarely(mark[indices[place]] == np.int32(layer)):
            return np.int64(place)
    return end


@inlined
def entries_below(view: Any, u: int, column: int) -> int:
    """About how many entries of u's sorted list lie below `column`."""
    first = start = view.indptr[u]
    span = view.indptr[u + 1] - first if column else 0
    while span > 8:
        span >>= 1
        start += span * (view.indices[np.uint64(start + span)] < column)
    return start - first


@inlined
def prefetch_lists(view: Any, later: int, soon: int) -> None:
    """`expect` for any view whose rows run along `indptr`."""
    prefetch(view.indptr, later)
    prefetch(view.indices, view.indptr[np.uint32(soon)])


@inlined
def drop_taken(entries: Array, mark: Array) -> int:
    """Move the entries that are not taken to the front, and count the others."""
    kept = 0
    for i in range(len(entries)):
        if mark[entries[i]] < 0:
            entries[kept], entries[i] = entries[i], entries[kept]
            kept += 1
    return len(entries) - kept


@inlined
def lacks(found: Any, wanted: Any) -> bool:
    return any_bit(found & wanted ^ wanted)


@inlined
def union(lines: Array, offset: int, targets: Array) -> Any:
    found = line_of(ZERO)
    for target in targets:
        found = found | load_line(lines, LINE_WORDS * (offset + target))
    return found


@inlined
def union_until(lines: Array, offset: int, targets: Array, wanted: Any) -> Any:
    found, done = line_of(ZERO), 0
    while done < len(targets) and lacks(found, wanted):
        found = found | union(lines, offset, targets[done : done + 32])
        done += 32
    return found


@inlined
def gather_lines(lines: Array, first: int, starts: Array, indices: Array, running: Any) -> None:
    """`or_shared` for these lists, whose lines start at `first`. A full one is not read again."""
    for shared in range(len(starts) - 1):
        known = load_line(lines, LINE_WORDS * (first + shared))
        if lacks(known, running):
            found = union(lines, 0, indices[starts[shared] : starts[shared + 1]])
            store_line(lines, LINE_WORDS * (first + shared), known | found)


@inlined
def or_list(view: Any, search: Search, lines: Array, u: int, wanted: Any) -> Any:
    return union_until(lines, 0, view.indices[view.indptr[u] : view.indptr[u + 1]], wanted)


@inlined
def first_witness(indptr: Array, indices: Array, witness: Array, node: Any) -> tuple[Any, Any]:
    first, end = np.uint64(indptr[node]), np.uint64(indptr[node + ONE])
    for place in range(first, end):
        if witness[indices[place]] >= 0:
            return np.int64(witness[indices[place]]), np.int64(place - first)
    return -1, np.int64(end - first)


@inlined
def witness_in_list(view: Any, search: Search, witness: Array, u: int) -> tuple[int, int]:
    return first_witness(view.indptr, view.indices, witness, np.uint32(u))
