"""Check the graphs that a spec names, and load them in a worker."""

import hashlib
import inspect
import pickle
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from cliquefold.experiments.spec.cells import Params, Source
from cliquefold.generators.datasets import GROUPS, UnavailableError, fetch_graph, find_dataset
from cliquefold.generators.datasets.bundled import BUNDLED, bundled_graph
from cliquefold.generators.files import read_graph
from cliquefold.generators.files.reader import companions_of
from cliquefold.generators.random_graphs.families import find_family
from cliquefold.kernels.errors import FormatError, ParameterError, unknown_name
from cliquefold.kernels.graphs import Representation
from cliquefold.kernels.graphs.projection import project
from cliquefold.kernels.memory import available_memory

READING_KEYS = tuple(inspect.signature(read_graph).parameters)[1:]
_PROCESS_BYTES = 300 << 20  # Python, NumPy and LLVM
_PLAIN_COPIES = 6
_COVER_COPIES = 8  # the cover and its twin, each with the plan of its products


def family_source(name: str, params: Params, seed: int) -> Source:
    family = find_family(name)
    family.check(params)
    rows, cols, arcs = family.estimate(params)
    return Source("family", family.name, params, (int(rows), int(cols), int(arcs)), seed)


def warm_up_source(kind: str) -> Source:
    """Tiny, but dense enough that k > 1, so that methods do not return before their kernels run."""
    return family_source("gnp", {"n": 64, "p": 0.95, "kind": kind}, seed=0)


def bundled_source(name: str) -> Source:
    if name not in BUNDLED:
        raise unknown_name("bundled graph", name, BUNDLED)
    return Source("bundled", name, {}, _extent(bundled_graph(name)))


def dataset_sources(name: str) -> list[Source]:
    """One dataset; or a group of the catalogue; or "local", those of "all" that are at hand."""
    if (group := name.strip().lower()) == "local":
        return [source for source in dataset_sources("all") if not source.needs_download]
    names = [dataset.name for dataset in GROUPS[group]] if group in GROUPS else [name]
    return list(map(_dataset_source, names))


def _dataset_source(name: str) -> Source:
    """Reads a copy that is at hand, so that a wrong one is refused before any work starts."""
    dataset = find_dataset(name)
    if dataset.name in BUNDLED:
        return bundled_source(dataset.name)
    try:
        graph = fetch_graph(dataset.name, download=False)
    except UnavailableError:
        rows, cols = dataset.shape or (0, 0)
        extent = rows, cols, dataset.arcs or 0
        return Source("dataset", dataset.name, {}, extent, needs_download=True)
    return Source("dataset", dataset.name, {}, _extent(graph), cover_bytes=_cover_bytes(graph))


def download_datasets(sources: Iterable[Source]) -> dict[str, str]:
    """Fetch what is missing. Returns the reason for each source that cannot be had, by its key."""
    reasons = {}
    for source in filter(lambda source: source.needs_download, sources):
        try:
            fetch_graph(source.name, progress=True)
        except UnavailableError as error:
            reasons[source.key] = str(error)
    return reasons


def file_source(path: Path, reading: Params) -> Source:
    """Reads the whole file, so that a broken one is refused before any work starts."""
    graph = read_graph(path, **reading)
    return Source(
        "file",
        path.name,
        reading,
        _extent(graph),
        path=path.resolve(),
        checksum=_checksum(path),
        notes=tuple(graph.provenance["notes"]),
        guess="; ".join(graph.provenance.get("guesses", ())) or None,
    )


def projected_source(source: Source, projection: Params) -> Source:
    """Projects a graph that is at hand, so that a wrong kind is refused before any work starts."""
    if not projection:
        return source
    source = replace(source, projection=projection)
    if source.needs_download or (source.origin == "family" and "kind" in source.params):
        return _estimated_projection(source)
    try:
        cover = load_graph(source)
    except ParameterError as error:
        raise ParameterError(f"{source.name}: {error}") from None
    return replace(source, extent=_extent(cover), cover_bytes=cover.nbytes)


def _estimated_projection(source: Source) -> Source:
    """As if all groups had one size."""
    if (kind := source.params.get("kind", "bipartite")) != "bipartite":
        raise ParameterError(f"{source.name}: project needs kind = 'bipartite', not {kind!r}")
    rows, cols, arcs = source.extent
    n, groups = (rows, cols) if source.projection["project"] == "rows" else (cols, rows)
    extent = n, n, min(n * n, arcs * arcs // max(1, groups))
    return replace(source, extent=extent, cover_bytes=8 * (arcs + rows + cols + 2))


def load_graph(source: Source) -> Representation:
    if source.delivered is not None:
        return pickle.loads(source.delivered.read_bytes())
    graph, how = _read(source), source.projection
    return project(graph, how["project"], "drop_isolated" in how) if how else graph


def _read(source: Source) -> Representation:
    if source.path is not None:
        if _checksum(source.path) != source.checksum:
            raise FormatError(f"{source.name} has changed since the run began")
        return read_graph(source.path, **source.params)
    if source.origin != "family":
        return fetch_graph(source.name, source.params.get("kind"), download=source.needs_download)
    assert source.seed is not None
    return find_family(source.name).build(seed=source.seed, **source.params)


def is_dense(rows: int, cols: int, arcs: int) -> bool:
    """Whether the bit matrix is smaller than the CSR."""
    return rows * cols < 32 * arcs


def plain_bytes(rows: int, arcs: int) -> int:
    return 4 * arcs + 8 * (rows + 1)


def has_room_to_expand(rows: int, arcs: int, max_bytes: float) -> bool:
    """Whether a worker can hold a cover's plain graph, and sort and compress it."""
    return _PROCESS_BYTES + _PLAIN_COPIES * plain_bytes(rows, arcs) <= max_bytes


def estimate_memory(source: Source, memory_limit: float | None = None) -> int:
    """Bytes a worker needs: the CSR, a result as large, and three bit matrices if dense.

    A cover counts too, and alone if its plain graph does not fit in `memory_limit` GiB.
    """
    rows, cols, arcs = source.extent
    base = _PROCESS_BYTES + _COVER_COPIES * source.cover_bytes
    if source.cover_bytes:
        room = memory_limit * 2**30 if memory_limit else available_memory()
        if not has_room_to_expand(rows, arcs, room):
            return base
    csr = plain_bytes(rows, arcs)
    bits = rows * cols // 8 if is_dense(rows, cols, arcs) else 0
    return base + 2 * csr + 3 * bits


def _extent(graph: Representation) -> tuple[int, int, int]:
    return int(graph.shape[0]), int(graph.shape[1]), int(graph.n_arcs)


def _cover_bytes(graph: Representation) -> int:
    return graph.nbytes if graph.may_outgrow_memory else 0


def _checksum(path: Path) -> str:
    digest = hashlib.sha256()
    if not path.is_dir():
        with path.open("rb") as file:
            digest = hashlib.file_digest(file, "sha256")
    for companion in companions_of(path):
        digest.update(companion.read_bytes())
    return digest.hexdigest()[:16]
