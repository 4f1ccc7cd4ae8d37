"""`cliquefold compress`"""

from typing import Annotated

import typer

from cliquefold.cli.shared import output
from cliquefold.cli.shared.source import Source, takes_graph
from cliquefold.cli.shared.terminal import say


@takes_graph
def compress(
    source: Source,
    file: output.OutArgument = None,
    out: output.OutFile = None,
    method: Annotated[
        str | None,
        typer.Option("--method", "-m", help="nested, pairs, cpgc, switch, ... [default: auto]"),
    ] = None,
    goal: Annotated[
        str | None, typer.Option(help="size, search, matching or product: use the method best.")
    ] = None,
    effort: Annotated[int | None, typer.Option(help="1, 2 or 3: time for size.")] = None,
    delta: Annotated[float | None, typer.Option(help="The papers' δ, in (0, 1].")] = None,
    settings: output.Settings = None,
    raw: Annotated[
        bool, typer.Option("--raw", help="Store raw arrays: larger, and quicker to write.")
    ] = False,
    force: output.Force = False,
    as_json: output.Json = False,
) -> None:
    """Compress a graph, verify the result, and store it (as NAME.cfold by default).

    Without a method or its parameters, a projection is stored as its cliques.
    A file ending in .mtx gets the CPGC authors' tripartite format.

    Example: cliquefold compress web.mtx -o web.cfold --effort 3
    """
    from cliquefold.experiments.spec.projections import is_projection
    from cliquefold.generators.storage import check_suffix, save
    from cliquefold.kernels.compress import methods as table
    from cliquefold.kernels.graphs import verify

    params = output.parameters(settings, effort=effort, delta=delta, goal=goal and goal.lower())
    method = method or ("best" if "goal" in params else None)
    table.find_method(method or "auto").check(params)
    path = output.output_file(force, file, out, default=f"{source.stem}.cfold")
    check_suffix(path)
    graph = source.open()
    if is_projection(graph) and not method and not params:
        say("Storing the projection as its cliques, without listing its edges.")
        compressed = graph
    else:
        say(f"Compressing {graph.n_arcs:,} arcs by {method or 'auto'}.")
        compressed = table.compress(graph, method or "auto", **params)
        verify(compressed, graph)
    for note in save(compressed, path, packed=not raw):
        say(f"{path.name}: {note}")
    written = {"input_bytes": graph.nbytes, "file": str(path), "file_bytes": path.stat().st_size}
    output.report(output.facts(compressed) | written, as_json)
