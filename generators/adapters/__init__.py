"""Matrices, and NetworkX and igraph graphs, as a `Graph`: for objects and for files alike."""
