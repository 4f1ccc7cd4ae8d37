"""A·x for one vector: each shared sum once, then each row."""

from typing import Any

import numpy as np

from cliquefold.kernels.graphs.products.schedule import LANES, Schedule
from cliquefold.kernels.graphs.products.sums import Sums
from cliquefold.kernels.jit import inlined, kernel
from cliquefold.kernels.primitives.arrays import Array
from cliquefold.kernels.threads import map_ranges

_SHARES = 64


def times_vector(sums: Sums, schedule: Schedule, x: Array) -> tuple[Array, Array]:
    """The product, and the shared sums."""
    values = np.empty(sums.cols + sums.shared + 1, x.dtype)
    values[: sums.cols], values[-1] = x, 0
    shared = values[sums.cols : -1]
    if sums.shared:
        _add_up(sums, schedule, schedule.stages[:-1], values, shared, sums.rows)
        if len(sums.weights):
            _scale(shared, sums.weights)
    result = np.empty(sums.rows, x.dtype)
    rows = schedule.stages[-2:]

    def share(first: int, stop: int) -> None:
        bounds = rows if stop - first == _SHARES else _part(schedule, rows, [first, stop])
        _add_up(sums, schedule, bounds, values, result, 0)

    map_ranges(share, _SHARES, (sums.rows + int(sums.indptr[sums.rows])) // 2)
    if len(sums.diagonal):
        _add_scaled(result, sums.diagonal, values)
    return result, shared


def _part(schedule: Schedule, stage: Array, shares: list[int]) -> Array:
    """Some of a stage: its slices shared out by their entries, its singles by their number."""
    (first, alone), (stop, end) = stage.tolist()
    low, high = int(schedule.starts[first]), int(schedule.starts[stop])
    bounds = []
    for share in shares:
        cut = schedule.starts[first:stop].searchsorted(low + (high - low + 1) * share // _SHARES)
        bounds.append((first + cut, alone + (end - alone) * share // _SHARES))
    return np.array(bounds, np.int64)


@kernel
def _add_up(
    sums: Sums, schedule: Schedule, stages: Array, values: Array, out: Array, first_list: int
) -> None:
    """`out` starts at the list `first_list`."""
    zero, shift = values[len(values) - 1], np.uint64(first_list)
    for stage in range(len(stages) - 1):
        position = np.uint64(schedule.starts[stages[stage, 0]])
        for number in range(np.uint64(stages[stage, 0]), np.uint64(stages[stage + 1, 0])):
            totals = (zero, zero, zero, zero, zero, zero, zero, zero)
            for _ in range(schedule.lengths[number]):
                totals = _add_eight(totals, values, schedule.entries, position)
                position += np.uint64(LANES)
            _store_eight(totals, out, schedule.owners[np.uint64(LANES) * number :], shift)
        for u in schedule.singles[stages[stage, 1] : stages[stage + 1, 1]]:
            position, end = np.uint64(sums.indptr[u]), np.uint64(sums.indptr[u + 1])
            totals = (zero, zero, zero, zero, zero, zero, zero, zero)
            while position + np.uint64(LANES) <= end:
                totals = _add_eight(totals, values, sums.indices, position)
                position += np.uint64(LANES)
            a, b, c, d, e, f, g, h = totals
            for rest in range(position, end):
                a += values[sums.indices[rest]]
            out[u - shift] = (a + b + (c + d)) + (e + f + (g + h))


@inlined
def _add_eight(totals: Any, values: Array, entries: Array, at: Any) -> Any:
    """Eight running sums, so that additions do not wait for each other."""
    return (
        totals[0] + values[entries[at]],
        totals[1] + values[entries[at + np.uint64(1)]],
        totals[2] + values[entries[at + np.uint64(2)]],
        totals[3] + values[entries[at + np.uint64(3)]],
        totals[4] + values[entries[at + np.uint64(4)]],
        totals[5] + values[entries[at + np.uint64(5)]],
        totals[6] + values[entries[at + np.uint64(6)]],
        totals[7] + values[entries[at + np.uint64(7)]],
    )


@inlined
def _store_eight(totals: Any, out: Array, owners: Array, shift: Any) -> None:
    for lane in range(LANES):
        out[owners[lane] - shift] = totals[lane]


@kernel
def _scale(values: Array, factors: Array) -> None:
    for i in range(len(factors)):
        values[i] *= factors[i]


@kernel
def _add_scaled(result: Array, factors: Array, values: Array) -> None:
    for i in range(len(factors)):
        result[i] += factors[i] * values[i] if factors[i] else 0
