"""One band of `blocks` or `nested` (after Lupanov, 1956, and Nechiporuk, 1963).

The band is cut into up to 16 leaves of at most 16 columns. Each distinct set of columns that a row
has in a leaf, in two neighbouring leaves, in four, and so on, becomes a node whose children are its
halves. Leaves are looked up in a table and wider sets in a hash of their halves, so the cost is one
look-up for each row and segment. Walking down from the widest nodes then tells how many users each
has, and so whether it pays as a hub or passes its users on to its halves.
"""

from typing import NamedTuple

import numpy as np

from cliquefold.kernels.compress.shaping.join import Band
from cliquefold.kernels.jit import inlined, kernel, step
from cliquefold.kernels.memory import require_memory
from cliquefold.kernels.primitives.arrays import ONE, Array, new_indices
from cliquefold.kernels.primitives.simd import bit, bit_length, lowest_bit, prefetch

LEAVES = 16
WIDEST_LEAF = 16
_MIXER = np.uint64(0x9E3779B97F4A7C15)
_NO_TARGET = -1
_NODES, _SEGMENTS, _HUBS = range(3)  # places in `Patterns.tally`


class Patterns(NamedTuple):
    """Node 0 is the empty set, nodes 1 to width are the columns, and halves precede their whole."""

    tops: Array  # [segment, row]: the node of the row's set there
    halves: Array  # [node, 2]
    users: Array
    length: Array  # entries that one user of the node has to list
    target: Array  # the node's number in the band's hub graph, if it has one
    weight: Array  # columns in the set
    price: Array
    table: Array
    stack: Array
    tally: Array


def new_patterns(rows: int, leaf: int) -> Patterns:
    nodes = 1 + LEAVES * (leaf + rows + min(2**leaf, rows * leaf))
    require_memory(32 * nodes, "the patterns of a band")
    tops, halves = np.empty((LEAVES, rows), np.uint32), np.empty((nodes, 2), np.uint32)
    users, length, target, weight = np.empty((4, nodes), np.int32)
    price = np.empty(nodes, np.float32)
    table = np.empty(max(2**leaf, 4 << rows.bit_length()), np.uint32)
    stack, tally = np.empty(4 * LEAVES, np.uint32), np.zeros(3, np.int64)
    return Patterns(tops, halves, users, length, target, weight, price, table, stack, tally)


def build_band(
    words: Array, first: int, columns: Array, leaf: int, nest: bool, patterns: Patterns
) -> Band:
    indices = new_indices(band_size(words, first, len(columns), leaf, nest, patterns))
    indptr = np.zeros(len(words) + patterns.tally[_HUBS] + 1, np.int64)
    _write(patterns, len(columns), nest, indptr, indices)
    return Band(indptr, indices, columns)


@kernel
def band_size(
    words: Array, first: int, width: int, leaf: int, nest: bool, patterns: Patterns
) -> int:
    """Fill `patterns` for the `width` columns from `first`, and count the band's entries."""
    segments = -(-width // leaf)
    _read_leaves(words, first, width, leaf, patterns.tops)
    nodes = width + 1
    for segment in range(segments):
        nodes = _name_leaf(patterns, patterns.tops[segment], segment * leaf, leaf, width, nodes)
    while segments > 1:
        repeats = 0
        for pair in range(segments >> 1):
            nodes, found = _merge(patterns, pair, nodes)
            repeats += found
        if segments & 1:
            for u in range(len(words)):
                patterns.tops[segments >> 1, u] = patterns.tops[segments - 1, u]
        segments = (segments + 1) >> 1
        if repeats * 12 < segments * len(words):  # then wider sets would hardly ever repeat
            break
    patterns.tally[_NODES], patterns.tally[_SEGMENTS] = nodes, segments
    if nest:
        _choose_nested(patterns, width)
    else:
        _choose_blocks(patterns, width)
    return _number_hubs(patterns, width, nest)


@step
def _read_leaves(words: Array, first: int, width: int, leaf: int, tops: Array) -> None:
    last_word = words.shape[1] - 1
    for top in range(0, len(words), 64):
        block = words[top : top + 64]
        for u in range(top + 64, top + 128):
            prefetch(words, u * words.shape[1] + (first >> 6))
        for segment in range(-(-width // leaf)):
            start = first + segment * leaf
            mask = bit(min(leaf, width - segment * leaf)) - ONE
            low, high = np.uint32(start >> 6), np.uint32(min((start >> 6) + 1, last_word))
            shift, out = np.uint64(start & 63), tops[segment, top:]
            for u in range(len(block)):
                above = block[u, high] << ONE << (np.uint64(63) - shift)
                out[u] = (block[u, low] >> shift | above) & mask


@step
def _name_leaf(
    patterns: Patterns, sets: Array, column: int, leaf: int, width: int, nodes: int
) -> int:
    """Replace each row's bits by their node."""
    table, stack = patterns.table, patterns.stack
    table[: 1 << leaf] = 0
    for place in range(min(leaf, width - column)):
        table[1 << place] = 1 + column + place
    for u in range(len(sets)):
        bits = stack[0] = sets[u]
        height = 1 if table[bits] == 0 and bits else 0
        while height:
            whole = stack[height - 1]
            # Split at the highest boundary of the leaf's tree that separates two of the bits.
            lowest, highest = lowest_bit(whole), bit_length(whole) - 1
            start, stop = 0, leaf
            middle = leaf >> 1
            while not lowest < middle <= highest:
                start, stop = (middle, stop) if middle <= lowest else (start, middle)
                middle = (start + stop) >> 1
            low = np.uint32(whole & (1 << middle) - 1)
            high = np.uint32(whole ^ low)
            if table[low] and table[high]:
                patterns.halves[nodes, 0], patterns.halves[nodes, 1] = table[low], table[high]
                table[whole] = nodes
                nodes += 1
                height -= 1
            else:
                stack[height] = high if table[low] else low
                height += 1
        sets[u] = table[bits]
    return nodes


@step
def _merge(patterns: Patterns, pair: int, nodes: int) -> tuple[int, int]:
    """Join segments 2·pair and 2·pair + 1 into segment `pair`; count rows whose set was known."""
    lefts, rights, out = patterns.tops[2 * pair], patterns.tops[2 * pair + 1], patterns.tops[pair]
    halves = patterns.halves
    size_log = bit_length(len(out)) + 2
    table, shift = patterns.table[: 1 << size_log], np.uint64(64 - size_log)
    table[:] = 0
    before = nodes
    for u in range(len(out)):
        left, right = lefts[u], rights[u]
        if left == 0 or right == 0:
            out[u] = left | right
            continue
        slot = np.uint32((np.uint64(left) << np.uint64(32) | right) * _MIXER >> shift)
        # An empty slot reads the candidate node, so that the usual cases take no branch.
        halves[np.uint32(nodes), 0], halves[np.uint32(nodes), 1] = left, right
        while True:
            node = np.uint32(table[slot] + (table[slot] == 0) * nodes)
            if (halves[node, 0] ^ left) | (halves[node, 1] ^ right) == 0:
                break
            slot = np.uint32((slot + 1) & (len(table) - 1))
        table[slot] = out[u] = node
        nodes += node == nodes
    return nodes, len(out) - (nodes - before)


@step
def _count_top_users(patterns: Patterns) -> None:
    patterns.users[: patterns.tally[_NODES]] = 0
    for segment in range(patterns.tally[_SEGMENTS]):
        for node in patterns.tops[segment]:
            patterns.users[node] += 1


@step
def _choose_nested(patterns: Patterns, width: int) -> None:
    """A shared set is a hub, so each node is a single user of its halves."""
    users, halves = patterns.users, patterns.halves
    _count_top_users(patterns)
    for node in range(width + 1, patterns.tally[_NODES]):
        users[halves[np.uint32(node), 0]] += 1
        users[halves[np.uint32(node), 1]] += 1


@step
def _choose_blocks(patterns: Patterns, width: int) -> None:
    """A hub must list its columns: weigh that against what its users would pay for the halves.

    A half is priced as if every row that has it used it. Afterwards, only hubs have users.
    """
    users, halves, weight, price = patterns.users, patterns.halves, patterns.weight, patterns.price
    nodes = patterns.tally[_NODES]
    _count_top_users(patterns)
    for node in range(nodes - 1, width, -1):
        users[halves[node, 0]] += users[node]
        users[halves[node, 1]] += users[node]
    weight[: width + 1] = 1
    price[: width + 1] = 1
    for node in range(width + 1, nodes):
        low, high = halves[node, 0], halves[node, 1]
        weight[node] = weight[low] + weight[high]
        split, share = price[low] + price[high], np.float32(weight[node] / (users[node] + 1))
        price[node] = split if 1 + share >= split else 1 + share / 2
    _count_top_users(patterns)
    for node in range(nodes - 1, width, -1):
        low, high, count = halves[node, 0], halves[node, 1], users[node]
        passed_on = 0 if count + weight[node] < count * (price[low] + price[high]) else count
        users[low] += passed_on
        users[high] += passed_on
        users[node] -= passed_on


@step
def _number_hubs(patterns: Patterns, width: int, nest: bool) -> int:
    length, target, halves = patterns.length, patterns.target, patterns.halves
    for column in range(width + 1):
        length[column], target[column] = min(column, 1), column - 1
    hubs = size = 0
    for signed in range(width + 1, patterns.tally[_NODES]):
        node = np.uint32(signed)
        entries, users = length[halves[node, 0]] + length[halves[node, 1]], patterns.users[node]
        is_hub = (users - 1) * (entries - 1) > 1 if nest else users > 0
        size += is_hub * (entries if nest else patterns.weight[node])
        length[node] = 1 if is_hub else entries
        target[node] = width + hubs if is_hub else _NO_TARGET
        hubs += is_hub
    patterns.tally[_HUBS] = hubs
    for segment in range(patterns.tally[_SEGMENTS]):
        for top in patterns.tops[segment]:
            size += length[top]
    return size


@inlined
def _list_node(patterns: Patterns, node: int, limit: int, indices: Array, position: int) -> int:
    """List the widest parts of a set that have a target below `limit`."""
    stack, height = patterns.stack, 0
    while True:
        target = np.uint32(patterns.target[node])
        if target < limit:
            indices[np.uint64(position)] = target
            position += 1
            if not height:
                return position
            height -= 1
            node = stack[np.uint32(height)]
        else:
            stack[np.uint32(height)] = patterns.halves[node, 1]
            height += 1
            node = patterns.halves[node, 0]


@kernel
def _write(patterns: Patterns, width: int, nest: bool, indptr: Array, indices: Array) -> None:
    """Fill the lists of the rows and then of the hubs, as `band_size` has just planned them."""
    nodes, segments, hubs = patterns.tally[_NODES], patterns.tally[_SEGMENTS], patterns.tally[_HUBS]
    rows, position = patterns.tops.shape[1], 0
    for u in range(rows):
        for segment in range(segments):
            node = patterns.tops[segment, u]
            if node:
                position = _list_node(patterns, node, width + hubs, indices, position)
        indptr[u + 1] = position
    for node in range(width + 1, nodes):
        own = patterns.target[node]
        if own != _NO_TARGET:
            limit = own if nest else width
            position = _list_node(patterns, np.uint32(node), limit, indices, position)
            indptr[rows + own - width + 1] = position
