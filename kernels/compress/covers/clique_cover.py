"""Our own clique cover: quick where the cliques are plain to see, and thorough elsewhere."""

from cliquefold.kernels.compress.covers.growth import grow_cover
from cliquefold.kernels.compress.covers.minimise import minimised
from cliquefold.kernels.compress.covers.tangled import cover_thoroughly
from cliquefold.kernels.graphs import CliqueCover, Representation

# With fewer arcs for a membership, the thorough cover is up to a third smaller.
_ARCS_PER_MEMBERSHIP = 32
_STEPS_PER_ARC = 64


def clique_cover(graph: Representation, minimise: bool = True) -> CliqueCover:
    """Cliques that cover every edge: for undirected graphs made of overlapping cliques."""
    plain = graph.decompress()
    most_members = plain.n_arcs // _ARCS_PER_MEMBERSHIP
    cover = grow_cover(plain, most_members, _STEPS_PER_ARC * plain.n_arcs)
    if cover is None or len(cover.indices) > most_members:
        return cover_thoroughly(plain, minimise)
    return minimised(cover) if minimise else cover
