"""The representations of a graph, and the search primitive that they all answer."""

from cliquefold.kernels.graphs.base import KINDS, Labels, Representation, Trace
from cliquefold.kernels.graphs.bitmatrix import BitMatrix
from cliquefold.kernels.graphs.cliques import CliqueCover
from cliquefold.kernels.graphs.hubs import HubGraph
from cliquefold.kernels.graphs.plain import Graph
from cliquefold.kernels.graphs.projection import project
from cliquefold.kernels.graphs.switched import SwitchedGraph
from cliquefold.kernels.graphs.verify import verify

__all__ = [
    "KINDS",
    "BitMatrix",
    "CliqueCover",
    "Graph",
    "HubGraph",
    "Labels",
    "Representation",
    "SwitchedGraph",
    "Trace",
    "project",
    "verify",
]
