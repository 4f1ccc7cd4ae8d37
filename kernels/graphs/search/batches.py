"""`take_many`: the search primitive for many rows at once.

Row by row, a search of short lists mispredicts a branch at the end of each list and at each new
target, and waits for one cache miss after another. Here short lists are copied, eight entries at a
time, into one flat list of *pairs* (the row in the high half, the target in the low one), which is
then sifted without a branch. Long lists, in which most targets are old, are scanned in place.

The sieve has a byte for each target, so that it stays in cache. It repeats which columns are taken,
so an algorithm that takes one itself must do so by `claim_for`.
"""

from typing import Any, NamedTuple

import numpy as np

from cliquefold.kernels.graphs.search import (
    CANDIDATE,
    Search,
    View,
    claim,
    expect_ahead,
    operation,
    restart,
    scratch,
    take_all,
)
from cliquefold.kernels.jit import inlined, step
from cliquefold.kernels.primitives.arrays import ONE, ZERO, Array
from cliquefold.kernels.primitives.simd import never_inline, prefetch, rarely, tag_eight

_ROWS, _ENTRIES, _SHORT = np.uint64(128), np.uint64(1024), np.uint64(64)
_TWO, _EIGHT, _HALF, _TARGET = (np.uint64(number) for number in (2, 8, 32, 2**32 - 1))
_FEWEST_ROWS = 4
# The sieve lets a target through once, twice, or once for a row other than itself.
_ONCE, _TWICE, _OTHERS = np.arange(3)


class Batch(NamedTuple):
    """A search, what it has found, and scratch for `take_many`."""

    search: Search
    found: Array  # the columns, as they were taken
    finder: Array  # the row that found each column, unless it is empty
    sieve: Array
    pairs: Array
    waiting: Array  # two words for each list to read: its start, and a pair of its row and length
    rows_are_found: bool  # each row is a vertex that the search took, as in a traversal


def new_batch(view: View, rows_are_found: bool = True, finders: bool = False) -> Batch:
    targets, spare = view.cols + view.shared, 2 * int(_ENTRIES)
    pairs, waiting = (scratch(count + spare, np.uint64) for count in (targets, 2 * view.shared))
    columns, sieve = (scratch(view.cols), scratch(view.cols * finders)), scratch(targets, np.uint8)
    return Batch(view.new_search(), *columns, sieve, pairs, waiting, rows_are_found)


@inlined
def restart_batch(view: View, batch: Batch) -> None:
    restart(view, batch.search)
    batch.sieve[:] = 0


@inlined
def take_many(view: View, batch: Batch, rows: Array, layer: int, count: int, limit: int) -> int:
    """`take_all` for each of `rows`, which no search may repeat, until `count` reaches `limit`."""
    if len(rows) >= _FEWEST_ROWS:
        return take_batch(view, batch, rows, layer, count, limit)
    return _one_by_one(view, batch, rows, layer, count, limit)


@inlined
def _one_by_one(view: View, batch: Batch, rows: Array, layer: int, count: int, limit: int) -> int:
    for turn, u in enumerate(rows):
        if count >= limit:
            break
        expect_ahead(view, rows, turn)
        before, count = count, take_all(view, batch.search, np.int64(u), layer, batch.found, count)
        for place in range(np.uint64(before), np.uint64(count)):
            _note(batch, u, np.uint32(batch.found[place]))
    return count


take_batch = operation("take_batch", _one_by_one)


def through_lists(view: View, batch: Batch, rows: Array, layer: int, count: int, limit: int) -> int:
    """`take_batch` on lists that hold columns and hubs."""
    mark, waiting, cols = batch.search.mark, batch.waiting, np.uint64(view.cols)
    done = head = stop = ZERO
    while count < limit and (head < stop or done < len(rows)):
        if head == stop:
            head = ZERO
            done, stop = _enqueue(view.indptr, view.indices, rows, done, waiting, 1)
        head, columns = _sift(view.indices, batch.sieve, batch.pairs, waiting, head, stop, _ONCE)
        if view.shared:
            found, columns = columns, ZERO
            for i in range(found):
                pair = batch.pairs[i]
                target = pair & _TARGET
                if not rarely(target >= cols):
                    batch.pairs[columns] = pair
                    columns += ONE
                elif mark[target] == CANDIDATE:
                    mark[target], node = layer, target - cols + np.uint64(view.rows)
                    _wait(view.indptr, view.indices, node, pair ^ target, waiting, stop)
                    stop += _TWO
        count += _take(batch.pairs[:columns], mark, batch.finder, layer, batch.found[count:])
    return count


def through_groups(
    view: View, batch: Batch, rows: Array, layer: int, count: int, limit: int
) -> int:
    """`take_batch` on cliques. Two rows get through to each: one opens it, the other takes that."""
    mark, opener = batch.search.mark, batch.search.opener
    waiting, visits = batch.waiting, batch.sieve[view.cols :]
    opening, taking = (_ONCE, _ONCE) if batch.rows_are_found else (_TWICE, _OTHERS)
    done = ZERO
    while count < limit and done < len(rows):
        # A vertex that was found in its only clique has nothing to add.
        fewest, head, first = 1 + batch.rows_are_found, ZERO, done
        done, queued = _enqueue(view.indptr, view.indices, rows, done, waiting, fewest)
        if not batch.rows_are_found:
            for i in range(first, done):
                if view.looped[np.uint32(rows[i])]:
                    count = claim_for(batch, rows[i], rows[i], layer, count)
        stop = queued
        while head < queued:
            head, found = _sift(view.indices, visits, batch.pairs, waiting, head, queued, opening)
            for i in range(found):
                u, clique = np.int32(batch.pairs[i] >> _HALF), batch.pairs[i] & _TARGET
                if opener[clique] < 0:
                    opener[clique], mark[np.uint64(view.cols) + clique] = u, layer
                    tag = batch.pairs[i] ^ clique
                    _wait(view.clique_starts, view.members, clique, tag, waiting, stop)
                    stop += _TWO
                elif not batch.rows_are_found:
                    count = claim_for(batch, u, opener[clique], layer, count)
        while head < stop:
            head, found = _sift(view.members, batch.sieve, batch.pairs, waiting, head, stop, taking)
            count += _take(batch.pairs[:found], mark, batch.finder, layer, batch.found[count:])
    return count


@inlined
def claim_for(batch: Batch, u: int, v: int, layer: int, count: int) -> int:
    """Take column v, if it is a candidate, as found by row u."""
    before, count = count, claim(batch.search, np.uint32(v), layer, batch.found, count)
    if count > before:
        _note(batch, u, np.uint32(v))
    return count


@inlined
def _note(batch: Batch, u: int, v: Any) -> None:
    batch.sieve[v] = 1
    if len(batch.finder):
        batch.finder[v] = u


@step
def _take(pairs: Array, mark: Array, finder: Array, layer: int, out: Array) -> int:
    never_inline()
    for i in range(len(pairs)):
        v = pairs[i] & _TARGET
        out[i], mark[v] = v, layer
        if len(finder):
            finder[v] = pairs[i] >> _HALF
    return len(pairs)


@step
def _enqueue(
    indptr: Array, indices: Array, rows: Array, done: Any, waiting: Array, fewest: int
) -> Any:
    """Queue the next rows of `fewest` entries or more; few if long, as a search may end."""
    never_inline()
    queued = entries = ZERO
    last = np.uint64(len(rows) - 1)
    end, most = min(done + _ROWS, last + ONE), _ENTRIES + done * _SHORT
    while done < end and entries < most:
        prefetch(indptr, rows[min(done + _ROWS, last)])
        u = np.uint64(np.uint32(rows[done]))
        length = _wait(indptr, indices, u, u << _HALF, waiting, queued)
        done, entries = done + ONE, entries + length
        queued += _TWO * np.uint64(length >= np.uint64(fewest))
    return done, queued


@inlined
def _wait(indptr: Array, indices: Array, node: Any, tag: Any, waiting: Array, place: Any) -> Any:
    start, length = indptr[node], np.uint64(indptr[node + ONE] - indptr[node])
    prefetch(indices, start)
    waiting[place], waiting[place + ONE] = start, tag | length
    return length


@step
def _sift(
    indices: Array, sieve: Array, pairs: Array, waiting: Array, head: Any, stop: Any, rule: int
) -> Any:
    """Read some waiting lists, and leave in `pairs` what the sieve lets through by `rule`."""
    never_inline()
    copied = found = ZERO
    while head < stop and copied < _ENTRIES:
        start, length = waiting[head], waiting[head + ONE] & _TARGET
        tag, end = waiting[head + ONE] ^ length, start + length
        if length > _SHORT or end + _EIGHT > np.uint64(len(indices)):
            if copied:  # it is next, so that targets keep their order
                break
            targets, passes = indices[start:end], np.uint8(1 + (rule == _TWICE))
            for place in range(len(targets)):
                target = np.uint64(targets[place])
                if rarely(sieve[target] < passes) and (rule != _OTHERS or target != tag >> _HALF):
                    sieve[target] += 1
                    pairs[found] = tag | target
                    found += ONE
            return head + _TWO, found
        tag_eight(indices, start, pairs, copied, tag)
        done = _EIGHT
        while done < length:
            tag_eight(indices, start + done, pairs, copied + done, tag)
            done += _EIGHT
        head, copied = head + _TWO, copied + length
    for i in range(copied):
        pair = pairs[found] = pairs[i]
        target = pair & _TARGET
        if rule == _ONCE:
            new, sieve[target] = sieve[target] == 0, 1
        else:
            new = (
                sieve[target] < 2
                if rule == _TWICE
                else (sieve[target] == 0) & (target != pair >> _HALF)
            )
            sieve[target] += new
        found += np.uint64(new)
    return head, found
