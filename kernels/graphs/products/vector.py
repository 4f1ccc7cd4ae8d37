"""A·x for one vector: each shared sum once, then each row."""

from typing import Any

import numpy as np

from cliquefold.kernels.graphs.products.schedule import LANES, Schedule, is_small
from cliquefold.kernels.graphs.products.sums import Sums
from cliquefold.kernels.jit import inlined, kernel
from cliquefold.kernels.primitives.arrays import ONE, ZERO, Array
from cliquefold.kernels.primitives.lanes import load_joined
from cliquefold.kernels.primitives.simd import prefetch
from cliquefold.kernels.threads import map_ranges

_LANES, _LOW, _HIGH = np.uint64(LANES), np.uint64(0xFFFF), np.uint64(16)
_AHEAD = np.uint64(768)  # entries; the hardware stops reading ahead at the end of a page


def times_vector(sums: Sums, schedule: Schedule, x: Array) -> tuple[Array, Array]:
    """The product, and the shared sums."""
    # A short x is copied in front of the shared sums. A long one costs less where it is.
    if is_small(sums):
        values, result = (
            np.zeros(sums.cols + sums.shared + 1, x.dtype),
            np.zeros(sums.rows, x.dtype),
        )
        values[: sums.cols], shared = x, values[sums.cols : -1]
        x, apart = values, None
    else:
        values, result = np.empty(sums.shared + 1, x.dtype), np.empty(sums.rows, x.dtype)
        values[-1], shared = 0, values[:-1]
        x = apart = np.require(x, requirements=["C", "A", "W"])
    operands = sums.indices, *schedule[2:], apart, values
    if sums.shared:
        _add_up(schedule.hub_blocks, 0, *operands, shared)
        if len(sums.weights):
            _scale(shared, sums.weights)

    def add_rows(first: int, stop: int) -> None:
        _add_up(schedule.row_blocks[first : stop + 1], sums.shared, *operands, result)

    work = (sums.rows + int(sums.indptr[sums.rows])) // 2
    map_ranges(add_rows, len(schedule.row_blocks) - 1, work)
    if len(sums.diagonal):
        _add_scaled(result, sums.diagonal, x)
    return result, shared


@kernel
def _add_up(
    blocks: Array,
    lists_before: int,
    indices: Array,
    lengths: Array,
    starts: Array,
    entries: Array,
    owners: Array,
    singles: Array,
    x: Array | None,
    values: Array,
    out: Array,
) -> None:
    """Arrays come one by one, which is quicker to call than a tuple of them."""
    zero = values[len(values) - 1]
    for block in range(len(blocks) - 1):
        position = np.uint64(starts[blocks[block, 0]])
        coming = LANES * blocks[block + 1, 0] + blocks[block + 1, 1] - lists_before
        for number in range(np.uint64(blocks[block, 0]), np.uint64(blocks[block + 1, 0])):
            totals = (zero, zero, zero, zero, zero, zero, zero, zero)
            end = position + _LANES * lengths[number]
            if x is not None:
                # A block visits its rows out of order, which the hardware cannot foresee. So fetch
                # the next block's results, and x beside them, where most arcs of a crawl lead.
                prefetch(out, min(coming, len(out)))
                prefetch(x, min(coming, len(x)))
                prefetch(owners, _LANES * number + _AHEAD)
                coming += LANES
            while position < end:
                if x is not None:
                    prefetch(entries, position + _AHEAD)
                totals = _add_slice(totals, x, values, entries, position)
                position += _LANES
            for lane in range(LANES):
                _store(x, out, owners[_LANES * number + np.uint64(lane)], totals[lane])
        for single in range(np.uint64(blocks[block, 1]), np.uint64(blocks[block + 1, 1])):
            position, end = np.uint64(singles[single, 0]), np.uint64(singles[single, 1])
            totals = (zero, zero, zero, zero, zero, zero, zero, zero)
            while position + _LANES <= end:
                totals = _add_eight(totals, x, values, indices, position)
                position += _LANES
            a, b, c, d, e, f, g, h = totals
            for rest in range(position, end):
                a += _value(x, values, indices[rest])
            _store(x, out, singles[single, 2], (a + b + (c + d)) + (e + f + (g + h)))


@inlined
def _store(x: Array | None, out: Array, owner: int, total: Any) -> None:
    out[owner] = out[owner] + total if x is None else total  # only small graphs have pieces


@inlined
def _value(x: Array | None, values: Array, target: int) -> Any:
    if x is None:
        return values[target]
    return load_joined(x, values, target)


@inlined
def _add_slice(totals: Any, x: Array | None, values: Array, entries: Array, at: Any) -> Any:
    """Loads are the limit, so a small graph's entries are read two at a time."""
    if x is not None:
        return _add_eight(totals, x, values, entries, at)
    at >>= ONE
    a, b = entries[at], entries[at + ONE]
    c, d = entries[at + np.uint64(2)], entries[at + np.uint64(3)]
    halves = a & _LOW, a >> _HIGH, b & _LOW, b >> _HIGH, c & _LOW, c >> _HIGH, d & _LOW, d >> _HIGH
    return _add_eight(totals, x, values, halves, ZERO)


@inlined
def _add_eight(totals: Any, x: Array | None, values: Array, entries: Any, at: Any) -> Any:
    """Eight running sums, so that additions do not wait for each other."""
    return (
        totals[0] + _value(x, values, entries[at]),
        totals[1] + _value(x, values, entries[at + np.uint64(1)]),
        totals[2] + _value(x, values, entries[at + np.uint64(2)]),
        totals[3] + _value(x, values, entries[at + np.uint64(3)]),
        totals[4] + _value(x, values, entries[at + np.uint64(4)]),
        totals[5] + _value(x, values, entries[at + np.uint64(5)]),
        totals[6] + _value(x, values, entries[at + np.uint64(6)]),
        totals[7] + _value(x, values, entries[at + np.uint64(7)]),
    )


@kernel
def _scale(values: Array, factors: Array) -> None:
    """Multiply the first `values` by `factors`, in place."""
    for i in range(len(factors)):
        values[i] *= factors[i]


@kernel
def _add_scaled(result: Array, factors: Array, values: Array) -> None:
    """Add `factors` times `values`. A factor of 0 adds nothing, even to an infinite value."""
    for i in range(len(factors)):
        result[i] += factors[i] * values[i] if factors[i] else 0
