"""Whether given pairs are arcs, without listing rows.

The column's own hubs are marked and the row descends through hubs alone, so a matching
costs the size where no hub points to a hub. Nested hubs are labelled by a depth-first walk: a
column first reached through a hub is below it, and one outside the hub's span is not.
"""

from typing import NamedTuple

import numpy as np

from cliquefold.kernels.graphs.hubs.search import HubView
from cliquefold.kernels.jit import kernel
from cliquefold.kernels.primitives.arrays import Array
from cliquefold.kernels.primitives.checkpoint import checkpoint
from cliquefold.kernels.primitives.lists import kept_entries, transposed_lists


class _Spans(NamedTuple):
    """For each column and hub, in the order in which the walk meets the columns."""

    least: Array  # of all columns below it
    most: Array
    first: Array  # of those that were first reached through it, which go up to `most`


class _Walk(NamedTuple):
    indptr: Array  # of each list's hubs
    hubs: Array
    holder_starts: Array  # of the lists that hold each target
    holders: Array
    stamps: Array  # the latest pair whose column each list holds
    stack: Array


def has_paths(view: HubView, rows: Array, cols: Array) -> Array:
    lists, targets = (view.indptr, view.indices.view(np.int32)), view.cols + view.shared
    spans = _Spans(*np.full((3, targets), -1, np.int64))
    stack, found = np.empty(view.shared + 1, np.int64), np.empty(len(rows), np.bool_)
    _label(view, spans, stack, view.indptr.copy())
    hubs_of = kept_entries(*lists, np.arange(targets) >= view.cols)
    stamps = np.full(len(view.indptr), -1, np.int64)
    walk = _Walk(*hubs_of, *transposed_lists(*lists, targets), stamps, stack)
    _descend(view, spans, walk, rows, cols, found)
    return found


@kernel
def _label(view: HubView, spans: _Spans, stack: Array, cursor: Array) -> None:
    """Fill `spans`, all -1 at first, by a depth-first walk. `cursor` is a copy of `indptr`."""
    least, most, first = spans
    met, to_node = 0, view.rows - view.cols
    for root in range(view.cols + view.shared - 1, view.cols - 1, -1):
        stack[0], height = root, int(first[root] < 0)
        while height:
            hub = stack[height - 1]
            if first[hub] < 0:
                first[hub], least[hub] = met, view.cols
            if cursor[hub + to_node] == view.indptr[hub + to_node + 1]:
                height -= 1
                continue
            target = view.indices[cursor[hub + to_node]]
            if first[target] < 0 and target >= view.cols:
                stack[height], height = target, height + 1
                continue
            if first[target] < 0:
                least[target] = most[target] = first[target] = met
                met += 1
            least[hub], most[hub] = min(least[hub], least[target]), max(most[hub], most[target])
            cursor[hub + to_node] += 1


@kernel
def _descend(
    view: HubView, spans: _Spans, walk: _Walk, rows: Array, cols: Array, found: Array
) -> None:
    """Fill `found` with whether each row leads to the column paired with it."""
    indptr, hubs, holder_starts, holders, stamps, stack = walk
    for i in range(len(rows)):
        if i & 63 == 0:
            checkpoint()
        for node in holders[holder_starts[cols[i]] : holder_starts[cols[i] + 1]]:
            stamps[node] = i
        place, stack[0], height = spans.first[cols[i]], rows[i], 1
        found[i] = stamps[rows[i]] == i
        while height and not found[i]:
            node, height = stack[height - 1], height - 1
            for hub in hubs[indptr[node] : indptr[node + 1]]:
                if spans.least[hub] <= place <= spans.most[hub]:
                    stack[height] = hub + view.rows - view.cols
                    found[i] |= place >= spans.first[hub] or stamps[stack[height]] == i
                    height += 1
