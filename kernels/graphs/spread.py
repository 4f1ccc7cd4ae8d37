"""One step of 512 searches at once: OR together the lines of a row's neighbours.

`lines` has a line for each column, then room for the shared nodes and the groups.

    or_shared(view, search, lines)
        Once for each step, after the columns' lines are set.
    or_row(view, search, lines, u, wanted) -> line
        May stop as soon as it has all of `wanted`, and may include u's own line.
"""

from typing import Any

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


@answers(SwitchedView, name="or_shared")
def _list_frontier(view: SwitchedView, search: Search, lines: Array) -> None:
    count = search.starts[0] = 0
    for group in range(GROUPS):
        members = view.by_group[view.group_starts[group] : view.group_starts[group + 1]]
        store_line(lines, LINE_WORDS * (view.cols + group), _union(lines, 0, members))
        for v in members:
            search.members[count] = v
            count += any_bit(load_line(lines, LINE_WORDS * v))
        search.starts[group + 1] = count


@answers(SwitchedView, name="or_row")
def _or_switched(view: SwitchedView, search: Search, lines: Array, u: int, wanted: Any) -> Any:
    walked, stored = view.walks[u], view.indices[view.indptr[u] : view.indptr[u + 1]]
    found, entry = line_of(ZERO), 0
    within_reach = wanted & load_line(lines, LINE_WORDS * (view.cols + walked))
    for v in search.members[search.starts[walked] : search.starts[walked + 1]]:
        if not _lacks(found, within_reach):
            break
        while entry < len(stored) and stored[entry] < v:
            entry += 1
        if entry == len(stored) or stored[entry] != v:
            found = found | load_line(lines, LINE_WORDS * v)
    for v in stored if _lacks(found, wanted) else stored[:0]:
        if view.group[v] != walked:
            found = found | load_line(lines, LINE_WORDS * v)
    return found
