"""`maximum_matching`: the fastest route that we know to a maximum bipartite matching.

Rows choose by rising degree. Plain lists get depth-first phases with look-ahead (Pothen and Fan, as
in Duff, Kaya and Uçar, ACM TOMS 38(2), 2011), while those converge quickly. Hopcroft and Karp's
phases do the rest, so their bound holds; on the other representations they follow a greedy start,
or a cover's cycles, at once. Dense lists are packed into bits for those.
"""

from cliquefold.kernels.algorithms.matching.cycles import cycle_start
from cliquefold.kernels.algorithms.matching.hopcroft_karp import run_phases
from cliquefold.kernels.graphs import Representation
from cliquefold.kernels.graphs.base import check_graph
from cliquefold.kernels.graphs.search.alternating import greedy_start, look_ahead
from cliquefold.kernels.primitives.arrays import Array

_WORTH_PACKING = 100_000  # entries; below this the phases cost less than the packing
_BEFORE_TRANSPOSING = 2  # phases


def maximum_matching(graph: Representation) -> Array:
    """The column matched to each row, or -1. Pairs rows with columns whatever the graph's kind.

    So a triangle gives [1, 2, 0]. To pair the vertices of an undirected graph, use
    `general_matching`. Of several maximum matchings, representations may give different ones.
    Weights are ignored.

    Parameters
    ----------
    graph : Representation

    Examples
    --------
    >>> graph = cf.from_edges([(0, 0), (0, 1), (1, 0)], kind="bipartite")
    >>> cf.maximum_matching(graph).tolist()
    [1, 0]
    """
    check_graph(graph)
    view = graph.view()
    if hasattr(view, "members"):
        matching, free = cycle_start(view)
    else:
        start = look_ahead if graph.is_plain else greedy_start
        matching, free = start(view, graph.degree_bounds())[:2]

    def left() -> Array:
        return free[matching.column_of[free] < 0] if (matching.row_of < 0).any() else free[:0]

    words = graph.shape[0] * graph.shape[1] / 64
    dense = graph.is_network and graph.size > max(4 * words, _WORTH_PACKING)
    first = 1 if dense else _BEFORE_TRANSPOSING * (graph.kind != "undirected")
    if len(left()) and run_phases(view, matching, left(), False, first) == first and len(left()):
        form = graph.to_bits() if dense else graph
        run_phases(form.view(), matching, left(), False, back=form.transposed().view())
    return matching.column_of
