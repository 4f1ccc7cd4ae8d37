"""Graphs by name: the catalogue, the bundled graphs, and the public collections."""

from cliquefold.generators.datasets.catalogue import (
    CATALOGUE,
    GROUPS,
    Dataset,
    find_dataset,
    is_dataset,
)
from cliquefold.generators.datasets.download import UnavailableError
from cliquefold.generators.datasets.fetch import availability, fetch_graph

__all__ = [
    "CATALOGUE",
    "GROUPS",
    "Dataset",
    "UnavailableError",
    "availability",
    "fetch_graph",
    "find_dataset",
    "is_dataset",
]
