"""Graphs from and to other libraries, none of which is imported until it is needed."""

from cliquefold.generators.interchange.exports import to_igraph, to_networkx, to_numpy, to_pandas
from cliquefold.generators.interchange.sources import as_graph

__all__ = ["as_graph", "to_igraph", "to_networkx", "to_numpy", "to_pandas"]
