"""`cliquefold decompress`"""

from cliquefold.cli.shared import output
from cliquefold.cli.shared.source import Source, takes_graph
from cliquefold.cli.shared.terminal import say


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
    path = output.plain_file(output.output_file(force, file, out, default=f"{source.stem}.mtx"))
    plain = (graph := source.open()).decompress()
    if graph.weights is not None:
        say(plain.provenance["notes"][-1])
    output.write_plain(plain, path, as_json)
