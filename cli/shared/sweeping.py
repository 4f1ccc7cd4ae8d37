"""What `run` and `reproduce` do once they have a spec."""

import sys
from collections.abc import Callable
from contextlib import ExitStack, nullcontext
from pathlib import Path

import typer

from cliquefold.cli.shared.progress import TerminalProgress
from cliquefold.cli.shared.terminal import printable, stored_command
from cliquefold.experiments.records.environment import cluster_environment
from cliquefold.experiments.run.cluster.connection import connect
from cliquefold.experiments.run.cluster.executor import ClusterExecutor
from cliquefold.experiments.run.cluster.slurm import check_slurm, job_script, start_slurm
from cliquefold.experiments.run.executor import Executor, LocalExecutor
from cliquefold.experiments.run.options import OldRecords
from cliquefold.experiments.run.runner import pending_cells, run_spec
from cliquefold.experiments.spec.cells import Cell, batch_by_graph
from cliquefold.experiments.spec.reader import Spec
from cliquefold.experiments.spec.sources import estimate_memory
from cliquefold.experiments.steps import FINISHED
from cliquefold.kernels.errors import ParameterError
from cliquefold.kernels.memory import available_memory, format_bytes

CELLS_FAILED = 1
INTERRUPTED = 130
_SECONDS_FOR_WORKERS = 300.0


def sweep(
    spec: Spec,
    folder: Path,
    jobs: int,
    scheduler: str | None,
    dry_run: bool,
    old_records: OldRecords,
) -> None:
    is_remote = scheduler is not None or spec.cluster is not None
    if is_remote and jobs > 1:
        raise ParameterError("--jobs is for one machine; on a cluster, start more workers")
    if dry_run:
        script = job_script(spec.cluster, folder) if spec.cluster and scheduler is None else None
        environment = cluster_environment(1) if is_remote else LocalExecutor(jobs).environment()
        pending = pending_cells(spec, folder, environment, old_records)
        _list_cells(pending, len(spec.cells), jobs, is_remote)
        if spec.cluster and script:
            print(f"\nJobs to submit: {spec.cluster.workers}, each with this script.\n")
            print("\n".join(map(printable, script.splitlines())))
        return
    try:
        with TerminalProgress() as progress, ExitStack() as stack:
            executor = _executor(spec, folder, jobs, scheduler, progress.notice, stack)
            command = stored_command(sys.argv[1:])
            run = run_spec(spec, folder, executor, progress, old_records, command)
    except KeyboardInterrupt:
        print("Interrupted. The same command resumes.", file=sys.stderr)
        raise typer.Exit(INTERRUPTED) from None

    from cliquefold.cli.shared.results import present  # pandas and Matplotlib take a second to load

    present(run, folder)
    if n_failed := sum(record["status"] not in FINISHED for record in run.current()):
        print(f"Failed cells: {n_failed}. The same command tries them again.", file=sys.stderr)
        raise typer.Exit(CELLS_FAILED)


def _executor(
    spec: Spec,
    folder: Path,
    jobs: int,
    scheduler: str | None,
    notice: Callable[[str], None],
    stack: ExitStack,
) -> Executor:
    """Finds what is wrong with a cluster before the folder is touched."""
    if scheduler is not None:
        client = stack.enter_context(connect(scheduler))
        patience = spec.cluster.wait if spec.cluster else _SECONDS_FOR_WORKERS
        return ClusterExecutor(lambda: nullcontext(client), patience, notice)
    if slurm := spec.cluster:
        check_slurm()
        return ClusterExecutor(lambda: start_slurm(slurm, folder), slurm.wait, notice)
    return LocalExecutor(jobs)


def _list_cells(pending: list[Cell], n_cells: int, jobs: int, is_remote: bool) -> None:
    needs = []
    for batch in batch_by_graph(pending):
        needs.append(estimate_memory(batch[0].source, batch[0].settings.memory_limit))
        for cell in batch:
            print(printable(f"{cell.sweep} | {cell} | {format_bytes(needs[-1])}"))
    peak = sum(sorted(needs)[-jobs:])
    room = " a worker" if is_remote else f", with {format_bytes(available_memory())} available"
    print(
        f"{len(pending)} of {n_cells} cells to run, on {len(needs)} graphs. Estimated peak memory: "
        f"{format_bytes(peak)}{room}."
    )
