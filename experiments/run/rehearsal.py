"""Tiny cells that compile what a sweep needs. Unlike timed cells, they may share the machine."""

from collections.abc import Iterable
from dataclasses import replace

from cliquefold.experiments.spec.cells import Cell, Settings
from cliquefold.experiments.spec.sources import family_source, warm_up_source


def rehearsals(cells: Iterable[Cell]) -> list[list[Cell]]:
    """A batch for each built-in method, then for each workload, as those share little code."""
    dense = warm_up_source("undirected")
    # A matcher's kernels run, and so compile, only if its greedy start leaves a row unmatched.
    uneven = family_source("overlapping-cliques", {"n": 96, "groups": 12, "members": 16}, seed=0)
    methods: dict[str, dict[object, Cell]] = {}
    workloads: dict[str, dict[object, Cell]] = {}
    for cell in filter(lambda cell: not cell.plugins, cells):
        how = cell.settings
        once = Settings(input=how.input, rivals=how.rivals, peers=False, samples=1)
        for source in (dense, uneven):
            tiny = replace(cell, source=source, settings=once)
            case = source.name, cell.label, how.input
            methods.setdefault(cell.method, {}).setdefault(case, replace(tiny, workload=None))
            if cell.workload:
                workloads.setdefault(cell.workload, {}).setdefault(case, tiny)
    return [list(batch.values()) for batch in (*methods.values(), *workloads.values())]
