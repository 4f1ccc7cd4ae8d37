"""The search primitive: the neighbours of u that are still candidates, taken out as they are found.

Algorithms are written once over these operations, and Numba picks the representation's version
from the type of `view` when it compiles. Every view starts with `rows`, `cols` and `shared`, its
number of hubs or cliques. A whole search costs the size of the representation, not its arcs.

`search.mark[v]` is the truth about column v. An algorithm may read it, take a candidate by marking
it with a layer or GONE. On lists, bits and switched lists it may also hide one from a single
`take_all`, by marking it BLOCKED and then CANDIDATE again; `connectivity/blocked.py` does the same
for hubs and cliques.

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
        All neighbours of u, once each, in any order. Needs a `search` of its own, and costs
        the row's arcs: it is for algorithms that must see every arc.
    start_near(view, search, u, column)
        After `regroup` with `last` = 0: let `take_next` skip what u lists below about `column`.
        It may not skip anything. Column 0 takes u back to the start.
    expect(view, later, soon)
        A hint that these two rows will be expanded, to start loading them.

`batches` has `take_all` for many rows at once.
"""

from typing import Any

import numpy as np
from numba.extending import overload

from cliquefold.kernels.graphs.search.bits import BitsView
from cliquefold.kernels.graphs.search.cliques import CliqueView
from cliquefold.kernels.graphs.search.hubs import HubView
from cliquefold.kernels.graphs.search.plain import PlainView
from cliquefold.kernels.graphs.search.state import OPERATIONS, Search
from cliquefold.kernels.graphs.search.switched import SwitchedView
from cliquefold.kernels.jit import INLINED, inlined
from cliquefold.kernels.memory import require_memory
from cliquefold.kernels.primitives.arrays import Array

View = PlainView | BitsView | HubView | CliqueView | SwitchedView


def new_search(view: View) -> Search:
    """Scratch for one search at a time on `view`."""
    cursor, stack, members, starts, masks = view.scratch()
    targets = view.cols + view.shared
    require_memory(
        8 * (cursor + masks) + 4 * (targets + stack + members + starts),
        f"a search over {targets:,} vertices",
    )
    return Search(
        # Only `list_row` on cliques reads marks without a `restart`.
        (np.zeros if isinstance(view, CliqueView) else np.empty)(targets, np.int32),
        np.empty(cursor, np.int64),
        np.empty(stack, np.int32),
        np.empty(members, np.int32),
        np.empty(starts, np.int32),
        np.zeros(masks, np.uint64),
    )


def new_row(view: View) -> Array:
    """Room for `list_row`, which may write one place past its count."""
    return np.empty(view.cols + 1, np.int32)


def operation(name: str) -> Any:
    """A function for kernels, that runs whatever `answers` to `name` for its first argument."""

    def stub(view: Any, *args: Any) -> Any:
        raise TypeError(f"{name} runs only inside a kernel")

    stub.__name__ = stub.__qualname__ = name

    @overload(stub, jit_options=INLINED, strict=False)
    def choose(view, *args):  # type: ignore[no-untyped-def]
        return OPERATIONS[view.instance_class, name]

    return stub


restart = operation("restart")
take_all = operation("take_all")
regroup = operation("regroup")
take_next = operation("take_next")
list_row = operation("list_row")
start_near = operation("start_near")
expect = operation("expect")


@inlined
def expect_ahead(view: Any, rows: Array, turn: int) -> None:
    """`expect` for a loop that is at `rows[turn]`."""
    last = len(rows) - 1
    expect(view, rows[np.uint32(min(turn + 16, last))], rows[np.uint32(min(turn + 8, last))])
