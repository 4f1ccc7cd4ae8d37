"""Read a TOML spec into cells. Everything a user can get wrong is refused here."""

import tomllib
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from cliquefold.experiments.spec.cells import Cell, Params, Source
from cliquefold.experiments.spec.cluster import Slurm, read_cluster
from cliquefold.experiments.spec.plugins import Plugins
from cliquefold.experiments.spec.sources import file_source
from cliquefold.experiments.spec.sweep import Sweep, plugin_keys, sweep_keys
from cliquefold.experiments.spec.values import as_list, lower_keys, refuse_unknown, typed
from cliquefold.generators.files.text import read_text
from cliquefold.kernels.errors import FormatError, ParameterError

SHIPPED_SPECS = Path(__file__).parents[1] / "specs"


@dataclass(frozen=True)
class Spec:
    title: str
    cells: list[Cell]
    cluster: Slurm | None = None
    is_part: bool = False  # of the spec of this title, whose other records then stay current


def load_spec(
    path: Path,
    extra_files: Mapping[str, Sequence[Any]] | None = None,
    sweeps: set[str] | None = None,
) -> Spec:
    """The spec at `path`. `extra_files` adds entries to the `files` of the sweeps it names.

    With `sweeps`, only those are read.
    """
    try:
        document = tomllib.loads(read_text(path))
    except tomllib.TOMLDecodeError as error:
        raise FormatError(f"{path} is not valid TOML: {error}") from None
    if sweeps is not None:
        document["sweeps"] = {
            name: own for name, own in document["sweeps"].items() if name in sweeps
        }
    try:
        return _expand(lower_keys(document, "the spec"), path, extra_files or {}, sweeps is None)
    except ParameterError as error:
        raise ParameterError(f"{path.name}: {error}") from None


def _expand(
    top: dict[str, Any], path: Path, extra_files: Mapping[str, Sequence[Any]], whole: bool
) -> Spec:
    title = typed("title", top.pop("title", path.stem), str)
    named = lower_keys(top.pop("sweeps", {}), "sweeps")
    cluster = read_cluster(top.pop("cluster")) if "cluster" in top else None
    plugins = Plugins(path.parent)
    keys = [*sweep_keys(), *plugin_keys(top, plugins)]
    for name, table in named.items():
        keys += plugin_keys(lower_keys(table, f"sweep {name!r}"), plugins)
    refuse_unknown(top, ["title", "sweeps", "cluster", *keys], "key")
    tables, inherited = (named, top) if named else ({"main": top}, {})
    files = _Files(path.parent)
    cells: dict[str, Cell] = {}
    used: set[str] = set()
    for name, table in tables.items():
        try:
            own = lower_keys(table, "a sweep")
            refuse_unknown(own, keys, "key")
            if extra := extra_files.get(name):
                own["files"] = [*as_list(own.get("files", inherited.get("files", []))), *extra]
            sweep = Sweep(name, own, inherited, files.open, plugins)
            cells.update((cell.key, cell) for cell in sweep.cells())
            _refuse_unused(own, sweep.used)
        except ParameterError as error:
            raise ParameterError(f"sweep {name!r}: {error}" if named else str(error)) from None
        used |= sweep.used
    _refuse_unused(inherited if whole else (), used)
    return Spec(title, list(cells.values()), cluster)


def _refuse_unused(keys: Iterable[str], used: set[str]) -> None:
    for key in keys:
        if key == "drop_isolated" and key not in used:
            raise ParameterError("drop_isolated needs project")
        if key not in used:
            raise ParameterError(f"{key} is a parameter of none of the chosen families and methods")


class _Files:
    """Reads each file of a spec once, and tells apart different files of one name."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._sources: dict[tuple[Path, str], Source] = {}
        self._checksums: dict[str, str | None] = {}

    def open(self, path: Path, reading: Params) -> Source:
        path = self._folder / path.expanduser()
        if (key := (path, repr(reading))) not in self._sources:
            source = file_source(path, reading)
            if self._checksums.setdefault(source.name, source.checksum) != source.checksum:
                source = replace(source, name=f"{source.name} ({source.checksum!s:.6})")
            self._sources[key] = source
        return self._sources[key]
