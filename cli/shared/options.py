"""Options that `run` and `reproduce` share."""

from pathlib import Path
from typing import Annotated

import typer

from cliquefold.experiments.run.options import OldRecords

RUNS = Path("runs")

Out = Annotated[
    Path | None,
    typer.Option(metavar="DIR", help="Folder for records and figures. [default: runs/NAME]"),
]
Jobs = Annotated[
    int, typer.Option(min=1, help="Graphs to work on at once. Above 1, timings disturb each other.")
]
Scheduler = Annotated[
    str | None,
    typer.Option(metavar="ADDRESS", help="Measure on the workers of this Dask scheduler."),
]
DryRun = Annotated[
    bool, typer.Option("--dry-run", help="List the cells and estimate memory; run nothing.")
]
Old = Annotated[
    OldRecords | None,
    typer.Option(
        case_sensitive=False,
        help="What to do with stored records of other code, another machine or other threads.",
    ),
]
