"""Check that a representation holds exactly a given graph."""

import numpy as np

from cliquefold.kernels.errors import FormatError, VerificationError
from cliquefold.kernels.graphs.base import Representation, check_graph
from cliquefold.kernels.graphs.plain import Graph


def verify(compressed: Representation, graph: Representation) -> None:
    """Raise `VerificationError` unless `compressed` holds each arc of `graph` once, and no other.

    Everything is recomputed from the arrays of `compressed`. Dense graphs are compared as bits.
    Weights are compared if both graphs have them.

    Parameters
    ----------
    compressed, graph : Representation

    Examples
    --------
    >>> graph = cf.gnp(64, 0.9)
    >>> cf.verify(cf.compress(graph, "cpgc"), graph)
    """
    check_graph(compressed)
    check_graph(graph)
    if (compressed.shape, compressed.kind) != (graph.shape, graph.kind):
        raise VerificationError(
            f"the compressed graph is {compressed.kind} with shape {compressed.shape}; "
            f"the original is {graph.kind} with shape {graph.shape}"
        )
    compressed = compressed.fresh().with_n_arcs(graph.n_arcs)  # to choose between bits and lists
    try:
        compressed.validate()
    except FormatError as error:
        raise VerificationError(f"the compressed graph is malformed: {error}") from None
    if graph.weights is not None and compressed.weights is not None:
        x = np.random.default_rng(0).random(graph.shape[1])
        if not np.allclose(compressed.multiply(x), graph.multiply(x), 1e-9, 1e-12):
            raise VerificationError("the weights differ from the original graph's")
    if graph.may_outgrow_memory and graph.has_same_arrays(compressed):
        return
    # With equal degrees, equal sets of columns leave no room for a second path.
    found, wanted = compressed.degrees(), graph.degrees()
    if not np.array_equal(found, wanted):
        row = int(np.argmax(found != wanted))
        raise VerificationError(f"row {row} has {found[row]} arcs instead of {wanted[row]}")
    if (row := _first_different_row(compressed, graph)) >= 0:
        raise VerificationError(f"row {row} has other neighbours than in the original graph")


def _first_different_row(compressed: Representation, graph: Representation) -> int:
    if graph.is_dense:
        differ = (compressed.to_bits().words != graph.to_bits().words).any(axis=1)
        return int(np.argmax(differ)) if differ.any() else -1
    plain: Graph = graph.decompress()
    found = compressed.decompress().indices
    if len(found) != len(plain.indices):
        return int(np.argmax(compressed.decompress().degrees() != plain.degrees()))
    differ = found != plain.indices
    return (
        int(np.searchsorted(plain.indptr, np.argmax(differ), "right")) - 1 if differ.any() else -1
    )
