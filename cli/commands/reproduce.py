"""`cliquefold reproduce`"""

from pathlib import Path
from typing import Annotated

import typer

from cliquefold.cli.shared.options import RUNS, DryRun, Jobs, Old, Out, Scheduler
from cliquefold.experiments.run.options import OldRecords, Scale


def reproduce(
    scale: Annotated[
        Scale, typer.Option(case_sensitive=False, help="Minutes, or the CPGC paper's whole grid.")
    ] = Scale.QUICK,
    graph: Annotated[
        list[Path] | None, typer.Option(metavar="FILE", help="Measure this graph too. Repeatable.")
    ] = None,
    out: Out = None,
    jobs: Jobs = 1,
    scheduler: Scheduler = None,
    dry_run: DryRun = False,
    old_records: Old = None,
) -> None:
    """Run the papers' experiments and draw their figures.

    Example: cliquefold reproduce --graph web.mtx
    """
    from cliquefold.cli.shared.sweeping import sweep
    from cliquefold.experiments.spec.reader import SHIPPED_SPECS, load_spec

    files = [str(path.absolute()) for path in graph or []]
    spec = load_spec(SHIPPED_SPECS / f"{scale}.toml", {"real": files})
    # The main job must work after every change of code, and its quick records are cheap.
    is_main_job = out is None and scale is Scale.QUICK
    old_records = old_records or (OldRecords.REDO if is_main_job else OldRecords.REFUSE)
    sweep(spec, out or RUNS / scale, jobs, scheduler, dry_run, old_records)
