"""`cliquefold datasets`"""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from cliquefold.cli.shared.output import Json, to_json
from cliquefold.cli.shared.terminal import printable, say

if TYPE_CHECKING:
    from cliquefold.generators.datasets import Dataset
    from cliquefold.kernels.graphs import Representation

_Row = dict[str, Any]


def datasets(
    names: Annotated[
        list[str] | None,
        typer.Argument(metavar="[NAME]...", help="Datasets to fetch and check, all, or large."),
    ] = None,
    local: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="A folder of local copies. [default: $CLIQUEFOLD_DATA]"),
    ] = None,
    as_json: Json = False,
) -> None:
    """List the named graphs with their credits, or fetch some.

    A NAME is one from the list, or suitesparse:Group/Name, snap:name, konect:name, law:name
    or netrepo:category/name.

    Example: cliquefold datasets jazz snap:ca-GrQc
    """
    from cliquefold.generators.datasets import UnavailableError

    rows, failures = _fetch(names, local) if names else (_list(local), [])
    if as_json:
        print(to_json(rows))
    elif rows:
        _print_table(rows)
    if failures:
        raise UnavailableError(". ".join(failures))


def _list(local: Path | None) -> list[_Row]:
    from cliquefold.generators.datasets import CATALOGUE, find_dataset
    from cliquefold.generators.datasets.bundled import BUNDLED, bundled_graph

    bundled = [_row(find_dataset(name), local, bundled_graph(name)) for name in BUNDLED]
    return [*(_row(dataset, local) for dataset in CATALOGUE.values()), *bundled]


def _fetch(names: list[str], local: Path | None) -> tuple[list[_Row], list[str]]:
    """One dataset that cannot be had does not stop the others."""
    from cliquefold.generators import datasets as catalogue

    named = [catalogue.find_dataset(name) for name in names if name.lower() not in catalogue.GROUPS]
    everything = [each for name in names for each in catalogue.GROUPS.get(name.lower(), [])]
    rows, failures = [], []
    for dataset in dict.fromkeys([*named, *everything]):
        try:
            graph = catalogue.fetch_graph(dataset.name, progress=True, local=local)
        except catalogue.UnavailableError as error:
            if dataset.address or dataset in named:
                failures.append(str(error))
            else:
                say(f"skipped {error}")
        else:
            rows.append(_row(dataset, local, graph))
    return rows, failures


def _row(dataset: "Dataset", local: Path | None, graph: "Representation | None" = None) -> _Row:
    from cliquefold.generators.datasets import availability

    rows, cols = (graph or dataset).shape or (None, None)
    return {
        "name": dataset.name,
        "kind": (graph or dataset).kind,
        "rows": rows,
        "cols": cols,
        "arcs": graph.n_arcs if graph else dataset.arcs,
        "status": availability(dataset, local),
        "credit": dataset.credit,
        "licence": dataset.licence,
        "origin": dataset.origin,
        "file": dataset.file,
    }


def _print_table(rows: list[_Row]) -> None:
    width = max(len("name"), *(len(row["name"]) for row in rows))
    line = f"{{name:<{width}}}  {{kind:<10}} {{rows:>8}} {{cols:>8}} {{arcs:>11}}  {{status}}"
    print(line.format_map({heading: heading for heading in rows[0]}))
    for row in rows:
        print(printable(line.format_map(row)))
    print("\nCredits")
    for row in rows:
        print(printable(f"{row['name']:<{width}}  {row['credit']} [{row['licence']}]"))
