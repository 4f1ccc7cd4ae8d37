"""The representations of a graph, a folder each, and the search primitive that they all answer."""

from cliquefold.kernels.graphs.base import KINDS, Labels, Representation, Trace
from cliquefold.kernels.graphs.bitmatrix import BitMatrix
from cliquefold.kernels.graphs.cliques import CliqueCover
from cliquefold.kernels.graphs.hubs import HubGraph
from cliquefold.kernels.graphs.old_pickles import keep_importable
from cliquefold.kernels.graphs.plain import Graph
from cliquefold.kernels.graphs.projection import project
from cliquefold.kernels.graphs.switched import SwitchedGraph
from cliquefold.kernels.graphs.verify import verify

FORMS = (Graph, BitMatrix, HubGraph, CliqueCover, SwitchedGraph)
__all__ = ["KINDS", "Labels", "Representation", "Trace", "project", "verify"]

keep_importable()
