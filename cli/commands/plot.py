"""`cliquefold plot`"""

from pathlib import Path
from typing import Annotated

import typer


def plot(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="The folder of a run.")],
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Write here, not into the run's folder.")
    ] = None,
) -> None:
    """Write the table, the figures and the report of stored records.

    Example: cliquefold plot runs/quick
    """
    from cliquefold.cli.shared.results import present
    from cliquefold.experiments.records.folder import read_run

    present(read_run(folder), out or folder)
