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
from cliquefold.kernels.jit import inlined, kernel
from cliquefold.kernels.memory import require_memory
from cliquefold.kernels.primitives.arrays import ONE, Array, offsets
from cliquefold.kernels.primitives.checkpoint import checkpoint
from cliquefold.kernels.primitives.heap import pop, push
from cliquefold.kernels.primitives.lists import list_totals
from cliquefold.kernels.primitives.simd import bit_length, rarely
from cliquefold.kernels.threads import in_order

MEASURES = ("count", "cosine", "jaccard")
_COUNT, _COSINE = 0, 1
_ROWS_AT_ONCE, _FEW = 2048, 24
_SPARE_ROOM = 32  # entries for each vertex, up to which rows are not counted beforehand


class _Question(NamedTuple):
    of_vertices: Any  # the view of each one's groups
    of_groups: Any
    degrees: Array
    measure: int
    top: int
    least: float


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
    values, columns, lengths = _fill(asked, offsets(room), float(reach.sum()))
    if lengths.sum() < len(values):
        values, columns = values[values > 0], columns[values > 0]
    indptr = offsets(lengths).astype(np.int32 if len(values) < 2**31 else np.int64)
    found = scipy.sparse.csr_array((values, columns, indptr), (n, n))
    found.sort_indices()
    return found


def _fill(asked: _Question, starts: Array, work: float) -> tuple[Array, Array, Array]:
    n = len(starts) - 1
    found = np.zeros(starts[-1]), np.empty(starts[-1], np.int32), np.empty(n, np.int64)

    def new_task() -> Callable[[int], None]:
        room = np.zeros(n, np.int32), np.empty(n, np.int64)
        return lambda first: _rows(asked, first, *room, starts, *found)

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
    other = asked.degrees[v]
    if asked.measure == _COSINE:
        return np.sqrt(_value(asked, np.rint(np.sqrt(value * own * other)), own, v))
    shared = value if asked.measure == _COUNT else value * (own + other) / (1 + value)
    return _value(asked, np.rint(shared), own, v)


@inlined
def _key(value: float, v: Any, last: int) -> Any:
    """Rises with the value and then falls with v, which takes the float's lowest bits."""
    return np.float64(value).view(np.int64) & ~last | last - v


@inlined
def _replace_least(best: Array, key: int) -> None:
    """In a heap. A short one is kept sorted, without a branch."""
    if len(best) > _FEW:
        pop(best, len(best))
        push(best, len(best) - 1, key)
        return
    for place in range(len(best) - 1):
        best[place] = max(best[place], min(best[place + 1], key))
    best[-1] = max(best[-1], key)


@kernel
def _rows(
    asked: _Question,
    first: int,
    shared: Array,
    keys: Array,
    starts: Array,
    values: Array,
    columns: Array,
    lengths: Array,
) -> None:
    """Fill a band of rows, or only their `lengths` if they have no room. `shared` is zeros."""
    own, groups, last = asked.of_vertices, asked.of_groups, (1 << bit_length(len(shared))) - 1
    least = max(asked.least, 1e-100) ** (1 + (asked.measure == _COSINE))
    for u in range(first, min(first + _ROWS_AT_ONCE, own.rows)):
        if u & 15 == 0:
            checkpoint()
        best, passed, degree = keys[: starts[u + 1] - starts[u]], 0, asked.degrees[u]
        # In one group, all count the same, and members come by number.
        most = asked.top + 1 if degree == 1 and asked.measure == _COUNT else own.rows
        for place in range(np.uint64(own.indptr[u]), np.uint64(own.indptr[u + 1])):
            expect_ahead(groups, own.indices, np.int64(place))
            group = own.indices[place]
            for v in groups.indices[groups.indptr[group] : groups.indptr[group + ONE]][:most]:
                shared[v] += 1
        best[:] = worst = -1 if len(best) else 2**63 - 1
        shared[u] = 0
        for group in own.indices[own.indptr[u] : own.indptr[u + 1]]:
            for v in groups.indices[groups.indptr[group] : groups.indptr[group + ONE]][:most]:
                value, shared[v] = _value(asked, np.float64(shared[v]), degree, v), 0
                passed += value >= least
                if rarely((_key(value, v, last) > worst) & (value >= least)):
                    _replace_least(best, _key(value, v, last))
                    worst = best[0]
        lengths[u] = min(passed, asked.top)
        for place in range(len(best)):
            w, rank = last - (best[place] & last), place
            if len(best) <= _FEW:
                rank = 0
                for other in best:
                    rank += (last - (other & last) < w) & (other >= 0)
            if best[place] >= 0:
                value = np.int64(best[place] & ~last).view(np.float64)
                values[starts[u] + rank] = _exact(asked, value, degree, w)
                columns[starts[u] + rank] = w
