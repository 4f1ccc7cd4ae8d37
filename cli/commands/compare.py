"""`cliquefold compare`"""

from pathlib import Path
from typing import Annotated, Any

import typer

from cliquefold.cli.shared import output
from cliquefold.cli.shared.source import Source, takes_graph
from cliquefold.cli.shared.terminal import make_console, number, printable, say
from cliquefold.kernels.errors import ParameterError

_PICTURE_FORMATS = ("png", "pdf", "svg")
_SPEEDUPS = ("speedup", "speedup_with_compression", "speedup_vs_fastest", "break_even")


@takes_graph
def compare(
    source: Source,
    method: Annotated[
        list[str] | None,
        typer.Option("--method", "-m", help="Repeatable. [default: one for each representation]"),
    ] = None,
    workload: Annotated[
        list[str] | None,
        typer.Option("--workload", "-w", help="Repeatable. [default: bfs, matching, matvec]"),
    ] = None,
    picture: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Draw the matrix, coloured by hub.")
    ] = None,
    force: output.Force = False,
    as_json: output.Json = False,
) -> None:
    """Find out whether compression helps a graph, and which kind.

    Example: cliquefold compare web.mtx -w pagerank --picture web.png
    """
    from cliquefold.experiments import comparison
    from cliquefold.kernels.algorithms.workloads import find_algorithm
    from cliquefold.kernels.compress.methods import find_method

    methods = [find_method(name).name for name in method or ()]
    workloads = [find_algorithm(name).name for name in workload or ()]
    if picture and output.output_file(force, picture).suffix[1:].lower() not in _PICTURE_FORMATS:
        raise ParameterError(f"the picture must end in .{', .'.join(_PICTURE_FORMATS)}")
    graph = source.open().decompress()
    records, built = comparison.compare(graph, methods, workloads, say)
    advice = comparison.recommend(graph, records)
    if picture:
        _draw(graph, built, Path(source.graph).name, picture)
    if as_json:
        result = {"graph": output.facts(graph), "methods": records, "recommendation": advice}
        print(output.to_json(result))
    else:
        _print_tables(graph, records, advice)


def _draw(graph: Any, built: dict[str, Any], name: str, path: Path) -> None:
    from cliquefold.experiments.figures.hub_picture import hub_picture
    from cliquefold.generators.files.atomic import atomic_file
    from cliquefold.kernels.compress.methods import compress

    hubs = next((each for each in built.values() if each.name == "hubs"), None) or compress(graph)
    with atomic_file(path) as file:
        file.write(hub_picture(hubs, name, path.suffix[1:].lower()))


def _print_tables(graph: Any, records: list[dict[str, Any]], advice: list[str]) -> None:
    from rich import box
    from rich.table import Column, Table

    from cliquefold.kernels.memory import format_bytes

    def table(names: tuple[str, ...], *numbers: str) -> Table:
        columns = [Column(heading, justify="right") for heading in numbers]
        return Table(*names, *columns, box=box.SIMPLE_HEAD, pad_edge=False)

    sizes = table(("method",), "size", "ratio", "bytes", "built in (ms)")
    times = table(
        ("workload", "method"),
        "ms",
        "speedup",
        "with\ncompression",
        "vs fastest\nplain",
        "break-\neven",
    )
    sizes.add_row("plain", f"{graph.size:,}", "1", format_bytes(graph.nbytes), "")
    measured = [record for record in records if "skipped" not in record]
    for each in measured:
        costs = format_bytes(each["bytes"]), number(1000 * each["compress_s"])
        sizes.add_row(each["method"], f"{each['size']:,}", number(each["ratio"]), *costs)
    for workload in dict.fromkeys(name for each in measured for name in each["workloads"]):
        found = {
            r["method"]: r["workloads"][workload] for r in measured if workload in r["workloads"]
        }
        times.add_row(workload, "plain", number(1000 * next(iter(found.values()))["plain_s"]))
        for method, row in found.items():
            times.add_row(
                "", method, number(1000 * row["query_s"]), *(number(row[k]) for k in _SPEEDUPS)
            )
    console = make_console()
    console.print(f"{graph.kind}, {graph.shape[0]:,} x {graph.shape[1]:,}, {graph.n_arcs:,} arcs")
    console.print(sizes, times, soft_wrap=False)
    for each in records:
        if "skipped" in each:
            console.print(printable(f"Skipped {each['method']}: {each['skipped']}."))
    console.print("\n".join(advice))
