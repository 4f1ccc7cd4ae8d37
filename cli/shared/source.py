"""The GRAPH argument, and the reading options of every command that takes one."""

import functools
import inspect
from collections.abc import Callable
from dataclasses import dataclass, fields
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from cliquefold.cli.shared.output import parameters
from cliquefold.cli.shared.terminal import announce_compilation, say, with_flags, working
from cliquefold.kernels.errors import CliquefoldError, ParameterError

if TYPE_CHECKING:
    from cliquefold.kernels.graphs import Representation

_Text = str | None


@dataclass(frozen=True)
class Source:
    graph: Annotated[
        str, typer.Argument(metavar="GRAPH", help="A graph file or -, a stored graph or a dataset.")
    ]
    kind: Annotated[_Text, typer.Option(help="bipartite, directed or undirected.")] = None
    format: Annotated[_Text, typer.Option(help="The file's format, if it is misjudged.")] = None
    member: Annotated[_Text, typer.Option(help="The file to read from an archive.")] = None
    encoding: Annotated[_Text, typer.Option(help="The text encoding, such as cp1252.")] = None
    keep_zeros: Annotated[bool, typer.Option("--keep-zeros", help="Stored zeros are arcs.")] = False
    header: Annotated[_Text, typer.Option(help="true, false, or the lines before the edges.")] = (
        None
    )
    delimiter: Annotated[_Text, typer.Option(help="A character, or tab or space.")] = None
    columns: Annotated[_Text, typer.Option(help="The two ends' columns, as in from,to.")] = None
    comments: Annotated[_Text, typer.Option(help="Characters that start a comment.")] = None
    text_ids: Annotated[bool, typer.Option("--text-ids", help="Ids are text: 07 is not 7.")] = False
    split: Annotated[_Text, typer.Option(help="The separator in a cell that lists members.")] = None
    max_bytes: Annotated[int | None, typer.Option(help="What an archive may unpack to.")] = None
    project: Annotated[
        _Text, typer.Option(help="rows or columns: join those with a common neighbour.")
    ] = None
    drop_isolated: Annotated[
        bool, typer.Option("--drop-isolated", help="Leave out a projection's lone vertices.")
    ] = False
    weights: Annotated[_Text, typer.Option(help="Weigh a projection: count or newman.")] = None

    @property
    def stem(self) -> str:
        """The name without folders and suffixes, to name an output after."""
        name = Path(self.graph.rpartition(":")[2]).name.removeprefix("out.")
        return name.partition(".")[0].lstrip("-") or "graph"

    def open(self) -> "Representation":
        """Read the graph, say on stderr what was assumed, and project it if asked."""
        from cliquefold.kernels.checks import one_of
        from cliquefold.kernels.graphs.projection import SIDES, project

        if self.project is None:
            if self.drop_isolated or self.weights:
                flag = "--weights" if self.weights else "--drop-isolated"
                raise ParameterError(f"{flag} needs --project rows or --project columns")
            return self._read()
        one_of(SIDES)("--project", side := self.project.lower())
        graph = self._read()
        try:
            return project(graph, side, self.drop_isolated, self.weights and self.weights.lower())
        except ParameterError as error:
            raise ParameterError(with_flags(str(error))) from None

    def _read(self) -> "Representation":
        from cliquefold.generators.files import read_graph
        from cliquefold.generators.storage import is_stored, load

        announce_compilation()
        options: dict[str, Any] = {
            field.name: value
            for field in fields(self)[1:]
            if (value := getattr(self, field.name)) is not field.default
            and field.name not in ("project", "drop_isolated", "weights")
        }
        if self.columns is not None:
            options["columns"] = self.columns.split(",")
        if self.header is not None:
            options["header"] = parameters([f"header={self.header}"])["header"]
        if is_stored(self.graph):
            self._refuse(options, "a stored graph")
            with working(f"Loading {Path(self.graph).name}"):
                return load(self.graph)
        graph = None if Path(self.graph).exists() else self._fetch(options)
        try:
            with working(f"Reading {Path(self.graph).name}"):
                graph = graph or read_graph(self.graph, **options)
        except CliquefoldError as error:
            raise type(error)(with_flags(str(error))) from None
        guesses = graph.provenance.get("guesses", [])
        if notes := [note for note in graph.provenance.get("notes", []) if note not in guesses]:
            say(f"{Path(self.graph).name}: {with_flags('; '.join(notes))}")
        for guess in guesses:
            say(f"warning: {Path(self.graph).name}: {with_flags(guess)}")
        return graph

    def _fetch(self, options: dict[str, Any]) -> "Representation | None":
        from cliquefold.generators.datasets import fetch_graph, is_dataset

        if not is_dataset(self.graph):
            return None
        self._refuse({name: None for name in options if name != "kind"}, "a dataset")
        return fetch_graph(self.graph, self.kind, progress=True)

    def _refuse(self, options: dict[str, Any], what: str) -> None:
        for name in options:
            flag = name.replace("_", "-")
            raise ParameterError(f"--{flag} does not apply to {self.graph}, which is {what}")


def takes_graph(command: Callable[..., None]) -> Callable[..., None]:
    """Present the first parameter of `command`, a `Source`, as an argument and its options."""
    graph, *reading = inspect.signature(Source).parameters.values()
    _, *own = inspect.signature(command).parameters.values()

    @functools.wraps(command)
    def run(**given: Any) -> None:
        command(Source(**{field.name: given.pop(field.name) for field in fields(Source)}), **given)

    parameters = [graph, *own, *reading]
    run.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    run.__annotations__ = {each.name: each.annotation for each in parameters}
    return run
