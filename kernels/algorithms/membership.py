"""Whether given pairs are arcs, without listing rows.

On hubs, the column's own hubs are marked and the row descends through hubs alone, so a matching
costs the size where no hub points to a hub. Nested hubs are labelled by a depth-first walk: a
column first reached through a hub is below it, and one outside the hub's span is not.
"""

from typing import NamedTuple

import numpy as np

from cliquefold.kernels.graphs import (
    BitMatrix,
    CliqueCover,
    HubGraph,
    Representation,
    SwitchedGraph,
)
from cliquefold.kernels.graphs.search.cliques import CliqueView
from cliquefold.kernels.graphs.search.hubs import HubView
from cliquefold.kernels.jit import kernel
from cliquefold.kernels.primitives.arrays import ONE, Array
from cliquefold.kernels.primitives.checkpoint import checkpoint
from cliquefold.kernels.primitives.lists import holds, kept_entries, transposed_lists


class _Spans(NamedTuple):
    """For each column and hub, in the order in which the walk meets the columns."""

    least: Array  # of all columns below it
    most: Array
    first: Array  # of those that were first reached through it, which go up to `most`


def has_arcs(graph: Representation, rows: Array, cols: Array) -> Array:
    """Whether each pair of a row and a column is an arc."""
    rows, cols = rows.astype(np.int64), cols.astype(np.int64)
    if isinstance(graph, BitMatrix):
        return graph.words[rows, cols >> 6] >> (cols & 63).astype(np.uint64) & ONE == ONE
    found, view = np.empty(len(rows), np.bool_), graph.view()
    if isinstance(graph, CliqueCover):
        _share_cliques(view, rows, cols, found)
    elif isinstance(graph, HubGraph):
        _through_hubs(graph, rows, cols, found)
    else:
        _search_rows(view.indptr, view.indices.view(np.int32), rows, cols, found)
    if isinstance(graph, SwitchedGraph):
        return (found ^ (view.group[cols] == view.walks[rows])) & ~(view.loopless & (rows == cols))
    return found


def _through_hubs(graph: HubGraph, rows: Array, cols: Array, found: Array) -> None:
    view, targets = graph.view(), graph.shape[1] + graph.n_hubs
    spans = _Spans(*np.full((3, targets), -1, np.int64))
    stack = np.empty(graph.n_hubs + 1, np.int64)
    _label(view, spans, stack, graph.indptr.copy())
    hubs_of = kept_entries(graph.indptr, graph.indices, np.arange(targets) >= view.cols)
    holders = transposed_lists(graph.indptr, graph.indices, targets)
    stamps = np.full(len(graph.indptr), -1, np.int64)
    _descend(view, spans, *hubs_of, *holders, stamps, stack, rows, cols, found)


@kernel
def _label(view: HubView, spans: _Spans, stack: Array, cursor: Array) -> None:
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
    view: HubView,
    spans: _Spans,
    indptr: Array,
    hubs: Array,
    holder_starts: Array,
    holders: Array,
    stamps: Array,
    stack: Array,
    rows: Array,
    cols: Array,
    found: Array,
) -> None:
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


@kernel
def _search_rows(indptr: Array, indices: Array, rows: Array, cols: Array, found: Array) -> None:
    for i in range(len(rows)):
        found[i] = holds(indices[indptr[rows[i]] : indptr[rows[i] + 1]], cols[i])


@kernel
def _share_cliques(view: CliqueView, rows: Array, cols: Array, found: Array) -> None:
    for i in range(len(rows)):
        u, v = rows[i], cols[i]
        found[i] = u == v and view.looped[u]
        for clique in view.indices[view.indptr[u] : view.indptr[u + 1] if u != v else 0]:
            found[i] |= holds(view.indices[view.indptr[v] : view.indptr[v + 1]], clique)
