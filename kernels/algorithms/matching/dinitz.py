"""Maximum bipartite matching by Dinitz's algorithm, on the network through the hubs.

This is the papers' measure (Feder and Motwani, section 4): source, rows, hubs, columns, sink. Rows
supply one unit and columns take one, which already limits every original arc to one unit, so inner
arcs need no capacity and always stay in the residual graph. Only the flow is stored: each hub and
column lists the senders of its units, and those lists are the backward arcs.

A phase costs the size of the graph. Plain graphs run the same code, as networks without hubs.
Levels are complete as soon as the nearest free column is seen.

The papers' hubs point only to columns. Where hubs point to hubs, paths would have many lengths and
each length would take a phase, so there an arc into a hub has no length. A level is then closed
under those arcs before the next one starts. Backward arcs keep their length, so distances still
rise with each phase.
"""

from typing import NamedTuple

import numpy as np

from cliquefold.kernels.errors import ParameterError, TooLargeError
from cliquefold.kernels.graphs import Representation
from cliquefold.kernels.graphs.base import check_graph
from cliquefold.kernels.graphs.hubs.search import HubView
from cliquefold.kernels.graphs.search.lists import find_marked
from cliquefold.kernels.jit import inlined, kernel, step
from cliquefold.kernels.memory import require_memory
from cliquefold.kernels.primitives.arrays import Array
from cliquefold.kernels.primitives.checkpoint import checkpoint
from cliquefold.kernels.primitives.simd import prefetch

_UNSEEN, _DEAD = -1, -2
_ROWS_AHEAD = 2
_OPENING, _LINE = 64, 16  # entries
_FROM_THE_FIRST = -2  # of a node's units


class _Flow(NamedTuple):
    """Nodes are the columns, the hubs, then the rows. Units form a linked list at each node."""

    first: Array  # unit, for each node; a row's is 0 once it is matched
    sender: Array
    following: Array
    preceding: Array
    spare: Array  # the head of the list of released units, and the number ever used


class _Phase(NamedTuple):
    level: Array  # a nested hub's is one too high: that of the columns below it
    arc: Array  # how many forward arcs have been tried
    unit: Array  # the next backward arc to try
    queue: Array  # then the path
    below: Array  # nested hubs of this level that wait their turn
    nested: bool


def dinitz(graph: Representation) -> Array:
    """The column matched to each row, or -1, by a flow through the hubs.

    Weights are ignored.

    Parameters
    ----------
    graph : Representation
        A plain or a hub graph.

    Examples
    --------
    >>> graph = cf.from_edges([(0, 0), (0, 1), (1, 0)], kind="bipartite")
    >>> cf.dinitz(graph).tolist()
    [1, 0]
    """
    check_graph(graph)
    if not graph.is_network:
        raise ParameterError("dinitz needs a network: a plain graph or a hub graph")
    view = HubView(*graph.view())
    nodes = view.cols + view.shared + view.rows
    tallest = graph.derived("tallest", lambda: _tallest(view, np.zeros(nodes, np.int32)))
    units = min(view.rows, view.cols) * (tallest + 1) + nodes + 1
    if units >= 2**31:
        raise TooLargeError(f"the flow could have {units:,} units, above the limit of {2**31:,}")
    require_memory(12 * units + 24 * nodes, "the flow")
    sender, following, preceding = np.empty((3, units), np.int32)
    flow = _Flow(np.full(nodes, -1, np.int32), sender, following, preceding, np.array([-1, 0]))
    phase = _Phase._make([*np.empty((5, nodes + 1), np.int32), tallest > 1])
    column_of = np.full(view.rows, -1, np.int32)
    _solve(view, flow, phase, column_of)
    return column_of


@inlined
def _list_of(view: HubView, node: int) -> int:
    """The CSR row of a hub or a row."""
    hub = node - view.cols
    return view.rows + hub if hub < view.shared else hub - view.shared


@kernel
def _tallest(view: HubView, height: Array) -> int:
    """The most hubs on any path."""
    tallest = 0
    for hub in range(view.shared):
        node = view.cols + hub
        for target in view.indices[view.indptr[view.rows + hub] : view.indptr[view.rows + hub + 1]]:
            height[node] = max(height[node], height[target] + 1)
        tallest = max(tallest, height[node])
    return tallest


@kernel
def _solve(view: HubView, flow: _Flow, phase: _Phase, column_of: Array) -> None:
    """Run phases from an empty `flow`, then fill `column_of`, all -1 at first, from its units."""
    first_row = view.cols + view.shared
    while True:
        checkpoint()
        last = _find_levels(view, flow, phase)
        if not last:
            break
        for root in range(first_row, len(flow.first)):
            if flow.first[root] < 0:
                _expect_row(view, min(root - first_row + _ROWS_AHEAD, view.rows - 1))
                _augment_from(view, flow, phase, root, last)
    for column in range(view.cols):  # follow each unit back to its row
        node = column
        while node < first_row and flow.first[node] >= 0:
            unit = flow.first[node]
            flow.first[node] = flow.following[unit]
            node = flow.sender[unit]
        if node >= first_row:
            column_of[node - first_row] = column


@inlined
def _expect_row(view: HubView, row: int) -> None:
    """Start loading the opening of a row's list, most of which the search will pass over."""
    first = view.indptr[row]
    for place in range(first, min(view.indptr[row + 1], first + _OPENING), _LINE):
        prefetch(view.indices, place)


@inlined
def _bonus(view: HubView, phase: _Phase, node: int) -> int:
    return phase.nested and view.cols <= node < view.cols + view.shared


@step
def _find_levels(view: HubView, flow: _Flow, phase: _Phase) -> int:
    """Label nodes by their distance from the free rows; return that of a free column, or 0."""
    level, queue, below = phase.level, phase.queue, phase.below
    first_row = view.cols + view.shared
    level[:] = _UNSEEN
    count = 0
    for node in range(first_row, len(flow.first)):
        if flow.first[node] < 0:
            level[node], queue[count] = 0, node
            count += 1
    head, unseen, onward = 0, first_row, 0
    while head < count:
        stop, onward, closed = count, onward + 1, 0
        for node in queue[head:stop]:
            waiting = closed
            while node >= view.cols and unseen:
                own = _list_of(view, node)
                for target in view.indices[view.indptr[own] : view.indptr[own + 1]]:
                    if level[target] == _UNSEEN:
                        if target < view.cols and flow.first[target] < 0:
                            _finish_levels(view, flow, phase, onward)
                            return onward
                        level[target] = onward
                        unseen -= 1
                        if _bonus(view, phase, target):
                            below[closed] = target
                            closed += 1
                        else:
                            queue[count] = target
                            count += 1
                node = below[waiting] if waiting < closed else -1
                waiting += 1
        for place in range(head, stop + closed):
            unit = flow.first[queue[place] if place < stop else below[place - stop]]
            while unit >= 0 and (place >= stop or queue[place] < first_row):
                sender = flow.sender[unit]
                if level[sender] == _UNSEEN:
                    level[sender], queue[count] = onward + _bonus(view, phase, sender), sender
                    count += 1
                    unseen -= sender < first_row
                unit = flow.following[unit]
        head = stop
    return 0


@inlined
def _finish_levels(view: HubView, flow: _Flow, phase: _Phase, last: int) -> None:
    """Only free columns matter at the last level, and the search finds the hubs above them."""
    level = phase.level
    for column in range(view.cols):
        if flow.first[column] < 0:
            level[column] = last
        elif level[column] == last:
            level[column] = _DEAD
    hubs = level[view.cols : view.cols + view.shared * phase.nested]
    for hub in range(len(hubs)):
        hubs[hub] = last if hubs[hub] == _UNSEEN else hubs[hub]
    phase.arc[:] = 0
    phase.unit[:] = _FROM_THE_FIRST


@inlined
def _augment_from(view: HubView, flow: _Flow, phase: _Phase, root: int, last: int) -> None:
    level, path = phase.level, phase.queue
    path[0], depth = root, 0
    while depth >= 0 and not (path[depth] < view.cols and level[path[depth]] == last):
        node, onward = path[depth], -1
        wanted = level[node] - _bonus(view, phase, node) + 1
        if wanted <= last and node >= view.cols:
            own = _list_of(view, node)
            first, end = view.indptr[own], view.indptr[own + 1]
            position = find_marked(view.indices, first + phase.arc[node], end, level, wanted)
            phase.arc[node] = position - first
            if position < end:
                onward = view.indices[position]
        if wanted < last and onward < 0 and node < view.cols + view.shared:
            unit = flow.first[node] if phase.unit[node] == _FROM_THE_FIRST else phase.unit[node]
            while onward < 0 and unit >= 0:
                sender = flow.sender[unit]
                if level[sender] == wanted + _bonus(view, phase, sender):
                    onward = sender
                else:
                    unit = flow.following[unit]
            phase.unit[node] = unit
        if onward < 0:
            level[node] = _DEAD
            depth -= 1
        else:
            depth += 1
            path[depth] = onward
    if depth < 0:
        return
    flow.first[root], level[path[depth]] = 0, _DEAD
    for i in range(depth):
        node, onward = path[i], path[i + 1]
        if onward < node:  # hubs point to lower numbers, so this is a forward arc
            _add_unit(flow, node, onward)
        else:
            _cancel_unit(flow, phase, node)


@inlined
def _add_unit(flow: _Flow, sender: int, node: int) -> None:
    unit = flow.spare[0]
    if unit >= 0:
        flow.spare[0] = flow.following[unit]
    else:
        unit = flow.spare[1]
        flow.spare[1] += 1
    flow.sender[unit], flow.following[unit], flow.preceding[unit] = sender, flow.first[node], -1
    if flow.first[node] >= 0:
        flow.preceding[flow.first[node]] = unit
    flow.first[node] = unit


@inlined
def _cancel_unit(flow: _Flow, phase: _Phase, node: int) -> None:
    unit = phase.unit[node]
    before, after = flow.preceding[unit], flow.following[unit]
    phase.unit[node] = after
    if before >= 0:
        flow.following[before] = after
    else:
        flow.first[node] = after
    if after >= 0:
        flow.preceding[after] = before
    flow.following[unit], flow.spare[0] = flow.spare[0], unit
