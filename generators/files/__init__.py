"""Graph files: one module per format, behind `read_graph`."""

from cliquefold.generators.files.reader import FORMATS, read_graph

__all__ = ["FORMATS", "read_graph"]
