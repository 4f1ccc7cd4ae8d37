"""`cliquefold solve`"""

import sys
from contextlib import nullcontext
from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any

import typer
from typer.core import TyperCommand

from cliquefold.cli.shared import output
from cliquefold.cli.shared.source import Source, takes_graph
from cliquefold.cli.shared.terminal import printable, say, working


class SolveCommand(TyperCommand):
    """Reads the table of algorithms, which is slow to import, only when `solve` is asked for."""

    def parse_args(self, ctx: Any, args: list[str]) -> Any:
        from cliquefold.kernels.algorithms.workloads import ALGORITHMS
        from cliquefold.kernels.checks import defaults_of

        lines = [f"  {name:<24}{entry.summary}" for name, entry in ALGORITHMS.items()]
        self.epilog = "\n".join(["\b", "Algorithms:", *lines])
        for entry in ALGORITHMS.values():
            for flag, option in entry.options.items():
                if not any(f"--{flag}" in each.opts for each in self.params):
                    is_switch = defaults_of(entry.function).get(option.parameter) is False
                    self.params.append(_own_flag(flag, option.help, is_switch))
        return super().parse_args(ctx, args)


def _own_flag(flag: str, help: str, is_switch: bool) -> Any:
    """Typer makes options only from the parameters of a function."""

    def keep(context: typer.Context, value: Any) -> None:
        if value not in (None, False):
            context.meta.setdefault("flags", {}).update(output.parameters([f"{flag}={value}"]))

    option = typer.Option(
        f"--{flag}", help=help, metavar="VALUE", expose_value=False, callback=keep
    )
    holder = typer.Typer(add_completion=False)

    def command(value: Any = False if is_switch else None) -> None: ...

    command.__annotations__["value"] = Annotated[bool if is_switch else str, option]
    holder.command()(command)
    made = typer.main.get_command(holder).params[0]
    made.name = flag.replace("-", "_")
    return made


@takes_graph
def solve(
    source: Source,
    context: typer.Context,
    algorithm: Annotated[str, typer.Argument(help="One of those below.")],
    start: Annotated[
        list[str] | None,
        typer.Option(
            "--source", metavar="LABEL", help="Search, or restart PageRank, from here. Repeatable."
        ),
    ] = None,
    target: Annotated[
        list[str] | None, typer.Option(metavar="LABEL", help="For shortest-path. Repeatable.")
    ] = None,
    k: Annotated[
        int | None, typer.Option("--k", "-k", help="For k-connected and sample-neighbours.")
    ] = None,
    values: Annotated[
        Path | None,
        typer.Option(
            "--values",
            "--personalization",
            metavar="FILE",
            help="Lines of label,number: the weights, the vector, or PageRank's restarts.",
        ),
    ] = None,
    damping: Annotated[float | None, typer.Option(help="For pagerank. [default: 0.85]")] = None,
    out: output.OutFile = None,
    force: output.Force = False,
    as_json: output.Json = False,
) -> None:
    """Run an algorithm on a graph as it is stored, and answer in the graph's own labels.

    The answer is a number, or CSV with a summary on stderr. In a bipartite graph, a label may
    start with row: or column:.

    Example: cliquefold solve web.cfold single-source --source 17
    """
    from cliquefold.cli.shared.answers import answer, check_flags, write
    from cliquefold.generators.files.atomic import atomic_file
    from cliquefold.generators.storage import is_stored
    from cliquefold.kernels.algorithms.workloads import find_algorithm

    flags = output.parameters(
        None, source=start or None, target=target or None, k=k, values=values, damping=damping
    )
    check_flags(entry := find_algorithm(algorithm), flags := flags | context.meta.get("flags", {}))
    path, encoding = out and output.output_file(force, out), source.encoding
    if values and is_stored(source.graph):
        source = replace(source, encoding=None)
    graph = source.open()
    with working(f"Solving {algorithm}"):
        result = answer(entry, graph, flags, encoding)
    if result.note:
        say(result.note)
    with atomic_file(path) if path else nullcontext(sys.stdout.buffer) as file:
        write(result, file, as_json)
    if result.columns and not as_json:
        say(", ".join(f"{name}: {printable(value)}" for name, value in result.summary.items()))
