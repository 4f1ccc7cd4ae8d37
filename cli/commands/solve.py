"""`cliquefold solve`"""

import sys
from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from cliquefold.cli.shared import output
from cliquefold.cli.shared.source import Source, takes_graph
from cliquefold.cli.shared.terminal import printable, say, working

_ALGORITHMS = (
    "bfs, dfs, components, strong-components, matching, hopcroft-karp, dinitz, konig-cover, "
    "general-matching, maximal-matching, single-source, all-pairs, diameter, weighted-paths, "
    "edge-connectivity, vertex-connectivity, k-connected, independent-set, clique, colouring, "
    "complement-colouring, cores, matvec, matmat, rmatvec, pagerank or personalized-pagerank."
)


@takes_graph
def solve(
    source: Source,
    algorithm: Annotated[str, typer.Argument(help=_ALGORITHMS)],
    start: Annotated[
        list[str] | None,
        typer.Option(
            "--source", metavar="LABEL", help="Search, or restart PageRank, from here. Repeatable."
        ),
    ] = None,
    k: Annotated[int | None, typer.Option("--k", "-k", help="For k-connected.")] = None,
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
    from cliquefold.cli.shared.answers import (
        Question,
        answer,
        check_question,
        pairs_rows_with_columns,
    )
    from cliquefold.generators.files.atomic import atomic_file
    from cliquefold.generators.storage import is_stored

    question = Question(algorithm, start, k, values, damping, source.encoding)
    check_question(question)
    path = out and output.output_file(force, out)
    if values and is_stored(source.graph):
        source = replace(source, encoding=None)
    graph = source.open()
    with working(f"Solving {algorithm}"):
        result = answer(graph, question)
    if graph.kind != "bipartite" and pairs_rows_with_columns(question):
        say(
            "This pairs the matrix's rows with its columns, so a vertex can appear on both sides. "
            "To pair vertices, use general-matching (general_matching in Python)."
        )
    if path is None:
        result.write(sys.stdout.buffer, as_json)
    else:
        with atomic_file(path) as file:
            result.write(file, as_json)
    if result.table and not as_json:
        say(", ".join(f"{name}: {printable(value)}" for name, value in result.summary.items()))
