"""Run cells in a child process, under their limits. Every executor is built on this."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from cliquefold.experiments.child import Child
from cliquefold.experiments.spec.cells import Cell, Record
from cliquefold.experiments.steps import (
    FINISHED,
    MEASURED,
    PREPARATION_SECONDS,
    CellError,
    Status,
    Step,
)

OnStep = Callable[[Cell, Step], None]

_BENCH = "cliquefold.experiments.measure.bench"


class Worker:
    """Reuses its child, except after a failure that may have left it stuck or damaged."""

    def __init__(self, threads: int, default_max_bytes: float, module: str = _BENCH) -> None:
        self._variables = {"NUMBA_NUM_THREADS": str(threads)}
        self._default_max_bytes = default_max_bytes
        self._module = module
        self._child: Child | None = None
        self._cancelled = False

    def run(self, batch: Sequence[Cell], on_step: OnStep) -> Iterator[Record]:
        """A record for each cell. A step that failed is not tried again for the next cell."""
        failures: dict[object, Record] = {}
        for cell in batch:
            shared = _shared_work(cell)
            fields = next((failures[work] for work in shared.values() if work in failures), None)
            if fields is None:
                fields, step = self._measure(cell, on_step)
                if fields["status"] not in FINISHED:
                    if fields["status"] is not Status.ERROR or cell.plugins:
                        self.close()
                    fields["reason"] = f"{step.value}: {fields['reason']}"
                    if step in shared:
                        failures[shared[step]] = {k: fields[k] for k in ("status", "reason")}
            if self._cancelled:
                return
            yield {**cell.identity(), **fields, "status": str(fields["status"])}

    def cancel(self) -> None:
        """Ends `run`, without a record for the cell in hand. Safe from any thread."""
        self._cancelled = True
        if child := self._child:
            child.kill()

    def close(self) -> None:
        if self._child:
            self._child.close()
            self._child = None

    def _measure(self, cell: Cell, on_step: OnStep) -> tuple[Record, Step]:
        """The cell's fields, and the last step that it began."""
        if self._child is None or not self._child.is_alive():
            self.close()
            self._child = Child(self._module, self._variables)
        if self._cancelled:
            self._child.kill()
        how = cell.settings
        max_bytes = how.memory_limit * 2**30 if how.memory_limit else self._default_max_bytes
        fields: Record = {}
        step = Step.START
        # The child expands a cover only if its plain graph fits within the limit.
        self._child.send(replace(cell, settings=replace(how, memory_limit=max_bytes / 2**30)))
        while True:
            seconds = how.time_limit + how.budget
            if step not in MEASURED:
                seconds = max(seconds, PREPARATION_SECONDS)
            try:
                following, found = self._child.receive(seconds, max_bytes)
            except CellError as error:
                return {**fields, "status": error.status, "reason": error.reason}, step
            fields.update(found)
            if following is None:
                return fields, step
            step = following
            on_step(cell, step)


def _shared_work(cell: Cell) -> dict[Step, object]:
    """For the steps that cells can share, a value that is equal among those that do."""
    return {
        Step.LOAD: (cell.source.key, cell.settings),
        Step.IMPORT: (cell.method, cell.own_workload and cell.workload, cell.settings),
        Step.WARM_UP: (cell.method, cell.label, cell.workload, cell.settings),
        Step.COMPRESS: (cell.compression_key, cell.settings),
        Step.VERIFY: (cell.compression_key, cell.settings),
        Step.BASELINE: (cell.source.key, cell.workload, cell.settings),
    }
