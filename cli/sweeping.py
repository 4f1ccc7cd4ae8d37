"""What `run` and `reproduce` do once they have a spec."""

import sys
from pathlib import Path

import typer

from cliquefold.cli.progress import TerminalProgress
from cliquefold.cli.terminal import printable, stored_command
from cliquefold.experiments.cells import Cell, batch_by_graph
from cliquefold.experiments.executor import LocalExecutor
from cliquefold.experiments.measure.steps import FINISHED
from cliquefold.experiments.options import OldRecords
from cliquefold.experiments.runner import pending_cells, run_spec
from cliquefold.experiments.sources import estimate_memory
from cliquefold.experiments.spec import Spec
from cliquefold.kernels.memory import available_memory, format_bytes

CELLS_FAILED = 1
INTERRUPTED = 130


def sweep(spec: Spec, folder: Path, jobs: int, dry_run: bool, old_records: OldRecords) -> None:
    executor = LocalExecutor(jobs)
    if dry_run:
        _list_cells(pending_cells(spec, folder, executor, old_records), len(spec.cells), jobs)
        return
    try:
        with TerminalProgress() as progress:
            command = stored_command(sys.argv[1:])
            run = run_spec(spec, folder, executor, progress, old_records, command)
    except KeyboardInterrupt:
        print("Interrupted. The same command resumes.", file=sys.stderr)
        raise typer.Exit(INTERRUPTED) from None

    from cliquefold.cli.results import present  # pandas and Matplotlib take a second to load

    present(run, folder)
    if n_failed := sum(record["status"] not in FINISHED for record in run.current()):
        print(f"Failed cells: {n_failed}. The same command tries them again.", file=sys.stderr)
        raise typer.Exit(CELLS_FAILED)


def _list_cells(pending: list[Cell], n_cells: int, jobs: int) -> None:
    needs = []
    for batch in batch_by_graph(pending):
        needs.append(estimate_memory(batch[0].source))
        for cell in batch:
            print(printable(f"{cell.sweep} | {cell} | {format_bytes(needs[-1])}"))
    peak = sum(sorted(needs)[-jobs:])
    print(
        f"{len(pending)} of {n_cells} cells to run, on {len(needs)} graphs. Estimated peak memory: "
        f"{format_bytes(peak)}, with {format_bytes(available_memory())} available."
    )
