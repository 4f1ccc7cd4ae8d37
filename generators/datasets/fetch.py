"""Get a dataset's graph: from a local copy, else from the cache, else from its collection."""

import os
import tempfile
from pathlib import Path
from typing import Any

import platformdirs

from cliquefold.generators.adapters.matrices import with_kind
from cliquefold.generators.datasets.addresses import Address
from cliquefold.generators.datasets.bundled import BUNDLED, bundled_graph
from cliquefold.generators.datasets.catalogue import Dataset, find_dataset
from cliquefold.generators.datasets.download import UnavailableError, download_archive, is_offline
from cliquefold.generators.files import read_graph
from cliquefold.generators.files.arcs import choice
from cliquefold.kernels.errors import FormatError, ParameterError, TooLargeError
from cliquefold.kernels.graphs import KINDS, CliqueCover, Graph, project

Folder = str | os.PathLike[str] | None


def fetch_graph(
    name: str,
    kind: str | None = None,
    *,
    progress: bool = False,
    local: Folder = None,
    download: bool = True,
) -> Graph | CliqueCover:
    """The `Graph` of a dataset, with its credit in `provenance`.

    A projection comes as a `CliqueCover`, and with `kind="bipartite"` as its groups.

    Parameters
    ----------
    name : str
        A catalogue or bundled graph, `suitesparse:Group/Name`, `snap:name`, `konect:name`,
        `law:name` or `netrepo:category/name`.
    kind : {"directed", "undirected", "bipartite"}, optional
        In place of its own.
    progress : bool
        Show a download on stderr.
    local : path, optional
        A folder of local copies, in place of `CLIQUEFOLD_DATA`.
    download : bool
        False allows only a local or a cached copy.

    Raises
    ------
    CliquefoldError
        The name is unknown, a local copy is broken, or no sound copy can be had.

    Examples
    --------
    >>> cf.fetch_graph("karate-club").n_arcs
    156
    """
    dataset = find_dataset(name)
    kind = choice("kind", kind, KINDS)
    if dataset.name in BUNDLED:
        return with_kind(bundled_graph(dataset.name), kind)
    if path := _local_copy(dataset, local):
        graph = _read_checked(dataset, path)
    elif dataset.address is None:
        raise UnavailableError(
            f"{dataset.name}: local copy only; put {dataset.file} in the folder CLIQUEFOLD_DATA"
        )
    else:
        path = _cache_file(dataset.address)
        cached = _read_cached(dataset, path)
        graph = cached or _download(dataset, dataset.address, download, progress)
    if kind not in (None, graph.kind):
        projected = dataset.project and kind != "bipartite"
        graph = with_kind(graph.decompress(), kind) if projected else _read(dataset, path, kind)
    graph.provenance.update(dataset=dataset.name, credit=dataset.credit, licence=dataset.licence)
    return graph


def availability(dataset: Dataset, local: Folder = None) -> str:
    """Where the graph would come from. No file is read."""
    if dataset.name in BUNDLED:
        return "bundled"
    if _local_copy(dataset, local):
        return "local"
    if dataset.address is None:
        return "local copy only"
    return "cached" if _cache_file(dataset.address).is_file() else "download"


def _local_copy(dataset: Dataset, local: Folder) -> Path | None:
    if not (chosen := local or os.environ.get("CLIQUEFOLD_DATA")):
        return None
    if not (folder := Path(chosen).expanduser()).is_dir():
        raise ParameterError(f"there is no folder of local copies at {folder}")
    names = [dataset.file] if dataset.file else []
    if address := dataset.address:
        names += [str(address.cache_path), address.archive_name, *address.unpacked_names]
    if dataset.format:  # its copy has a name, train.txt, that other graphs have too
        del names[2:]
    for pattern in (*names, *(f"*/{name}" for name in names)):
        # KONECT's out.a_b may be another graph's, so a pattern must leave no choice.
        found = sorted(path for path in folder.glob(pattern) if path.is_file())
        if len({path.name for path in found}) == 1:
            return found[0]
    return None


def _cache_file(address: Address) -> Path:
    root = os.environ.get("CLIQUEFOLD_CACHE") or platformdirs.user_cache_path("cliquefold")
    return Path(root, "datasets", address.cache_path)


def _read_cached(dataset: Dataset, path: Path) -> Graph | None:
    """None for a damaged file too, which a download then replaces."""
    try:
        return _read_checked(dataset, path) if path.is_file() else None
    except FormatError:
        return None


def _download(dataset: Dataset, address: Address, allowed: bool, progress: bool) -> Graph:
    path = _cache_file(address)
    try:
        if not allowed or is_offline():
            why = "CLIQUEFOLD_OFFLINE forbids a download" if allowed else "downloads are off"
            copy = "the cached copy is damaged" if path.is_file() else "no local or cached copy"
            raise UnavailableError(f"{copy}, and {why}")
        path.parent.mkdir(parents=True, exist_ok=True)
        # The file takes its place in one step, and only once it has given the right graph.
        with tempfile.TemporaryDirectory(prefix=".partial-", dir=path.parent) as staging:
            for name in address.file_names:
                download_archive(address, Path(staging, name), progress)
            graph = _read_checked(dataset, Path(staging, path.name))
            for name in address.file_names:
                Path(staging, name).replace(path.with_name(name))
        return graph
    except UnavailableError as error:
        cause = str(error)
    except (FormatError, TooLargeError) as error:
        cause = f"the download was discarded: {error}"
    except OSError as error:
        cause = f"cannot write to the cache ({error.strerror}); CLIQUEFOLD_CACHE moves it"
    raise UnavailableError(f"{dataset.name}: {cause}")


def _read_checked(dataset: Dataset, path: Path) -> Any:
    """Collections repack their files, so the graph is checked. Only a fixed copy has a hash."""
    try:
        graph: Any = _read(dataset, path, None if dataset.project else dataset.kind)
        if dataset.project:
            graph = project(graph, dataset.project, dataset.drop_isolated)
        if dataset.numbered and dataset.shape:
            ends = graph.labels[0][graph.tails()], graph.labels[1][graph.indices]
            graph = Graph.from_arcs(*ends, dataset.shape, graph.kind, None, graph.provenance)
    except ParameterError as error:  # the arguments are ours, so the fault is the file's
        raise FormatError(str(error)) from None
    if dataset.shape and (graph.shape, graph.n_arcs) != (dataset.shape, dataset.arcs):
        raise FormatError(
            f"{path.name} is {graph.shape[0]} x {graph.shape[1]} with {graph.n_arcs} arcs, but "
            f"{dataset.name} is {dataset.shape[0]} x {dataset.shape[1]} with {dataset.arcs}"
        )
    return graph


def _read(dataset: Dataset, path: Path, kind: str | None) -> Graph:
    address = dataset.address
    member = address.member if address and path.name == address.archive_name else None
    try:
        format = "webgraph" if address and address.collection.beside else dataset.format
        return read_graph(path, kind, member=member, format=format)
    except (FormatError, ParameterError, TooLargeError) as error:
        # The message may go into a record, which names no folder of this machine.
        raise type(error)(str(error).replace(f"{path.parent}{os.sep}", "")) from None
