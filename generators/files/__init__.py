"""Graph files: one module per format behind `read_graph`, and `write_graph`."""

from cliquefold.generators.files.reader import FORMATS, read_graph
from cliquefold.generators.files.writer import WRITTEN_FORMATS, write_graph, written_format

__all__ = ["FORMATS", "WRITTEN_FORMATS", "read_graph", "write_graph", "written_format"]
