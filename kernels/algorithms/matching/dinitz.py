"""Maximum bipartite matching by Dinitz's algorithm, on the network through the hubs.

This is the papers' measure (Feder and Motwani, section 4): source, rows, hubs, columns, sink. Rows
supply one unit and columns take one, which already limits every original arc to one unit, so inner
arcs need no capacity and always stay in the residual graph. Only the flow is stored: each hub and
column lists the senders of its units, and those lists are the backward arcs.

A phase costs the size of the graph. Plain graphs run the same code, as networks without hubs.
Levels are complete as soon as the nearest free column is seen.
"""

from typing import NamedTuple

import numpy as np

from cliquefold.kernels.errors import ParameterError
from cliquefold.kernels.graphs import Graph, HubGraph, Representation
from cliquefold.kernels.graphs.search.hubs import HubView
from cliquefold.kernels.graphs.search.plain import find_marked
from cliquefold.kernels.jit import inlined, kernel, step
from cliquefold.kernels.memory import require_memory
from cliquefold.kernels.primitives.arrays import Array

_UNSEEN, _DEAD = -1, -2


class _Flow(NamedTuple):
    """Nodes are the columns, the hubs, then the rows. Units form a linked list at each node."""

    first: Array  # unit, for each node; a row's is 0 once it is matched
    sender: Array
    following: Array
    preceding: Array
    spare: Array  # the head of the list of released units, and the number ever used


class _Phase(NamedTuple):
    level: Array
    arc: Array  # the next forward arc to try
    unit: Array  # the next backward arc to try
    queue: Array  # then the path


def dinitz(graph: Representation) -> Array:
    """The column matched to each row, or -1."""
    if not isinstance(graph, Graph | HubGraph):
        raise ParameterError("dinitz needs a network: a plain graph or a hub graph")
    view = HubView(*graph.view())
    nodes = view.cols + view.shared + view.rows
    units = _longest_paths(view, np.zeros(nodes, np.int64)) + 1
    require_memory(24 * (units + 2 * nodes), "the flow")
    sender, following, preceding = np.empty((3, units + nodes), np.int64)
    flow = _Flow(np.full(nodes, -1, np.int64), sender, following, preceding, np.array([-1, 0]))
    phase = _Phase(np.empty(nodes, np.int32), *(np.empty(nodes, np.int64) for _ in range(3)))
    column_of = np.full(view.rows, -1, np.int32)
    _solve(view, flow, phase, column_of)
    return column_of


@inlined
def _list_of(view: HubView, node: int) -> int:
    """The CSR row of a hub or a row."""
    hub = node - view.cols
    return view.rows + hub if hub < view.shared else hub - view.shared


@kernel
def _longest_paths(view: HubView, height: Array) -> int:
    """An upper bound on the units in any flow: a path from each row, no longer than the longest."""
    tallest = 0
    for hub in range(view.shared):
        node = view.cols + hub
        for target in view.indices[view.indptr[view.rows + hub] : view.indptr[view.rows + hub + 1]]:
            height[node] = max(height[node], height[target] + 1)
        tallest = max(tallest, height[node])
    return min(view.rows, view.cols) * (tallest + 1)


@kernel
def _solve(view: HubView, flow: _Flow, phase: _Phase, column_of: Array) -> None:
    first_row = view.cols + view.shared
    while True:
        last = _find_levels(view, flow, phase)
        if not last:
            break
        for root in range(first_row, len(flow.first)):
            if flow.first[root] < 0:
                _augment_from(view, flow, phase, root, last)
    for column in range(view.cols):  # follow each unit back to its row
        node = column
        while node < first_row and flow.first[node] >= 0:
            unit = flow.first[node]
            flow.first[node] = flow.following[unit]
            node = flow.sender[unit]
        if node >= first_row:
            column_of[node - first_row] = column


@step
def _find_levels(view: HubView, flow: _Flow, phase: _Phase) -> int:
    """Label nodes by their distance from the free rows; return that of a free column, or 0."""
    level, queue = phase.level, phase.queue
    first_row = view.cols + view.shared
    count = 0
    for node in range(len(level)):
        level[node] = _UNSEEN
        phase.unit[node] = flow.first[node] if node < first_row else -1
        if node >= view.cols:
            phase.arc[node] = view.indptr[_list_of(view, node)]
        if node >= first_row and flow.first[node] < 0:
            level[node], queue[count] = 0, node
            count += 1
    head, unseen = 0, first_row
    while head < count:
        node = queue[head]
        head += 1
        next_level = level[node] + 1
        if node >= view.cols and unseen:
            for target in view.indices[phase.arc[node] : view.indptr[_list_of(view, node) + 1]]:
                if level[target] == _UNSEEN:
                    if target < view.cols and flow.first[target] < 0:
                        # Only free columns matter at this level, and the search finds those.
                        for column in range(view.cols):
                            if flow.first[column] < 0:
                                level[column] = next_level
                            elif level[column] == next_level:
                                level[column] = _DEAD
                        return next_level
                    level[target], queue[count] = next_level, target
                    count += 1
                    unseen -= 1
        unit = phase.unit[node]
        while unit >= 0:
            sender = flow.sender[unit]
            if level[sender] == _UNSEEN:
                level[sender], queue[count] = next_level, sender
                count += 1
                unseen -= sender < first_row
            unit = flow.following[unit]
    return 0


@inlined
def _augment_from(view: HubView, flow: _Flow, phase: _Phase, root: int, last: int) -> None:
    level, path = phase.level, phase.queue
    path[0], depth = root, 0
    while 0 <= depth < last or (depth == last and path[depth] >= view.cols):
        node, onward = path[depth], -1
        if depth < last and node >= view.cols:
            end = view.indptr[_list_of(view, node) + 1]
            phase.arc[node] = find_marked(view.indices, phase.arc[node], end, level, depth + 1)
            if phase.arc[node] < end:
                onward = view.indices[phase.arc[node]]
        while depth < last and onward < 0 and phase.unit[node] >= 0:
            unit = phase.unit[node]
            if level[flow.sender[unit]] == depth + 1:
                onward = flow.sender[unit]
            else:
                phase.unit[node] = flow.following[unit]
        if onward < 0:
            level[node] = _DEAD
            depth -= 1
        else:
            depth += 1
            path[depth] = onward
    if depth < 0:
        return
    flow.first[root], level[path[last]] = 0, _DEAD
    for i in range(last):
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
