"""The search primitive: the neighbours of u that are still candidates, taken out as they are found.

Algorithms are written once over these operations. Each representation `answers` them in its own
`search.py`, and Numba picks the answer from the type of `view` when it compiles. Every view starts
with `rows`, `cols` and `shared`, its number of hubs or cliques, and has the methods `row_lengths`
and `new_search`. A whole search costs the size of the representation, not its arcs.

`search.mark[v]` is the truth about column v, and the only field that means anything to an
algorithm. An algorithm may read it, and take a candidate by marking it with a layer or GONE.

    restart(view, search)
        Make every column a candidate.
    take_all(view, search, u, layer, out, count) -> count
        Mark the candidate neighbours of u with `layer`, and append them to `out[:count]`.
    regroup(view, search, last)
        Turn the layers into candidate sets for `take_next`; what is still a candidate joins
        layer `last`. Follows a breadth-first search, or `restart` with `last` = 0.
    take_next(view, search, u, layer) -> v
        Mark one neighbour of u in `layer` GONE and return it, or -1. Resumes where u left off.
        A row must ask for the layer in which the breadth-first search would have expanded it.
    list_row(view, search, u, out) -> count
        All neighbours of u, once each, in any order. Costs the row's arcs: it is for algorithms
        that must see every arc.
    or_row(view, search, lines, u, wanted) -> line
        One step of 512 searches at once: the OR of the lines of u's neighbours. It may stop once it
        has all of `wanted`, and may include u's own line. `lines` has one for each column, and then
        `view.spare_lines` more, by default `view.shared`.

The operations at the end of this file, and `take_batch` in `batches`, have a default.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from numba.extending import overload

from cliquefold.kernels.jit import INLINED, inlined
from cliquefold.kernels.memory import ALWAYS_FITS, require_memory
from cliquefold.kernels.primitives.arrays import Array

# A mark of 0 or more is the layer in which the column or shared node was taken.
CANDIDATE = -1
GONE = -2
BLOCKED = -3

# Each is a NamedTuple of the representation's own.
View = Any
Search = Any

_ANSWERS: dict[tuple[type, str], Any] = {}


def operation(name: str, default: Any = None) -> Any:
    """A function for kernels, that runs whatever `answers` to `name` for its first argument."""

    def interpreted(view: View, *args: Any) -> Any:
        return _ANSWERS.get((type(view), name), default)(view, *args)

    interpreted.__name__ = interpreted.__qualname__ = name

    @overload(interpreted, jit_options=INLINED, strict=False)
    def choose(view, *args):  # type: ignore[no-untyped-def]
        return _ANSWERS.get((view.instance_class, name), default)

    return interpreted


def optional(default: Callable[..., Any]) -> Any:
    """An operation that runs `default` on the views that do not answer it."""
    return operation(default.__name__, default)


def answers(view: type, name: str = "") -> Callable[[Callable[..., Any]], Any]:
    """Register a function as the operation `name`, by default its own, on `view`."""

    def register(function: Callable[..., Any]) -> Any:
        _ANSWERS[view, name or function.__name__] = function
        return inlined(function)

    return register


def scratch(count: int, dtype: Any = np.int32) -> Array:
    if 8 * count > ALWAYS_FITS:  # a small search would spend a tenth of its time on this
        require_memory(count * np.dtype(dtype).itemsize, f"a search over {count:,} vertices")
    return np.empty(count, dtype)


def new_row(view: View) -> Array:
    """Room for `list_row`, which may write one place past its count."""
    return scratch(view.cols + 1)


@inlined
def claim(search: Search, v: int, layer: int, out: Array, count: int) -> int:
    """Take column v, if it is a candidate."""
    if search.mark[v] == CANDIDATE:
        search.mark[v] = layer
        out[np.uint64(count)] = v
        count += 1
    return count


restart = operation("restart")
take_all = operation("take_all")
regroup = operation("regroup")
take_next = operation("take_next")
list_row = operation("list_row")
or_row = operation("or_row")


@optional
def or_shared(view: View, search: Search, lines: Array, running: Any) -> None:
    """Fill the spare lines, once for each step, after the columns' lines are set.

    They start as zeros, and may keep the bits of earlier steps. Only the `running` bits matter.
    """


@optional
def list_unmet(view: View, search: Search, u: int, out: Array) -> int:
    """`list_row` for rows marked 0, which all get their turn. Follows `restart`.

    A clique that another such row lists, or will, may give only that row.
    """
    return list_row(view, search, u, out)


@optional
def take_last(view: View, search: Search, u: int, layer: int) -> int:
    """`take_next` from the other end, if there is one. A search may use only one of the two."""
    return take_next(view, search, u, layer)


@optional
def start_near(view: View, search: Search, u: int, column: int) -> None:
    """After `regroup` with `last` = 0: let `take_next` skip what u lists below about `column`.

    It may not skip anything. Column 0 takes u back to the start.
    """


@optional
def expect(view: View, later: int, soon: int) -> None:
    """A hint that these two rows will be expanded, to start loading them."""


@inlined
def expect_ahead(view: View, rows: Array, turn: int) -> None:
    """`expect` for a loop that is at `rows[turn]`."""
    last = len(rows) - 1
    expect(view, rows[np.uint32(min(turn + 16, last))], rows[np.uint32(min(turn + 8, last))])


@optional
def restart_blocked(view: View, search: Search) -> None:
    """`restart` for `take_unblocked`. A view with shared nodes must be an `own_copy()`."""
    restart(view, search)


@optional
def take_unblocked(view: View, search: Search, u: int, out: Array, count: int) -> int:
    """`take_all`, with columns marked BLOCKED left for later rows to take.

    A hub or clique keeps only the entries that lead to such columns, at the front of its list. So
    a later row reads an entry again only to take it, or to be blocked from it too.
    """
    return take_all(view, search, u, 0, out, count)


@optional
def forget(view: View, search: Search, found: Array, expanded: int) -> None:
    """`restart` after `take_all` on `found[:expanded]`, in about the time that those took."""
    restart(view, search)


@optional
def entries_before(view: View, u: int) -> int:
    """How many entries or words the rows before u hold."""
    return view.indptr[u]


@optional
def find_witnesses(view: View, search: Search, witness: Array) -> None:
    """For a bottom-up step, on the reversed view: give each shared node a witness below it.

    `witness` has the columns of earlier layers as their own witnesses, and -1 for the others.
    """


@optional
def witness_of(view: View, search: Search, witness: Array, u: int) -> tuple[int, int]:
    """After `find_witnesses`: a witness among u's neighbours or -1, and the entries read."""
    return -1, 0
