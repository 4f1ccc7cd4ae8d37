"""`cliquefold run`"""

from pathlib import Path
from typing import Annotated

import typer

from cliquefold.cli.shared.options import RUNS, DryRun, Jobs, Old, Out, Scheduler
from cliquefold.experiments.run.options import OldRecords


def run(
    spec: Annotated[Path, typer.Argument(metavar="SPEC.toml", help="The sweeps to run.")],
    out: Out = None,
    jobs: Jobs = 1,
    scheduler: Scheduler = None,
    dry_run: DryRun = False,
    old_records: Old = OldRecords.REFUSE,
) -> None:
    """Run the sweeps of a spec. The same command resumes.

    Example: cliquefold run density.toml --out runs/density
    """
    from cliquefold.cli.shared.sweeping import sweep
    from cliquefold.experiments.spec.reader import load_spec

    sweep(
        load_spec(spec),
        out or RUNS / spec.stem,
        jobs,
        scheduler,
        dry_run,
        old_records or OldRecords.REFUSE,
    )
