"""`cliquefold compare`"""

from pathlib import Path
from typing import Annotated, Any

import typer

from cliquefold.cli.shared import output
from cliquefold.cli.shared.source import Source, takes_graph
from cliquefold.cli.shared.terminal import make_console, number, printable, say, working
from cliquefold.kernels.errors import ParameterError, TooLargeError

_PICTURE_FORMATS = ("png", "pdf", "svg")
_SPEEDUPS = ("speedup", "speedup_with_compression", "speedup_vs_fastest", "break_even")


@takes_graph
def compare(
    source: Source,
    method: Annotated[
        list[str] | None,
        typer.Option(
            "--method", "-m", help="Repeatable. [default: one for each representation, and best]"
        ),
    ] = None,
    workload: Annotated[
        list[str] | None,
        typer.Option("--workload", "-w", help="Repeatable. [default: bfs, matching, matvec]"),
    ] = None,
    goal: Annotated[
        list[str] | None,
        typer.Option(help="Try best for size, search, matching or product. Repeatable."),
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
    goals = list(dict.fromkeys(name.lower() for name in goal or ()))
    for name in goals:
        find_method("best").check({"goal": name})
    if picture and output.output_file(force, picture).suffix[1:].lower() not in _PICTURE_FORMATS:
        raise ParameterError(f"the picture must end in .{', .'.join(_PICTURE_FORMATS)}")
    subject = comparison.prepare(given := source.open())
    graph, absent = subject.graph, subject.plain_absent
    if picture and absent:
        raise TooLargeError(f"--picture needs the plain graph: {absent}")
    with working("Measuring"):
        records, built = comparison.compare(given, subject, methods, workloads, say, goals)
    if absent:
        advice = [f"Keep it as its cliques. The plain graph is absent: {absent}."]
    else:
        advice = comparison.recommend(graph, records)
    if picture:
        _draw(graph, built, Path(source.graph).name, picture)
    if as_json:
        result = {"graph": output.facts(graph), "methods": records, "recommendation": advice}
        print(output.to_json(result | ({"plain_absent": absent} if absent else {})))
    else:
        _print_tables(graph, subject.plain_bytes, records, advice)


def _draw(graph: Any, built: dict[str, Any], name: str, path: Path) -> None:
    from cliquefold.experiments.figures.hub_picture import hub_picture
    from cliquefold.generators.files.atomic import atomic_file
    from cliquefold.kernels.compress.methods import compress

    hubs = next((each for each in built.values() if "hubs" in each.counts), None) or compress(graph)
    with atomic_file(path) as file:
        file.write(hub_picture(hubs, name, path.suffix[1:].lower()))


def _print_tables(
    graph: Any, plain_bytes: int, records: list[dict[str, Any]], advice: list[str]
) -> None:
    from rich import box
    from rich.table import Column, Table

    from cliquefold.experiments.comparison import title
    from cliquefold.experiments.records.speedups import NO_DIFFERENCE
    from cliquefold.kernels.memory import format_bytes

    def table(names: tuple[str, ...], *numbers: str) -> Table:
        columns = [Column(heading, justify="right") for heading in numbers]
        return Table(*names, *columns, box=box.SIMPLE_HEAD, pad_edge=False)

    sizes = table(("method",), "size", "ratio", "bytes", "built in (ms)")
    times = table(
        ("workload", "method"),
        "ms",
        "speedup,\ninterval",
        "with\ncompression",
        "vs fastest\nplain",
        "break-\neven",
        "plans\nkept",
    )
    absent = "" if graph.is_plain else "absent"
    sizes.add_row("plain", f"{graph.n_arcs:,}", "1", format_bytes(plain_bytes), absent)
    measured = [record for record in records if "skipped" not in record]
    for each in measured:
        costs = format_bytes(each["bytes"]), number(1000 * each["compress_s"])
        sizes.add_row(title(each), f"{each['size']:,}", number(each["ratio"]), *costs)
    for workload in dict.fromkeys(name for each in measured for name in each["workloads"]):
        found = {title(r): r["workloads"][workload] for r in measured if workload in r["workloads"]}
        first = next(iter(found.values()))
        name = workload + " (trivial)" * ("trivial" in first)
        times.add_row(name, "plain", absent or number(1000 * first["plain_s"]))
        for method, row in found.items():
            gains = [number(row[key]) if key in row else "" for key in _SPEEDUPS]
            if row.get("verdict") == NO_DIFFERENCE:
                gains[0], gains[-1] = NO_DIFFERENCE, ""
            if "verdict" in row:
                gains[0] += f"\n{number(row['speedup_low'])}–{number(row['speedup_high'])}"
            kept = format_bytes(row["query_kept_bytes"])
            times.add_row("", method, number(1000 * row["query_s"]), *gains, kept)
    console = make_console()
    console.print(f"{graph.kind}, {graph.shape[0]:,} x {graph.shape[1]:,}, {graph.n_arcs:,} arcs")
    console.print(sizes, times, soft_wrap=False)
    for each in records:
        if "skipped" in each:
            console.print(printable(f"Skipped {title(each)}: {each['skipped']}."))
        elif chosen := each.get("chosen"):
            console.print(f"{title(each)} chose {chosen['method']}: {chosen['reason']}.")
    console.print("\n".join(advice))
