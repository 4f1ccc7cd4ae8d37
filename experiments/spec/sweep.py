"""Expand one sweep of a spec into its cells."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from cliquefold.experiments.spec.cells import Cell, Params, Plugin, Source
from cliquefold.experiments.spec.plugins import Plugins, names_plugin
from cliquefold.experiments.spec.projections import PROJECTION_KEYS, read_projections
from cliquefold.experiments.spec.sources import (
    READING_KEYS,
    bundled_source,
    dataset_sources,
    family_source,
    projected_source,
)
from cliquefold.experiments.spec.values import (
    SETTING_KEYS,
    as_list,
    grid,
    lower_keys,
    name_of,
    read_settings,
    refuse_too_many,
    refuse_unknown,
    typed,
)
from cliquefold.generators.datasets.bundled import BUNDLED
from cliquefold.generators.random_graphs.families import FAMILIES, Family, find_family
from cliquefold.kernels.algorithms.workloads import find_algorithm
from cliquefold.kernels.checks import one_of
from cliquefold.kernels.compress.methods import METHODS, find_method
from cliquefold.kernels.errors import ParameterError
from cliquefold.kernels.graphs import KINDS

OpenFile = Callable[[Path, Params], Source]

_LIST_KEYS = ("methods", "workloads", "family", "files", "bundled", "datasets", "seed")
# A user's method that has a parameter of one of these names keeps it.
_YIELDING_KEYS = {"threads", "least_samples", "whole_job"}
_DEFAULT_FAMILY = "gnp"
_DEFAULT_WORKLOAD = "matching"


def sweep_keys() -> list[str]:
    """Every key that a sweep can hold."""
    tables = [entry.defaults for table in (FAMILIES, METHODS) for entry in table.values()]
    parameters = [key for table in tables for key in table]
    return [*_LIST_KEYS, *SETTING_KEYS, *PROJECTION_KEYS, *parameters]


def plugin_keys(table: Mapping[str, Any], plugins: Plugins) -> list[str]:
    """The keys that the users' methods in `table` add."""
    names = [_split_entry(entry, "method")[0] for entry in as_list(table.get("methods", []))]
    found = [plugins.find(name) for name in names if names_plugin(name)]
    return [key.lower() for plugin in found for key in plugin.defaults]


class Sweep:
    """A sweep's own keys over the spec's. `used` collects the keys that had an effect."""

    def __init__(
        self,
        name: str,
        own: Mapping[str, Any],
        inherited: Mapping[str, Any],
        open_file: OpenFile,
        plugins: Plugins,
    ) -> None:
        self.name = name
        self.used = {*_LIST_KEYS, *SETTING_KEYS}
        self._own = own
        self._table = {**inherited, **own}
        self._open_file = open_file
        self._plugins = plugins

    def cells(self) -> list[Cell]:
        theirs = _YIELDING_KEYS.intersection(plugin_keys(self._table, self._plugins))
        settings = read_settings({k: v for k, v in self._table.items() if k not in theirs})
        variants = list(self._variants())
        names = as_list(self._table.get("workloads", _DEFAULT_WORKLOAD))
        workloads = [self._workload(name) for name in names]
        seeds = self._seeds()
        sources = [*self._generated(seeds), *self._bundled(), *self._datasets(), *self._files()]
        if not sources:
            raise ParameterError("there is no graph; give family, files, bundled or datasets")
        refuse_too_many(len(sources) * len(variants) * max(1, len(workloads)))
        return [
            Cell(self.name, source, method, label, seeded, workload, settings, plugin, own)
            for source in sources
            for method, plugin, label, params, takes_seed in variants
            for seeded in (_seeded(params, source, seeds) if takes_seed else [params])
            for workload, own in workloads or [(None, None)]
        ]

    def _workload(self, name: Any) -> tuple[str | None, Plugin | None]:
        if not names_plugin(typed("workloads", name, str)):
            return find_algorithm(name_of("workloads", name)).name, None
        plugin = self._plugins.find(name, "workload")
        return f"{plugin.module}:{plugin.function}", plugin

    def _seeds(self) -> list[int]:
        seeds = [params["seed"] for params in grid({"seed": 1}, self._table)]
        if min(seeds) < 0:
            raise ParameterError(f"seed must not be negative, but is {min(seeds)}")
        return seeds

    def _grid(self, defaults: Mapping[str, Any], own: Mapping[str, Any]) -> list[Params]:
        self.used.update(defaults)
        shared = {key: value for key, value in self._table.items() if key != "seed"}
        return grid(defaults, {**shared, **own})

    def _variants(self) -> Iterator[tuple[str, Plugin | None, str, Params, bool]]:
        """Method, plug-in, label, parameters, and whether the method's seed follows the sweep's."""
        if not (entries := as_list(self._table.get("methods", []))):
            raise ParameterError(f"methods is missing or empty. Choices: {', '.join(METHODS)}")
        for entry in entries:
            name, own = _split_entry(entry, "method")
            if names_plugin(name):
                yield from self._plugin_variants(name, own)
                continue
            method = find_method(name.lower())
            refuse_unknown(own, [*method.defaults, "label"], f"{method.name} parameter")
            label = typed("label", own.get("label", method.name), str)
            for params in self._grid(method.defaults, own):
                method.check(params)
                yield method.name, None, label, params, "seed" in params and "seed" not in own

    def _plugin_variants(
        self, name: str, own: dict[str, Any]
    ) -> Iterator[tuple[str, Plugin, str, Params, bool]]:
        plugin = self._plugins.find(name)
        name = name if ".py:" not in name else f"{plugin.module}:{plugin.function}"  # no paths
        label = typed("label", own.pop("label", name), str)
        keys = [key.lower() for key in plugin.defaults]
        refuse_unknown(own, [*keys, "label"], f"{name} parameter")
        # A key that already means something to this sweep keeps that meaning alone.
        taken = {*_LIST_KEYS, *SETTING_KEYS, "kind"} - _YIELDING_KEYS
        taken.update(key for family, _ in self._families() for key in family.defaults)
        shared = {key: self._table[key] for key in keys if key in self._table and key not in taken}
        self.used.update(shared)
        for params in grid(plugin.defaults, shared | own, keep_case=True):
            yield name, plugin, label, params, "seed" in params and "seed" not in own

    def _families(self) -> Iterator[tuple[Family, dict[str, Any]]]:
        names_graphs = any(self._table.get(key) for key in ("files", "bundled", "datasets"))
        sizes_graphs = (FAMILIES[_DEFAULT_FAMILY].defaults.keys() - {"kind"}) & self._own.keys()
        implied = [_DEFAULT_FAMILY] if sizes_graphs or not names_graphs else []
        for entry in as_list(self._table.get("family", implied)):
            name, own = _split_entry(entry, "family")
            yield find_family(name.lower()), own

    def _generated(self, seeds: list[int]) -> Iterator[Source]:
        for family, own in self._families():
            refuse_unknown(own, [*family.defaults, *PROJECTION_KEYS], f"{family.name} parameter")
            combinations = self._grid(family.defaults, own)
            refuse_too_many(len(combinations) * len(seeds))
            for params in combinations:
                for seed in seeds:
                    yield from self._projected(family_source(family.name, params, seed), own)

    def _bundled(self) -> Iterator[Source]:
        for entry in as_list(self._table.get("bundled", [])):
            name, own = _split_named(entry, "bundled")
            for each in BUNDLED if (name := name_of("bundled", name)) == "all" else [name]:
                yield from self._named(bundled_source(each), own)

    def _datasets(self) -> Iterator[Source]:
        for entry in as_list(self._table.get("datasets", [])):
            name, own = _split_named(entry, "datasets")
            for source in dataset_sources(name):  # a collection minds case
                yield from self._named(source, own)

    def _named(self, source: Source, own: Mapping[str, Any]) -> list[Source]:
        if "kind" in own:
            one_of(KINDS)("kind", kind := name_of("kind", own["kind"]))
            source = replace(source, params={"kind": kind})
        return self._projected(source, own)

    def _projected(self, source: Source, own: Mapping[str, Any]) -> list[Source]:
        # A user's method that has a parameter of the same name keeps it.
        keys = set(PROJECTION_KEYS) - set(plugin_keys(self._table, self._plugins))
        given = {key: self._table[key] for key in keys if key in self._table}
        projections = read_projections(given, own)
        self.used.update(keys if any(projections) else ["project"])
        return [projected_source(source, projection) for projection in projections]

    def _files(self) -> Iterator[Source]:
        for entry in as_list(self._table.get("files", [])):
            path, own = _split_entry(entry, "path")
            refuse_unknown(own, [*READING_KEYS, *PROJECTION_KEYS], "file key")
            reading = {key: value for key, value in own.items() if key in READING_KEYS}
            for params in self._grid({"kind": None}, own):
                yield from self._projected(self._open_file(Path(path), reading | params), own)


def _split_entry(entry: Any, name_key: str) -> tuple[str, dict[str, Any]]:
    """The name and the other keys of a list entry, which is a name or a table."""
    own = lower_keys(entry, "an entry") if isinstance(entry, dict) else {name_key: entry}
    if name_key not in own:
        raise ParameterError(f"the entry {entry!r} has no {name_key!r} key")
    return typed(name_key, own.pop(name_key), str), own


def _split_named(entry: Any, list_key: str) -> tuple[str, dict[str, Any]]:
    """An entry of `bundled` or `datasets`."""
    if not isinstance(entry, dict):
        return typed(list_key, entry, str), {}
    name, own = _split_entry(entry, "name")
    refuse_unknown(own, ["kind", *PROJECTION_KEYS], f"{list_key} key")
    return name, own


def _seeded(params: Params, source: Source, seeds: list[int]) -> list[Params]:
    """A random method takes a random graph's seed, and every seed on a fixed graph."""
    return [{**params, "seed": seed} for seed in (seeds if source.seed is None else [source.seed])]
