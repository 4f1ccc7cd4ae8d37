"""One pass of Re-Pair on sets: replace the best pair of targets by a hub, again and again.

The plain greedy takes the pair that most lists share. Here that count is weighted by the cosine
similarity of the two targets, so a pair that leaves little behind goes first, which saves more.

There is no table of pairs. A heap orders the targets by the best score that each had when last
looked at. The one on top counts its partners by reading the lists it is in, then merges with one
after another for as long as they come near the next target's score. Counting is quadratic in the
length of a list, which is why callers cut long lists into pieces.
"""

from typing import Any, NamedTuple

import numpy as np

from cliquefold.kernels.compress.pairs.overlaps import Counter, compact, count, new_floor
from cliquefold.kernels.jit import inlined, kernel
from cliquefold.kernels.memory import require_memory
from cliquefold.kernels.primitives.arrays import Array, unsigned
from cliquefold.kernels.primitives.checkpoint import checkpoint
from cliquefold.kernels.primitives.heap import pop, push
from cliquefold.kernels.primitives.lists import transposed_lists
from cliquefold.kernels.primitives.simd import prefetch
from cliquefold.kernels.threads import map_ranges

_TARGET = 2**32 - 1
# A merge reads all the partner's users; this bounds that cost for each entry that it removes.
_MOST_USERS_PER_SHARED = 256
# A pair in two lists saves nothing unless it grows, and most pairs are such. From this many entries
# on, where each costs trips to memory, they are left to the pass on the transpose.
_OUT_OF_CACHE = 2**22


class _Lists(NamedTuple):
    spans: Array  # [list, (start, stop)]
    entries: Array
    user_starts: Array
    popularity: Array  # for each target, the lists it is in
    users: Array
    fewest: int  # lists that a pair must share


class _Queue(NamedTuple):
    heap: Array  # of the targets, by their keys
    rated: Array  # each target's popularity when its key was made
    ranking: Array  # a heap of the partners of the target being merged
    holder: Array  # whether each list holds that target


class Paired(NamedTuple):
    stops: Array  # where each list now ends
    entries: Array
    made: Array  # the pair behind each new target


def pair_up(indptr: Array, indices: Array, targets: int, slack: float, work: float) -> Paired:
    """A pair is taken if it scores at least `slack` times what the best one might."""
    size = len(indices)
    most = targets + size // 2  # every merge removes two entries or more
    require_memory(28 * size + 48 * targets + 20 * len(indptr), f"pairing {size:,} arcs")
    starts, holders = transposed_lists(indptr, indices, targets)
    lists = _Lists(
        np.stack([indptr[:-1], indptr[1:]], axis=1),
        unsigned(indices.copy()),
        np.empty(most + 1, np.int64),
        np.zeros(most, np.int32),
        np.empty(2 * size + 1, np.uint32),
        2 if size < _OUT_OF_CACHE else 3,
    )
    lists.user_starts[: targets + 1] = starts
    lists.popularity[:targets] = np.diff(starts)
    lists.users[:size] = holders
    del holders

    longest = int(np.diff(indptr).max(initial=0))
    heap = np.zeros(most, np.int64)

    def survey(first: int, stop: int) -> None:  # shares of equal popularity, not of equal count
        low, high = np.searchsorted(starts[:-1], [first, stop])
        _survey(lists, Counter.of(targets, longest), heap, low, high)

    map_ranges(survey, size, work)
    live = np.sort(heap[:targets][heap[:targets] < 0])
    heap[: len(live)] = live
    pairs = np.empty((most - targets, 2), np.int32)
    holder = np.zeros(len(indptr) - 1, np.bool_)
    queue = _Queue(heap, lists.popularity.copy(), np.empty(most, np.int64), holder)
    made = _merge_all(lists, Counter.of(most, longest), queue, len(live), slack, pairs)
    return Paired(lists.spans[:, 1].copy(), lists.entries.view(np.int32), pairs[:made])


@inlined
def _users(lists: _Lists, target: int) -> tuple[int, int]:
    return lists.user_starts[target], lists.user_starts[target] + lists.popularity[target]


@inlined
def _count_partners(lists: _Lists, counter: Counter, target: int) -> tuple[int, int]:
    """The floor of the counts, and how many targets share enough lists with this one."""
    users, spans = lists.users, lists.spans
    first, stop = _users(lists, target)
    floor = new_floor(counter, stop - first)
    repeats = floor + lists.fewest - 1
    for place in range(first, min(first + 8, stop)):
        prefetch(lists.entries, spans[users[place], 0])
    found = logged = 0
    for place in range(first, stop):
        prefetch(spans, 2 * users[min(place + 16, stop - 1)])
        prefetch(lists.entries, spans[users[min(place + 8, stop - 1)], 0])
        prefetch(lists.entries, spans[users[min(place + 8, stop - 1)], 1] - 1)
        entries = lists.entries[spans[users[place], 0] : spans[users[place], 1]]
        found, logged = count(counter, floor, repeats, entries, found, logged)
    counter.heights[target] = floor
    return floor, compact(counter, found, logged)


@inlined
def _score(shared: int, ours: int, theirs: int) -> np.float32:
    """The square of: entries saved (a half for two lists, as such hubs may grow) times cosine."""
    size = np.float32(max(shared, 0))
    saved = max(size - np.float32(1.5), np.float32(0)) * size
    score = saved * saved / (np.float32(ours) * np.float32(theirs) + np.float32(1e-9))
    return score if theirs <= _MOST_USERS_PER_SHARED * shared else np.float32(0)


@inlined
def _key(score: np.float32, target: int) -> Any:
    """A heap key, best first: positive floats are ordered as their bits are."""
    return -np.int64(np.float32(score).view(np.int32)) << 32 | target


@inlined
def _score_in(key: int) -> np.float32:
    return np.int32(-(key >> 32)).view(np.float32)


@inlined
def _best_key(lists: _Lists, counter: Counter, floor: int, found: int, target: int) -> Any:
    best, ours = np.int32(0), lists.popularity[target]
    for i in range(found):
        other = counter.repeated[i]
        score = _score(counter.heights[other] - floor, ours, lists.popularity[other])
        best = max(best, np.float32(score).view(np.int32))
    return -np.int64(best) << 32 | target


@kernel
def _survey(lists: _Lists, counter: Counter, keys: Array, first: int, stop: int) -> None:
    """Fill `keys` from `first` to `stop`, for the targets that enough lists hold."""
    for target in range(first, stop):
        if target & 63 == 0:
            checkpoint()
        if lists.popularity[target] >= lists.fewest:
            floor, found = _count_partners(lists, counter, target)
            keys[target] = _best_key(lists, counter, floor, found, target)


@kernel
def _merge_all(
    lists: _Lists, counter: Counter, queue: _Queue, queued: int, slack: float, pairs: Array
) -> int:
    """Merge until the `queued` keys run out. Fills `pairs` for the new targets, and counts them."""
    heap, rated, ranking, holder = queue
    popularity, heights = lists.popularity, counter.heights
    targets, made = len(popularity) - len(pairs), 0
    while queued:
        checkpoint()
        key = pop(heap, queued)
        queued -= 1
        target = key & _TARGET
        if popularity[target] < lists.fewest:
            continue
        enough = slack * slack * _score_in(heap[0]) if queued else 0.0
        if popularity[target] < rated[target]:
            # Guess that its best score shrank with it, which saves most recounts.
            guess = np.float32(_score_in(key) * (popularity[target] / rated[target]) ** 2)
            rated[target] = popularity[target]
            if 0 < guess < enough:
                push(heap, queued, _key(guess, target))
                queued += 1
                continue
        floor, found = _count_partners(lists, counter, target)
        best = _best_key(lists, counter, floor, found, target)
        if _score_in(best) > enough:
            ranked = 0
            for other in counter.repeated[:found]:
                score = _score(heights[other] - floor, popularity[target], popularity[other])
                if score > enough:
                    push(ranking, ranked, _key(score, other))
                    ranked += 1
            first, stop = _users(lists, target)
            for user in lists.users[first:stop]:
                holder[user] = True
            while ranked and popularity[target] > 1:
                key = pop(ranking, ranked)
                ranked -= 1
                partner = key & _TARGET
                score = _score(heights[partner] - floor, popularity[target], popularity[partner])
                if score >= _score_in(key):
                    hub = targets + made
                    pairs[made, 0], pairs[made, 1] = target, partner
                    made += 1
                    _merge(lists, heights, holder, target, partner, hub)
                    users = rated[hub] = popularity[hub]
                    push(heap, queued, _key(_score(users, users, users), hub))
                    queued += 1
                elif score > enough:  # an earlier merge took some of its lists
                    push(ranking, ranked, _key(score, partner))
                    ranked += 1
            for user in lists.users[first:stop]:
                lists.users[first] = user
                first += holder[user]
                holder[user] = False
            best = _best_key(lists, counter, floor, found, target) if popularity[target] > 1 else 0
        rated[target] = popularity[target]
        if best < 0:
            push(heap, queued, best)
            queued += 1
    return made


@inlined
def _merge(
    lists: _Lists, heights: Array, holder: Array, target: int, partner: int, hub: int
) -> None:
    """Put `hub` in place of the pair, and take those lists out of the target's counts."""
    users, spans = lists.users, lists.spans
    first, stop = _users(lists, partner)
    start = end = lists.user_starts[hub]
    kept = np.uint64(first)
    for user in users[first:stop]:
        if holder[user]:
            users[end] = user
            end += 1
        else:
            users[kept] = user
            kept += np.uint64(1)
    lists.user_starts[hub + 1] = end
    lists.popularity[hub] = end - start
    lists.popularity[partner] -= end - start
    lists.popularity[target] -= end - start
    for user in users[start:end]:
        prefetch(lists.entries, spans[user, 0])
    for user in users[start:end]:
        holder[user] = False
        entries = lists.entries[spans[user, 0] : spans[user, 1]]
        at_target = at_partner = 0
        for i in range(len(entries)):
            other = entries[i]
            heights[other] -= 1
            at_target = i if other == target else at_target
            at_partner = i if other == partner else at_partner
        entries[at_target] = hub
        entries[at_partner] = entries[len(entries) - 1]
        spans[user, 1] -= 1
