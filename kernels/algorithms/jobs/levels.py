"""The two forms of graph on which Louvain's method moves vertices.

`Rows` lists the rows of any representation. `Groups` has weighted cliques, in which a vertex may
count several times; each clique keeps a tally of its members' communities, so no edge is listed.
Merging the communities of either gives `Groups`. A vertex's links to itself never change a move,
so only the strengths hold them.

    gather(level, labels, links, v, count) -> count
        Add the weight from v to each community to `links.weights`, and append new ones to `met`.
    retally(level, v, old, new)
        Follow a move.
"""

from typing import Any, NamedTuple

import numpy as np

from cliquefold.kernels.algorithms.components import join
from cliquefold.kernels.graphs import Representation
from cliquefold.kernels.graphs.search import answers, list_row, new_row, operation
from cliquefold.kernels.jit import inlined, kernel
from cliquefold.kernels.memory import require_memory
from cliquefold.kernels.primitives.arrays import ZERO, Array, offsets, unsigned
from cliquefold.kernels.primitives.checkpoint import checkpoint
from cliquefold.kernels.primitives.lists import transposed_lists

gather, retally = operation("gather"), operation("retally")


class Links(NamedTuple):
    weights: Array  # to each community; zeros between uses
    met: Array

    @classmethod
    def for_vertices(cls, n: int) -> "Links":
        return cls(np.zeros(n), np.empty(n + 1, np.uint32))


class Rows(NamedTuple):
    graph: Any  # a view
    search: Any
    row: Array

    def tally(self, labels: Array) -> None:
        """It keeps none."""

    def joined(self, labels: Array) -> Array:
        """The connected parts of the communities, as `join` leaves them."""
        sets = np.arange(len(labels), dtype=np.uint32)
        _join_rows(self, labels, sets)
        return sets

    def merged(self, labels: Array, count: int) -> "Groups":
        """A group for each pair of communities that are joined."""
        members = transposed_lists(np.arange(len(labels) + 1), labels, count)
        asked = self, labels, *members, Links.for_vertices(count)
        pairs = _pair_up(*asked, np.empty(0, np.int32), np.empty(0))
        require_memory(100 * pairs, f"a graph of communities with {pairs:,} edges")
        _pair_up(*asked, ends := np.empty(2 * pairs, np.int32), weights := np.empty(pairs))
        return groups_of(
            2 * np.arange(pairs + 1), ends, np.ones(len(ends), np.int32), weights, count
        )


class Groups(NamedTuple):
    starts: Array  # of each group's members, and of its tally
    members: Array
    times: Array  # that each member counts
    weights: Array
    indptr: Array  # of each vertex's groups
    indices: Array
    own_times: Array  # that it counts in each
    lengths: Array  # of the tallies
    communities: Array
    counts: Array

    def tally(self, labels: Array) -> None:
        _tally(self, labels, np.zeros(len(labels), np.int32))

    def joined(self, labels: Array) -> Array:
        sets = np.arange(len(labels), dtype=np.uint32)
        _join_groups(self, labels, np.zeros(len(labels), np.int32), sets)
        return sets

    def merged(self, labels: Array, count: int) -> "Groups":
        """The tallies become the members. A group within one community has no more to say."""
        self.tally(labels)
        kept = self.lengths > 1
        starts = offsets(lengths := self.lengths[kept])
        places = np.arange(starts[-1]) + np.repeat(self.starts[:-1][kept] - starts[:-1], lengths)
        members = self.communities[places].view(np.int32)
        return groups_of(starts, members, self.counts[places], self.weights[kept], count)


def groups_of(starts: Array, members: Array, times: Array, weights: Array, n: int) -> Groups:
    indptr, places = transposed_lists(np.arange(len(members) + 1), members, n)
    groups = np.repeat(np.arange(len(weights), dtype=np.uint32), np.diff(starts))[places]
    tallies = np.empty(len(weights), np.int64), np.empty_like(groups), np.empty_like(times)
    return Groups(
        starts, unsigned(members), times, weights, indptr, groups, times[places], *tallies
    )


def first_level(graph: Representation) -> Any:
    view = graph.vertex_view()
    if graph.weights is None:
        return Rows(view, view.new_search(), new_row(view))
    members, times = view.members.view(np.int32), np.ones(len(view.members), np.int32)
    return groups_of(view.clique_starts, members, times, graph.weights, view.rows)


@inlined
def _add(links: Links, count: Any, community: Any, weight: float) -> Any:
    links.met[count] = community
    count += np.uint64((links.weights[community] == 0) & (weight > 0))
    links.weights[community] += weight
    return count


@answers(Rows, "gather")
def _gather_row(level: Rows, labels: Array, links: Links, v: int, count: Any) -> Any:
    for w in level.row[: list_row(level.graph, level.search, v, level.row)].view(np.uint32):
        count = _add(links, count, np.uint32(labels[w]), np.float64(w != v))
    return count


@answers(Rows, "retally")
def _no_tallies(level: Rows, v: int, old: int, new: int) -> None:
    return


@answers(Groups, "gather")
def _gather_groups(level: Groups, labels: Array, links: Links, v: int, count: Any) -> Any:
    own = labels[v]
    for place in range(np.uint64(level.indptr[v]), np.uint64(level.indptr[v + 1])):
        group, times = level.indices[place], level.own_times[place]
        first, each = level.starts[group], level.weights[group] * times
        for entry in range(np.uint64(first), np.uint64(first + level.lengths[group])):
            community = level.communities[entry]
            others = level.counts[entry] - times * (community == own)
            count = _add(links, count, community, each * others)
    return count


@answers(Groups, "retally")
def _retally_groups(level: Groups, v: int, old: int, new: int) -> None:
    communities, counts = level.communities, level.counts
    for place in range(level.indptr[v], level.indptr[v + 1]):
        group, times = level.indices[place], level.own_times[place]
        first = level.starts[group]
        end, entry = first + level.lengths[group], first
        while communities[np.uint64(entry)] != old:
            entry += 1
        counts[entry] -= times
        if not counts[entry]:
            end -= 1
            communities[entry], counts[entry] = communities[end], counts[end]
        entry = first
        while entry < end and communities[np.uint64(entry)] != new:
            entry += 1
        communities[entry], counts[entry] = new, times + (counts[entry] if entry < end else 0)
        level.lengths[group] = max(end, entry + 1) - first


@kernel
def _tally(level: Groups, labels: Array, totals: Array) -> None:
    """Fill the tallies. `totals` starts and ends as zeros."""
    for group in range(len(level.weights)):
        first = end = level.starts[group]
        for place in range(first, level.starts[group + 1]):
            community = level.communities[end] = labels[level.members[place]]
            end += totals[community] == 0
            totals[community] += level.times[place]
        for entry in range(first, end):
            community = level.communities[entry]
            level.counts[entry], totals[community] = totals[community], 0
        level.lengths[group] = end - first


@kernel
def _join_rows(level: Rows, labels: Array, sets: Array) -> None:
    """Join the `sets` of the neighbours that are in one community."""
    for v in range(len(labels)):
        checkpoint()
        for w in level.row[: list_row(level.graph, level.search, v, level.row)].view(np.uint32):
            if sets[w] != sets[v] and labels[w] == labels[v]:
                join(sets, v, w)


@kernel
def _join_groups(level: Groups, labels: Array, last: Array, sets: Array) -> None:
    """Join the `sets` of a group's members in one community, each to the `last` of them."""
    for group in range(len(level.weights)):
        members = level.members[level.starts[group] : level.starts[group + 1]]
        for v in members:
            last[labels[v]] = v
        for v in members:
            join(sets, v, last[labels[v]])


@kernel
def _pair_up(
    level: Rows,
    labels: Array,
    starts: Array,
    members: Array,
    links: Links,
    ends: Array,
    weights: Array,
) -> int:
    """Count the joined pairs of communities. Fill `ends` and `weights` if they have room."""
    pairs = 0
    for community in range(len(starts) - 1):
        count = ZERO
        for v in members[starts[community] : starts[community + 1]]:
            checkpoint()
            count = gather(level, labels, links, np.int64(v), count)
        for other in links.met[:count]:
            if other > community and len(weights):
                ends[2 * pairs], ends[2 * pairs + 1] = community, other
                weights[pairs] = links.weights[other]
            pairs, links.weights[other] = pairs + (other > community), 0
    return pairs
