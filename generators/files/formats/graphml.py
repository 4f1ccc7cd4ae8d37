"""GraphML, walked by Expat.

Not through NetworkX, whose reader drops the contents of closed groups, invents the ends that an
edge lacks, and refuses keys without a name.
"""

from array import array
from collections import defaultdict
from contextlib import suppress
from typing import Any, NoReturn
from xml.parsers import expat

import numpy as np

from cliquefold.generators.adapters import networks
from cliquefold.generators.files.arcs import Arcs, Request, counted
from cliquefold.generators.files.formats.attributed import as_arcs, first_names
from cliquefold.generators.files.text import Text, quote
from cliquefold.kernels.memory import require_memory

_BYTES_PER_CHARACTER = 12
_DIRECTED = {"directed": True, "undirected": False}
_BOOLEAN = {"true": True, "1": True, "false": False, "0": False}
_NOT_READ = {"hyperedge": "hyperedges", "locator": "parts kept in other files"}


def read_graphml(text: Text, request: Request) -> Arcs:
    require_memory(_BYTES_PER_CHARACTER * len(text.content), f"reading {text.name}")
    walk = _Walk(text)
    if unknown := len(walk.numbers) - len(walk.declared):
        request.notes.append(f"added {counted(unknown, 'node')} that only edges name")
    edges, arcs = (np.array(ends, np.int64).reshape(-1, 2) for ends in walk.ends)
    directed = bool(len(arcs)) if len(arcs) + len(edges) else walk.outer_directed
    if directed and len(edges):
        request.notes.append("arcs and edges are mixed, so each edge is two arcs")
        edges = np.r_[edges, edges[:, ::-1]]
    ids = list(walk.numbers)
    made_up = ids == [f"n{number}" for number in range(len(ids))]  # as igraph's are
    names = first_names(map(walk.column, networks.IGRAPH_NAMES * made_up), ids)
    if (key := walk.values[networks.LABEL_ATTRIBUTE].get(-1)) is not None:
        names = [i if name is None else name for i, name in zip(ids, walk.column(key), strict=True)]
    sides = list(map(walk.column, networks.SIDES))
    graph = networks.from_attributed(np.r_[arcs, edges], names, sides, directed, request.kind)
    return as_arcs(networks.noting(graph, walk.edge_keys), request)


class _Walk:
    """The nodes and edges at every depth of nesting, which together are the graph."""

    def __init__(self, text: Text) -> None:
        self.numbers: dict[str, int] = {}
        self.declared: set[int] = set()
        self.ends = array("q"), array("q")  # of the edges, and of the arcs
        self.outer_directed = False
        self.edge_keys: set[str] = set()
        self.values: defaultdict[str, dict[int, Any]] = defaultdict(dict)  # the graph's are at -1
        self._defaults: dict[str, Any] = {}
        self._keys: dict[str, dict[str, str]] = {}
        self._open: list[tuple[str, Any]] = []  # each element, and what its children need of it
        self._characters: list[str] = []
        self._foreign = self._graphs = 0  # the depth within an element whose content is free
        self._text, content = text, text.content.lstrip()
        self._skipped = text.line_at(len(text.content) - len(content)) - 1
        parser = self._parser = expat.ParserCreate()
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.CharacterDataHandler = self._gather
        # Entities can expand without bound, or name other files.
        parser.EntityDeclHandler = parser.SkippedEntityHandler = self._refuse_entity
        try:
            parser.Parse(content, True)
        except expat.ExpatError as error:
            self._refuse(f"not valid GraphML: {expat.ErrorString(error.code)}")
        if not self._graphs:
            self._refuse("not valid GraphML: there is no graph")

    def column(self, name: str) -> list[Any]:
        values, default = self.values[name], self._defaults.get(name)
        return [values.get(vertex, default) for vertex in range(len(self.numbers))]

    def _refuse(self, cause: str) -> NoReturn:
        raise self._text.error(self._skipped + self._parser.CurrentLineNumber, cause) from None

    def _refuse_entity(self, *_: Any) -> None:
        self._refuse("XML entities are not read; remove them")

    def _gather(self, characters: str) -> None:
        if self._foreign == 1:
            self._characters.append(characters)

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        if self._foreign:
            self._foreign += 1
            return
        tag = tag.rpartition(":")[2]
        state: Any = None
        parent, inherited = self._open[-1] if self._open else ("", False)
        if tag in _NOT_READ:
            self._refuse(f"{_NOT_READ[tag]} are not read")
        if tag in ("node", "edge") and parent != "graph":
            self._refuse(f"not valid GraphML: <{tag}> is outside a graph")
        if tag == "node":
            self.declared.add(state := self._vertex(tag, attributes, "id"))
        elif tag == "edge":
            directed = self._choice(attributes, "directed", _BOOLEAN, inherited)
            self.ends[directed].extend(
                [self._vertex(tag, attributes, end) for end in ("source", "target")]
            )
        elif tag == "graph":
            state = self._choice(attributes, "edgedefault", _DIRECTED, self.outer_directed)
            if parent == "graphml":
                self.outer_directed, self._graphs = state, self._graphs + 1
            if self._graphs > 1:
                self._refuse("several graphs; GraphML is read with one only")
        elif tag == "key":
            self._keys[attributes.get("id", "")] = state = attributes
        elif tag != "graphml":
            key = attributes.get("key", "")
            state = inherited if parent == "key" else self._keys.get(key, {"id": key})
            self._foreign, self._characters = 1, []
        self._open.append((tag, state))

    def _end(self, _: str) -> None:
        self._foreign -= bool(self._foreign)
        if self._foreign:
            return
        tag, key = self._open.pop()
        if tag not in ("data", "default") or not self._open:
            return
        (parent, owner), name = self._open[-1], key.get("attr.name", key.get("id"))
        if parent == "edge":
            self.edge_keys.update([name] * ("yfiles.type" not in key))
        elif parent == "key" and key.get("for", "all") in ("node", "all"):
            self._defaults[name] = self._value(key)
        elif parent in ("node", "graph"):
            self.values[name][owner if parent == "node" else -1] = self._value(key)

    def _value(self, key: dict[str, str]) -> Any:
        value = "".join(self._characters)
        if key.get("attr.type", "string") == "string":
            return value
        for number in (int, float):
            with suppress(ValueError):
                return number(value)
        return value.strip()

    def _vertex(self, tag: str, attributes: dict[str, str], name: str) -> int:
        if name not in attributes:
            self._refuse(f"not valid GraphML: <{tag}> has no {name}")
        return self.numbers.setdefault(attributes[name], len(self.numbers))

    def _choice(
        self, attributes: dict[str, str], name: str, choices: dict[str, bool], default: bool
    ) -> bool:
        if name not in attributes:
            return default
        if (value := attributes[name].strip().lower()) not in choices:
            self._refuse(f"not valid GraphML: {name} is {quote(value)}")
        return choices[value]
