"""`cliquefold decompress`"""

from pathlib import Path
from typing import TYPE_CHECKING

from cliquefold.cli.shared import output
from cliquefold.cli.shared.source import Source, takes_graph
from cliquefold.cli.shared.terminal import say, with_flags

if TYPE_CHECKING:
    from cliquefold.kernels.graphs import Graph


@takes_graph
def decompress(
    source: Source,
    file: output.OutArgument = None,
    out: output.OutFile = None,
    force: output.Force = False,
    as_json: output.Json = False,
) -> None:
    """Write a stored graph out in full (as NAME.mtx by default), or convert a graph file.

    The suffix picks the format: .mtx, .txt, .csv, .tsv or .npz, with .gz, .bz2 or .xz for text.

    Example: cliquefold decompress web.cfold -o web.csv
    """
    path = plain_file(output.output_file(force, file, out, default=f"{source.stem}.mtx"))
    write_plain(source.open().decompress(), path, as_json)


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
    output.report(output.facts(graph) | {"notes": notes, "file": str(path)}, as_json)
