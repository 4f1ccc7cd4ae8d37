"""Progress on stderr: a bar on a terminal, plain lines elsewhere."""

import time
from typing import Self

from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeElapsedColumn
from rich.table import Column

from cliquefold.cli.shared.terminal import make_console, printable
from cliquefold.experiments.spec.cells import Cell, Record
from cliquefold.experiments.spec.sources import is_dense
from cliquefold.experiments.steps import FINISHED, Status, Step

_SECONDS_BETWEEN_LINES = 10.0
# A cell costs as much as this many arcs, whatever its graph. A real graph's arc costs several of a
# dense one's, which are handled as bits.
_ARCS_FOR_A_CELL, _REAL_ARC = 3e7, 30


def _work(cell: Cell) -> float:
    rows, cols, arcs = cell.source.extent
    if is_dense(rows, cols, arcs):
        return _ARCS_FOR_A_CELL + arcs
    # A cover too large to expand is measured as it is.
    return _ARCS_FOR_A_CELL + _REAL_ARC * min(arcs, 20 * cell.source.cover_bytes or arcs)


class TerminalProgress:
    def __init__(self) -> None:
        self._console = make_console(stderr=True)
        activity = Column(no_wrap=True, overflow="ellipsis", ratio=1)
        self._bar = Progress(
            BarColumn(bar_width=20),
            MofNCompleteColumn(),
            TimeElapsedColumn(),
            TextColumn("{task.fields[left]}"),
            TextColumn("{task.description}", markup=False, table_column=activity),
            console=self._console,
            expand=True,
            transient=True,
            refresh_per_second=2,  # drawing takes a core from the code being timed
        )
        self._task = self._bar.add_task("", left="")
        self._n_done = self._n_cells = self._n_stored = 0
        self._work_done = self._work_left = 0.0
        self._started = self._last_line = time.monotonic()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._console.is_terminal:
            self._bar.stop()

    def notice(self, message: str) -> None:
        self._console.print(printable(message))

    def start(self, pending: list[Cell], n_cells: int) -> None:
        n_pending, self._work_left = len(pending), sum(map(_work, pending))
        self._n_done, self._n_cells = n_cells - n_pending, n_cells
        self._n_stored, self._started = self._n_done, time.monotonic()
        self.notice(f"{n_pending} of {n_cells} cells to run.")
        if self._console.is_terminal:
            self._bar.update(self._task, total=n_cells, completed=self._n_done)
            self._bar.start()

    def step(self, cell: Cell, step: Step) -> None:
        if step is Step.LOAD and self._n_done == self._n_stored:
            self._started = time.monotonic()  # compiling ahead says nothing of the cells' pace
        if self._console.is_terminal:
            self._bar.update(self._task, description=printable(f"{step.value}: {cell}"))
        elif time.monotonic() - self._last_line > _SECONDS_BETWEEN_LINES:
            self._last_line = time.monotonic()
            place = ", ".join(filter(None, [f"{self._n_done}/{self._n_cells}", self._time_left()]))
            self.notice(f"[{place}] {step.value}: {cell}")

    def finish(self, cell: Cell, record: Record) -> None:
        self._n_done += 1
        self._work_left -= _work(cell)
        self._work_done += _work(cell) * (record["status"] != Status.SKIPPED)
        self._bar.update(self._task, completed=self._n_done, left=self._time_left())
        if record["status"] not in FINISHED:
            self.notice(f"{record['status']}: {cell}: {record['reason']}")
        if lines := record.get("traceback", "").splitlines():
            for line in ("Traceback (most recent call last):", *lines):
                self.notice(line)

    def _time_left(self) -> str:
        if not self._work_done:
            return ""
        left = max(0.0, (time.monotonic() - self._started) / self._work_done * self._work_left)
        return f"about {left / 60:.0f} min left" if left > 90 else f"about {left:.0f} s left"
