"""Run the cells of a spec that a folder does not hold yet."""

from contextlib import closing
from pathlib import Path
from typing import Protocol

from cliquefold.experiments.records.environment import Environment, differences
from cliquefold.experiments.records.folder import StoredRun
from cliquefold.experiments.records.store import Store, open_store
from cliquefold.experiments.run.executor import Executor
from cliquefold.experiments.run.options import OldRecords
from cliquefold.experiments.spec.cells import Cell, Record, batch_by_graph
from cliquefold.experiments.spec.reader import Spec
from cliquefold.experiments.spec.sources import download_datasets
from cliquefold.experiments.steps import Status, Step
from cliquefold.kernels.errors import CliquefoldError


class Progress(Protocol):
    def notice(self, message: str) -> None: ...

    def start(self, pending: list[Cell], n_cells: int) -> None: ...

    def step(self, cell: Cell, step: Step) -> None:
        """May be called from any thread."""

    def finish(self, cell: Cell, record: Record) -> None: ...


def run_spec(
    spec: Spec,
    folder: Path,
    executor: Executor,
    progress: Progress,
    old_records: OldRecords = OldRecords.REFUSE,
    command: str = "",
) -> StoredRun:
    environment = executor.environment()
    with open_store(folder) as store:
        _settle_foreign_records(store, environment, old_records, progress)
        store.begin(spec.cells, environment, spec.title, command, spec.is_part)
        if n_retired := len(store.run.records) - len(store.run.current()):
            progress.notice(f"{n_retired} stored records are not in this spec; kept, not shown.")
        pending = {cell.key: cell for cell in store.pending(spec.cells)}
        # Here and not in a worker, where a download would run beside another job's timings.
        sources = [batch[0].source for batch in batch_by_graph(pending.values())]
        unavailable = download_datasets(sources)
        progress.start(list(pending.values()), len(spec.cells))
        for source in sources:
            if source.notes:
                progress.notice(f"{source}: {'; '.join(source.notes)}")
        for cell in [cell for cell in pending.values() if cell.source.key in unavailable]:
            record = _unavailable_record(cell, unavailable[cell.source.key])
            store.add(record)
            progress.finish(pending.pop(cell.key), record)
        with closing(executor.run(batch_by_graph(pending.values()), progress.step)) as records:
            announced: list[Environment] = []
            for record in records:
                if (theirs := record.get("environment")) and theirs not in announced:
                    announced.append(theirs)
                    _announce_mixture(store, theirs, progress)
                store.add(record)
                progress.finish(pending[record["cell"]], record)
        store.compact()
        return store.run


def pending_cells(
    spec: Spec, folder: Path, environment: Environment, old_records: OldRecords
) -> list[Cell]:
    """The cells that `run_spec` would run. Writes nothing."""
    store = Store(folder)
    foreign = store.foreign(environment)
    if foreign and old_records is OldRecords.REFUSE:
        raise _refusal(store, foreign)
    if old_records is OldRecords.REDO:
        for key in foreign:
            del store.run.records[key]
    return store.pending(spec.cells)


def _announce_mixture(store: Store, worker: Environment, progress: Progress) -> None:
    """A cluster hands out whatever nodes are free, so a mixture is reported and not refused."""
    known = store.run.manifest["environments"]
    used = {record["environment"] for record in store.run.current() if "arcs" in record}
    if what := sorted({name for key in used for name in differences(known[key], worker)}):
        progress.notice(
            f"A worker differs from earlier records in {' and '.join(what)}. "
            "Compare times only among records of one machine and thread count."
        )


def _unavailable_record(cell: Cell, reason: str) -> Record:
    return {**cell.identity(), "status": str(Status.SKIPPED), "reason": reason, "retry": True}


def _settle_foreign_records(
    store: Store, environment: Environment, choice: OldRecords, progress: Progress
) -> None:
    if not (foreign := store.foreign(environment)):
        return
    if choice is OldRecords.REFUSE:
        raise _refusal(store, foreign)
    if choice is OldRecords.REDO:
        progress.notice(f"Moved {_describe(foreign)} to {store.set_aside(list(foreign))}.")
    else:
        progress.notice(f"Keeping {_describe(foreign)} beside the new ones.")


def _refusal(store: Store, foreign: dict[str, list[str]]) -> CliquefoldError:
    return CliquefoldError(
        f"{store.folder} holds {_describe(foreign)}. Choose another --out, or add "
        "'--old-records redo' to measure them again or '--old-records keep' to mix them"
    )


def _describe(foreign: dict[str, list[str]]) -> str:
    what = sorted({name for names in foreign.values() for name in names})
    return f"{len(foreign)} records that differ from this run in {' and '.join(what)}"
