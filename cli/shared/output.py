"""Where the everyday commands write, and how they describe a graph."""

import json
import math
import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from cliquefold.cli.shared.terminal import printable, say, with_flags
from cliquefold.kernels.errors import ParameterError

if TYPE_CHECKING:
    from cliquefold.kernels.graphs import Graph, Representation

Json = Annotated[bool, typer.Option("--json", help="Report as JSON.")]
Force = Annotated[bool, typer.Option("--force", help="Overwrite an existing file.")]
OutFile = Annotated[Path | None, typer.Option("--out", "-o", metavar="FILE", help="Write here.")]
OutArgument = Annotated[Path | None, typer.Argument(metavar="[FILE]", help="The same as --out.")]
Settings = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="NAME=VALUE", help="Any other parameter. Repeatable."),
]


def output_file(force: bool, *choices: Path | None, default: str = "") -> Path:
    """The one file to write, checked before any work is done."""
    given = [path for path in choices if path is not None]
    if len(given) > 1:
        raise ParameterError(f"there are two output files: {given[0]} and {given[1]}")
    path = given[0] if given else Path(default)
    if path.is_dir():
        raise ParameterError(f"{path} is a folder; name a file in it")
    if os.path.lexists(path) and not force:
        raise ParameterError(f"{path} exists; pass --force to overwrite it")
    if not path.parent.is_dir():
        raise ParameterError(f"the folder {path.parent} does not exist")
    return path


def parameters(settings: Iterable[str] | None, **flags: Any) -> dict[str, Any]:
    """The flags that were given, and each NAME=VALUE, whose value is JSON or else text."""
    result = {name: value for name, value in flags.items() if value is not None}
    for setting in settings or ():
        name, equals, text = setting.partition("=")
        if not equals:
            raise ParameterError(f"--set needs NAME=VALUE, not {setting!r}")
        try:
            result[name] = json.loads(text.lower())
        except ValueError:
            result[name] = text
    return result


def facts(graph: "Representation") -> dict[str, Any]:
    return {
        "kind": graph.kind,
        "rows": graph.shape[0],
        "cols": graph.shape[1],
        "arcs": graph.n_arcs,
        "representation": graph.name,
        "size": graph.size,
        **graph.counts,
        "bytes": graph.nbytes,
        "ratio": graph.ratio,
        **graph.provenance,
    }


def report(values: Mapping[str, Any], as_json: bool) -> None:
    if as_json:
        print(to_json(values))
        return
    shown = {
        name: value
        for name, value in values.items()
        if name not in ("notes", "guesses") and value != {}
    }
    for name, value in shown.items():
        print(printable(f"{name.replace('_', ' '):<17}{_plain(value)}"))


def to_json(values: Any) -> str:
    """Strict JSON, in which what is infinite or undefined is null."""

    def finite(value: Any) -> Any:
        if isinstance(value, Mapping):
            return {name: finite(each) for name, each in value.items()}
        if isinstance(value, list | tuple):
            return [finite(each) for each in value]
        return None if isinstance(value, float) and not math.isfinite(value) else value

    return json.dumps(finite(values))


def _plain(value: Any) -> str:
    if isinstance(value, Mapping):
        return ", ".join(f"{name}={_plain(each)}" for name, each in value.items())
    if isinstance(value, float):
        return f"{value:.4g}"
    return f"{value:,}" if type(value) is int else str(value)


def plain_file(path: Path) -> Path:
    """Refuse an unknown suffix before any work is done."""
    from cliquefold.generators.files import written_format
    from cliquefold.generators.storage import SUFFIX

    if path.suffix.lower() != SUFFIX:
        written_format(path)
    return path


def write_plain(graph: "Graph", path: Path, as_json: bool) -> None:
    from cliquefold.generators.files import write_graph
    from cliquefold.generators.storage import SUFFIX, save

    notes = (save if path.suffix.lower() == SUFFIX else write_graph)(graph, path)
    if notes:
        say(f"{path.name}: {with_flags('; '.join(notes))}")
    report(facts(graph) | {"notes": notes, "file": str(path)}, as_json)
