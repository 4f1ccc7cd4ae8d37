"""What the kernels rely on, checked without ever holding the expanded graph."""

from cliquefold.kernels.errors import FormatError
from cliquefold.kernels.graphs import Representation
from cliquefold.kernels.memory import require_memory

_BYTES_PER_VERTEX = 48  # of scratch arrays; the columns take no room in the file


def check_soundness(graph: Representation, mirrored: bool = False) -> None:
    """Raise `FormatError` unless `graph` is well formed and means what its kind says.

    A graph that was `mirrored` from its lower triangle is symmetric as it is.
    """
    require_memory(
        _BYTES_PER_VERTEX * max(graph.shape) + graph.nbytes,
        f"checking a graph of {graph.n_vertices:,} vertices",
    )
    graph.validate()
    graph.check_paths()
    if graph.kind == "undirected" and not mirrored and not graph.is_symmetric():
        raise FormatError("the graph is undirected, but an arc lacks its reverse")
