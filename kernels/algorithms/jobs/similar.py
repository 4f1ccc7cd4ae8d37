"""Each vertex's most similar ones: count a row's shared groups in scratch, and keep only the best.

The time is the sum of the groups' squared sizes, and the memory that of the answer.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from cliquefold.kernels import checks
from cliquefold.kernels.errors import ParameterError
from cliquefold.kernels.graphs import Representation
from cliquefold.kernels.graphs.base import check_kind
from cliquefold.kernels.graphs.projection import SIDES
from cliquefold.kernels.graphs.search import expect_ahead
from cliquefold.kernels.jit import inlined, kernel, step
from cliquefold.kernels.memory import require_memory
from cliquefold.kernels.primitives.arrays import ONE, ZERO, Array, offsets
from cliquefold.kernels.primitives.checkpoint import checkpoint
from cliquefold.kernels.primitives.heap import pop, push
from cliquefold.kernels.primitives.lists import list_totals
from cliquefold.kernels.primitives.simd import (
    bit_length,
    count_above,
    never_inline,
    pick,
    stack_words,
)
from cliquefold.kernels.threads import in_order

MEASURES = ("count", "cosine", "jaccard")
_COUNT, _COSINE = 0, 1
_ROWS_AT_ONCE, _FEW, _BLOCK, _LARGEST = 2048, 16, 16, 2**63 - 1
_SIFTED = 16  # keys between two chances to raise the bar
_SPARE_ROOM = 32  # entries for each vertex, up to which rows are not counted beforehand


class _Question(NamedTuple):
    of_vertices: Any  # the view of each one's groups
    of_groups: Any
    degrees: Array
    measure: int
    top: int
    least: float


class _Room(NamedTuple):
    shared: Array  # the groups that the row shares with each vertex; zeros between rows
    met: Array
    keys: Array  # of those that may be among the best
    best: Array


def similar(
    graph: Representation,
    side: str = "columns",
    measure: str = "count",
    top: int | None = None,
    at_least: float | None = None,
) -> Any:
    """For each vertex of one side, the others that share neighbours with it, as a SciPy CSR array.

    Parameters
    ----------
    graph : Representation
        Bipartite, and not its projection.
    side : {"columns", "rows"}
    measure : {"count", "cosine", "jaccard"}
        The number of common neighbours; that over the geometric mean of the two degrees; or that
        over the size of the union.
    top : int, optional
        Keep only so many in each row. Of equals, the lower vertex numbers stay.
    at_least : float, optional
        Keep only the values that reach this.

    Examples
    --------
    >>> groups = cf.from_groups([["a", "b"], ["a", "b", "c"]])
    >>> cf.similar(groups, measure="jaccard", top=1).toarray().tolist()
    [[0.0, 1.0, 0.0], [1.0, 0.0, 0.0], [0.5, 0.0, 0.0]]
    """
    import scipy.sparse

    check_kind(graph, ("bipartite",), "similar")
    checks.one_of(SIDES)("side", side)
    checks.one_of(MEASURES)("measure", measure)
    checks.optional(checks.integer(1))("top", top)
    checks.optional(checks.number_above(-np.inf))("at_least", at_least)
    if at_least is not None and measure != "count" and at_least > 1:
        raise ParameterError(f"at_least is {at_least}, and no {measure} exceeds 1")
    plain = graph.decompress()
    own, groups = (plain, plain.transposed())[:: 1 if side == "rows" else -1]
    n = own.shape[0]
    # A value that is right but for its rounding still reaches the limit.
    limits = int(min(top or n, n)), float(at_least or 0) * (1 - 1e-14)
    degrees = own.degrees().astype(np.float64)
    asked = _Question(own.view(), groups.view(), degrees, MEASURES.index(measure), *limits)
    reach = list_totals(own.indptr, own.indices, groups.degrees() - 1)
    room = np.minimum(reach, asked.top)
    if room.sum() > _SPARE_ROOM * n:
        room = _fill(asked, np.zeros(n + 1, np.int64), float(reach.sum()))[2]
    require_memory(25 * int(room.sum()), f"{int(room.sum()):,} pairs (top or at_least keep fewer)")
    values, columns, _ = _fill(asked, starts := offsets(room), float(reach.sum()))
    indptr = starts.astype(np.int32 if len(values) < 2**31 else np.int64)
    found = scipy.sparse.csr_array((values, columns, indptr), (n, n))
    found.eliminate_zeros()  # the room that was not needed
    found.sort_indices()
    return found


def _fill(asked: _Question, starts: Array, work: float) -> tuple[Array, Array, Array]:
    n = len(starts) - 1
    found = np.zeros(starts[-1]), np.zeros(starts[-1], np.int32), np.empty(n, np.int64)

    def new_task() -> Callable[[int], None]:
        keys, best = np.empty(n + _BLOCK, np.int64), np.empty(n, np.int64)
        room = _Room(np.zeros(n, np.int32), np.empty(n + 1, np.uint32), keys, best)
        return lambda first: _rows(asked, first, room, starts, *found)

    list(in_order(new_task, range(0, n, _ROWS_AT_ONCE), work))
    return found


@inlined
def _value(asked: _Question, shared: float, own: float, v: Any) -> float:
    """One quotient of whole numbers, so that equal values are equal floats. Cosines are squared."""
    if asked.measure == _COUNT:
        return shared
    other = asked.degrees[v]
    return (
        shared * shared / (own * other)
        if asked.measure == _COSINE
        else shared / (own + other - shared)
    )


@inlined
def _exact(asked: _Question, value: float, own: float, v: Any) -> float:
    """The measure, from a `_value` that has lost its lowest bits."""
    if asked.measure == _COUNT:
        return np.rint(value)
    other = asked.degrees[v]
    if asked.measure == _COSINE:
        return np.sqrt(_value(asked, np.rint(np.sqrt(value * own * other)), own, v))
    return _value(asked, np.rint(value * (own + other) / (1 + value)), own, v)


@inlined
def _key(value: float, v: Any, last: int) -> Any:
    """Rises with the value and then falls with v, which takes the float's lowest bits."""
    return np.float64(value).view(np.int64) & ~last | last - v


@step
def _select(keys: Array, count: int, best: Array) -> None:
    """Fill `best` with the greatest of `count` distinct keys, or -1. The least comes first."""
    never_inline()
    for place in range(len(best)):
        best[place] = -1
    if len(best) > _FEW:
        for key in keys[:count]:
            if key > best[0]:
                pop(best, len(best))
                push(best, len(best) - 1, key)
        return
    # A few are ranked, without a branch. The losers all go to one spare place.
    ranked, top = stack_words(32).view(np.int64), len(best)
    for i in range(_BLOCK):
        keys[np.uint64(count + i)] = ranked[i] = ranked[_BLOCK + i] = -1
    for key in keys[:count]:
        above = 0
        for block in range(0, count, _BLOCK):
            above += count_above(keys, block, key)
        ranked[np.uint64(min(above, top))] = key
    for place in range(top):
        best[place] = ranked[np.uint64(top - 1 - place)]


@step
def _count_shared(asked: _Question, u: int, room: _Room) -> tuple[Any, int]:
    """Fill `room.shared` and `room.met`, and count those whom u meets, itself among them.

    Also gives a vertex number up to which it meets `top` others, or else the last.
    """
    never_inline()
    own, groups, shared, met = asked.of_vertices, asked.of_groups, room.shared, room.met
    count, enough = ZERO, own.rows - 1
    # In one group, all count the same, and members come by number.
    most = asked.top + 1 if asked.degrees[u] == 1 and asked.measure == _COUNT else own.rows
    for place in range(np.uint64(own.indptr[u]), np.uint64(own.indptr[u + 1])):
        expect_ahead(groups, own.indices, np.int64(place))
        group = own.indices[place]
        start, end = groups.indptr[group], groups.indptr[group + ONE]
        member = np.int64(groups.indices[np.uint64(min(end - 1, start + asked.top))])
        enough = min(enough, pick(end - start > asked.top, member, enough))
        for entry in range(np.uint64(start), np.uint64(min(end, start + most))):
            met[count] = v = groups.indices[entry]
            before = shared[v]
            count, shared[v] = count + np.uint64(before == 0), before + 1
    shared[u] = 0
    return count, enough


@kernel
def _rows(
    asked: _Question,
    first: int,
    room: _Room,
    starts: Array,
    values: Array,
    columns: Array,
    lengths: Array,
) -> None:
    """Fill a band of rows, or only their `lengths` if they have no room."""
    shared, keys, last = room.shared, room.keys, (1 << bit_length(len(room.shared))) - 1
    least = max(asked.least, 1e-100) ** (1 + (asked.measure == _COSINE))
    for u in range(first, min(first + _ROWS_AT_ONCE, len(lengths))):
        if u & 15 == 0:
            checkpoint()
        best, degree = room.best[: starts[u + 1] - starts[u]], asked.degrees[u]
        count, enough = _count_shared(asked, u, room)
        met, kept, passed = room.met[:count], ZERO, 0
        worst = _key(1.0, enough, last) - 1 if asked.measure == _COUNT else -1
        worst = worst if len(best) else _LARGEST
        for start in range(0, len(met), _SIFTED):
            if kept > max(_SIFTED, 2 * len(best) - 4):
                _select(keys, np.int64(kept), best)
                kept, worst = np.uint64(len(best)), max(worst, best[0])
                for place in range(len(best)):
                    keys[place] = best[place]
            for v in met[start : start + _SIFTED]:
                value, shared[v] = _value(asked, np.float64(shared[v]), degree, v), 0
                keys[kept] = key = _key(value, v, last)
                kept += np.uint64((key > worst) & (value >= least))
                passed += value >= least
        _select(keys, np.int64(kept), best)
        lengths[u] = min(passed, asked.top)
        _write(asked, best, keys, last, degree, values[starts[u] :], columns[starts[u] :])


@step
def _write(
    asked: _Question, best: Array, keys: Array, last: int, own: float, values: Array, columns: Array
) -> None:
    """Unpack a row's keys. A few are put in the order of their columns, which saves a sort."""
    never_inline()
    for place in range(_BLOCK):
        keys[place] = -1
    for place in range(min(len(best), _BLOCK)):
        keys[place] = best[place] & last | best[place] >> 63
    for place, key in enumerate(best):
        if key >= 0:
            rank = np.uint64(count_above(keys, 0, key & last) if len(best) <= _FEW else place)
            columns[rank] = v = last - (key & last)
            values[rank] = _exact(asked, np.int64(key & ~last).view(np.float64), own, np.uint64(v))
