"""The cells of one graph, with all that a worker without our file system needs for them."""

import pickle
from dataclasses import replace
from pathlib import Path

from cliquefold.experiments.spec.cells import Cell, Plugin, digest
from cliquefold.experiments.spec.sources import load_graph


def pack(batch: list[Cell]) -> bytes:
    """A random graph is built where it is needed. Any other travels as its arrays."""
    source = batch[0].source
    graph = None if source.origin == "family" else load_graph(source).fresh()
    return pickle.dumps((batch, None if graph is None else pickle.dumps(graph)))


def unpack(parcel: bytes, folder: Path) -> list[Cell]:
    """The cells, pointing at copies in `folder`. Their keys stay the same."""
    batch, graph = pickle.loads(parcel)
    source = batch[0].source
    if graph is not None:
        source = replace(source, delivered=folder / "graph.pickle")
        source.delivered.write_bytes(graph)
    return [
        replace(
            cell,
            source=source,
            plugin=_write_plugin(cell.plugin, folder),
            own_workload=_write_plugin(cell.own_workload, folder),
        )
        for cell in batch
    ]


def _write_plugin(plugin: Plugin | None, folder: Path) -> Plugin | None:
    if plugin is None or plugin.folder is None:
        return plugin
    home = folder / digest(str(plugin.folder))
    for name, text in plugin.sources.items():
        if not (path := home / name).exists():
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(text)
    return replace(plugin, folder=home)
