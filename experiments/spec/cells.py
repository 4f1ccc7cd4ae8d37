"""A cell is one graph, one method and at most one workload. It gives one record."""

import hashlib
import json
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

Params = dict[str, Any]
Record = dict[str, Any]


def digest(*parts: object) -> str:
    """A short name for `parts` that is the same in every process."""
    return hashlib.sha256(json.dumps(parts, sort_keys=True).encode()).hexdigest()[:12]


def describe(name: str, params: Mapping[str, Any]) -> str:
    """`name` and its parameters on one line."""
    return " ".join([name, *(f"{k}={v}" for k, v in params.items() if v is not None)])


@dataclass(frozen=True)
class Source:
    """All that a worker needs to obtain a graph."""

    origin: str  # "family", "bundled", "dataset" or "file"
    name: str
    params: Params  # of a family; for a file, the keywords of `read_graph`
    extent: tuple[int, int, int]  # rows, columns and arcs; estimated for a family, 0 if unknown
    seed: int | None = None
    path: Path | None = None
    checksum: str | None = None
    needs_download: bool = False
    delivered: Path | None = None  # on a cluster's worker: the graph as the client sent it
    notes: tuple[str, ...] = ()  # what was assumed in reading it
    guess: str | None = None  # where it could be read in two ways
    projection: Params = field(default_factory=dict)  # "project" and "drop_isolated", if set
    cover_bytes: int = 0  # if the graph comes as a clique cover

    @property
    def recorded_params(self) -> Params:
        """As records and keys have them: a file's kind, and its other keywords as one text."""
        if self.origin != "file":
            return self.params | self.projection
        others = " ".join(f"{k}={v!r}" for k, v in sorted(self.params.items()) if k != "kind")
        named = {"kind": self.params.get("kind"), "reading": others, **self.projection}
        return {k: v for k, v in named.items() if v}

    @cached_property
    def key(self) -> str:
        return digest(self.origin, self.name, self.recorded_params, self.seed, self.checksum)

    def __str__(self) -> str:
        return describe(self.name, {**self.recorded_params, "seed": self.seed})


@dataclass(frozen=True)
class Plugin:
    """A user's method or workload. `folder` and `sources` are empty for an installed module."""

    module: str
    function: str
    checksum: str
    defaults: Params
    folder: Path | None
    sources: dict[str, bytes] = field(repr=False)  # by path within `folder`


@dataclass(frozen=True)
class Settings:
    """How a sweep measures. The field names are spec keys."""

    input: str = "csr"
    trace: bool = False
    rivals: bool = True
    peers: bool = True
    whole_job: bool = False
    budget: float = 0.2
    samples: int = 7
    least_samples: int = 1  # of a query, whatever the budget
    time_limit: float = 600.0
    peer_time_limit: float = 5.0
    memory_limit: float | None = None  # GiB
    threads: int | None = None  # at most


@dataclass(frozen=True)
class Cell:
    sweep: str
    source: Source
    method: str
    label: str
    params: Params
    workload: str | None = None
    settings: Settings = field(default_factory=Settings)
    plugin: Plugin | None = None  # of the method
    own_workload: Plugin | None = None

    @property
    def plugins(self) -> list[Plugin]:
        return [each for each in (self.plugin, self.own_workload) if each]

    @cached_property
    def compression_key(self) -> str:
        """Equal for cells that can share one compressed graph."""
        code = [self.plugin.checksum] if self.plugin else []
        threads = [self.settings.threads] if self.settings.threads else []
        how = self.settings.input, *code, *threads
        return digest(self.source.key, self.method, self.params, *how)

    @cached_property
    def key(self) -> str:
        """Limits and budgets are left out, so that raising one keeps the finished cells."""
        contents = (self.settings.trace, self.settings.rivals, self.settings.peers)
        code = [self.own_workload.checksum] if self.own_workload else []
        code += ["whole job"] * self.settings.whole_job
        return digest(self.sweep, self.compression_key, self.label, self.workload, contents, *code)

    def identity(self) -> Record:
        """The part of a record that is known before anything runs."""
        return {
            "cell": self.key,
            "sweep": self.sweep,
            "origin": self.source.origin,
            "graph": self.source.name,
            "graph_params": self.source.recorded_params,
            "seed": self.source.seed,
            "checksum": self.source.checksum,
            **({"guess": self.source.guess} if self.source.guess else {}),
            "method": self.method,
            **({"method_checksum": self.plugin.checksum} if self.plugin else {}),
            "label": self.label,
            "params": self.params,
            "input": self.settings.input,
            "workload": self.workload,
            **({"workload_checksum": self.own_workload.checksum} if self.own_workload else {}),
        }

    def __str__(self) -> str:
        parts = (str(self.source), describe(self.label, self.params), self.workload)
        return " | ".join(part for part in parts if part)


def batch_by_graph(cells: Iterable[Cell]) -> list[list[Cell]]:
    """One list per graph, in which cells that share a compression are neighbours."""
    graphs: dict[str, dict[str, list[Cell]]] = {}
    for cell in cells:
        graphs.setdefault(cell.source.key, {}).setdefault(cell.compression_key, []).append(cell)
    return [[cell for group in groups.values() for cell in group] for groups in graphs.values()]
