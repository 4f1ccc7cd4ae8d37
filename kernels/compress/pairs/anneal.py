"""Shrink a hub graph by local search, with uphill moves that grow rarer.

A sweep visits every node twice, for its targets and for its sources: the moves are the same on the
transpose. A visit first moves what the node has in common with other nodes into shared hubs, best
first, then gives up some of its hubs at random, so that later visits can regroup their entries.
Every move keeps exactly one path for each arc. A sweep costs the sum of the squared degrees.
"""

from typing import NamedTuple

import numpy as np

from cliquefold.kernels.compress.pairs.overlaps import Counter, compact, count, new_floor
from cliquefold.kernels.compress.shaping.dissolve import dissolve
from cliquefold.kernels.graphs import HubGraph
from cliquefold.kernels.graphs.hubs.search import HubView
from cliquefold.kernels.jit import inlined, kernel, step
from cliquefold.kernels.memory import require_memory
from cliquefold.kernels.primitives.arrays import Array, new_indices, offsets
from cliquefold.kernels.primitives.checkpoint import checkpoint
from cliquefold.kernels.primitives.heap import pop, push

# The chance to give up a hub at no cost, and its factor for each entry lost, in the first sweep.
_LEVEL_CHANCE = 0.7
_FIRST_UPHILL = 0.3
_LIST = 2**32 - 1
# Places in `_Net.tally`.
_USED, _SPARE_HUBS, _RANDOM = range(3)
_START, _LENGTH, _ROOM, _STAMP = range(4)


class _Net(NamedTuple):
    """Nodes are rows, columns, then hubs. List 2v has v's targets and list 2v + 1 its sources.

    An entry is the number of the other end's list in the same direction, so entry ^ 1 is the list
    that points back.
    """

    first_hub: int  # as a list number
    lists: Array  # [list, field]; the stamp marks the entries of the list being visited
    entries: Array
    spare_hubs: Array
    tally: Array


def sweep_cost(graph: HubGraph) -> float:
    """Roughly the steps in one sweep."""
    degrees = np.concatenate([np.diff(graph.indptr), np.bincount(graph.indices)])
    return float((degrees * (degrees + 40.0)).sum()) + 4 * sum(graph.shape)


def anneal(graph: HubGraph, sweeps: int) -> HubGraph:
    """The result is never larger than `graph`."""
    rows, cols = graph.shape
    hubs = graph.n_hubs + graph.size // 2
    lists = 2 * (rows + cols + hubs)
    require_memory(40 * lists + 160 * graph.size, "the local search")
    net = _Net(
        2 * (rows + cols),
        np.zeros((lists, 4), np.int32),
        np.empty(8 * lists + 32 * graph.size, np.uint32),
        np.arange(lists - 2, 2 * (rows + cols) - 1, -2, dtype=np.uint32),
        np.array([0, hubs - graph.n_hubs, 1]),
    )
    _search(graph.view(), net, sweeps, Counter.of(lists, lists), np.empty(lists, np.int64))
    owners = 2 * np.concatenate([np.arange(rows), np.arange(rows + cols, lists // 2)])
    indptr = offsets(net.lists[owners, _LENGTH])
    indices = new_indices(int(indptr[-1]))
    _read_lists(net, owners, rows, indices)
    result = dissolve(HubGraph(indptr, indices, graph.shape, graph.kind))
    return result if result.size < graph.size else graph


@kernel
def _search(view: HubView, net: _Net, sweeps: int, counter: Counter, ranking: Array) -> None:
    """Copy the graph into the empty `net`, and sweep; the last sweep gives up nothing.
    Ends early once half of `net.entries` is used."""
    for node in range(view.rows + view.shared):
        own = 2 * (node if node < view.rows else node + view.cols)
        for target in view.indices[view.indptr[node] : view.indptr[node + 1]]:
            _link(net, own, 2 * (target + view.rows))
    visits = 0
    for sweep in range(sweeps + 1):
        uphill = _FIRST_UPHILL * max(0, sweeps - sweep - 1) / sweeps
        for own in range(len(net.lists)):
            if own & 63 == 0:
                checkpoint()
            if net.lists[own, _LENGTH] > 1:
                if net.tally[_USED] > len(net.entries) // 2:
                    return
                visits = visits % 2**30 + 1
                _gather(net, own, counter, ranking, visits)
                if sweep < sweeps:
                    _scatter(net, own, uphill)


@kernel
def _read_lists(net: _Net, owners: Array, rows: int, indices: Array) -> None:
    """Fill `indices` with the lists of `owners`, their targets numbered as in a hub graph."""
    position = 0
    for own in owners:
        for entry in net.entries[_span(net, own)]:
            indices[position] = (entry >> 1) - rows
            position += 1


@inlined
def _span(net: _Net, own: int) -> slice:
    return slice(net.lists[own, _START], net.lists[own, _START] + net.lists[own, _LENGTH])


@inlined
def _random(net: _Net) -> int:
    """Twenty random bits, from Knuth's MMIX generator."""
    net.tally[_RANDOM] = net.tally[_RANDOM] * 6364136223846793005 + 1442695040888963407
    return net.tally[_RANDOM] >> 44 & 2**20 - 1


@inlined
def _append(net: _Net, own: int, entry: int) -> None:
    length, start = net.lists[own, _LENGTH], net.lists[own, _START]
    if length == net.lists[own, _ROOM]:
        moved = net.tally[_USED]
        for i in range(length):
            net.entries[moved + i] = net.entries[start + i]
        net.lists[own, _START] = start = moved
        net.lists[own, _ROOM] = 2 * length + 4
        net.tally[_USED] += 2 * length + 4
    net.entries[start + length] = entry
    net.lists[own, _LENGTH] += 1


@inlined
def _remove(net: _Net, own: int, entry: int) -> None:
    net.lists[own, _LENGTH] -= 1
    place = net.lists[own, _START]
    while net.entries[np.uint64(place)] != entry:
        place += 1
    net.entries[place] = net.entries[net.lists[own, _START] + net.lists[own, _LENGTH]]


@inlined
def _link(net: _Net, own: int, entry: int) -> None:
    _append(net, own, entry)
    _append(net, entry ^ 1, own ^ 1)


@inlined
def _unlink(net: _Net, own: int, entry: int) -> None:
    _remove(net, own, entry)
    _remove(net, entry ^ 1, own ^ 1)


@step
def _expand(net: _Net, own: int, hub: int) -> None:
    """List the hub's entries in its place, and for a last user too, as one user saves nothing."""
    while True:
        _unlink(net, own, hub)
        for i in range(net.lists[hub, _LENGTH]):
            _link(net, own, np.int64(net.entries[net.lists[hub, _START] + i]))
        if net.lists[hub ^ 1, _LENGTH] != 1:
            break
        own = net.entries[net.lists[hub ^ 1, _START]] ^ 1
    if net.lists[hub ^ 1, _LENGTH] == 0:
        while net.lists[hub, _LENGTH]:
            _unlink(net, hub, np.int64(net.entries[net.lists[hub, _START]]))
        net.spare_hubs[net.tally[_SPARE_HUBS]] = hub & -2
        net.tally[_SPARE_HUBS] += 1


@inlined
def _scatter(net: _Net, own: int, uphill: float) -> None:
    """Give up hubs: often where that costs nothing, and more rarely for each entry it costs."""
    for i in range(net.lists[own, _LENGTH] - 1, -1, -1):
        hub = np.int64(net.entries[net.lists[own, _START] + i])
        if hub >= net.first_hub:
            cost = net.lists[hub, _LENGTH] - 1 - (net.lists[hub ^ 1, _LENGTH] == 2)
            if cost < 4 and _random(net) < 2**20 * _LEVEL_CHANCE * uphill**cost:
                _expand(net, own, hub)


@inlined
def _gain(net: _Net, own: int, other: int, overlap: int) -> int:
    """Entries saved by sharing; one more if a list is all overlap, and can itself be the hub."""
    whole = (own >= net.first_hub and net.lists[own, _LENGTH] == overlap) or (
        other >= net.first_hub and net.lists[other, _LENGTH] == overlap
    )
    return overlap - 2 + whole


@inlined
def _gather(net: _Net, own: int, counter: Counter, ranking: Array, mine: int) -> None:
    floor = new_floor(counter, net.lists[own, _LENGTH])
    found = logged = ranked = 0
    for entry in net.entries[_span(net, own)]:
        net.lists[entry, _STAMP] = mine
        users = net.entries[_span(net, entry ^ 1)]
        found, logged = count(counter, floor, floor + 1, users, found, logged)
    for user in counter.repeated[: compact(counter, found, logged)]:
        if user != own ^ 1:
            gain = _gain(net, own, user ^ 1, counter.heights[user] - floor)
            push(ranking, ranked, (-gain << 10 | _random(net) >> 10) << 32 | user ^ 1)
            ranked += 1
    while ranked and net.lists[own, _LENGTH] > 1:
        other = pop(ranking, ranked) & _LIST
        ranked -= 1
        common = 0
        for entry in net.entries[_span(net, other)]:
            common += net.lists[entry, _STAMP] == mine
        if common > 1:
            _share(net, own, other, common, mine)


@step
def _share(net: _Net, own: int, other: int, common: int, mine: int) -> None:
    """Let both lists reach their common entries through one hub."""
    if other >= net.first_hub and net.lists[other, _LENGTH] == common:
        hub = other
    elif own >= net.first_hub and net.lists[own, _LENGTH] == common:
        hub = own
    elif net.tally[_SPARE_HUBS]:
        net.tally[_SPARE_HUBS] -= 1
        hub = net.spare_hubs[net.tally[_SPARE_HUBS]] | own & 1
    else:
        return
    for i in range(net.lists[other, _LENGTH] - 1, -1, -1):
        entry = np.int64(net.entries[net.lists[other, _START] + i])
        if net.lists[entry, _STAMP] == mine:
            net.lists[entry, _STAMP] = 0
            if hub != own and hub != other:
                _link(net, hub, entry)
            if hub != own:
                _unlink(net, own, entry)
            if hub != other:
                _unlink(net, other, entry)
    if hub != own:
        _link(net, own, hub)
    if hub != other:
        _link(net, other, hub)
    for i in range(net.lists[hub, _LENGTH] - 1, -1, -1):
        entry = np.int64(net.entries[net.lists[hub, _START] + i])
        if entry >= net.first_hub and net.lists[entry ^ 1, _LENGTH] == 1:
            _expand(net, hub, entry)
    if own >= net.first_hub and net.lists[own, _LENGTH] == 1:
        _expand(net, hub ^ 1, own ^ 1)
