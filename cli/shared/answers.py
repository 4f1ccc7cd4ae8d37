"""Put a user's question to an algorithm, and write its answer in the graph's own labels."""

import csv
import io
from collections.abc import Mapping
from typing import IO, Any

from cliquefold.cli.shared.output import to_json
from cliquefold.cli.shared.vertices import Vertices, numbers_for
from cliquefold.generators.files.spreadsheet import as_text
from cliquefold.kernels.algorithms.entries.entry import Algorithm
from cliquefold.kernels.algorithms.entries.shapes import Answer, Named
from cliquefold.kernels.errors import ParameterError
from cliquefold.kernels.graphs import Representation


def check_flags(algorithm: Algorithm, flags: Mapping[str, Any]) -> None:
    for flag, option in algorithm.options.items():
        if option.needed and flag not in flags:
            raise ParameterError(f"{algorithm.name} needs --{flag}")
    for flag in flags:
        if flag not in algorithm.options:
            raise ParameterError(f"--{flag} does not apply to {algorithm.name}")


def answer(
    algorithm: Algorithm, graph: Representation, flags: Mapping[str, Any], encoding: str | None
) -> Answer:
    """With labels in its columns. `encoding` is that of the file of values."""
    vertices, arguments = Vertices(graph), {}
    for flag, value in flags.items():
        option = algorithm.options[flag]
        if flag in ("source", "target"):
            value = vertices.find(value)
        elif flag == "values":
            with_sides = vertices.bipartite and option.over == "vertices"
            default = None if option.needed else 0.0
            value = numbers_for(value, vertices.of(option.over), with_sides, default, encoding)
        arguments[option.parameter] = value
    found = algorithm.shape(algorithm.function, graph, **arguments)
    columns = {
        name: vertices.show(*column) if isinstance(column, Named) else column
        for name, column in found.columns.items()
    }
    return found._replace(columns=columns)


def write(found: Answer, file: IO[bytes], as_json: bool) -> None:
    text = io.TextIOWrapper(file, encoding="utf-8", newline="")
    rows = zip(*(column.tolist() for column in found.columns.values()), strict=True)
    if as_json:
        table = {"columns": list(found.columns), "rows": list(rows)} if found.columns else {}
        print(to_json(found.summary | table), file=text)
    elif found.columns:
        writer = csv.writer(text, lineterminator="\n")
        writer.writerow(found.columns)
        writer.writerows([as_text(c) if isinstance(c, str) else c for c in row] for row in rows)
    else:
        print(*map(to_json, found.summary.values()), file=text)
    text.detach().flush()
