"""Tiny cells that compile what a sweep needs. Unlike timed cells, they may share the machine."""

from collections.abc import Iterable
from dataclasses import replace

from cliquefold.experiments.spec.cells import Cell, Settings, Source
from cliquefold.experiments.spec.sources import family_source
from cliquefold.generators.random_graphs.families import FAMILIES


def rehearsals(cells: Iterable[Cell]) -> list[list[Cell]]:
    """A batch for each built-in method, then for each workload, as those share little code."""
    # Kernels that a graph never reaches stay uncompiled: methods need density to find hubs, and
    # matchers need a row that their greedy start leaves unmatched.
    dense = _tiny("gnp", n=64, p=0.95, kind="undirected")
    uneven = _tiny("overlapping-cliques", n=96, groups=12, members=16)
    methods: dict[str, dict[object, Cell]] = {}
    workloads: dict[str, dict[object, Cell]] = {}
    for cell in filter(lambda cell: cell.plugin is None, cells):
        how = cell.settings
        once = Settings(input=how.input, rivals=how.rivals, peers=False, samples=1)
        for source in (dense, uneven):
            tiny = replace(cell, source=source, settings=once)
            case = source.name, cell.label, how.input
            methods.setdefault(cell.method, {}).setdefault(case, replace(tiny, workload=None))
            if cell.workload:
                workloads.setdefault(cell.workload, {}).setdefault(case, tiny)
    return [list(batch.values()) for batch in (*methods.values(), *workloads.values())]


def _tiny(family: str, **params: object) -> Source:
    return family_source(family, {**FAMILIES[family].defaults, **params}, seed=0)
