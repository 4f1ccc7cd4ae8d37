"""One step of 512 searches at once: OR together the lines of a row's neighbours.

`lines` has a line for each column, and then `spare_lines(view)` more.

    or_shared(view, search, lines)
        Once for each step, after the columns' lines are set.
    or_row(view, search, lines, u, wanted) -> line
        May stop as soon as it has all of `wanted`, and may include u's own line.
"""

from typing import Any

import numpy as np

from cliquefold.kernels.graphs.search import operation
from cliquefold.kernels.graphs.search.bits import BitsView, first_word
from cliquefold.kernels.graphs.search.cliques import CliqueView
from cliquefold.kernels.graphs.search.hubs import HubView
from cliquefold.kernels.graphs.search.plain import PlainView
from cliquefold.kernels.graphs.search.state import Search, answers
from cliquefold.kernels.graphs.search.switched import GROUPS, SwitchedView
from cliquefold.kernels.jit import inlined
from cliquefold.kernels.primitives.arrays import ONE, ZERO, Array
from cliquefold.kernels.primitives.simd import (
    LINE_WORDS,
    any_bit,
    bit,
    line_of,
    load_line,
    lowest_bit,
    store_line,
)

or_shared = operation("or_shared")
or_row = operation("or_row")


def spare_lines(view: Any) -> int:
    return view.cols + GROUPS if isinstance(view, SwitchedView) else view.shared


@inlined
def _lacks(found: Any, wanted: Any) -> bool:
    return any_bit(found & wanted ^ wanted)


@inlined
def _union(lines: Array, offset: int, targets: Array) -> Any:
    found = line_of(ZERO)
    for target in targets:
        found = found | load_line(lines, LINE_WORDS * (offset + target))
    return found


@inlined
def _union_until(lines: Array, offset: int, targets: Array, wanted: Any) -> Any:
    found, done = line_of(ZERO), 0
    while done < len(targets) and _lacks(found, wanted):
        found = found | _union(lines, offset, targets[done : done + 32])
        done += 32
    return found


@answers(PlainView, name="or_shared")
def _nothing_shared(view: PlainView, search: Search, lines: Array) -> None:
    """Its rows read the columns' lines alone."""


@answers(HubView, name="or_shared")
def _or_hubs(view: HubView, search: Search, lines: Array) -> None:
    starts = view.indptr[view.rows :]
    for hub in range(view.shared):
        found = _union(lines, 0, view.indices[starts[hub] : starts[hub + 1]])
        store_line(lines, LINE_WORDS * (view.cols + hub), found)


@answers(PlainView, HubView, name="or_row")
def _or_list(view: Any, search: Search, lines: Array, u: int, wanted: Any) -> Any:
    return _union_until(lines, 0, view.indices[view.indptr[u] : view.indptr[u + 1]], wanted)


@answers(CliqueView, name="or_shared")
def _or_cliques(view: CliqueView, search: Search, lines: Array) -> None:
    starts = view.clique_starts
    for clique in range(view.shared):
        found = _union(lines, 0, view.members[starts[clique] : starts[clique + 1]])
        store_line(lines, LINE_WORDS * (view.cols + clique), found)


@answers(CliqueView, name="or_row")
def _or_own_cliques(view: CliqueView, search: Search, lines: Array, u: int, wanted: Any) -> Any:
    return _union_until(lines, view.cols, view.indices[view.indptr[u] : view.indptr[u + 1]], wanted)


@answers(BitsView, name="or_shared")
def _mask_frontier(view: BitsView, search: Search, lines: Array) -> None:
    search.masks[: (view.cols + 63) >> 6] = 0
    for v in range(view.cols):
        if any_bit(load_line(lines, LINE_WORDS * v)):
            search.masks[v >> 6] |= bit(v)


@answers(BitsView, name="or_row")
def _or_bits(view: BitsView, search: Search, lines: Array, u: int, wanted: Any) -> Any:
    row = view.upper[u] if u < len(view.upper) else view.lower[u - len(view.upper)]
    found, skipped = line_of(ZERO), first_word(view, u)
    for word in range(len(row)):
        bits = row[word] & search.masks[skipped + word]
        if bits and not _lacks(found, wanted):
            break
        while bits:
            found = found | load_line(
                lines, LINE_WORDS * (64 * (skipped + word) + lowest_bit(bits))
            )
            bits &= bits - ONE
    return found


@inlined
def _node(view: SwitchedView, lines: Array, node: int) -> Any:
    """Of a segment tree whose leaves are the columns, group by group."""
    leaf = node - view.cols
    line = np.int64(view.by_group[leaf]) if leaf >= 0 else view.cols + GROUPS + node
    return load_line(lines, LINE_WORDS * line)


@inlined
def _union_between(view: SwitchedView, lines: Array, first: int, stop: int) -> Any:
    found, low, high = line_of(ZERO), first + view.cols, stop + view.cols
    while low < high:
        if low & 1:
            found = found | _node(view, lines, low)
        if high & 1:
            found = found | _node(view, lines, high - 1)
        low, high = (low + 1) >> 1, high >> 1
    return found


@answers(SwitchedView, name="or_shared")
def _build_tree(view: SwitchedView, search: Search, lines: Array) -> None:
    for node in range(view.cols - 1, 0, -1):
        both = _node(view, lines, 2 * node) | _node(view, lines, 2 * node + 1)
        store_line(lines, LINE_WORDS * (view.cols + GROUPS + node), both)
    for group in range(GROUPS):
        whole = _union_between(view, lines, view.group_starts[group], view.group_starts[group + 1])
        store_line(lines, LINE_WORDS * (view.cols + group), whole)
    for place in range(view.cols):
        search.stack[view.by_group[place]] = place


@answers(SwitchedView, name="or_row")
def _or_switched(view: SwitchedView, search: Search, lines: Array, u: int, wanted: Any) -> Any:
    """The stretches of the walked group between the columns that u misses, and u's others."""
    walked, found = view.walks[u], line_of(ZERO)
    within_reach = wanted & load_line(lines, LINE_WORDS * (view.cols + walked))
    first = view.group_starts[walked]
    for v in view.indices[view.indptr[u] : view.indptr[u + 1]]:
        if view.group[v] != walked:
            found = found | load_line(lines, LINE_WORDS * v)
        elif _lacks(found, within_reach):
            found = found | _union_between(view, lines, first, search.stack[v])
            first = search.stack[v] + 1
        if not _lacks(found, wanted):
            return found
    if _lacks(found, within_reach):
        found = found | _union_between(view, lines, first, view.group_starts[walked + 1])
    return found
