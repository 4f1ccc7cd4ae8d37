"""`cliquefold generate`"""

from typing import Annotated

import typer

from cliquefold.cli.shared import output
from cliquefold.cli.shared.terminal import announce_compilation

_FAMILIES = (
    "gnp, planted-bicliques, block-model, overlapping-cliques, power-law, half-graph, band, "
    "masked-half-graph or stalling-blocks."
)


def generate(
    family: Annotated[str, typer.Argument(help=_FAMILIES)],
    file: output.OutArgument = None,
    out: output.OutFile = None,
    n: Annotated[int | None, typer.Option("--n", "-n", help="Vertices (a side).")] = None,
    p: Annotated[float | None, typer.Option("--p", "-p", help="The density.")] = None,
    kind: Annotated[str | None, typer.Option(help="bipartite, directed or undirected.")] = None,
    seed: Annotated[int, typer.Option(help="The same seed gives the same graph.")] = 0,
    settings: output.Settings = None,
    force: output.Force = False,
    as_json: output.Json = False,
) -> None:
    """Write a random graph (as FAMILY.mtx by default), in the format that the suffix names.

    Example: cliquefold generate block-model -n 2000 --set groups=20 -o blocks.mtx
    """
    from cliquefold.generators.random_graphs.families import find_family

    chosen, params = (
        find_family(family),
        output.parameters(settings, n=n, p=p, kind=kind, seed=seed),
    )
    chosen.check(params)
    path = output.plain_file(output.output_file(force, file, out, default=f"{family}.mtx"))
    announce_compilation()
    output.write_plain(chosen.build(**params), path, as_json)
