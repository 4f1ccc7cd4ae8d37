"""GraphML and GML, through NetworkX."""

import re
import warnings
from collections.abc import Callable
from typing import Any

import numpy as np

from cliquefold.generators.adapters.networks import from_networkx
from cliquefold.generators.files.arcs import Arcs, Request
from cliquefold.generators.files.text import Text
from cliquefold.kernels.memory import require_memory

_BYTES_PER_CHARACTER = 40


def read_graphml(text: Text, request: Request) -> Arcs:
    import networkx

    # Entities can expand without bound, or name other files.
    if entity := re.search(r"<!ENTITY\b", text.content, re.IGNORECASE):
        raise text.error(text.line_at(entity.start()), "XML entities are not read; remove them")
    if (
        len(re.findall(r"<graph[\s>]", text.content)) > 1
        and "yfiles.foldertype" not in text.content
    ):
        raise text.error(None, "several or nested graphs; GraphML is read with one only")
    return _read(text, request, "GraphML", lambda: networkx.parse_graphml(text.content.lstrip()))


def read_gml(text: Text, request: Request) -> Arcs:
    import networkx

    def parse() -> Any:
        content = text.content
        if not re.search(r"\bmultigraph\s+[01]\b", content):  # else a repeated edge is an error
            content = re.sub(r"(?m)(^|\s)graph\s*\[", r"\g<0> multigraph 1 ", content, count=1)
        network = networkx.parse_gml(content, label=None)
        labels = dict(network.nodes(data="label"))
        if None in labels.values() or len(set(labels.values())) < len(labels):
            return network
        return networkx.relabel_nodes(network, labels)

    return _read(text, request, "GML", parse)


def whole_if_all_are(labels: np.ndarray) -> np.ndarray:
    """Integers, as in an edge list, if every label spells one."""
    names = [str(label) for label in labels.tolist()]
    whole = all(re.fullmatch("0|-?[1-9][0-9]{0,17}", name) for name in names)
    return np.array(names, np.int64) if whole and len(set(names)) == len(names) else labels


def _read(text: Text, request: Request, format: str, parse: Callable[[], Any]) -> Arcs:
    require_memory(_BYTES_PER_CHARACTER * len(text.content), f"reading {text.name}")
    try:
        with warnings.catch_warnings(action="ignore"):
            network = parse()
    except MemoryError:
        raise
    except Exception as error:  # the parsers raise many types
        raise text.error(None, f"not valid {format}: {error!s:.200}") from None
    graph = from_networkx(network, request.kind)
    request.notes += graph.provenance.get("notes", [])
    sides: Any = graph.labels
    labels: Any = (
        tuple(map(whole_if_all_are, sides))
        if graph.kind == "bipartite"
        else whole_if_all_are(sides)
    )
    return Arcs(
        graph.tails(), graph.indices, graph.shape, graph.kind, both_ways=True, labels=labels
    )
