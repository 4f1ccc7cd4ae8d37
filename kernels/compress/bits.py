"""`bits`: no structure at all, and the rival to beat at middle densities."""

from cliquefold.kernels.graphs import BitMatrix, Representation


def bits(graph: Representation) -> BitMatrix:
    """One bit for each cell."""
    return graph.to_bits()
