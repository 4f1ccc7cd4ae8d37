"""`cliquefold compress`"""

from pathlib import Path
from typing import Annotated

import typer

from cliquefold.cli.shared import output
from cliquefold.cli.shared.source import Source, takes_graph
from cliquefold.cli.shared.terminal import say, working

_TOO_SPARSE = "the graph is too sparse for this method's formula to give a biclique; try auto"
_NO_HUB = dict.fromkeys(("k < 2", "q < 2", "few edges"), _TOO_SPARSE) | {
    "stalled": "the first group of columns has no common neighbour; try auto, or a lower delta"
}
_NO_BICLIQUE = "no biclique was found that saves entries: too few vertices share their neighbours"


@takes_graph
def compress(
    source: Source,
    context: typer.Context,
    file: output.OutArgument = None,
    out: output.OutFile = None,
    method: Annotated[
        str, typer.Option("--method", "-m", help="best, nested, pairs, cpgc, switch, and more.")
    ] = "auto",
    goal: Annotated[
        str | None, typer.Option(help="size, search, matching or product: use the method best.")
    ] = None,
    effort: Annotated[int | None, typer.Option(help="1, 2 or 3: time for size.")] = None,
    delta: Annotated[float | None, typer.Option(help="The papers' delta, in (0, 1].")] = None,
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
    named = getattr(context.get_parameter_source("method"), "name", "") != "DEFAULT"
    method = "best" if "goal" in params and not named else method
    table.find_method(method).check(params)
    path = output.output_file(force, file, out, default=f"{source.stem}.cfold")
    check_suffix(path)
    graph, given = source.open(), Path(source.graph)
    input_file = {"input_file_bytes": given.stat().st_size} if given.is_file() else {}
    if is_projection(graph) and not named and not params:
        say("Storing the projection as its cliques, without listing its edges.")
        compressed = graph
    else:
        say(f"Compressing {graph.n_arcs:,} arcs by {method}.")
        with working("Compressing") as rename:
            compressed = table.compress(graph, method, **params)
            rename("Verifying")
            verify(compressed, graph)
    with working(f"Writing {path.name}"):
        notes = save(compressed, path, packed=not raw)
    for note in notes:
        say(f"{path.name}: {note}")
    sizes = {
        "input_bytes": graph.nbytes,
        **input_file,
        "file": str(path),
        "file_bytes": path.stat().st_size,
    }
    if compressed.counts.get("hubs") == 0:
        sizes["why_no_hub"] = _NO_HUB.get(getattr(compressed.trace, "stop", ""), _NO_BICLIQUE)
    output.report(output.facts(compressed) | sizes, as_json)
